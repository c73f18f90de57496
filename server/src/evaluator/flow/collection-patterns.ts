/** Sequence and mapping patterns: `case [first, *rest]` and `case {"key": value}`. */

import type * as ast from "../../syntax/ast.ts";
import { NEVER, tuple, UNKNOWN } from "../../types/constructors.ts";
import { elementsAtLength, isFixedLength, itemUnion } from "../../types/tuples.ts";
import type { TupleType, Type } from "../../types/type.ts";
import { union } from "../../types/union.ts";
import { upperBoundOf } from "../annotations/type-variables.ts";
import { classDetailsOf } from "../classes/details.ts";
import { asAncestor, derivesFrom, isFinalClass, isSubclass, nominalOf, tupleOf } from "../classes/hierarchy.ts";
import { itemFor, typedDictOf } from "../classes/typed-dicts.ts";
import type { Context } from "../context.ts";
import { infer } from "../expressions/infer.ts";
import { isObject, known, knownClass, stringValueOf } from "../known-types.ts";
import type { Program } from "../program.ts";
import { withMinimumLength } from "./length.ts";
import type { Captures, Outcome, Part } from "./patterns.ts";
import { capture, matchParts } from "./patterns.ts";

const NOT_SEQUENCES = ["builtins.str", "builtins.bytes", "builtins.bytearray"];

interface Collection {
  readonly type: Type;
  readonly args: readonly Type[];
  /** False if only a subclass of the subject's class could be one. */
  readonly isSure: boolean;
}

/** The value as an instance of `Sequence` or `Mapping`, if it can be one. */
export function asCollection(program: Program, member: Type, fullName: string): Collection | undefined {
  const base = knownClass(program, fullName);
  if (member.kind === "any")
    return { args: member.guess ? [UNKNOWN, UNKNOWN] : [member, member], type: member, isSure: false };
  const nominal = nominalOf(program, member.kind === "variable" ? upperBoundOf(program, member) : member);
  if (!nominal || NOT_SEQUENCES.some((name) => derivesFrom(program, nominal.cls, name))) return undefined;
  const view = asAncestor(program, nominal, base);
  if (view) return { args: view.args, type: member, isSure: true };
  if (isFinalClass(program, nominal.cls)) return undefined;
  if (!isSubclass(program, base, nominal.cls) && !classDetailsOf(program, nominal.cls).hasUnknownBase) return undefined;
  const item = isObject(nominal) ? nominal : (nominal.args[0] ?? UNKNOWN);
  return { args: [item, item], type: known(program, fullName, item, item), isSure: false };
}

function noMatch(subject: Type): Outcome {
  return { matched: NEVER, rest: subject };
}

export function matchSequence(
  ctx: Context,
  member: Type,
  { patterns }: ast.SequencePattern,
  captures: Captures | undefined,
): Outcome {
  const sequence = asCollection(ctx.program, member, "typing.Sequence");
  if (!sequence) return noMatch(member);
  const shape = tupleOf(ctx.program, member);
  if (shape) return matchTuple(ctx, member, shape, patterns, captures);
  const parts = patterns.map((pattern): Part => [sequence.args[0] ?? UNKNOWN, pattern]);
  if (!matchParts(ctx, parts, captures)) return noMatch(member);
  const takesAnyLength = patterns.length === 1 && patterns[0]?.kind === "StarPattern";
  return { matched: sequence.type, rest: sequence.isSure && takesAnyLength ? NEVER : member };
}

function matchTuple(
  ctx: Context,
  member: Type,
  shape: TupleType,
  patterns: readonly ast.Pattern[],
  captures: Captures | undefined,
): Outcome {
  const star = patterns.findIndex((pattern) => pattern.kind === "StarPattern");
  const elements = elementsForPatterns(shape, patterns.length, star);
  if (!elements) return noMatch(member);
  const parts = patterns.map((pattern, i): Part => [elements[i] as Type, pattern]);
  const outcomes = matchParts(ctx, parts, captures);
  if (!outcomes) return noMatch(member);

  const canRebuild = member.kind === "tuple" && star < 0;
  const matched = canRebuild ? tuple(outcomes.map((outcome) => outcome.matched)) : member;
  const least = shape.elements.length - 1;
  const takesEveryLength = isFixedLength(shape) || (star >= 0 && patterns.length - 1 <= least);
  if (!takesEveryLength) {
    const takesShortest =
      canRebuild && patterns.length === least && outcomes.every(({ rest }) => rest.kind === "never");
    return { matched, rest: takesShortest ? withMinimumLength(shape, least + 1) : member };
  }
  // What is left is the tuples in which at least one element does not match.
  const misses = outcomes.map(({ rest }, i) => {
    if (rest.kind === "never") return NEVER;
    return canRebuild ? tuple(elements.with(i, rest)) : member;
  });
  return { matched, rest: union(misses) };
}

/** One type for each of `count` patterns; the one at `star` gets the union of what it takes. */
function elementsForPatterns(shape: TupleType, count: number, star: number): readonly Type[] | undefined {
  if (star < 0) return elementsAtLength(shape, count);
  const length = isFixedLength(shape) ? shape.elements.length : Math.max(shape.elements.length, count);
  const elements = elementsAtLength(shape, length);
  const taken = length - (count - 1);
  if (!elements || taken < 0) return undefined;
  return elements.toSpliced(star, taken, itemUnion(elements.slice(star, star + taken)));
}

export function matchMapping(
  ctx: Context,
  member: Type,
  pattern: ast.MappingPattern,
  captures: Captures | undefined,
): Outcome {
  const { program } = ctx;
  const mapping = asCollection(program, member, "typing.Mapping");
  if (!mapping) return noMatch(member);
  const shape = typedDictOf(program, member);
  const items = pattern.entries.map(({ key }) => {
    const name = shape && stringValueOf(infer(ctx, key));
    return shape && name !== undefined ? itemFor(shape, name) : undefined;
  });
  const [keyType = UNKNOWN, valueType = UNKNOWN] = mapping.args;
  const parts = pattern.entries.map((entry, i): Part => [items[i]?.type ?? valueType, entry.pattern]);
  const outcomes = matchParts(ctx, parts, captures);
  if (!outcomes) return noMatch(member);
  capture(captures, pattern.rest, known(program, "dict", keyType, valueType));
  const isCertain = mapping.isSure && outcomes.every(({ rest }, i) => rest.kind === "never" && items[i]?.isRequired);
  return { matched: mapping.type, rest: isCertain ? NEVER : member };
}
