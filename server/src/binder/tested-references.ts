/** The references that a condition or a pattern narrows, directly or through a variable that holds a test or a tag. */

import type * as ast from "../syntax/ast.ts";
import type { Binder } from "./binder.ts";
import type { FlowBuilder } from "./flow-builder.ts";
import { type Declaration, type FlowValue, type Narrowing, originOf, type Reference, UNSET } from "./flow-graph.ts";
import type { Unit } from "./model.ts";
import { narrowedBy, narrowedBySubject, partReadBy } from "./references.ts";

export interface Tested {
  readonly reference: Reference;
  readonly node: ast.Expression;
  readonly test: ast.Expression | ast.Pattern;
  /** What a pattern is matched against. */
  readonly subject: ast.Expression | undefined;
  readonly isByStoredTag: boolean;
}

export function conditionSubjects(binder: Binder, test: ast.Expression): Tested[] {
  const direct = testedAmong(binder, narrowedBy(test), test, undefined);
  // `ok = x is not None` ... `if ok:` narrows `x`, unless `x` was assigned in between.
  const condition = storedIn(binder, test);
  if (!condition || condition.kind === "Name" || condition.kind === "Attribute" || condition.kind === "Subscript")
    return direct;
  const stored = testedAmong(binder, narrowedBy(condition), condition, undefined);
  return [...direct, ...stored.filter(({ node }) => isUnchanged(binder, node))];
}

export function patternSubjects(binder: Binder, subject: ast.Expression, pattern: ast.Pattern): Tested[] {
  return testedAmong(binder, narrowedBySubject(subject), pattern, subject);
}

function testedAmong(
  binder: Binder,
  nodes: readonly ast.Expression[],
  test: Tested["test"],
  subject: Tested["subject"],
): Tested[] {
  const found: Tested[] = [];
  const add = (node: ast.Expression, isByStoredTag: boolean): void => {
    const reference = binder.flow.referenceOf(node, true);
    if (reference && !found.some((known) => known.reference === reference))
      found.push({ reference, node, test, subject, isByStoredTag });
  };
  for (const node of nodes) add(node, false);
  for (const node of nodes) {
    // `kind = event.kind` ... `if kind == "key":` chooses among the members of `event`'s union.
    const stored = storedIn(binder, node);
    const owner = stored && partReadBy(stored)?.value;
    if (owner && !(owner.kind === "Name" && owner.id === binder.receiver) && isUnchanged(binder, owner))
      add(owner, true);
  }
  return found;
}

/** The one assignment that reaches a name where it is read. */
export function reachingDeclaration(unit: Unit, node: ast.Expression): Declaration | undefined {
  const origin = node.kind === "Name" ? originOf(unit.uses.get(node) ?? UNSET) : UNSET;
  return origin.kind === "declaration" ? origin : undefined;
}

/** The expression whose value a name holds where it is read. */
export function storedExpression(unit: Unit, node: ast.Expression): ast.Expression | undefined {
  const source = reachingDeclaration(unit, node)?.source;
  if (source?.kind === "value") return source.value;
  if (source?.kind !== "unpacked" || source.whole.kind !== "value" || source.whole.value.kind !== "Tuple")
    return undefined;
  const { elements } = source.whole.value;
  const hasStar = [...elements, ...source.target.elements].some(({ kind }) => kind === "Starred");
  return hasStar ? undefined : elements[source.index];
}

function storedIn({ unit, flow }: Binder, node: ast.Expression): ast.Expression | undefined {
  return reachingDeclaration(unit, node)?.scope === flow.scope ? storedExpression(unit, node) : undefined;
}

/** Whether a reference still holds what it did where `node` read it. */
function isUnchanged(binder: Binder, node: ast.Expression): boolean {
  const { flow, unit } = binder;
  const reference = flow.referenceOf(node, true);
  if (!reference || originOf(flow.valueOf(reference)) !== originOf(unit.uses.get(node) ?? UNSET)) return false;
  if (node.kind === "Subscript" && node.index.kind === "Name" && !isUnchanged(binder, node.index)) return false;
  return (node.kind !== "Attribute" && node.kind !== "Subscript") || isUnchanged(binder, node.value);
}

export function narrow(
  flow: FlowBuilder,
  { reference, node, test, subject }: Tested,
  isPositive: boolean,
  whole?: FlowValue,
  failed?: readonly ast.Pattern[],
): Narrowing {
  const previous = flow.valueOf(reference);
  const value: Narrowing = {
    kind: "narrowing",
    previous,
    origin: originOf(previous),
    reference: node,
    test,
    subject,
    isPositive,
    scope: flow.scope,
    whole,
    failed,
    facts: flow.facts,
  };
  flow.set(reference, value);
  return value;
}
