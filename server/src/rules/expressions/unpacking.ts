/** Unpacking what is no tuple, but plainly has another number of items: a list display or a string. */

import { isInstanceOf, stringValueOf, tupleOf } from "../../evaluator/surface/classes.ts";
import { type Context, plural, report, silent } from "../../evaluator/surface/context.ts";
import { iterate } from "../../evaluator/surface/expressions.ts";
import type * as ast from "../../syntax/ast.ts";
import { isFixedLength } from "../../types/tuples.ts";
import type { Type } from "../../types/type.ts";
import { typeOf } from "../checked.ts";

function targetsOf(node: ast.Expression): readonly ast.Expression[] | undefined {
  return node.kind === "Tuple" || node.kind === "List" ? node.elements : undefined;
}

function isStarred({ kind }: ast.Expression): boolean {
  return kind === "Starred";
}

/** `target = value` */
export function checkUnpacking(ctx: Context, target: ast.Expression, value: ast.Expression): void {
  const targets = targetsOf(target);
  if (!targets) return;
  const items = targetsOf(value);
  if (!items) {
    // A slice has a length that the author chose.
    if (value.kind !== "Subscript" || value.index.kind !== "Slice") checkUnpackedType(ctx, target, typeOf(ctx, value));
  } else if (!items.some(isStarred)) {
    if (value.kind === "List") checkCount(ctx, target, targets, items.length);
    if (items.length !== targets.length || targets.some(isStarred)) return;
    for (const [i, item] of items.entries()) checkUnpacking(ctx, targets[i] as ast.Expression, item);
  }
}

/** `for target in iterable`, in a statement or a comprehension. */
export function checkClauseUnpacking(
  ctx: Context,
  { target, iterable, isAsync }: ast.For | ast.ComprehensionClause,
): void {
  if (!targetsOf(target)) return;
  const items = targetsOf(iterable);
  if (items) for (const item of items) checkUnpacking(ctx, target, item);
  else checkUnpackedType(ctx, target, iterate(silent(ctx), typeOf(ctx, iterable), iterable, isAsync));
}

function checkUnpackedType(ctx: Context, target: ast.Expression, type: Type): void {
  const targets = targetsOf(target);
  if (!targets) return;
  const text = stringValueOf(type);
  if (text !== undefined) {
    checkCount(ctx, target, targets, [...text].length);
  } else if (isInstanceOf(type, "builtins.str") && targets.length > 1 && !targets.some(isStarred)) {
    const advice = 'Is "split", "items" or "enumerate" missing?';
    report(ctx, "invalid-unpacking", target, `This unpacks a "str" into its characters\n${advice}`);
  } else if (targets.some(targetsOf) && !targets.some(isStarred)) {
    const shape = tupleOf(ctx.program, type);
    if (!shape || !isFixedLength(shape) || shape.elements.length !== targets.length) return;
    for (const [i, element] of shape.elements.entries()) checkUnpackedType(ctx, targets[i] as ast.Expression, element);
  }
}

function checkCount(ctx: Context, at: ast.Span, targets: readonly ast.Expression[], count: number): void {
  const hasStar = targets.some(isStarred);
  if (hasStar ? count >= targets.length - 1 : count === targets.length) return;
  const wanted = hasStar ? `at least ${plural(targets.length - 1, "value")}` : plural(targets.length, "value");
  report(ctx, "invalid-unpacking", at, `Expected ${wanted} to unpack, but got ${count}`);
}
