/** Reading a key that a TypedDict does not require. */

import { type FlowValue, UNSET } from "../../binder/flow-graph.ts";
import { stringValueOf, typedDictOf } from "../../evaluator/surface/classes.ts";
import { type Context, quote, report, silent } from "../../evaluator/surface/context.ts";
import { infer } from "../../evaluator/surface/expressions.ts";
import { isReachable } from "../../evaluator/surface/flow.ts";
import type * as ast from "../../syntax/ast.ts";
import { membersOf } from "../../types/union.ts";
import { isTried, typeOf } from "../checked.ts";

export function checkKeyIsPresent(ctx: Context, node: ast.Subscript): void {
  const { program, unit } = ctx;
  const key = program.looksFor("optional-key") ? stringValueOf(typeOf(ctx, node.index)) : undefined;
  if (key === undefined) return;
  const lacking = membersOf(typeOf(ctx, node.value)).find(
    (member) => typedDictOf(program, member)?.items.get(key)?.isRequired === false,
  );
  // An item that has been assigned or tested is there, or has been reported where it was tested.
  if (!lacking || (unit.uses.get(node) ?? UNSET) !== UNSET) return;
  if (hasKey(ctx, unit.uses.get(node.value) ?? UNSET, key, new Set()) || isTried(ctx, node)) return;
  const message = `${quote(program, lacking)} does not require the key "${key}"\nTest it with "in", or use "get"`;
  report(ctx, "optional-key", node.index, message);
}

/** Whether every path to a value has found the key in it, or has written a display with it. */
function hasKey(ctx: Context, value: FlowValue, key: string, seen: Set<FlowValue>): boolean {
  if (seen.has(value)) return true;
  seen.add(value);
  const isKey = (node: ast.Expression | undefined): boolean =>
    node !== undefined && stringValueOf(infer(silent(ctx), node)) === key;
  switch (value.kind) {
    case "narrowing": {
      const { test, isPositive } = value;
      const finds = test.kind === "Comparison" && test.links[0]?.operator === (isPositive ? "in" : "not in");
      return (finds && isKey(test.left)) || test.kind === "MappingPattern" || hasKey(ctx, value.previous, key, seen);
    }
    case "merge":
      return value.edges.every((edge) => !isReachable(ctx, edge.control) || hasKey(ctx, edge.value, key, seen));
    case "declaration": {
      const written = value.source.kind === "value" ? value.source.value : undefined;
      if (written?.kind === "Call") return written.args.some(({ name }) => name?.text === key);
      return written?.kind === "Dict" && written.entries.some((entry) => isKey(entry.key));
    }
    default:
      return false;
  }
}
