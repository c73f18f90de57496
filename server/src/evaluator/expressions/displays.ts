/** Lists, sets, dicts and tuples that are written out. */

import type * as ast from "../../syntax/ast.ts";
import { homogeneousTuple, instance, repeated, tuple, UNKNOWN } from "../../types/constructors.ts";
import { elementsAtLength, itemUnion, normalizedTuple } from "../../types/tuples.ts";
import type { TupleType, Type } from "../../types/type.ts";
import { membersOf, union } from "../../types/union.ts";
import { unfold } from "../annotations/aliases.ts";
import { tupleOf } from "../classes/hierarchy.ts";
import { type Context, report } from "../context.ts";
import { quote } from "../display.ts";
import { known, knownClass } from "../known-types.ts";
import { LIMITS } from "../limits.ts";
import type { Program } from "../program.ts";
import { argumentsFor, commonType, inferContainer } from "./containers.ts";
import { checkHashable } from "./hashing.ts";
import { infer } from "./infer.ts";
import type { MappingItems } from "./iteration.ts";
import { iterate, mappingItems } from "./iteration.ts";
import { inferTypedDictDisplay } from "./typed-dict-displays.ts";

export function inferElement(ctx: Context, node: ast.Expression, expected: Type | undefined): Type {
  if (node.kind !== "Starred") return infer(ctx, node, expected);
  const iterable = infer(ctx, node.value, expected && known(ctx.program, "typing.Iterable", expected));
  return iterate(ctx, iterable, node.value, false);
}

export function inferSequence(ctx: Context, node: ast.List | ast.SetDisplay, expected: Type | undefined): Type {
  const cls = knownClass(ctx.program, node.kind === "List" ? "list" : "set");
  // Nothing can be added to a display that is only iterated over, so its items keep their values.
  if (ctx.unit.iteratedDisplays.has(node) && isShortListOfLiterals(node))
    return instance(cls, [union(node.elements.map((element) => infer(ctx, element)))]);
  return inferContainer(ctx, cls, expected, (inner, [item]) => [
    node.elements.map((element) => {
      const type = inferElement(inner, element, item);
      return node.kind === "Set" ? checkHashable(inner, element, type) : type;
    }),
  ]);
}

function isShortListOfLiterals({ elements }: ast.List | ast.SetDisplay): boolean {
  const kind = elements[0]?.kind;
  if (elements.length > LIMITS.inferredUnionSize || (kind !== "String" && kind !== "Number")) return false;
  return elements.every((element) => element.kind === kind);
}

export function inferDict(ctx: Context, node: ast.Dict, expected: Type | undefined): Type {
  const { program } = ctx;
  const typedDict = expected && inferTypedDictDisplay(ctx, node, expected);
  if (typedDict) return typedDict;
  return inferContainer(ctx, knownClass(program, "dict"), expected, (inner, [wantedKey, wantedValue]) => {
    const keys: Type[] = [];
    const values: Type[] = [];
    for (const { key, value } of node.entries) {
      const items = key
        ? { key: checkHashable(inner, key, infer(inner, key, wantedKey)), value: infer(inner, value, wantedValue) }
        : unpackedItems(inner, value, wantedKey, wantedValue);
      keys.push(items.key);
      values.push(items.value);
    }
    return [keys, values];
  });
}

export function unpackedItems(
  ctx: Context,
  node: ast.Expression,
  key: Type | undefined,
  value: Type | undefined,
): MappingItems {
  const type = infer(ctx, node, key && value && known(ctx.program, "typing.Mapping", key, value));
  const items = mappingItems(ctx.program, type);
  if (!items)
    report(ctx, "invalid-unpacking", node, `Only a mapping can follow "**", but got ${quote(ctx.program, type)}`);
  return items ?? { key: UNKNOWN, value: UNKNOWN };
}

export function inferTuple(ctx: Context, node: ast.Tuple, expected: Type | undefined): Type {
  const { program } = ctx;
  const count = node.elements.length;
  const hasStar = node.elements.some((element) => element.kind === "Starred");
  const options = membersOf(expected ?? UNKNOWN).flatMap((member): (readonly Type[])[] => {
    const shape = expectedTuple(program, member);
    if (!shape) return [];
    const elements = hasStar ? new Array<Type>(count).fill(itemUnion(shape.elements)) : elementsAtLength(shape, count);
    return elements ? [elements] : [];
  });
  const elements = node.elements.flatMap((element, i): Type | readonly Type[] => {
    const wanted = options.length > 0 ? union(options.map((option) => unfold(program, option[i] as Type))) : undefined;
    if (element.kind !== "Starred") return infer(ctx, element, wanted);
    const type = infer(ctx, element.value);
    return tupleOf(program, type)?.elements ?? repeated(iterate(ctx, type, element.value, false));
  });
  if (elements.length <= LIMITS.tupleLength) return hasStar ? normalizedTuple(elements) : tuple(elements);
  const items = elements.map((element) => itemUnion([element]));
  return homogeneousTuple(commonType(program, items, options.length > 0));
}

/** The tuple that would be an `expected`: for `Sequence[int]`, a `tuple[int, ...]`. */
function expectedTuple(program: Program, expected: Type): TupleType | undefined {
  if (expected.kind === "tuple") return expected;
  if (expected.kind !== "instance" || expected.args.length === 0) return undefined;
  const item = argumentsFor(program, expected, knownClass(program, "tuple"))?.[0];
  return item && homogeneousTuple(item);
}
