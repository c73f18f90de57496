/** Checks arguments against one signature, and solves its type variables. */

import { anyArgument, asArgument, overloaded, UNKNOWN, withSignature } from "../../types/constructors.ts";
import type { Substitution } from "../../types/substitution.ts";
import { eraseVariables, substitute } from "../../types/substitution.ts";
import { freeVariables } from "../../types/transform.ts";
import { Contains, type FunctionType, type Type, type TypeVariable } from "../../types/type.ts";
import { hasUnknownMember, membersOf } from "../../types/union.ts";
import { unfold } from "../annotations/aliases.ts";
import type { Problem } from "../context.ts";
import { returnTypeOf } from "../functions/returns.ts";
import { isObject, known } from "../known-types.ts";
import type { Program } from "../program.ts";
import { attempt, isAssignable, type Relation, relate } from "../relations/assignable.ts";
import { withSolver } from "../relations/solver.ts";
import { type ArgumentMatch, matchArguments, type Pairing } from "./arguments.ts";
import { signaturesOf } from "./callables.ts";
import { argumentMismatch } from "./messages.ts";
import type { CallArgument, CallResult } from "./model.ts";
import { callPerOverload, checkOpenForwarding, checkSolvedForwarding } from "./param-specs.ts";
import { shapeOfParameters } from "./parameter-shape.ts";

export function callSignature(
  program: Program,
  callee: FunctionType,
  args: readonly CallArgument[],
  expected: Type | undefined,
  match: ArgumentMatch = matchArguments(program, callee, args),
): CallResult {
  const { typeParameters } = callee;
  if (match.problems.length > 0) {
    const type = eraseVariables(returnTypeOf(program, callee), (variable) => typeParameters.includes(variable));
    return { type, problems: match.problems, signature: callee };
  }
  if (typeParameters.length === 0) {
    const problems = checkPairs({ program }, callee, match.pairs);
    const { paramSpec } = shapeOfParameters(callee.parameters);
    if (paramSpec) problems.push(...checkOpenForwarding(callee, match.forwarded, paramSpec));
    return {
      type: returnTypeOf(program, callee),
      problems,
      signature: callee,
      expectedTypes: new ExpectedTypes(match.pairs),
    };
  }
  const takesParamSpec = typeParameters.some(({ flavor }) => flavor === "parameters");
  const perOverload = takesParamSpec && callPerOverload(program, callee, args, match);
  if (perOverload) return perOverload;
  const canGuide = expected && expected.kind !== "any" && !isObject(expected);
  if (canGuide && callee.returns.contains & Contains.Variable) {
    for (const hint of hintsFrom(program, callee, expected)) {
      const result = solveCall(program, callee, match, hint);
      if (result?.problems.length === 0 && isAssignable(program, result.type, expected)) return result;
    }
  }
  return solveCall(program, callee, match, undefined) as CallResult;
}

/** The type of each argument's parameter, worked out only for those who ask. */
class ExpectedTypes {
  constructor(
    private readonly pairs: readonly Pairing[],
    private readonly solution?: Substitution,
  ) {}

  get(argument: CallArgument): Type | undefined {
    const type = this.pairs.find((pair) => pair.argument === argument)?.parameter.type;
    return type && this.solution ? substitute(type, this.solution) : type;
  }

  *[Symbol.iterator](): Generator<[CallArgument, Type]> {
    for (const { argument } of this.pairs) yield [argument, this.get(argument) as Type];
  }
}

/** A class of an expected union is tried on its own, since each would solve the result's arguments differently. */
function hintsFrom(program: Program, callee: FunctionType, expected: Type): readonly Type[] {
  const unfolded = unfold(program, expected);
  if (unfolded.kind !== "union" || callee.returns.kind !== "instance") return [unfolded];
  return unfolded.members.filter((member) => member.depth > 0);
}

function solveCall(
  program: Program,
  callee: FunctionType,
  match: ArgumentMatch,
  hint: Type | undefined,
): CallResult | undefined {
  const returns = returnTypeOf(program, callee);
  return withSolver(program, callee.typeParameters, (solver) => {
    // `Box(mode)` holds any string, but `set(modes)` holds what `modes` does.
    if (callee.name === "__init__" || callee.name === "__new__")
      solver.widening = match.pairs.flatMap(({ parameter }) => membersOf(solver.rename(parameter.type)));
    if (hint && !relate({ program, solver, ignoresUnknown: true }, solver.rename(returns), hint)) return undefined;
    const { pairs } = match;
    const problems = checkPairs({ program, solver }, callee, inSolvingOrder(pairs));

    // A variable that only the returned callable mentions belongs to that callable.
    const open: TypeVariable[] = [];
    const solution = solver.solutionForOriginals((variable) => {
      const isLeftOpen =
        signaturesOf(returns).length > 0 &&
        problems.length === 0 &&
        !freeVariables(pairs.map(({ parameter }) => parameter.type)).includes(variable);
      if (isLeftOpen) open.push(variable);
      return isLeftOpen ? asArgument(variable) : anyArgument(variable);
    });
    const { paramSpec } = shapeOfParameters(callee.parameters);
    const solved = paramSpec && solution.get(paramSpec);
    if (solved?.kind === "parameters")
      problems.push(...checkSolvedForwarding(program, callee, match.forwarded, solved, solver.escaped));
    else if (paramSpec) problems.push(...checkOpenForwarding(callee, match.forwarded, paramSpec));
    const type = regeneralize(unfold(program, substitute(returns, solution)), [...open, ...solver.escaped]);
    return { type, problems, signature: callee, solution, expectedTypes: new ExpectedTypes(pairs, solution) };
  });
}

