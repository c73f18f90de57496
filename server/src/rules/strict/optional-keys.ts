/** Reading a key that a TypedDict does not require. */

import { UNSET } from "../../binder/flow-graph.ts";
import { stringValueOf, typedDictOf } from "../../evaluator/surface/classes.ts";
import { type Context, quote, report } from "../../evaluator/surface/context.ts";
import { holdsKey } from "../../evaluator/surface/flow.ts";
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
  if (holdsKey(ctx, node.value, key) || isTried(ctx, node)) return;
  const message = `${quote(program, lacking)} does not require the key "${key}"\nTest it with "in", or use "get"`;
  report(ctx, "optional-key", node.index, message);
}
