/**
 * Values that go together. A test on one reference can tell which way the code came, or which tuple was unpacked, and
 * so what another reference holds. This is worked out only for a read whose type is a union.
 */

import {
  type Edge,
  type Fact,
  type FlowValue,
  type Merge,
  type Narrowing,
  originOf,
  UNSET,
} from "../../binder/flow-graph.ts";
import type { Declaration } from "../../binder/model.ts";
import { SlotState } from "../../queries/cycles.ts";
import type * as ast from "../../syntax/ast.ts";
import { NEVER, NONE } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import { filterUnion, membersOf, someMember, union } from "../../types/union.ts";
import { isMaybeUnset } from "../../types/unset.ts";
import { type Context, flowContext } from "../context.ts";
import { inferReferenceAt } from "../expressions/infer.ts";
import { unpack } from "../expressions/unpacking.ts";
import { TYPE_CYCLES } from "../inference.ts";
import { LIMITS } from "../limits.ts";
import { localScopeOf } from "../names/lookup.ts";
import { isAssignable } from "../relations/assignable.ts";
import { inferSource } from "./declaration-types.ts";
import { contradict, latestFacts } from "./facts.ts";
import { applyNarrowing, cacheFor, flowType, slotIn } from "./flow-types.ts";
import { isReachable } from "./reachability.ts";

/** A test that was passed before the read, and what its reference held at the point that the walk back has reached. */
interface Witness {
  readonly narrowing: Narrowing;
  readonly value: FlowValue;
}

/** A walk back from one read. */
interface Walk {
  readonly ctx: Context;
  readonly node: ast.Expression;
  readonly facts: readonly Fact[];
  steps: number;
}

function startWalk(ctx: Context, node: ast.Expression): [Walk, Witness[]] {
  const facts = latestFacts(ctx.unit.factsAt.get(node));
  const witnesses = facts.flatMap(({ narrowings }) =>
    narrowings.map((each) => ({ narrowing: each, value: each.previous })),
  );
  return [{ ctx: flowContext(ctx, ctx.scope), node, facts, steps: 0 }, witnesses];
}

/** Drops the members of a read's type that come only by paths which cannot lead to it. */
export function narrowByPath(ctx: Context, node: ast.Expression, type: Type): Type {
  if (type.kind !== "union" || !ctx.unit.factsAt.has(node)) return type;
  const possible = possibleAt(ctx, node);
  if (possible.kind === "never" || possible.kind === "any") return type;
  const mayBe = (member: Type, other: Type): boolean => {
    if (member === other || member === NONE || other === NONE) return member === other;
    if (member.kind === "any") return other.kind === "any";
    return isAssignable(ctx.program, other, member) || isAssignable(ctx.program, member, other);
  };
  const kept = filterUnion(type, (member) => someMember(possible, (other) => mayBe(member, other)));
  return kept.kind === "never" ? type : kept;
}

/** `Never` if no path is ruled out. It is kept, since one walk makes other reads, each with a walk of its own. */
function possibleAt(ctx: Context, node: ast.Expression): Type {
  const slot = slotIn(cacheFor(ctx, ctx.scope).paths, node);
  if (slot.state === SlotState.Done) return slot.value;
  return ctx.run.cycles.solve(slot, TYPE_CYCLES, () => {
    const [walk, witnesses] = startWalk(ctx, node);
    return typeOnPaths(walk, ctx.unit.uses.get(node) ?? UNSET, witnesses) ?? NEVER;
  });
}

/** `undefined` if no path is ruled out. */
function typeOnPaths(walk: Walk, value: FlowValue, witnesses: readonly Witness[]): Type | undefined {
  if (++walk.steps > LIMITS.pathSteps) return undefined;
  if (value.kind === "declaration") return typeInChosenTuples(walk.ctx, value, witnesses);
  if (value.kind === "narrowing") {
    const before = typeOnPaths(walk, value.previous, witnesses);
    return before && applyNarrowing(flowContext(walk.ctx, value.scope), before, value);
  }
  if (value.kind !== "merge" || value.loop) return undefined;
  const paths = openPaths(walk, value, witnesses);
  const types = paths.map((path) => typeOnPaths(walk, path.edge.value, path.witnesses));
  if (paths.length === value.edges.length && types.every((type) => !type)) return undefined;
  return union(paths.map(({ edge }, i) => types[i] ?? typeAt(walk, edge.value)));
}

function typeAt({ ctx, node }: Walk, value: FlowValue): Type {
  const isUnbound = value === UNSET && node.kind === "Name" && localScopeOf(ctx, node.id)?.kind === "function";
  return isUnbound ? NEVER : inferReferenceAt(ctx, node, value);
}

interface Path {
  readonly edge: Edge;
  readonly witnesses: readonly Witness[];
}

