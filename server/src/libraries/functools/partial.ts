/** `functools.partial`: checks the arguments that it is given, and works out the signature that is left. */

import { boundsOf } from "../../evaluator/annotations/type-variables.ts";
import { matchArguments, type Pairing } from "../../evaluator/calls/arguments.ts";
import { callType, combineResults } from "../../evaluator/calls/call.ts";
import { asCallable, signaturesOf } from "../../evaluator/calls/callables.ts";
import type { CallArgument, CallResult } from "../../evaluator/calls/model.ts";
import { expandParameters, shapeOfParameters } from "../../evaluator/calls/parameter-shape.ts";
import { callSignature } from "../../evaluator/calls/signature-call.ts";
import { returnTypeOf } from "../../evaluator/functions/returns.ts";
import { known } from "../../evaluator/known-types.ts";
import type { LibraryCall } from "../../evaluator/library.ts";
import type { Program } from "../../evaluator/program.ts";
import { isAssignable } from "../../evaluator/relations/assignable.ts";
import {
  guessed,
  overloaded,
  parameter,
  typeVariable,
  UNKNOWN,
  withSignature,
  wrapper,
} from "../../types/constructors.ts";
import { isSameType } from "../../types/equality.ts";
import { eraseVariables, substitute } from "../../types/substitution.ts";
import { freeVariables } from "../../types/transform.ts";
import {
  Contains,
  type FunctionType,
  type Instance,
  type Parameter,
  type Type,
  type TypeVariable,
} from "../../types/type.ts";
import { membersOf, union } from "../../types/union.ts";

/** Its type is the signature that is left, or Unknown if that cannot be told. */
type Application = CallResult;

const UNTOLD: Application = { type: UNKNOWN, problems: [] };

export function refinePartial(program: Program, call: LibraryCall, made: Instance, result: CallResult): CallResult {
  const [target, ...args] = call.args;
  // A lambda's body is checked by the ordinary call, and its parameters have no types to check against.
  if (call.callee.kind !== "class" || target?.form !== "positional" || target.waits) return result;
  const applied = combineResults(membersOf(target.type).map((member) => applyToCallable(program, member, args)));
  const { problems, expectedTypes } = applied;
  const options = membersOf(applied.type);
  if (options.length === 0 || options.some(({ kind }) => kind === "any")) return { ...result, problems };

  const exact = wrapper(made.cls, [resultOf(program, options.flatMap(signaturesOf))], applied.type);
  const isChosen = call.callee.form !== "bare" || (call.expected && !isAssignable(program, exact, call.expected));
  return { ...result, type: isChosen ? wrapper(made.cls, made.args, applied.type) : exact, problems, expectedTypes };
}

/** The `T` of `partial[T]`. */
function resultOf(program: Program, signatures: readonly FunctionType[]): Type {
  const results = signatures.map((each) =>
    eraseVariables(returnTypeOf(program, each), (variable) => each.typeParameters.includes(variable)),
  );
  const [first = UNKNOWN] = results;
  return results.every((other) => isSameType(other, first)) ? first : guessed(union(results));
}

function applyToCallable(program: Program, type: Type, args: readonly CallArgument[]): Application {
  const signatures = signaturesOf(asCallable(program, type) ?? UNKNOWN);
  const applications = signatures.map((signature) => apply(program, signature, args));
  const [first = UNTOLD] = applications;
  if (applications.length <= 1) return first;

  const fitting = applications.filter(({ problems }) => problems.length === 0);
  // Whether a generic function fits may depend on the arguments that are yet to come.
  if (fitting.length < applications.length && args.some(isGenericFunction)) return UNTOLD;
  if (fitting.length === 0) {
    if (!program.host.options.strictCallables) return UNTOLD;
    // A union may need several overloads at once, which only a real call tries.
    const relaxed = overloaded(signatures.map(withAllOptional));
    return { type: UNKNOWN, problems: callType(program, relaxed, placedArguments(args)).problems };
  }
  const left = fitting.flatMap((application) => signaturesOf(application.type));
  if (left.length < fitting.length) return UNTOLD;
  // A later call takes the first overload that fits it, which an argument of unknown type may have ruled out.
  const isUncertain =
    args.some(
      ({ form, type, waits }) =>
        form === "*" || form === "**" || (!waits && type.contains & (Contains.Any | Contains.Unknown)),
    ) && left.some(({ returns }) => returns !== left[0]?.returns);
  const doubt = (each: FunctionType): FunctionType =>
    withSignature(each, { returns: guessed(resultOf(program, [each])) });
  return { ...(fitting[0] as Application), type: overloaded(isUncertain ? left.map(doubt) : left) };
}

function withAllOptional(signature: FunctionType): FunctionType {
  return withSignature(signature, {
    parameters: signature.parameters.map((each) => (each.kind.endsWith("star") ? each : { ...each, hasDefault: true })),
  });
}

/** The arguments whose parameter is known: the keywords, and what comes before any `*values`. */
function placedArguments(args: readonly CallArgument[]): CallArgument[] {
  const spread = args.findIndex(({ form }) => form === "*");
  return args.filter(({ form }, i) => form === "keyword" || (form === "positional" && (spread < 0 || i < spread)));
}

function isGenericFunction({ type, waits }: CallArgument): boolean {
  return !waits && signaturesOf(type).some(({ typeParameters }) => typeParameters.length > 0);
}

