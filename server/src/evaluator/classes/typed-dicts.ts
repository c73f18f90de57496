/** The items of a TypedDict. */

import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { instance, NEVER, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { substitute } from "../../types/substitution.ts";
import type { Instance, Type } from "../../types/type.ts";
import { type Annotated, Qualifier } from "../annotations/annotated.ts";
import { evaluateAnnotation } from "../annotations/qualifiers.ts";
import { upperBoundOf } from "../annotations/type-variables.ts";
import { headerContext } from "../context.ts";
import { booleanArgument, callOf, classNodeOf, keywordArgument, positionalArguments } from "../definitions.ts";
import type { Program } from "../program.ts";
import { classDetailsOf, isTypedDictCall } from "./details.ts";
import { annotatedFieldsOf } from "./fields.ts";
import { PartialTypedDict } from "./partial-typed-dicts.ts";
import { substitutionFor } from "./type-parameters.ts";

export interface TypedDictItem {
  readonly type: Type;
  readonly isRequired: boolean;
  readonly isReadOnly: boolean;
}

export interface TypedDictShape {
  readonly items: ReadonlyMap<string, TypedDictItem>;
  /** What other keys hold: Never if it is closed, absent if it is open. */
  readonly extra: TypedDictItem | undefined;
}

export const ITEM_QUALIFIERS = Qualifier.Required | Qualifier.NotRequired | Qualifier.ReadOnly;

const EMPTY: TypedDictShape = { items: new Map(), extra: undefined };

export function typedDictArguments(program: Program, cls: Definition): readonly ast.Argument[] {
  return classNodeOf(program, cls)?.args ?? callOf(program, cls)?.args ?? [];
}

/** The items that a TypedDict declares itself. */
export const ownShapeOf = defineQuery<Program, Definition, TypedDictShape>(
  { name: "own-typed-dict", seed: EMPTY },
  (program, cls) => {
    if (cls.kind === "synthetic") return EMPTY;
    const ctx = headerContext(program, cls);
    const args = typedDictArguments(program, cls);
    const isTotal = booleanArgument(args, "total") ?? true;
    const itemFor = ({ type = UNKNOWN, qualifiers }: Annotated, isRequired: boolean): TypedDictItem => ({
      type,
      isRequired: (qualifiers & Qualifier.Required) !== 0 || (isRequired && !(qualifiers & Qualifier.NotRequired)),
      isReadOnly: (qualifiers & Qualifier.ReadOnly) !== 0,
    });
    const items = new Map(annotatedFieldsOf(program, cls).map((field) => [field.name, itemFor(field, isTotal)]));
    // The items of a base that is written as a call count as the class's own.
    const calls =
      cls.kind === "class" ? positionalArguments(args).filter((base) => isTypedDictCall(ctx, base)) : [{ args }];
    for (const call of calls) {
      const isRequired = booleanArgument(call.args, "total") ?? true;
      for (const [name, value] of itemsInCall(call.args))
        items.set(name, itemFor(evaluateAnnotation(ctx, value, ITEM_QUALIFIERS), isRequired));
    }
    const extraItems = keywordArgument(args, "extra_items");
    const closed = booleanArgument(args, "closed") ? { type: NEVER, isRequired: false, isReadOnly: false } : undefined;
    const extra = extraItems
      ? { ...itemFor(evaluateAnnotation(ctx, extraItems, Qualifier.ReadOnly), false), isRequired: false }
      : closed;
    return { items, extra };
  },
);

function itemsInCall(args: readonly ast.Argument[]): (readonly [string, ast.Expression])[] {
  const spec = positionalArguments(args)[1];
  if (!spec)
    return args.flatMap(({ name, value }) => (name && name.text !== "total" ? [[name.text, value] as const] : []));
  const entries = spec.kind === "Dict" ? spec.entries : [];
  return entries.flatMap(({ key, value }) => (key?.kind === "String" ? [[key.value, value] as const] : []));
}

export const shapeOf: (program: Program, type: Instance) => TypedDictShape = defineQuery<
  Program,
  Instance,
  TypedDictShape
>({ name: "typed-dict", seed: EMPTY }, (program, type) => {
  if (type.cls instanceof PartialTypedDict) return partialShape(shapeOf(program, instance(type.cls.whole, type.args)));
  const shapes = classDetailsOf(program, type.cls).bases.flatMap((base) =>
    classDetailsOf(program, base.cls).isTypedDict ? shapeOf(program, base) : [],
  );
  const substitution = substitutionFor(program, type);
  const specialize = (item: TypedDictItem): TypedDictItem => ({ ...item, type: substitute(item.type, substitution) });
  const own = ownShapeOf(program, type.cls);
  const items = new Map<string, TypedDictItem>();
  for (const shape of shapes)
    for (const [key, item] of shape.items) if (!items.has(key)) items.set(key, specialize(item));
  for (const [key, item] of own.items) items.set(key, specialize(item));
  const extra = own.extra ?? shapes.find((shape) => shape.extra)?.extra;
  return { items, extra: extra && specialize(extra) };
});

/** A read-only key can be in it only as Never, which is to say not at all. */
function partialShape({ items, extra }: TypedDictShape): TypedDictShape {
  const optional = ({ type, isReadOnly }: TypedDictItem): TypedDictItem => ({
    type: isReadOnly ? NEVER : type,
    isRequired: false,
    isReadOnly: true,
  });
  return { items: new Map([...items].map(([key, item]) => [key, optional(item)])), extra: extra && optional(extra) };
}

/** The shape of a value that is a TypedDict, directly or through a bound. */
export function typedDictOf(program: Program, type: Type): TypedDictShape | undefined {
  if (type.kind === "variable") return typedDictOf(program, upperBoundOf(program, type));
  return type.kind === "instance" && classDetailsOf(program, type.cls).isTypedDict ? shapeOf(program, type) : undefined;
}

/** The item for a key: a declared one, or an extra one if they are allowed. */
export function itemFor({ items, extra }: TypedDictShape, key: string): TypedDictItem | undefined {
  return items.get(key) ?? (extra?.type.kind === "never" ? undefined : extra);
}

export function allItemsOf({ items, extra }: TypedDictShape): TypedDictItem[] {
  return extra ? [...items.values(), extra] : [...items.values()];
}

/** Whether any key may be set and deleted, as in a `dict`. */
export function isLikeDict(shape: TypedDictShape): boolean {
  return shape.extra !== undefined && allItemsOf(shape).every((item) => !item.isRequired && !item.isReadOnly);
}
