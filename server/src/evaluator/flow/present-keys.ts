/** Keys that a mapping is known to hold. */

import { type FlowValue, originOf, UNSET } from "../../binder/flow-graph.ts";
import { isSameReference } from "../../binder/references.ts";
import type * as ast from "../../syntax/ast.ts";
import { type Context, silent } from "../context.ts";
import { infer } from "../expressions/infer.ts";
import { stringValueOf } from "../known-types.ts";
import { isReachable } from "./reachability.ts";

type Evidence = (value: FlowValue) => boolean;

function isOnEveryPath(ctx: Context, mapping: ast.Expression, shows: Evidence): boolean {
  const seen = new Set<FlowValue>();
  const holds = (value: FlowValue): boolean => {
    if (seen.has(value) || shows(value)) return true;
    seen.add(value);
    if (value.kind === "narrowing") return holds(value.previous);
    return value.kind === "merge" && value.edges.every((edge) => holds(edge.value) || !isReachable(ctx, edge.control));
  };
  return holds(ctx.unit.uses.get(mapping) ?? UNSET);
}

/** The `key` of the test `key in mapping`, where that has just held. */
function keyFoundBy(value: FlowValue): ast.Expression | undefined {
  if (value.kind !== "narrowing" || value.test.kind !== "Comparison") return undefined;
  const [link] = value.test.links;
  const finds = link?.operator === (value.isPositive ? "in" : "not in") && link.right === value.reference;
  return finds ? value.test.left : undefined;
}

/** Whether `key in mapping` has held, of the same text or of a variable that has not changed since. */
export function isTestedKey(ctx: Context, mapping: ast.Expression, key: ast.Expression): boolean {
  const originAt = (node: ast.Expression): FlowValue => originOf(ctx.unit.uses.get(node) ?? UNSET);
  return isOnEveryPath(ctx, mapping, (value) => {
    const found = keyFoundBy(value);
    if (found?.kind === "String") return key.kind === "String" && key.value === found.value;
    return found !== undefined && isSameReference(found, key) && originAt(found) === originAt(key);
  });
}

/** Whether every path has found the key in the mapping, or has written a display with it. */
export function holdsKey(ctx: Context, mapping: ast.Expression, key: string): boolean {
  const isKey = (node: ast.Expression | undefined): boolean =>
    node !== undefined && stringValueOf(infer(silent(ctx), node)) === key;
  return isOnEveryPath(ctx, mapping, (value) => {
    if (value.kind === "narrowing") return value.test.kind === "MappingPattern" || isKey(keyFoundBy(value));
    const written = value.kind === "declaration" && value.source.kind === "value" ? value.source.value : undefined;
    if (written?.kind === "Call") return written.args.some(({ name }) => name?.text === key);
    return written?.kind === "Dict" && written.entries.some((entry) => isKey(entry.key));
  });
}