function leavesSlotOpen({ type, waits }: CallArgument): boolean {
  return !waits && type.kind === "instance" && type.cls.fullName === "functools._PlaceholderType";
}

function apply(program: Program, original: FunctionType, args: readonly CallArgument[]): Application {
  const signature = withSignature(original, { parameters: expandParameters(program, original.parameters) });
  const { star, paramSpec } = shapeOfParameters(signature.parameters);
  if (star?.mode === "packed") return UNTOLD;
  const match = matchArguments(program, withAllOptional(signature), placedArguments(args));
  if (match.problems.length > 0) return { type: UNKNOWN, problems: match.problems };

  const pairs = match.pairs.filter(({ argument }) => !leavesSlotOpen(argument));
  const rest = withSignature(signature, {
    parameters: parametersLeft(signature.parameters, match.pairs, args),
    returns: signature.returns.kind === "guard" ? known(program, "bool") : signature.returns,
    typeParameters: [],
    binding: "callable",
  });
  // As a function that returns the rest, it has its type variables solved, or left to the rest, by an ordinary call.
  const curried = withSignature(signature, {
    parameters: signature.parameters.filter(({ type }) => type.kind !== "param-spec-part"),
    returns: keepingOpen(program, rest, signature.typeParameters, pairs),
  });
  const result = callSignature(program, curried, [], undefined, { pairs, forwarded: [], problems: [] });
  if (result.problems.length > 0) return { ...result, type: UNKNOWN };
  const later = args.filter((argument) => !match.pairs.some((pair) => pair.argument === argument));
  if (!paramSpec || later.length === 0) return result;

  // The ParamSpec is solved now, so the arguments that it stands for can be applied in turn.
  const solved = result.type;
  if (solved.kind !== "function" || shapeOfParameters(solved.parameters).paramSpec) return UNTOLD;
  const next = apply(program, solved, later);
  return { ...next, expectedTypes: new Map([...(result.expectedTypes ?? []), ...(next.expectedTypes ?? [])]) };
}

function parametersLeft(
  parameters: readonly Parameter[],
  pairs: readonly Pairing[],
  args: readonly CallArgument[],
): Parameter[] {
  const isForwarding = parameters.some(({ type }) => type.kind === "param-spec-part");
  const has = (form: CallArgument["form"]): boolean => !isForwarding && args.some((argument) => argument.form === form);
  const hasSpread = has("*");
  const left: Parameter[] = hasSpread ? [parameter("args", "star", UNKNOWN)] : [];
  const slots = shapeOfParameters(parameters).positional;
  const byPosition = pairs.filter(({ argument }) => argument.form === "positional").map(({ argument }) => argument);
  // Once a parameter is given by keyword, a value by position would reach it a second time.
  let isPastKeyword = false;
  for (const each of parameters) {
    const { name, kind, type } = each;
    const given = byPosition[slots.indexOf(each)];
    if (given) {
      if (leavesSlotOpen(given) && !hasSpread) left.push(parameter(name, "positional-only", type));
    } else if (kind === "standard" || kind === "keyword-only") {
      const isNamed = pairs.some(({ argument }) => argument.name === name);
      isPastKeyword ||= isNamed && kind === "standard";
      const mayBeGiven = isNamed || has("**") || (hasSpread && kind === "standard");
      left.push(
        parameter(name, isPastKeyword || hasSpread ? "keyword-only" : kind, type, each.hasDefault || mayBeGiven),
      );
    } else if (kind === "double-star" || isForwarding || !(hasSpread || isPastKeyword)) left.push(each);
  }
  return left;
}

/**
 * Gives `rest` a variable of its own for each that the arguments so far only bound. For `def pick(a: T, b: T) -> T`,
 * a later `b` may widen the `T` of `partial(pick, 1)`. And `partial(sorted, key=len)` gives back whatever it is given.
 */
function keepingOpen(
  program: Program,
  rest: FunctionType,
  variables: readonly TypeVariable[],
  pairs: readonly Pairing[],
): FunctionType {
  const copies = new Map<TypeVariable, TypeVariable>();
  const results = new Map<TypeVariable, Type>();
  for (const variable of variables) {
    if (variable.flavor !== "type" || boundsOf(program, variable).constraints.length > 0) continue;
    const mentions = (type: Type): boolean => freeVariables([type]).includes(variable);
    const usesIn = (parameters: readonly Parameter[]): Type[] =>
      parameters.flatMap(({ type }) => membersOf(type)).filter(mentions);
    const [given, wanted] = [usesIn(pairs.map((pair) => pair.parameter)), usesIn(rest.parameters)];
    const mayWiden = [...given, ...wanted].every((type) => type === variable);
    const mayNarrow =
      mentions(rest.returns) && given.every((type) => type.kind === "function" && !mentions(type.returns));
    if (given.length === 0 || wanted.length === 0 || !(mayWiden || mayNarrow)) continue;
    const copy = typeVariable(variable.definition, "type", Math.min(variable.generation, 0) - 1);
    copies.set(variable, copy);
    results.set(variable, mayWiden ? union([variable, copy]) : copy);
  }
  const renamed = substitute(rest, copies) as FunctionType;
  return withSignature(renamed, { returns: substitute(rest.returns, results), typeParameters: [...copies.values()] });
}
