/** The result of a short function with unannotated parameters follows from the arguments of each call. */

import { definePairQuery, defineQuery } from "../../queries/query.ts";
import { tuple, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { withGuess } from "../../types/guesses.ts";
import { substitute, substitutionOf } from "../../types/substitution.ts";
import { Contains, type TupleType, type Type } from "../../types/type.ts";
import { hasUnknownMember } from "../../types/union.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import { matchArguments } from "../calls/arguments.ts";
import type { CallArgument, CallResult } from "../calls/model.ts";
import { type Context, contextFor } from "../context.ts";
import { unitOf } from "../definitions.ts";
import { inferResult } from "../flow/results.ts";
import { headerOf } from "../functions/signature.ts";
import { TYPE_CYCLES, withoutPending } from "../inference.ts";
import { LIMITS } from "../limits.ts";
import type { Program } from "../program.ts";

/** One query for each depth, so that no result depends on the calls around it. */
const resultsByDepth = Array.from({ length: LIMITS.callDepth }, (_, outer) =>
  definePairQuery<Program, Definition, TupleType, Type>(
    { name: `result-for-arguments-${outer}`, ...TYPE_CYCLES },
    (program, fn, { elements }) =>
      inferResult(contextFor(program, fn, undefined, { call: { given: elements, depth: outer + 1 } })),
  ),
);

const isShort = defineQuery<Program, Definition, boolean>({ name: "is-short", seed: false }, (program, fn) => {
  const { uses, returns, yields } = unitOf(program, fn);
  return uses.size <= LIMITS.readsPerCall && returns.length + yields.length > 0;
});

export function withResultForArguments(
  { program, run }: Context,
  callee: Type,
  args: readonly CallArgument[],
  result: CallResult,
): CallResult {
  if (callee.kind !== "function" || callee.returns.kind !== "inferred-return") return result;
  const { definition: fn, variables, args: values } = callee.returns;
  const resultFor = resultsByDepth[run.options.call?.depth ?? 0];
  const isOpen = result.problems.length === 0 && (result.type.contains & Contains.Unknown) !== 0;
  if (!resultFor || !isOpen || fn !== callee.definition || fn.file.origin !== "project") return result;
  if (args.some(({ form }) => form === "*" || form === "**") || args.every((each) => typeGiven(each) === UNKNOWN))
    return result;
  if (!isShort(program, fn)) return result;

  const { pairs } = matchArguments(program, callee, args);
  const given = headerOf(program, fn).parameters.map(({ name, kind, type }) => {
    const argument = pairs.find(({ parameter }) => parameter.name === name)?.argument;
    return argument && type === UNKNOWN && !kind.endsWith("star") ? typeGiven(argument) : UNKNOWN;
  });
  if (given.every((type) => type === UNKNOWN)) return result;
  const key = tuple(given);
  const found = resultFor(program, fn, key);
  const type = resultFor.isSettled(fn, key) ? withoutPending(found) : found;
  const isBetter = type.kind !== "any" && !hasUnknownMember(type) && (type.kind !== "never" || type.contains);
  return isBetter
    ? { ...result, type: withGuess(substitute(type, substitutionOf(variables, values)), result.type) }
    : result;
}

/** The callee's body would take the caller's type variables for its own. */
function typeGiven(argument: CallArgument): Type {
  if (argument.waits === "lambda") return UNKNOWN;
  const { type } = argument;
  const isUsable = type.kind !== "any" && type.kind !== "never" && !hasUnknownMember(type);
  return isUsable && !(type.contains & (Contains.Variable | Contains.Pending)) ? widenFreshLiterals(type) : UNKNOWN;
}