function inSolvingOrder(pairs: readonly Pairing[]): readonly Pairing[] {
  const isSorted = pairs.every((pair, i) => i === 0 || turnOf(pairs[i - 1] as Pairing) <= turnOf(pair));
  return isSorted ? pairs : pairs.toSorted((a, b) => turnOf(a) - turnOf(b));
}

/** Arguments that need the others' types come last: values, then displays, then functions, then lambdas. */
function turnOf({ argument }: Pairing): number {
  if (argument.waits) return argument.waits === "lambda" ? 3 : 1;
  return isFunctionLike(argument.type) ? 2 : 0;
}

function isFunctionLike(type: Type): boolean {
  if (type.kind === "instance") return type.wrapped !== undefined;
  if (type.kind === "class") return type.form !== "declared";
  return type.kind === "function" || type.kind === "overloaded";
}

/** Makes a returned callable generic in the variables that the call left open. */
function regeneralize(type: Type, variables: readonly TypeVariable[]): Type {
  if (variables.length === 0) return type;
  const signatures = signaturesOf(type);
  if (signatures.length === 0) return eraseVariables(type, (variable) => variables.includes(variable));
  return overloaded(
    signatures.map((signature) => {
      const own = freeVariables([signature]).filter((variable) => variables.includes(variable));
      return withSignature(signature, { typeParameters: [...own, ...signature.typeParameters] });
    }),
  );
}

function checkPairs(rel: Relation, callee: FunctionType, pairs: readonly Pairing[]): Problem[] {
  const problems: Problem[] = [];
  let failed: CallArgument | undefined;
  for (const pair of pairs) {
    const rejected = pair.argument === failed ? undefined : rejectedType(rel, pair);
    if (!rejected) continue;
    failed = pair.argument;
    problems.push(argumentMismatch(rel, callee, pair, rejected));
  }
  return problems;
}

/** The argument's type, if the parameter does not accept it. */
function rejectedType(rel: Relation, { argument, parameter }: Pairing): Type | undefined {
  const { solver } = rel;
  const wanted = solver ? solver.rename(parameter.type) : parameter.type;
  const { inferAs, waits } = argument;
  if (wanted.kind === "any") return undefined;
  if (isForwardedVariable(argument)) {
    const anything = known(rel.program, "object");
    const isOpen = wanted.kind === "param-spec-part" || wanted.contains & Contains.Variable;
    return attempt(rel, isOpen ? UNKNOWN : anything, wanted) ? undefined : anything;
  }
  const given = waits ? UNKNOWN : argument.type;
  if (hasUnknownMember(given)) return attempt(rel, given, wanted) || attempt(rel, UNKNOWN, wanted) ? undefined : given;
  if (!inferAs) return attempt(rel, given, wanted) ? undefined : given;

  // `set()` would fit as it is, but the other arguments may know what it holds.
  const isVague = given.kind !== "any" && (given.contains & Contains.Unknown) !== 0;
  const canBeFilledIn = isVague && solver !== undefined && solver.hint(wanted).kind !== "any";
  if (!waits && !canBeFilledIn && attempt(rel, given, wanted)) return undefined;
  const inferred = inferAs(solver ? solver.hint(wanted) : wanted);
  if (waits === "display" && solvesMoreUnguided(argument, inferred, wanted) && attempt(rel, argument.type, wanted))
    return undefined;
  if (attempt(rel, inferred, wanted)) return undefined;
  if (waits === "lambda" && fitsAfterWidening(rel, inferAs, inferred, wanted)) return undefined;
  return canBeFilledIn && attempt(rel, given, wanted) ? undefined : inferred;
}

/** A hint with unsolved parts can leave them Unknown in a display whose contents would have solved them. */
function solvesMoreUnguided(display: CallArgument, guided: Type, wanted: Type): boolean {
  if (!(wanted.contains & Contains.SolverVariable) || !(guided.contains & Contains.Unknown)) return false;
  return !(display.type.contains & Contains.Unknown);
}

/** In `reduce(lambda a, b: a + b, floats, 0)`, what the lambda returns widens what it takes. */
function fitsAfterWidening(rel: Relation, inferAs: (expected: Type) => Type, lambda: Type, wanted: Type): boolean {
  const { solver } = rel;
  if (!solver || lambda.kind !== "function" || wanted.kind !== "function") return false;
  if (!(wanted.returns.contains & Contains.SolverVariable)) return false;
  return solver.attempt(
    () => relate(rel, lambda.returns, wanted.returns) && relate(rel, inferAs(solver.hint(wanted)), wanted),
  );
}

/** `*args` of a ParamSpec or a TypeVarTuple, whose elements may be anything. */
function isForwardedVariable({ form, type }: CallArgument): boolean {
  if (type.kind === "param-spec-part") return form === "*" || form === "**";
  return form === "*" && type.kind === "variable" && type.flavor === "tuple";
}
