/**
 * Spelling out what is left of a large enum after each test of a long chain would cost the square of its size. So it
 * stays whole until the tests have named nearly all its members, and is then narrowed by them all at once.
 */

import type { Fact, Narrowing } from "../../binder/flow-graph.ts";
import { isSameReference } from "../../binder/references.ts";
import type * as ast from "../../syntax/ast.ts";
import { forEachChild } from "../../syntax/walk.ts";
import type { Type } from "../../types/type.ts";
import { mapUnion, union } from "../../types/union.ts";
import { valuesOf } from "../classes/enums.ts";
import { type Context, flowContext } from "../context.ts";
import { infer } from "../expressions/infer.ts";
import { LIMITS } from "../limits.ts";
import { applyNarrowing } from "./flow-types.ts";

export function narrowLargeEnums(ctx: Context, type: Type, narrowing: Narrowing): Type {
  return mapUnion(type, (member) => {
    const values = valuesOf(ctx.program, member);
    if (!values || values.length <= LIMITS.spelledEnumMembers) return member;
    const named = attributesIn(narrowing.test).length + attributeCountUpTo(narrowing.facts);
    if (values.length - named > LIMITS.spelledEnumMembers) return member;
    const excluded = excludedMembers(ctx, narrowing, member);
    const left = values.filter(({ value }) => !excluded.has(value));
    return left.length <= LIMITS.spelledEnumMembers ? union(left) : member;
  });
}

function excludedMembers(outer: Context, last: Narrowing, cls: Type): Set<unknown> {
  const narrowings = [last];
  for (let fact = last.facts; fact; fact = fact.previous)
    for (const each of fact.narrowings)
      if (each.origin === last.origin && isSameReference(each.reference, last.reference)) narrowings.push(each);
  const excluded = new Set<unknown>();
  for (const narrowing of narrowings) {
    const ctx = flowContext(outer, narrowing.scope);
    for (const node of attributesIn(narrowing.test)) {
      const named = infer(ctx, node);
      if (named.kind === "literal" && named.base === cls && applyNarrowing(ctx, named, narrowing).kind === "never")
        excluded.add(named.value);
    }
  }
  return excluded;
}

function attributesIn(node: ast.Node, found: ast.Attribute[] = []): ast.Attribute[] {
  if (node.kind === "Attribute") found.push(node);
  else if (node.kind !== "Call" && node.kind !== "Lambda" && node.kind !== "Comprehension")
    forEachChild(node, (child) => attributesIn(child, found));
  return found;
}

const attributeCounts = new WeakMap<Fact, number>();

/** No more members than this can have been ruled out. */
function attributeCountUpTo(newest: Fact | undefined): number {
  const uncounted: Fact[] = [];
  let fact = newest;
  for (; fact && !attributeCounts.has(fact); fact = fact.previous) uncounted.push(fact);
  let count = (fact && attributeCounts.get(fact)) ?? 0;
  for (const each of uncounted.reverse()) {
    count += attributesIn(each.test).length;
    attributeCounts.set(each, count);
  }
  return count;
}
