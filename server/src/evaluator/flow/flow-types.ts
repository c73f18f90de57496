/** The type of a reference at a point of the flow graph. */

import { type FlowValue, type Merge, type Narrowing, originOf, UNSET } from "../../binder/flow-graph.ts";
import type { Declaration, Scope } from "../../binder/model.ts";
import { type CyclePolicy, Slot, SlotState } from "../../queries/cycles.ts";
import type * as ast from "../../syntax/ast.ts";
import { NEVER, PENDING, UNKNOWN } from "../../types/constructors.ts";
import { Contains, type Type, type UnionType } from "../../types/type.ts";
import { filterUnion, membersOf, union } from "../../types/union.ts";
import { isMaybeUnset, UNSET_TYPE } from "../../types/unset.ts";
import { unfold } from "../annotations/aliases.ts";
import { type Context, type FlowCache, flowContext, lambdaFrameOf } from "../context.ts";
import { definitionFor } from "../definitions.ts";
import { infer, inferReferenceAt } from "../expressions/infer.ts";
import { isUndefined } from "../expressions/names.ts";
import { boundedType, TYPE_CYCLES } from "../inference.ts";
import { isInstanceOf, isObject } from "../known-types.ts";
import { typeOfDefinition } from "../names/symbol-types.ts";
import { isSubtype } from "../relations/assignable.ts";
import { inferDeclaration } from "./declaration-types.ts";
import { narrowLargeEnums } from "./large-enums.ts";
import { narrow } from "./narrowing.ts";
import { narrowForPattern } from "./patterns.ts";
import { isReachable } from "./reachability.ts";

export function cacheFor(ctx: Context, scope: Scope): FlowCache {
  return lambdaFrameOf(ctx, scope)?.cache ?? ctx.run.cache;
}

export function slotIn<K, V>(slots: Map<K, Slot<V>>, key: K): Slot<V> {
  let slot = slots.get(key);
  if (!slot) {
    slot = new Slot<V>();
    slots.set(key, slot);
  }
  return slot;
}

/** A name whose type widens to Unknown in a loop may still be unset. */
const LOOP_CYCLES: CyclePolicy<Type> = {
  ...TYPE_CYCLES,
  widen(previous, next, round) {
    const widened = TYPE_CYCLES.widen(previous, next, round);
    return widened === UNKNOWN && isMaybeUnset(next) ? union([widened, UNSET_TYPE]) : widened;
  },
};

export function flowType(ctx: Context, value: FlowValue): Type {
  if (value.kind === "unset") return UNSET_TYPE;
  const slot = slotIn(cacheFor(ctx, value.scope).values, value);
  if (slot.state === SlotState.Done) return slot.value;
  return ctx.run.cycles.solve(slot, LOOP_CYCLES, () => {
    const inner = flowContext(ctx, value.scope);
    switch (value.kind) {
      case "declaration":
        return unfold(ctx.program, declarationType(inner, value));
      case "narrowing":
        return narrowedType(inner, value);
      case "subject":
        return infer(inner, value.expression);
      case "merge":
        return mergedType(inner, value, slot);
    }
  });
}

/** Gives a declaration the type that the checker has just found for it, to save inferring it again. */
export function recordDeclarationType(ctx: Context, declaration: Declaration, type: Type): void {
  const slot = slotIn(cacheFor(ctx, declaration.scope).values, declaration);
  if (slot.state !== SlotState.Empty) return;
  slot.value = unfold(ctx.program, type);
  slot.settle();
}

function declarationType(ctx: Context, declaration: Declaration): Type {
  // The names of a module or a class are read by many queries, which share their types through the definition.
  const isShared = ctx.owner.kind !== "function" && !declaration.isInLoop;
  const definition = isShared ? definitionFor(ctx.owner, ctx.unit, declaration) : undefined;
  return definition ? typeOfDefinition(ctx.program, definition) : inferDeclaration(ctx, declaration);
}

