/** Assignment statements and `del`. */

import type { Declaration } from "../binder/model.ts";
import { type Context, plural, report, silent } from "../evaluator/surface/context.ts";
import {
  checkNameAssignment,
  expectedForUnpacking,
  infer,
  inferAugmented,
  unpackInto,
} from "../evaluator/surface/expressions.ts";
import { recordDeclarationType, targetTypeOf, typeAfterAssignment } from "../evaluator/surface/flow.ts";
import type * as ast from "../syntax/ast.ts";
import type { Type } from "../types/type.ts";
import { checkAttributeDeletion, checkAttributeWrite } from "./attribute-writes.ts";
import { checkKey } from "./expressions/keys.ts";
import { checkIsValue } from "./expressions/results.ts";
import { checkUnpacking } from "./expressions/unpacking.ts";
import { checkItemDeletion, checkItemWrite } from "./item-writes.ts";
import { checkAttributeIsOffered } from "./strict/interfaces.ts";
import { checkTypeDefinition } from "./type-definitions.ts";
import { checkVariableAnnotation } from "./variable-annotations.ts";

function expectedBy(ctx: Context, target: ast.Expression): Type | undefined {
  if (target.kind === "Tuple" || target.kind === "List") return expectedForUnpacking(ctx, target);
  const declaration = ctx.unit.declarations.get(target);
  return declaration && targetTypeOf(silent(ctx), declaration).expected;
}

/** Only a few kinds of expression use an expected type, and working one out costs a look at the target. */
function usesExpectedType({ kind }: ast.Expression): boolean {
  return kind !== "Number" && kind !== "Constant" && kind !== "Comparison" && kind !== "Unary";
}

export function checkAssign(ctx: Context, { targets, value, typeComment }: ast.Assign): void {
  const [first] = targets;
  for (const target of targets) checkTypeComment(ctx, target, typeComment);
  if (first && targets.length === 1 && checkTypeDefinition(ctx, ctx.unit.declarations.get(first))) return;
  const expected = usesExpectedType(value) ? targets.map((target) => expectedBy(ctx, target)).find(Boolean) : undefined;
  const type = infer(ctx, value, expected);
  for (const target of targets) {
    assignTo(ctx, target, type, value);
    checkUnpacking(ctx, target, value);
    if (target.kind === "Subscript") checkKey(ctx, target.value, target.index);
  }
  if (first?.kind !== "Name" || first.id !== "_") checkIsValue(ctx, value);
}

export function checkAnnotatedAssign(ctx: Context, { target, value }: ast.AnnotatedAssign): void {
  const declaration = ctx.unit.declarations.get(target);
  if (declaration) checkVariableAnnotation(ctx, declaration);
  if (checkTypeDefinition(ctx, declaration)) return;
  if (value) assignTo(ctx, target, infer(ctx, value, expectedBy(ctx, target)), value);
  else if (target.kind === "Attribute") infer(ctx, target.value);
}

export function checkAugmentedAssign(ctx: Context, node: ast.AugmentedAssign): void {
  const type = inferAugmented(ctx, node, expectedBy(ctx, node.target));
  // Reading the target has already reported what is wrong with its parts.
  assignTo(ctx, node.target, type, undefined, silent(ctx));
}

/** Checks a type comment's types, and that it has one for each target. */
export function checkTypeComment(ctx: Context, target: ast.Expression, comment: ast.Expression | undefined): void {
  if (target.kind === "Starred") {
    checkTypeComment(ctx, target.value, comment);
  } else if (target.kind === "Tuple" || target.kind === "List") {
    if (comment?.kind === "Tuple") checkTypeComments(ctx, target.elements, comment);
  } else {
    const declaration = ctx.unit.declarations.get(target);
    if (declaration) checkVariableAnnotation(ctx, declaration);
  }
}

function checkTypeComments(ctx: Context, targets: readonly ast.Expression[], comment: ast.Tuple): void {
  if (comment.elements.length !== targets.length) {
    const message = `Expected ${plural(targets.length, "type")}, one for each target, but got ${comment.elements.length}`;
    report(ctx, "invalid-type-comment", comment, message);
  }
  for (const [i, target] of targets.entries()) checkTypeComment(ctx, target, comment.elements[i]);
}

/** `partsCtx` is for the receiver and the index of the target. */
export function assignTo(
  ctx: Context,
  target: ast.Expression,
  type: Type,
  value?: ast.Expression,
  partsCtx: Context = ctx,
): void {
  unpackInto(ctx, target, type, (_, single, part) => {
    const declaration = ctx.unit.declarations.get(single);
    const written = single === target ? value : undefined;
    if (!declaration) return;
    if (single.kind === "Attribute")
      assignToAttribute(ctx, declaration, single, infer(partsCtx, single.value), part, written);
    else if (single.kind === "Subscript") checkItemWrite(ctx, partsCtx, single, part, written);
    else checkNameAssignment(ctx, declaration, targetTypeOf(silent(ctx), declaration), part, written);
  });
}

function assignToAttribute(
  ctx: Context,
  declaration: Declaration,
  target: ast.Attribute,
  receiver: Type,
  type: Type,
  value: ast.Expression | undefined,
): void {
  checkAttributeWrite(ctx, declaration, target, receiver, type, value);
  checkAttributeIsOffered(ctx, target);
  const { declared, expected } = targetTypeOf(silent(ctx), declaration);
  recordDeclarationType(ctx, declaration, typeAfterAssignment(ctx, declaration, declared, type));
  ctx.sink?.recordType?.(target, declared ?? type, expected);
}

export function checkDeletion(ctx: Context, target: ast.Expression): void {
  if (target.kind === "Tuple" || target.kind === "List")
    for (const element of target.elements) checkDeletion(ctx, element);
  else if (target.kind === "Attribute") checkAttributeDeletion(ctx, target);
  else if (target.kind === "Subscript") checkItemDeletion(ctx, target);
  else infer(ctx, target);
}
