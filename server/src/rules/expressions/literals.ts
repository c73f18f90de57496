/** Operations that fail, or mean nothing, for the very values that are written in them. */

import {
  classDetailsOf,
  enumMemberNamed,
  intValueOf,
  nominalOf,
  stringValueOf,
  typedDictOf,
} from "../../evaluator/surface/classes.ts";
import { type Context, plural, report } from "../../evaluator/surface/context.ts";
import type * as ast from "../../syntax/ast.ts";
import { everyMember } from "../../types/union.ts";
import { isTried, nodesAround, typeOf } from "../checked.ts";

function isZero(node: ast.Expression | undefined): boolean {
  return node?.kind === "Number" && Number(node.value) === 0;
}

const NUMBERS = new Set(["builtins.int", "builtins.float", "builtins.bool"]);

export function checkDivisor(ctx: Context, node: ast.Binary): void {
  const { left, operator, right } = node;
  if (!isZero(right) || !(operator === "/" || operator === "//" || operator === "%")) return;
  if (!everyMember(typeOf(ctx, left), (member) => NUMBERS.has(nominalOf(ctx.program, member)?.cls.fullName ?? "")))
    return;
  // `1 / 0` by itself is the usual way to raise something on purpose.
  const outer = nodesAround(ctx, node).at(-1)?.kind;
  const isOnPurpose =
    left.kind === "Number" && (outer === "ExpressionStatement" || outer === "Lambda" || Number(left.value) === 1);
  if (!isOnPurpose && !isTried(ctx, node)) report(ctx, "unsupported-operator", node, "This divides by zero");
}

export function checkLiteralIndex(ctx: Context, node: ast.Subscript): void {
  const fault = faultOfIndex(ctx, node);
  if (fault && !isTried(ctx, node)) report(ctx, "invalid-index", node.index, fault);
}

function faultOfIndex(ctx: Context, { value, index }: ast.Subscript): string | undefined {
  const { program } = ctx;
  const receiver = typeOf(ctx, value);
  if (index.kind === "Slice") {
    const isRefused = isZero(index.step) && nominalOf(program, receiver)?.cls.module.name === "builtins";
    return isRefused ? "The step of a slice cannot be zero" : undefined;
  }
  if (receiver.kind === "class" && receiver.form !== "declared" && receiver.instance.kind === "instance") {
    const { cls } = receiver.instance;
    const { isEnum, metaclass, hasUnknownBase } = classDetailsOf(program, cls);
    const isPlainEnum =
      isEnum && !hasUnknownBase && metaclass?.kind === "instance" && metaclass.cls.module.name === "enum";
    if (!isPlainEnum || index.kind !== "String" || enumMemberNamed(program, cls, index.value)) return undefined;
    return `"${cls.name}" has no member "${index.value}"`;
  }
  const length = lengthOf(ctx, value);
  const position = length === undefined ? undefined : intValueOf(typeOf(ctx, index));
  if (length === undefined || position === undefined || (-length <= position && position < length)) return undefined;
  return `Index ${position} is out of range for ${plural(length, "item")}`;
}

function lengthOf(ctx: Context, node: ast.Expression): number | undefined {
  if (node.kind === "List")
    return node.elements.some(({ kind }) => kind === "Starred") ? undefined : node.elements.length;
  const text = stringValueOf(typeOf(ctx, node));
  // An empty string is where a variable starts, and code tests for that in ways that we cannot follow.
  return text ? [...text].length : undefined;
}

export function checkIdentityTest(ctx: Context, node: ast.Comparison): void {
  for (const { operator, right } of node.links) {
    if (operator !== "is" && operator !== "is not") continue;
    const isNew = right.kind === "List" || right.kind === "Dict" || right.kind === "Set";
    if (!isNew && right.kind !== "String" && right.kind !== "Number") continue;
    const meant = operator === "is" ? "==" : "!=";
    const message = `"${operator}" asks for this very object, not for an equal value\nUse "${meant}"`;
    report(ctx, "constant-condition", right, message);
  }
}

/** `song.pop("title")` */
export function checkPoppedKey(ctx: Context, { callee, args: [first] }: ast.Call): void {
  if (callee.kind !== "Attribute" || callee.name.text !== "pop" || first?.value.kind !== "String") return;
  const key = first.value.value;
  const item = typedDictOf(ctx.program, typeOf(ctx, callee.value))?.items.get(key);
  if (item?.isRequired && !item.isReadOnly)
    report(ctx, "typed-dict-key", first.value, `Key "${key}" is required, and cannot be deleted`);
}
