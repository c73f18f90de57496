/** A dict display, or a `dict(...)` call, where a TypedDict is expected. */

import type * as ast from "../../syntax/ast.ts";
import { guessed } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import { membersOf, union } from "../../types/union.ts";
import { unfold } from "../annotations/aliases.ts";
import { itemFor, type TypedDictItem, type TypedDictShape, typedDictOf } from "../classes/typed-dicts.ts";
import { type Context, silent, withTrials } from "../context.ts";
import { quote, quoteNames, quotePair } from "../display.ts";
import { stringValueOf } from "../known-types.ts";
import { isAssignable } from "../relations/assignable.ts";
import { infer } from "./infer.ts";
import { type DictEntry, entriesOf, startsAsDisplay, writtenItemsOf } from "./written-dicts.ts";

/** The TypedDict that a dict with known keys amounts to. Its values are inferred for those of `wanted`. */
export function writtenShapeOf(
  ctx: Context,
  node: ast.Expression,
  wanted?: TypedDictShape,
): TypedDictShape | undefined {
  const written = writtenItemsOf(ctx, node);
  if (!written) return undefined;
  const items = new Map<string, TypedDictItem>();
  for (const [name, { values, isRequired }] of written) {
    const expected = wanted && itemFor(wanted, name)?.type;
    const types = values.map((value) => (expected ? infer(silent(ctx), value, expected) : inferOpenly(ctx, value)));
    items.set(name, { type: union(types), isRequired, isReadOnly: false });
  }
  return { items, extra: undefined };
}

/** A display or a lambda would take its type from a parameter that is not known here. */
function inferOpenly(ctx: Context, node: ast.Expression): Type {
  const type = infer(silent(ctx), node);
  return type.depth > 0 && node.kind !== "Name" && node.kind !== "Attribute" ? guessed(type) : type;
}

/** The first expected TypedDict that the display is a valid value of. */
export function inferTypedDictDisplay(outer: Context, node: ast.Dict | ast.Call, expected: Type): Type | undefined {
  const entries = entriesOf(node);
  if (!entries) return undefined;
  for (const member of membersOf(expected)) {
    const shape = member.kind === "instance" ? typedDictOf(outer.program, member) : undefined;
    if (!shape) continue;
    const ctx = withTrials(outer);
    if (faultOf(silent(ctx), entries, shape)) continue;
    if (ctx.sink) faultOf(ctx, entries, shape);
    return member;
  }
  return undefined;
}

/** Why a display is not the one TypedDict that was expected, as a further line of a message. */
export function explainDisplay(ctx: Context, node: ast.Expression, expected: Type): string | undefined {
  const shapes = membersOf(unfold(ctx.program, expected)).flatMap((member) => typedDictOf(ctx.program, member) ?? []);
  const entries = entriesOf(node);
  const fault = entries && shapes.length === 1 ? faultOf(ctx, entries, shapes[0] as TypedDictShape) : undefined;
  return fault && `\n${fault()}`;
}

/** A sentence about what is wrong, built only if it is reported. */
type Fault = (() => string) | undefined;

function faultOf(ctx: Context, entries: readonly DictEntry[], shape: TypedDictShape): Fault {
  const present = new Set<string>();
  // The last spread goes first, since the keys after it replace its own.
  const inOrder = entries.some(({ key }) => key === undefined) ? entries.toReversed() : entries;
  for (const { key, value } of inOrder) {
    const fault =
      key === undefined ? spreadFault(ctx, value, shape, present) : entryFault(ctx, key, value, shape, present);
    if (fault) return fault;
  }
  const missing = [...shape.items]
    .filter(([name, item]) => item.isRequired && !present.has(name))
    .map(([name]) => name);
  if (missing.length === 0) return undefined;
  return () => `It lacks the required ${missing.length > 1 ? "keys" : "key"} ${quoteNames(missing)}`;
}

function entryFault(
  ctx: Context,
  key: ast.Expression | string,
  value: ast.Expression,
  shape: TypedDictShape,
  present: Set<string>,
): Fault {
  const name = typeof key === "string" ? key : stringValueOf(infer(ctx, key));
  if (name === undefined) return () => "Its keys must be string literals";
  present.add(name);
  const item = itemFor(shape, name);
  return item ? valueFault(ctx, name, infer(ctx, value, item.type), item.type, value) : strayKey(name);
}

/** `**other` */
function spreadFault(ctx: Context, node: ast.Expression, shape: TypedDictShape, present: Set<string>): Fault {
  const { program } = ctx;
  const type = infer(ctx, node);
  const written = writtenShapeOf(ctx, node, shape);
  if (!written && (type.kind === "any" || startsAsDisplay(ctx, node))) {
    for (const name of shape.items.keys()) present.add(name);
    return undefined;
  }
  const others = written ? [written] : shapesOf(silent(ctx), node, shape);
  const replaced = new Set(present);
  for (const other of others) {
    if (!other) return () => `${quote(program, type)} after "**" is not a TypedDict`;
    for (const [name, given] of other.items) {
      if (replaced.has(name)) continue;
      const item = itemFor(shape, name);
      const fault = item ? valueFault(ctx, name, given.type, item.type) : strayKey(name);
      if (fault) return fault;
      if (others.every((each) => each?.items.get(name)?.isRequired)) present.add(name);
    }
  }
  return undefined;
}

/** One for each thing that a spread value may be; `undefined` for what is no TypedDict. */
function shapesOf(ctx: Context, node: ast.Expression, wanted: TypedDictShape): (TypedDictShape | undefined)[] {
  const written = writtenShapeOf(ctx, node, wanted);
  if (written) return [written];
  if (node.kind === "Conditional")
    return [node.whenTrue, node.whenFalse].flatMap((each) => shapesOf(ctx, each, wanted));
  const isDefaulted = node.kind === "Logical" && node.operator === "or";
  const [given, fallback] = isDefaulted && node.operands.length === 2 ? node.operands : [node];
  const present = membersOf(infer(ctx, given ?? node)).filter((member) => !fallback || member.kind !== "none");
  return [
    ...present.map((member) => typedDictOf(ctx.program, member)),
    ...(fallback ? shapesOf(ctx, fallback, wanted) : []),
  ];
}

function strayKey(name: string): Fault {
  return () => `Key "${name}" is not one of its keys`;
}

function valueFault(ctx: Context, name: string, type: Type, wanted: Type, node?: ast.Expression): Fault {
  if (isAssignable(ctx.program, type, wanted)) return undefined;
  return () => {
    const [came, expected] = quotePair(ctx.program, type, wanted);
    const reason = node && explainDisplay(ctx, node, wanted);
    return `Key "${name}" must be ${expected}, but got ${came}${reason ?? ""}`;
  };
}
