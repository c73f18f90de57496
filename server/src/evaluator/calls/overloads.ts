/** Chooses among overloads, in the steps of the typing specification. */

import { ANY, guessed, instance, tuple, UNKNOWN } from "../../types/constructors.ts";
import { isSameType } from "../../types/equality.ts";
import { eraseVariables } from "../../types/substitution.ts";
import { isFixedLength } from "../../types/tuples.ts";
import { Contains, type FunctionType, type Type } from "../../types/type.ts";
import { valuesOf } from "../classes/enums.ts";
import { LIMITS } from "../limits.ts";
import type { Program } from "../program.ts";
import { isSubtype } from "../relations/assignable.ts";
import { type ArgumentMatch, matchArguments } from "./arguments.ts";
import { combineResults, UNKNOWN_RESULT } from "./call.ts";
import { noMatchingOverload } from "./messages.ts";
import type { CallArgument, CallResult } from "./model.ts";
import { callSignature } from "./signature-call.ts";

interface Candidate {
  readonly signature: FunctionType;
  readonly match: ArgumentMatch;
}

interface Success extends Candidate {
  readonly result: CallResult;
}

export function callOverloads(
  program: Program,
  overloads: readonly FunctionType[],
  args: readonly CallArgument[],
  expected: Type | undefined,
): CallResult {
  const candidates = candidatesFor(program, overloads, args);
  const [only] = candidates;
  if (only && candidates.length === 1) return callSignature(program, only.signature, args, expected, only.match);
  const signatures = candidates.map((candidate) => candidate.signature);
  const result =
    firstMatch(program, candidates, args, expected) ??
    matchExpanded(program, signatures, args, expected, 0, { left: LIMITS.overloadExpansions });
  return result ?? noMatchingOverload(program, signatures.length > 0 ? signatures : overloads, args);
}

function candidatesFor(
  program: Program,
  overloads: readonly FunctionType[],
  args: readonly CallArgument[],
): Candidate[] {
  const candidates = overloads
    .map((signature) => ({ signature, match: matchArguments(program, signature, args) }))
    .filter(({ match }) => match.problems.length === 0);
  // An argument of unknown length prefers a parameter that takes any length.
  const spreads = args.filter(({ form }) => form === "*" || form === "**");
  if (spreads.length === 0) return candidates;
  const takesAll = ({ match }: Candidate): boolean => spreads.every((spread) => goesToStar(match, spread));
  return [...candidates.filter(takesAll), ...candidates.filter((candidate) => !takesAll(candidate))];
}

function goesToStar({ forwarded, pairs }: ArgumentMatch, spread: CallArgument): boolean {
  if (forwarded.includes(spread)) return true;
  return pairs.some(({ argument, parameter }) => argument === spread && parameter.kind.endsWith("star"));
}

/** The first overload that accepts the arguments, unless an `Any` among them leaves the choice open. */
function firstMatch(
  program: Program,
  candidates: readonly Candidate[],
  args: readonly CallArgument[],
  expected: Type | undefined,
): CallResult | undefined {
  const successes: Success[] = [];
  for (const candidate of candidates) {
    const result = callSignature(program, candidate.signature, args, expected, candidate.match);
    if (result.problems.length > 0) continue;
    const [first] = successes;
    if (first && !differsOnGradualArgument(first, candidate)) continue;
    successes.push({ ...candidate, result });
    if (isCertain(program, candidate)) break;
  }
  const [first] = successes;
  if (!first || successes.every(({ result }) => isSameType(result.type, first.result.type))) return first?.result;
  const isUnknown = args.some(({ type, waits }) => !waits && type.contains & Contains.Unknown);
  const types = successes.map(({ result }) => result.type);
  return { ...first.result, type: ambiguousType(program, types, isUnknown) };
}

/** Whether an `Any` in the argument's type may hide which overload is meant. */
function isGradual({ type, waits }: CallArgument): boolean {
  if (waits || type.kind === "function" || type.kind === "overloaded" || type.kind === "class") return false;
  return (type.contains & (Contains.Any | Contains.Unknown)) !== 0;
}

/** Whether the overload would match whatever each `Any` among the arguments stands for. */
function isCertain(program: Program, { signature, match }: Candidate): boolean {
  const isOwn = (variable: Type): boolean => signature.typeParameters.some((own) => own === variable);
  return match.pairs.every(
    ({ argument, parameter }) =>
      !isGradual(argument) || isSubtype(program, argument.type, eraseVariables(parameter.type, isOwn, ANY)),
  );
}

/** A later overload competes only if some `Any` argument could tell it from the first. */
function differsOnGradualArgument(first: Candidate, other: Candidate): boolean {
  return first.match.pairs.some(
    ({ argument, parameter }) =>
      isGradual(argument) &&
      other.match.pairs.some((pair) => pair.argument === argument && pair.parameter.type !== parameter.type),
  );
}

/** The specification says `Any`. Where the doubt is ours and not the author's, what all results share is kept. */
function ambiguousType(program: Program, types: readonly Type[], isUnknown: boolean): Type {
  const [first = UNKNOWN] = types;
  const widest = types.find((type) => coversAll(program, type, types));
  if (widest && (isUnknown || types.some((type) => type.kind === "literal-string"))) return widest;
  if (!isUnknown) return ANY;
  const sharesClass =
    first.kind === "instance" && types.every((type) => type.kind === "instance" && type.cls === first.cls);
  if (!sharesClass) return guessed(first.kind === "literal-string" ? first.base : first);
  const args = first.args.map((arg) => (arg.kind === "parameters" || arg.kind === "tuple" ? arg : UNKNOWN));
  return instance(first.cls, args);
}

function coversAll(program: Program, type: Type, all: readonly Type[]): boolean {
  return type.kind !== "union" && all.every((other) => other.kind !== "any" && isSubtype(program, other, type));
}

/** The types that an argument splits into: a union's members, a bool's or an enum's values, a tuple's combinations. */
function expand(program: Program, type: Type): readonly Type[] | undefined {
  if (type.kind === "union") return type.members;
  if (type.kind !== "tuple") return valuesOf(program, type);
  if (!isFixedLength(type)) return undefined;
  for (const [i, element] of type.elements.entries()) {
    const options = expand(program, element);
    if (options) return options.map((option) => tuple(type.elements.with(i, option)));
  }
  return undefined;
}

/** Splits the first argument that can be split, from index `from` on. Each of its parts must match some overload. */
function matchExpanded(
  program: Program,
  overloads: readonly FunctionType[],
  args: readonly CallArgument[],
  expected: Type | undefined,
  from: number,
  budget: { left: number },
): CallResult | undefined {
  for (let i = from; i < args.length && overloads.length > 0; i++) {
    const argument = args[i] as CallArgument;
    const options = argument.waits ? undefined : expand(program, argument.type);
    if (!options) continue;
    const results: CallResult[] = [];
    for (const type of options) {
      if (budget.left-- <= 0) return UNKNOWN_RESULT;
      const narrowed = args.with(i, { ...argument, type, inferAs: undefined });
      const result =
        firstMatch(program, candidatesFor(program, overloads, narrowed), narrowed, expected) ??
        matchExpanded(program, overloads, narrowed, expected, i, budget);
      if (!result) return undefined;
      results.push(result);
    }
    return { ...combineResults(results), expectedTypes: undefined };
  }
  return undefined;
}
