/** What iterating over a value gives. */

import { definePairQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { PENDING, UNKNOWN } from "../../types/constructors.ts";
import { itemUnion } from "../../types/tuples.ts";
import type { Type } from "../../types/type.ts";
import { mapUnion, membersOf, union } from "../../types/union.ts";
import { unfold } from "../annotations/aliases.ts";
import { positional } from "../calls/arguments.ts";
import { callSpecial, callType } from "../calls/call.ts";
import { asAncestor, nominalOf } from "../classes/hierarchy.ts";
import { allItemsOf, typedDictOf } from "../classes/typed-dicts.ts";
import { type Context, report } from "../context.ts";
import { quote } from "../display.ts";
import { known, knownClass } from "../known-types.ts";
import { accessMember } from "../members/access.ts";
import type { Program } from "../program.ts";
import { weighed } from "../provenance/verdicts.ts";
import { awaitedType } from "./generators.ts";
import { isOptionalPart, mayBeNone } from "./optional-values.ts";

/** The type of the items of `type`. */
export function iterate(ctx: Context, type: Type, at: ast.Expression, isAsync: boolean): Type {
  const { program } = ctx;
  const itemOf = (member: Type): Type | undefined => (isAsync ? asyncItemOf : itemTypeOf)(program, member);
  let culprit: Type | undefined;
  const items = mapUnion(type, (member) => {
    const item = itemOf(member);
    if (!item && culprit?.kind !== "instance") culprit = member;
    return item;
  });
  if (!culprit) return unfold(program, items);
  if (ctx.sink) {
    const judged = weighed(ctx, [{ node: at, type }], ([other]) => itemOf(other) !== undefined);
    const how = isAsync ? ' with "async for"' : "";
    if (isOptionalPart(culprit, type))
      report(judged, "optional-access", at, `${mayBeNone(at)}, which cannot be iterated`);
    else report(judged, "not-iterable", at, `${quote(program, culprit)} cannot be iterated${how}`);
  }
  return items.kind === "never" ? UNKNOWN : unfold(program, items);
}

/** The result of a special method that takes no arguments, on every member of `receiver`. */
export const resultOfSpecial = definePairQuery<Program, Type, string, Type | undefined>(
  { name: "special-result", seed: PENDING },
  (program, receiver, name) => {
    const result = callSpecial(program, receiver, name, []);
    return result && result.problems.length === 0 ? result.type : undefined;
  },
);

export function itemTypeOf(program: Program, type: Type): Type | undefined {
  if (type.kind === "tuple") return itemUnion(type.elements, known(program, "object"));
  const iterator = resultOfSpecial(program, type, "__iter__");
  if (iterator) return resultOfSpecial(program, iterator, "__next__");
  const indexed = callSpecial(program, type, "__getitem__", [positional(known(program, "int"))]);
  return indexed && indexed.problems.length === 0 ? indexed.type : undefined;
}

function asyncItemOf(program: Program, type: Type): Type | undefined {
  const iterator = resultOfSpecial(program, type, "__aiter__");
  const next = iterator && resultOfSpecial(program, iterator, "__anext__");
  return next && awaitedType(program, next);
}

export interface MappingItems {
  readonly key: Type;
  readonly value: Type;
}

/** The keys and values of what can follow `**`. */
export function mappingItems(program: Program, type: Type): MappingItems | undefined {
  const all = membersOf(type).map((member) => itemsOfMember(program, member));
  if (!all.every((items) => items !== undefined)) return undefined;
  return { key: union(all.map(({ key }) => key)), value: unfold(program, union(all.map(({ value }) => value))) };
}

function itemsOfMember(program: Program, type: Type): MappingItems | undefined {
  if (type.kind === "any") return { key: UNKNOWN, value: UNKNOWN };
  const shape = typedDictOf(program, type);
  if (shape) {
    const value = shape.extra ? union(allItemsOf(shape).map((item) => item.type)) : known(program, "object");
    return { key: known(program, "str"), value };
  }
  const nominal = nominalOf(program, type);
  const [key, value] = (nominal && asAncestor(program, nominal, knownClass(program, "typing.Mapping"))?.args) ?? [];
  if (key && value) return { key, value };
  // The interpreter asks only for `keys` and `__getitem__`.
  const keys = accessMember(program, type, "keys")?.type;
  const keyType = keys && itemTypeOf(program, callType(program, keys, []).type);
  const item = keyType && callSpecial(program, type, "__getitem__", [positional(keyType)]);
  return keyType && item && { key: keyType, value: item.type };
}
