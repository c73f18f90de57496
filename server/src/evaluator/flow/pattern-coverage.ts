/** Whether several patterns together take every value of a type, as `[]` and `[first, *rest]` do for a list. */

import type * as ast from "../../syntax/ast.ts";
import { UNKNOWN } from "../../types/constructors.ts";
import { elementsAtLength } from "../../types/tuples.ts";
import type { Type } from "../../types/type.ts";
import { membersOf } from "../../types/union.ts";
import { unfold } from "../annotations/aliases.ts";
import { valuesOf } from "../classes/enums.ts";
import { tupleOf } from "../classes/hierarchy.ts";
import { typedDictOf } from "../classes/typed-dicts.ts";
import type { Context } from "../context.ts";
import { infer } from "../expressions/infer.ts";
import { stringValueOf } from "../known-types.ts";
import { LIMITS } from "../limits.ts";
import { accessMember } from "../members/access.ts";
import { asCollection } from "./collection-patterns.ts";
import { narrowIsInstance } from "./isinstance.ts";
import { matchArgumentsOf, matchPattern } from "./patterns.ts";
import { classesIn } from "./tested-classes.ts";

/** A pattern for each of some values. Where there is none, anything matches. */
type Row = readonly (ast.Pattern | undefined)[];

interface Search {
  readonly ctx: Context;
  steps: number;
}

export function isCoveredBy(ctx: Context, type: Type, patterns: readonly ast.Pattern[]): boolean {
  return covers(
    { ctx, steps: 0 },
    [type],
    patterns.map((pattern) => [pattern]),
  );
}

/** Whether some row matches, whichever values of `types` come together. */
function covers(search: Search, types: readonly Type[], given: readonly Row[]): boolean {
  const { program } = search.ctx;
  const [first, ...others] = types;
  if (!first || given.length === 0) return given.length > 0;
  if (++search.steps > LIMITS.patternCombinations) return false;
  const rows = given.flatMap(([head, ...tail]) => alternativesIn(head).map((each): Row => [each, ...tail]));
  if (rows.every(([head]) => !head))
    return covers(
      search,
      others,
      rows.map((row) => row.slice(1)),
    );
  return membersOf(unfold(program, first))
    .flatMap((member): readonly Type[] => valuesOf(program, member) ?? [member])
    .every((value) => coversSequence(search, value, others, rows) ?? coversByName(search, value, others, rows));
}

function alternativesIn(pattern: ast.Pattern | undefined): (ast.Pattern | undefined)[] {
  if (pattern?.kind === "CapturePattern") return alternativesIn(pattern.pattern);
  return pattern?.kind === "OrPattern" ? pattern.patterns.flatMap(alternativesIn) : [pattern];
}

function takesAll(ctx: Context, value: Type, pattern: ast.Pattern | undefined): boolean {
  return !pattern || matchPattern(ctx, value, pattern, undefined).rest.kind === "never";
}

/** Tries each length, up to one that stands for all the longer ones. */
function coversSequence(
  search: Search,
  value: Type,
  others: readonly Type[],
  rows: readonly Row[],
): boolean | undefined {
  const { ctx } = search;
  const lengths = rows.flatMap(([head]) => (head?.kind === "SequencePattern" ? [head.patterns.length] : []));
  const sequence = lengths.length > 0 ? asCollection(ctx.program, value, "typing.Sequence") : undefined;
  if (!sequence?.isSure) return undefined;
  const shape = tupleOf(ctx.program, value);
  const longest = Math.max(...lengths, shape?.elements.length ?? 0) + 1;
  for (let length = 0; length <= longest; length++) {
    const elements = shape
      ? elementsAtLength(shape, length)
      : new Array<Type>(length).fill(sequence.args[0] ?? UNKNOWN);
    if (!elements) continue;
    const spread = rows.flatMap(([head, ...tail]): Row[] => {
      if (head?.kind !== "SequencePattern") return takesAll(ctx, value, head) ? [[...blanks(length), ...tail]] : [];
      const patterns = patternsAtLength(head.patterns, length);
      return patterns ? [[...patterns, ...tail]] : [];
    });
    if (!covers(search, [...elements, ...others], spread)) return false;
  }
  return true;
}

function blanks(count: number): Row {
  return new Array<undefined>(count).fill(undefined);
}

function patternsAtLength(patterns: Row, length: number): Row | undefined {
  const star = patterns.findIndex((pattern) => pattern?.kind === "StarPattern");
  if (star < 0) return patterns.length === length ? patterns : undefined;
  const taken = length - patterns.length + 1;
  return taken < 0 ? undefined : patterns.toSpliced(star, 1, ...blanks(taken));
}

/** Takes the value apart into the attributes or keys that the patterns name. */
function coversByName(search: Search, value: Type, others: readonly Type[], rows: readonly Row[]): boolean {
  const { ctx } = search;
  const { program } = ctx;
  const opened = rows.flatMap(([head, ...tail]) => {
    const parts = takesAll(ctx, value, head) ? new Map() : head && namedParts(ctx, value, head);
    return parts ? [{ parts, tail }] : [];
  });
  const names = [...new Set<string>(opened.flatMap(({ parts }) => [...parts.keys()]))];
  const shape = typedDictOf(program, value);
  const types = names.map((name) => (shape?.items.get(name) ?? accessMember(program, value, name))?.type ?? UNKNOWN);
  const spread = opened.map(({ parts, tail }): Row => [...names.map((name) => parts.get(name)), ...tail]);
  return covers(search, [...types, ...others], spread);
}

/** The pattern for each attribute or key, if nothing else decides whether `value` matches. */
function namedParts(ctx: Context, value: Type, pattern: ast.Pattern): Map<string, ast.Pattern> | undefined {
  const { program } = ctx;
  if (pattern.kind === "MappingPattern") {
    const items = typedDictOf(program, value)?.items;
    const parts = new Map(pattern.entries.map((entry) => [stringValueOf(infer(ctx, entry.key)) ?? "", entry.pattern]));
    return items && [...parts.keys()].every((key) => items.get(key)?.isRequired) ? parts : undefined;
  }
  if (pattern.kind !== "ClassPattern") return undefined;
  const tests = classesIn(program, infer(ctx, pattern.cls));
  const parts = attributePatterns(ctx, pattern);
  const isInstance = tests && narrowIsInstance(program, value, tests, false).kind === "never";
  return isInstance && parts.size === pattern.args.length ? parts : undefined;
}

/** The patterns of a class pattern, by the attribute that each is for, as far as that is known. */
export function attributePatterns(ctx: Context, { cls, args }: ast.ClassPattern): Map<string, ast.Pattern> {
  const tested = classesIn(ctx.program, infer(ctx, cls))?.[0]?.type;
  const positional = tested && matchArgumentsOf(ctx.program, tested);
  const parts = new Map<string, ast.Pattern>();
  for (const [i, { name, pattern }] of args.entries()) {
    const attribute = name?.text ?? (positional === "self" ? undefined : positional?.[i]);
    if (attribute) parts.set(attribute, pattern);
  }
  return parts;
}
