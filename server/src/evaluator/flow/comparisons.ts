/** Finds out what a comparison tests: the reference itself, its class, its length or a tag of it. */

import { isSameReference } from "../../binder/references.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Type } from "../../types/type.ts";
import type { Context } from "../context.ts";
import { infer } from "../expressions/infer.ts";
import { intValueOf } from "../known-types.ts";
import { fullNameOf } from "../names/meaning.ts";
import { narrowToValue } from "./equality.ts";
import { narrowExactClass, narrowIsInstance } from "./isinstance.ts";
import { narrowByLength } from "./length.ts";
import { narrowByContainer, narrowByKey } from "./membership.ts";
import { narrowThrough } from "./tagged-unions.ts";

const MIRRORED: Partial<Record<ast.ComparisonOperator, ast.ComparisonOperator>> = {
  "==": "==",
  "!=": "!=",
  is: "is",
  "is not": "is not",
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

export function narrowComparison(
  ctx: Context,
  type: Type,
  reference: ast.Expression,
  { left, links }: ast.Comparison,
  isPositive: boolean,
): Type {
  // Any link of a chain may be the one that failed.
  if (links.length > 1 && !isPositive) return type;
  const operands = [left, ...links.map(({ right }) => right)];
  let narrowed = type;
  for (const alias of operandsSameAs(reference, operands, links))
    for (const [i, link] of links.entries())
      narrowed = narrowLink(ctx, narrowed, alias, operands[i] as ast.Expression, link, isPositive);
  return narrowed;
}

/** In `a is b is not None`, what is said of `b` holds for `a`. */
function operandsSameAs(
  reference: ast.Expression,
  operands: readonly ast.Expression[],
  links: ast.Comparison["links"],
): readonly ast.Expression[] {
  const at = links.length > 1 ? operands.findIndex((operand) => isSameReference(operand, reference)) : -1;
  if (at < 0) return [reference];
  const joins = (i: number): boolean => links[i]?.operator === "is" || links[i]?.operator === "==";
  let [first, last] = [at, at];
  while (joins(first - 1)) first--;
  while (joins(last)) last++;
  return operands.slice(first, last + 1);
}

function narrowLink(
  ctx: Context,
  type: Type,
  reference: ast.Expression,
  left: ast.Expression,
  { operator, right }: ast.Comparison["links"][number],
  isPositive: boolean,
): Type {
  const direct = narrowOperand(ctx, type, reference, left, operator, right, isPositive);
  if (direct) return direct;
  const mirrored = MIRRORED[operator];
  if (mirrored) return narrowOperand(ctx, type, reference, right, mirrored, left, isPositive) ?? type;
  // Only `in` and `not in` have no mirror image.
  const byKey = (tested: Type): Type =>
    narrowByKey(ctx.program, tested, infer(ctx, left), isPositive === (operator === "in"));
  return narrowThrough(ctx, type, reference, right, byKey) ?? type;
}

/** `undefined` if `operand` says nothing about the reference. */
function narrowOperand(
  ctx: Context,
  type: Type,
  reference: ast.Expression,
  operand: ast.Expression,
  operator: ast.ComparisonOperator,
  other: ast.Expression,
  isPositive: boolean,
): Type | undefined {
  const { program } = ctx;
  const holds = isPositive !== (operator === "!=" || operator === "is not" || operator === "not in");
  const isEquality = operator === "==" || operator === "!=";
  const isIdentity = operator === "is" || operator === "is not";
  const test = (subject: Type): Type => {
    if (isEquality || isIdentity) return narrowToValue(program, subject, infer(ctx, other), isIdentity, holds);
    return operator === "in" || operator === "not in" ? narrowByContainer(ctx, subject, other, holds) : subject;
  };
  if (isClassOf(ctx, operand, reference)) {
    const cls = isEquality || isIdentity ? infer(ctx, other) : undefined;
    if (cls?.kind !== "class") return type;
    // A `type[C]` may be any subclass, so a test that fails rules nothing out.
    if (cls.form !== "declared") return narrowExactClass(program, type, cls.instance, holds);
    if (!holds || type.kind === "any") return type;
    return narrowIsInstance(program, type, [{ type: cls.instance, isExact: false }], true);
  }
  if (isCallOn(ctx, operand, "builtins.len", reference)) {
    const length = intValueOf(infer(ctx, other));
    return length === undefined ? type : narrowByLength(program, type, operator, length, isPositive);
  }
  return narrowThrough(ctx, type, reference, operand, test);
}

/** Whether `node` is `type(reference)` or `reference.__class__`. */
function isClassOf(ctx: Context, node: ast.Expression, reference: ast.Expression): boolean {
  if (node.kind === "Attribute") return node.name.text === "__class__" && isSameReference(node.value, reference);
  return isCallOn(ctx, node, "builtins.type", reference);
}

function isCallOn(ctx: Context, node: ast.Expression, fullName: string, reference: ast.Expression): boolean {
  return (
    node.kind === "Call" &&
    node.args.length === 1 &&
    isSameReference((node.args[0] as ast.Argument).value, reference) &&
    fullNameOf(ctx, node.callee) === fullName
  );
}