/** The ways into a merge that agree with the tests since. */
function openPaths({ ctx, facts }: Walk, merge: Merge, witnesses: readonly Witness[]): Path[] {
  const twins = witnesses.map(({ value }) => mergeAt(value, merge.junction));
  return merge.edges.flatMap((edge, i) => {
    if (!isReachable(ctx, edge.control, merge.fork) || contradict(ctx.unit, facts, latestFacts(edge.facts))) return [];
    const moved = witnesses.map((witness, j): Witness => {
      const value = twins[j]?.edges[i]?.value;
      return value ? { narrowing: witness.narrowing, value } : witness;
    });
    return moved.some((witness, j) => twins[j] && wouldFail(ctx, witness)) ? [] : [{ edge, witnesses: moved }];
  });
}

/** The merge that a value went through at a junction, if it has only been tested since. */
function mergeAt(start: FlowValue, junction: number): Merge | undefined {
  let value = start;
  for (let steps = 0; steps < LIMITS.pathSteps; steps++) {
    if (value.kind === "narrowing") value = value.previous;
    else if (value.kind === "merge" && value.junction > junction && value.origin)
      value = (value.edges[0] as Edge).value;
    else break;
  }
  return value.kind === "merge" && value.junction === junction ? value : undefined;
}

function wouldFail(outer: Context, { narrowing, value }: Witness): boolean {
  if (originOf(value).kind === "subject" || value === UNSET) return false;
  const ctx = flowContext(outer, narrowing.scope);
  return applyNarrowing(ctx, inferReferenceAt(ctx, narrowing.reference, value), narrowing).kind === "never";
}

/** After `value, error = parse()`, a test on `error` chooses among the tuples that `parse` may give. */
function typeInChosenTuples(outer: Context, declaration: Declaration, witnesses: readonly Witness[]): Type | undefined {
  const { source } = declaration;
  if (source.kind !== "unpacked") return undefined;
  const tests = witnesses.flatMap(({ narrowing, value }) => {
    const origin = originOf(value);
    if (origin === declaration || origin.kind !== "declaration" || origin.source.kind !== "unpacked") return [];
    return origin.source.target === source.target ? [{ narrowing, index: origin.source.index }] : [];
  });
  if (tests.length === 0) return undefined;
  const ctx = flowContext(outer, declaration.scope);
  const rows = membersOf(inferSource(ctx, declaration, source.whole, undefined)).map((member) =>
    unpack(ctx, member, source.target),
  );
  const chosen = rows.filter((row) =>
    tests.every(({ narrowing, index }) => canPass(flowContext(ctx, narrowing.scope), rows, row, index, narrowing)),
  );
  return chosen.length < rows.length ? union(chosen.map((row) => row[source.index] as Type)) : undefined;
}

/** The whole column is tested too, since a type that stands alone is given the benefit of a possible subclass. */
function canPass(
  ctx: Context,
  rows: readonly Type[][],
  row: readonly Type[],
  index: number,
  narrowing: Narrowing,
): boolean {
  const element = row[index] as Type;
  if (applyNarrowing(ctx, element, narrowing).kind === "never") return false;
  const passing = applyNarrowing(ctx, union(rows.map((each) => each[index] as Type)), narrowing);
  return someMember(passing, (passed) =>
    someMember(
      element,
      (member) => isAssignable(ctx.program, passed, member) || isAssignable(ctx.program, member, passed),
    ),
  );
}

/**
 * How a name that some path leaves unassigned can be so where it is read: not at all, only if a loop did not get as far
 * as its assignment, or plainly.
 */
export type Unboundness = "never" | "through-loop" | "plain";

export function unboundnessOf(ctx: Context, node: ast.Name, start: FlowValue): Unboundness {
  const [walk, all] = startWalk(ctx, node);
  const visit = (value: FlowValue, witnesses: readonly Witness[]): Unboundness => {
    if (!isMaybeUnset(flowType(ctx, value))) return "never";
    if (value.kind !== "merge" || ++walk.steps > LIMITS.pathSteps) return "plain";
    if (value.loop) {
      const isAfterLoop = node.start > (value.loop.body.at(-1) as ast.Statement).end;
      // A test before the read may be there to skip the first round.
      const skipsRounds = originOf(start) === value && walk.facts[0] !== value.edges[0]?.facts;
      if (isAfterLoop || skipsRounds) return "through-loop";
      const { value: entering } = value.edges[0] as Edge;
      // If it was assigned before the loop, the loop deletes it.
      return isMaybeUnset(flowType(ctx, entering)) ? visit(entering, witnesses) : "plain";
    }
    const outcomes = openPaths(walk, value, witnesses).map((path) => visit(path.edge.value, path.witnesses));
    if (outcomes.includes("plain")) return "plain";
    return outcomes.includes("through-loop") ? "through-loop" : "never";
  };
  return visit(start, all);
}
