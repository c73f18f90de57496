/** Narrowing by `in`, on either side of it. */

import type * as ast from "../../syntax/ast.ts";
import { NEVER, tuple } from "../../types/constructors.ts";
import { isFixedLength, itemUnion } from "../../types/tuples.ts";
import type { Type } from "../../types/type.ts";
import { filterUnion, mapUnion, membersOf, union } from "../../types/union.ts";
import { unfold } from "../annotations/aliases.ts";
import { upperBoundOf } from "../annotations/type-variables.ts";
import { asAncestor, nominalOf, tupleOf } from "../classes/hierarchy.ts";
import { typedDictOf } from "../classes/typed-dicts.ts";
import type { Context } from "../context.ts";
import { infer } from "../expressions/infer.ts";
import { knownClass, stringValueOf } from "../known-types.ts";
import type { Program } from "../program.ts";
import { isAssignable } from "../relations/assignable.ts";
import { narrowToValue } from "./equality.ts";

/** `subject in node` */
export function narrowByContainer(ctx: Context, subject: Type, node: ast.Expression, holds: boolean): Type {
  const { program } = ctx;
  const container = inferContainer(ctx, node);
  if (!holds) return withoutElements(program, subject, container);
  const item = itemTypeIn(program, container);
  if (!item || item.kind === "never") return subject;
  const values = membersOf(unfold(program, item));
  return mapUnion(subject, (member) => union(values.map((value) => whenEqualToItem(program, member, value, subject))));
}

/** A list or set that is written on the spot holds just what a tuple of its elements would. */
function inferContainer(ctx: Context, node: ast.Expression): Type {
  const isDisplay = node.kind === "Tuple" || node.kind === "List" || node.kind === "Set";
  if (!isDisplay || node.elements.some((element) => element.kind === "Starred")) return infer(ctx, node);
  return tuple(node.elements.map((element) => infer(ctx, element)));
}

/** Outside the standard library, `__contains__` need not have anything to do with the items. */
function itemTypeIn(program: Program, container: Type): Type | undefined {
  const shape = tupleOf(program, container);
  if (shape) return itemUnion(shape.elements);
  const nominal = nominalOf(program, container);
  if (nominal?.cls.file.origin !== "stdlib") return undefined;
  return asAncestor(program, nominal, knownClass(program, "typing.Iterable"))?.args[0];
}

function isOneValue(type: Type): boolean {
  return type.kind === "literal" || type.kind === "none";
}

/** Only a tuple of fixed length is sure to hold each value that its type names. */
function withoutElements(program: Program, subject: Type, container: Type): Type {
  const shape = tupleOf(program, container);
  if (!shape || !isFixedLength(shape)) return subject;
  let rest = subject;
  for (const element of shape.elements)
    if (isOneValue(element)) rest = narrowToValue(program, rest, element, false, false);
  return rest;
}

function whenEqualToItem(program: Program, member: Type, item: Type, subject: Type): Type {
  if (isOneValue(item)) return narrowToValue(program, member, item, false, true);
  // A class equals only itself.
  if (member.kind === "class" && item.kind === "class" && item.form !== "declared")
    return narrowToValue(program, member, item, true, true);
  const canBeRuledOut = member.kind === "none" || (member.kind === "literal" && subject.kind === "union");
  if (!canBeRuledOut || item.kind === "variable") return member;
  return isAssignable(program, member, item) ? member : NEVER;
}

/** `"key" in value` chooses among TypedDicts. */
export function narrowByKey(program: Program, type: Type, keyType: Type, holds: boolean): Type {
  const key = stringValueOf(keyType);
  if (key === undefined) return type;
  // The value of a type variable is one of the members of its bound.
  const choices = type.kind === "variable" ? unfold(program, upperBoundOf(program, type)) : type;
  if (choices.kind !== "union") return holds && cannotHave(program, choices, key) ? NEVER : type;
  const isTag = choices.members.some((member) => typedDictOf(program, member)?.items.has(key));
  const narrowed = filterUnion(choices, (member) => {
    const shape = typedDictOf(program, member);
    if (!shape) return true;
    const item = shape.items.get(key);
    if (!holds) return !item?.isRequired;
    if (item) return true;
    // An open TypedDict may have any key, but one that another member declares is there to tell them apart.
    return shape.extra ? shape.extra.type.kind !== "never" : !isTag;
  });
  return narrowed === choices ? type : narrowed;
}

function cannotHave(program: Program, type: Type, key: string): boolean {
  const shape = typedDictOf(program, type);
  return shape?.extra?.type.kind === "never" && !shape.items.has(key);
}
