/** Values that are hashed, outside the displays that the evaluator checks itself. */

import { nominalOf } from "../../evaluator/surface/classes.ts";
import type { Context } from "../../evaluator/surface/context.ts";
import { checkHashable } from "../../evaluator/surface/expressions.ts";
import type * as ast from "../../syntax/ast.ts";
import { typeOf } from "../checked.ts";

const HASHED = new Set([
  "builtins.dict",
  "builtins.set",
  "builtins.frozenset",
  "collections.defaultdict",
  "collections.OrderedDict",
  "collections.Counter",
]);

function checkIsHashable(ctx: Context, node: ast.Expression): void {
  checkHashable(ctx, node, typeOf(ctx, node));
}

/** `container[key]`, `key in container`, or a method of the container that takes a key. */
export function checkKey(ctx: Context, container: ast.Expression, key: ast.Expression): void {
  const type = typeOf(ctx, container);
  if (type.kind !== "instance" || !HASHED.has(type.cls.fullName)) return;
  // A set is looked up in another as if it were frozen.
  const isSetInSet = type.cls.name.endsWith("set") && nominalOf(ctx.program, typeOf(ctx, key))?.cls.name === "set";
  if (!isSetInSet) checkIsHashable(ctx, key);
}

export function checkMembershipKey(ctx: Context, { left, links: [link] }: ast.Comparison): void {
  if (link?.operator === "in" || link?.operator === "not in") checkKey(ctx, link.right, left);
}

export function checkFirstArgumentIsHashable(ctx: Context, { args: [first] }: ast.Call): void {
  if (first && !first.star) checkIsHashable(ctx, first.value);
}

export function checkComprehensionKey(ctx: Context, { form, key, element }: ast.Comprehension): void {
  if (key || form === "set") checkIsHashable(ctx, key ?? element);
}
