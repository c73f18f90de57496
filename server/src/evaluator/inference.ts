/** What all inferred types share: how they come to rest in a cycle, and how large they may get. */

import type { CyclePolicy } from "../queries/cycles.ts";
import { defineQuery } from "../queries/query.ts";
import { guessed, PENDING, UNKNOWN } from "../types/constructors.ts";
import type { Definition } from "../types/definition.ts";
import { isSameType } from "../types/equality.ts";
import { mapParts } from "../types/transform.ts";
import { Contains, type Type } from "../types/type.ts";
import { filterUnion, union } from "../types/union.ts";
import { truncate, truncateToSize, widenFreshLiterals } from "../types/widening.ts";
import { LIMITS } from "./limits.ts";
import type { Program } from "./program.ts";

export const TYPE_CYCLES: CyclePolicy<Type> = {
  seed: PENDING,
  equals: (a, b) => a === b,
  widen(previous, next, round) {
    if (isSameType(previous, next)) return previous === PENDING || round === 0 ? next : previous;
    if (round < LIMITS.exactCycleRounds) return next;
    if (round >= LIMITS.cycleRounds) return UNKNOWN;
    const widened = truncate(union([previous, withoutPending(next)]), LIMITS.cycleTypeDepth);
    return widened.depth >= LIMITS.cycleTypeDepth && next.depth > previous.depth ? UNKNOWN : widened;
  },
};

/** What is still pending when a cycle has settled depends on nothing but itself. */
export function withoutPending(type: Type): Type {
  if (!(type.contains & Contains.Pending)) return type;
  return type === PENDING ? UNKNOWN : mapParts(type, withoutPending);
}

export function boundedType(type: Type): Type {
  const shallow = withoutMarkerObject(truncate(truncateToSize(type, LIMITS.typeSize), LIMITS.typeDepth));
  if (shallow.kind !== "union" || shallow.members.length <= LIMITS.inferredUnionSize) return shallow;
  const widened = widenFreshLiterals(shallow);
  const size = widened.kind === "union" ? widened.members.filter((member) => member.kind !== "literal").length : 1;
  return size <= LIMITS.inferredUnionSize ? widened : guessed(widened);
}

/** Beside Unknown, a plain `object` is a marker such as `_MISSING = object()`, which the code tests for and replaces. */
function withoutMarkerObject(type: Type): Type {
  if (type.kind !== "union" || !type.members.includes(UNKNOWN)) return type;
  return filterUnion(type, (member) => member.kind !== "instance" || member.cls.fullName !== "builtins.object");
}

/** A query for a type that is inferred from code, and so may depend on itself. */
export function defineInference(
  name: string,
  compute: (program: Program, key: Definition) => Type,
): (program: Program, key: Definition) => Type {
  const query = defineQuery<Program, Definition, Type>({ name, ...TYPE_CYCLES }, compute);
  return (program, key) => {
    const type = query(program, key);
    return type.contains & Contains.Pending && query.isSettled(key) ? withoutPending(type) : type;
  };
}

/** Runs `compute` unless too many relations or implicit calls are already running inside each other. */
export function nested<V>(program: Program, tooDeep: V, compute: () => V): V {
  const { underWay } = program;
  if (underWay.nesting >= LIMITS.relationDepth) return tooDeep;
  underWay.nesting++;
  try {
    return compute();
  } finally {
    underWay.nesting--;
  }
}
