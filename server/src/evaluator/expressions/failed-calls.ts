/** Reports what is wrong with a call: as errors, or as possible failures. */

import type * as ast from "../../syntax/ast.ts";
import { NONE } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import { filterUnion, hasUnknownMember } from "../../types/union.ts";
import { callType } from "../calls/call.ts";
import type { CallArgument, CallResult } from "../calls/model.ts";
import { type Context, type Problem, reportProblems, silent } from "../context.ts";
import { isUnannotated } from "../functions/unannotated.ts";
import type { LibraryCall } from "../library.ts";
import { refinedByLibraries } from "../library-dispatch.ts";
import { isInferred } from "../provenance/inferred.ts";
import type { Operand } from "../provenance/possibilities.ts";
import { canWork, onlyPossible, weighed } from "../provenance/verdicts.ts";
import { pinpoint } from "./call-arguments.ts";
import { hasGuessedItems } from "./mixed-displays.ts";
import { mayBeNone } from "./optional-values.ts";

interface Call {
  readonly node: ast.Call;
  readonly callee: Type;
  readonly args: readonly CallArgument[];
}

export function reportFailedCall(
  ctx: Context,
  node: ast.Call,
  callee: Type,
  args: readonly CallArgument[],
  result: CallResult,
): void {
  if (result.problems.length > 0) {
    reportFailure(ctx, { node, callee, args }, result);
    return;
  }
  // What is partly Unknown lets the call go through, for the sake of its result. It does not excuse the known parts.
  const isPartlyKnown = ({ waits, type }: CallArgument): boolean =>
    !waits && (hasUnknownMember(type) || hasGuessedItems(type));
  if (!hasUnknownMember(callee) && !args.some(isPartlyKnown)) return;
  if (isUnannotated(ctx.program, ctx.owner) && !ctx.program.looksFor("possible-failure")) return;
  const call = { node, callee, args: args.map((argument) => withExactItems(argument, result)) };
  const known = resultWith(ctx, call, typesOf(call).map(withoutUnknown));
  if (known.problems.length > 0) reportFailure(ctx, call, known);
}

export function weighDecorator(ctx: Context, { calleeNode: node, callee: type, args }: LibraryCall): Context {
  return weighed(ctx, [{ node, type }], ([decorator]) => callType(ctx.program, decorator, args).problems.length === 0);
}

function withExactItems(argument: CallArgument, { expectedTypes }: CallResult): CallArgument {
  const { form, name, at, nameAt, waits, inferAs } = argument;
  const expected = !waits && hasGuessedItems(argument.type) ? expectedTypes?.get(argument) : undefined;
  const type = expected && inferAs?.(expected);
  return type && !hasGuessedItems(type) ? { form, name, at, nameAt, type, inferAs } : argument;
}

function withoutUnknown(type: Type): Type {
  return hasUnknownMember(type) ? filterUnion(type, (member) => member.kind !== "any") : type;
}

function typesOf({ callee, args }: Call): Type[] {
  return [callee, ...args.map(({ type }) => type)];
}

/** The same call, with other types for the callee and the arguments. */
function resultWith(ctx: Context, call: Call, [callee = call.callee, ...types]: readonly Type[]): CallResult {
  const args = call.args.map((argument, i): CallArgument => {
    const { form, name, at, nameAt, isOptional } = argument;
    const type = types[i] as Type;
    return type === argument.type ? argument : { form, name, at, nameAt, isOptional, type };
  });
  return refinedByLibraries(
    silent(ctx),
    { calleeNode: call.node.callee, callee, args },
    callType(ctx.program, callee, args),
  );
}

function reportFailure(ctx: Context, call: Call, result: CallResult): void {
  const { node, callee, args } = call;
  const operands: Operand[] = [
    { node: node.callee, type: callee },
    ...args.map((argument) => operandFor(node, argument, result)),
  ];
  // An Unknown member that is declared excuses only itself.
  const strict = operands.map(
    ({ node: written, type }) => written !== undefined && hasUnknownMember(type) && !isInferred(ctx, written),
  );
  const problemsWith = (types: readonly Type[]): readonly Problem[] =>
    resultWith(
      ctx,
      call,
      types.map((type, i) => (strict[i] ? withoutUnknown(type) : type)),
    ).problems;
  const tell = (problem: Problem, isOnlyPossible: boolean): void =>
    reportProblems(onlyPossible(ctx, isOnlyPossible), [named(node, pinpoint(ctx, problem, args, result))], node);

  if (canWork(ctx, operands, (types) => problemsWith(types).length === 0)) {
    for (const problem of result.problems) tell(problem, true);
    return;
  }
  // The call is wrong, but perhaps not for each of these reasons.
  const callable = filterUnion(callee, (member) => member !== NONE);
  if (callable !== callee && callable.kind !== "never" && isInferred(ctx, node.callee)) {
    const rest = { ...call, callee: callable };
    reportFailedCall(ctx, node, callable, args, resultWith(ctx, rest, typesOf(rest)));
    return;
  }
  const mayPass = ({ rule, at }: Problem): boolean =>
    rule === "argument-type" &&
    canWork(ctx, operands, (types) => problemsWith(types).every((other) => other.rule === rule && other.at !== at));
  const passing = result.problems.length > 1 ? result.problems.filter(mayPass) : [];
  for (const problem of result.problems)
    tell(problem, passing.length < result.problems.length && passing.includes(problem));
}

function operandFor({ args }: ast.Call, argument: CallArgument, { expectedTypes }: CallResult): Operand {
  const written = args.find(({ value }) => value === argument.at);
  const isSpread = argument.form === "*" || argument.form === "**";
  return { node: written?.value, type: argument.type, wanted: expectedTypes?.get(argument), isSpread };
}

function named({ callee }: ast.Call, problem: Problem): Problem {
  if (problem.rule !== "optional-access") return problem;
  return { ...problem, message: () => `${mayBeNone(callee)}, which cannot be called` };
}