function narrowedType(ctx: Context, narrowing: Narrowing): Type {
  const { previous, reference } = narrowing;
  const before = typeBefore(ctx, previous, reference);
  if (before.kind === "never") return before;
  // Testing a name does not define it, so its later uses are mistakes too.
  const mayBeUndefined = before === UNKNOWN && reference.kind === "Name" && flowType(ctx, previous) === UNSET_TYPE;
  if (mayBeUndefined && isUndefined(ctx, reference)) return UNSET_TYPE;
  const narrowed = narrowLargeEnums(ctx, applyNarrowing(ctx, before, narrowing), narrowing);
  const result = withoutExcludedNumbers(ctx, narrowing, before, narrowed);
  return result === NEVER && before.contains & Contains.Pending ? PENDING : result;
}

/** What is left of `type` after a test. */
export function applyNarrowing(ctx: Context, type: Type, narrowing: Narrowing): Type {
  const { reference, test, subject, isPositive } = narrowing;
  return subject
    ? narrowForPattern(ctx, type, subject, narrowing)
    : narrow(ctx, type, reference, test as ast.Expression, isPositive);
}

/** A test on a `float` splits off the `int` that it admits, which an earlier test may have ruled out. */
function withoutExcludedNumbers(ctx: Context, narrowing: Narrowing, before: Type, after: Type): Type {
  if (after === before || narrowing.previous.kind !== "narrowing") return after;
  return filterUnion(after, (member) => {
    const isNumber = isInstanceOf(member, "builtins.int") || isInstanceOf(member, "builtins.float");
    if (!isNumber || membersOf(before).includes(member)) return true;
    for (let earlier = narrowing.previous; earlier.kind === "narrowing"; earlier = earlier.previous)
      if (!earlier.isPositive && !membersOf(applyNarrowing(ctx, member, earlier)).includes(member)) return false;
    return true;
  });
}

export function typeBefore(ctx: Context, previous: FlowValue, reference: ast.Expression): Type {
  return originOf(previous).kind === "subject" ? flowType(ctx, previous) : inferReferenceAt(ctx, reference, previous);
}

function mergedType(ctx: Context, merge: Merge, slot: Slot<Type>): Type {
  const types: Type[] = [];
  let isPending = false;
  for (const edge of merge.edges) {
    const { value, control } = edge;
    // A way round the loop that assigns nothing brings nothing new.
    if (value === merge || (merge.loop && originOf(value) === merge)) continue;
    if (!isReachable(ctx, control, merge.fork)) {
      isPending ||= merge.loop !== undefined;
      continue;
    }
    const type = flowType(ctx, value);
    types.push(type);
    // The loop's body can start from what enters it, which saves a round.
    if (edge === merge.edges[0] && merge.loop && slot.value === PENDING && !slot.wasReadWhileRunning) slot.value = type;
  }
  if (types.length === 0) return isPending ? PENDING : NEVER;
  return merge.origin ? rejoin(ctx, merge, types) : boundedType(union(types));
}

/** Branches that only narrowed one value come together as that value again, if any of them left it whole. */
function rejoin(ctx: Context, merge: Merge, types: readonly Type[]): Type {
  const joined = union(types);
  if (joined.kind !== "union") return joined;
  const widest = types.find((type) => type.kind === "any" || isObject(type));
  if (widest) return widest;
  const whole = merge.origin === UNSET || !merge.origin ? undefined : flowType(ctx, merge.origin);
  return dropCovered(ctx, joined, whole);
}

/** Removes the members that narrowing split off from another member that is still there. */
function dropCovered(ctx: Context, joined: UnionType, whole: Type | undefined): Type {
  const original = whole ? membersOf(whole) : [];
  const covers = (wider: Type, member: Type): boolean => {
    if (wider === member || wider === UNSET_TYPE) return false;
    if (wider.kind === "any") return original.includes(wider);
    return isSubtype(ctx.program, member, wider) && !isSubtype(ctx.program, wider, member);
  };
  const candidates = joined.members.filter(({ kind }) => kind !== "literal");
  const kept = joined.members.filter(
    (member) =>
      member === UNSET_TYPE || original.includes(member) || !candidates.some((wider) => covers(wider, member)),
  );
  // The declared order reads better than the order of the branches.
  return union([...original.filter((member) => kept.includes(member)), ...kept]);
}
