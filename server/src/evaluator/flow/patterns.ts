/** `match` patterns: what a subject is when one matches, what is left when it does not, and what it captures. */

import type { Narrowing } from "../../binder/flow-graph.ts";
import { isSameReference } from "../../binder/references.ts";
import type * as ast from "../../syntax/ast.ts";
import { NEVER, UNKNOWN } from "../../types/constructors.ts";
import { isFixedLength } from "../../types/tuples.ts";
import type { Type } from "../../types/type.ts";
import { filterUnion, mapUnion, membersOf, union } from "../../types/union.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import { unfold } from "../annotations/aliases.ts";
import { asAncestor, derivesFrom, nominalOf } from "../classes/hierarchy.ts";
import type { Context } from "../context.ts";
import { infer } from "../expressions/infer.ts";
import { isObject, known, stringValueOf } from "../known-types.ts";
import { accessMember } from "../members/access.ts";
import type { Program } from "../program.ts";
import { isAssignable, isSubtype } from "../relations/assignable.ts";
import { matchMapping, matchSequence } from "./collection-patterns.ts";
import { narrowToValue } from "./equality.ts";
import { flowType } from "./flow-types.ts";
import { narrowIsInstance } from "./isinstance.ts";
import { isCoveredBy } from "./pattern-coverage.ts";
import { narrowThrough } from "./tagged-unions.ts";
import { classesIn } from "./tested-classes.ts";

export type Captures = Map<ast.Name, Type[]>;

export interface Outcome {
  readonly matched: Type;
  readonly rest: Type;
}

export function narrowForPattern(ctx: Context, type: Type, subject: ast.Expression, narrowing: Narrowing): Type {
  const { reference, test, isPositive, whole, failed } = narrowing;
  if (whole && subject.kind === "Tuple") {
    const index = subject.elements.findIndex((element) => isSameReference(element, reference));
    if (index < 0 || subject.elements.some(({ kind }) => kind === "Starred")) return type;
    const column = mapUnion(flowType(ctx, whole), (member) =>
      member.kind === "tuple" ? member.elements[index] : type,
    );
    return membersOf(type).every((member) => membersOf(column).includes(member)) ? type : column;
  }
  const pick = (from: Type): Type => {
    const { matched, rest } = matchPattern(ctx, from, test as ast.Pattern, undefined);
    if (isPositive) return matched;
    return failed ? filterUnion(rest, (member) => !isCoveredBy(ctx, member, failed)) : rest;
  };
  return narrowThrough(ctx, type, reference, subject, pick) ?? type;
}

export function captureTypes(ctx: Context, subject: Type, pattern: ast.Pattern): Map<ast.Name, Type> {
  const captures: Captures = new Map();
  matchPattern(ctx, subject, pattern, captures);
  // The alternatives of an or-pattern bind the same names.
  const byName = (id: string): Type => union([...captures].flatMap(([name, types]) => (name.id === id ? types : [])));
  return new Map([...captures.keys()].map((name) => [name, byName(name.id)]));
}

export function capture(captures: Captures | undefined, target: ast.Name | undefined, type: Type): void {
  if (target) captures?.set(target, [...(captures.get(target) ?? []), type]);
}

export function matchPattern(ctx: Context, given: Type, pattern: ast.Pattern, captures: Captures | undefined): Outcome {
  const { program } = ctx;
  const subject = unfold(program, given);
  switch (pattern.kind) {
    case "CapturePattern": {
      const outcome = pattern.pattern
        ? matchPattern(ctx, subject, pattern.pattern, captures)
        : { matched: subject, rest: NEVER };
      capture(captures, pattern.target, outcome.matched);
      return outcome;
    }
    case "StarPattern":
      capture(captures, pattern.target, known(program, "list", widenFreshLiterals(subject)));
      return { matched: subject, rest: NEVER };
    case "ValuePattern": {
      const value = infer(ctx, pattern.value);
      const isIdentity = pattern.value.kind === "Constant";
      const narrowed = narrowToValue(program, subject, value, isIdentity, true);
      return {
        matched: mapUnion(narrowed, (member) => matchedByValue(program, member, value)),
        rest: narrowToValue(program, subject, value, isIdentity, false),
      };
    }
    case "OrPattern": {
      let rest = subject;
      const matched = pattern.patterns.map((alternative) => {
        const outcome = matchPattern(ctx, rest, alternative, captures);
        rest = outcome.rest;
        return outcome.matched;
      });
      return { matched: union(matched), rest };
    }
    case "ClassPattern":
      return matchClass(ctx, subject, pattern, captures);
    default: {
      const match = (member: Type): Outcome =>
        pattern.kind === "SequencePattern"
          ? matchSequence(ctx, member, pattern, captures)
          : matchMapping(ctx, member, pattern, captures);
      const outcomes = membersOf(subject).map(match);
      return { matched: union(outcomes.map(({ matched }) => matched)), rest: union(outcomes.map(({ rest }) => rest)) };
    }
  }
}

/** A literal pattern is taken to match only values of a related class. */
function matchedByValue(program: Program, member: Type, value: Type): Type {
  if (value.kind !== "literal" || member.kind !== "instance") return member;
  if (isObject(member) || member.cls.file.origin !== "stdlib") return member;
  const isRelated =
    asAncestor(program, member, value.base.cls) ||
    asAncestor(program, value.base, member.cls) ||
    isAssignable(program, value, member);
  return isRelated ? member : NEVER;
}

/** A part of a value, and the pattern for it. */
export type Part = readonly [Type, ast.Pattern];

/** `undefined` if one of the parts cannot match, and then none of them captures anything. */
export function matchParts(
  ctx: Context,
  parts: readonly Part[],
  captures: Captures | undefined,
): Outcome[] | undefined {
  const outcomes = parts.map(([type, pattern]) => matchPattern(ctx, type, pattern, undefined));
  if (outcomes.some(({ matched }, i) => matched.kind === "never" && parts[i]?.[1].kind !== "StarPattern"))
    return undefined;
  if (captures) for (const [type, pattern] of parts) matchPattern(ctx, type, pattern, captures);
  return outcomes;
}

/** These classes match their one positional pattern against the whole subject. */
const SELF_MATCHING = [
  "bool",
  "bytearray",
  "bytes",
  "dict",
  "float",
  "frozenset",
  "int",
  "list",
  "set",
  "str",
  "tuple",
].map((name) => `builtins.${name}`);

/** The attributes that positional patterns stand for: "self" for the subject itself, `undefined` if not known. */
export function matchArgumentsOf(program: Program, cls: Type): readonly (string | undefined)[] | "self" | undefined {
  const declared = accessMember(program, cls, "__match_args__")?.type;
  const nominal = nominalOf(program, cls);
  if (!declared) return nominal && SELF_MATCHING.some((name) => derivesFrom(program, nominal.cls, name)) ? "self" : [];
  return declared.kind === "tuple" && isFixedLength(declared) ? declared.elements.map(stringValueOf) : undefined;
}

function matchClass(ctx: Context, subject: Type, pattern: ast.ClassPattern, captures: Captures | undefined): Outcome {
  const { program } = ctx;
  const tests = classesIn(program, infer(ctx, pattern.cls)) ?? [{ type: UNKNOWN, isExact: false }];
  const instances = narrowIsInstance(program, subject, tests, true);
  const others = narrowIsInstance(program, subject, tests, false);
  const positional = matchArgumentsOf(program, tests[0]?.type ?? UNKNOWN);
  const matched: Type[] = [];
  const rest: Type[] = [others];
  for (const member of membersOf(instances)) {
    const parts = pattern.args.map(({ name, pattern: inner }, i): Part => {
      if (!name && positional === "self") return [member, inner];
      const attribute = name?.text ?? positional?.[i];
      const access = attribute ? accessMember(program, member, attribute) : undefined;
      return [access?.type ?? UNKNOWN, inner];
    });
    const outcomes = matchParts(ctx, parts, captures);
    const own = positional === "self" && !pattern.args[0]?.name ? outcomes?.[0] : undefined;
    if (outcomes) matched.push(own?.matched ?? member);
    const isCovered = membersOf(others).some((other) => other.kind === "any" || isSubtype(program, member, other));
    const alwaysMatches = outcomes?.every((outcome) => outcome.rest.kind === "never");
    if (!isCovered && !alwaysMatches) rest.push(own && outcomes?.length === 1 ? own.rest : member);
  }
  return { matched: union(matched), rest: union(rest) };
}
