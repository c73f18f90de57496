/** Assignment to several targets at once: `a, *b = value`. */

import type * as ast from "../../syntax/ast.ts";
import { guessed, tuple, UNKNOWN } from "../../types/constructors.ts";
import { elementsAtLength, isFixedLength, itemUnion, variadicIndex } from "../../types/tuples.ts";
import type { TupleType, Type } from "../../types/type.ts";
import { membersOf, union } from "../../types/union.ts";
import { widenAllLiterals } from "../../types/widening.ts";
import { tupleOf } from "../classes/hierarchy.ts";
import { type Context, report, silent } from "../context.ts";
import { plural } from "../display.ts";
import { targetTypeOf } from "../flow/declaration-types.ts";
import { recordDeclarationType } from "../flow/flow-types.ts";
import { known } from "../known-types.ts";
import { checkUse } from "../provenance/verdicts.ts";
import { iterate } from "./iteration.ts";
import { alternativesOf } from "./operators.ts";
import { isOptionalPart } from "./optional-values.ts";

/** The type for each element of `target`; a list for the starred one. */
export function unpack(ctx: Context, type: Type, target: ast.Tuple | ast.List): Type[] {
  return checkUse(ctx, [{ node: target, type }], (inner, [whole]) => takeApart(inner, whole, target));
}

function takeApart(ctx: Context, type: Type, target: ast.Tuple | ast.List): Type[] {
  const { program } = ctx;
  const star = target.elements.findIndex((element) => element.kind === "Starred");
  if (type.kind === "never") return target.elements.map(() => type);
  if (type.kind === "any" && type.guess?.kind === "tuple" && star < 0)
    return unpack(silent(ctx), type.guess, target).map(guessed);

  const members = membersOf(type).flatMap((member) => alternativesOf(program, member));
  const others = union(members.filter((member) => !tupleOf(program, member)));
  const rows = members.flatMap((member): (readonly Type[])[] => {
    const shape = tupleOf(program, member);
    return shape ? [unpackTuple(ctx, shape, target, star)] : [];
  });
  if (isOptionalPart(others, type)) {
    iterate(ctx, type, target, false);
  } else if (others.kind !== "never") {
    const item = iterate(ctx, others, target, false);
    rows.push(target.elements.map(() => item));
  }
  return target.elements.map((_, i) => {
    const column = union(rows.map((row) => row[i] as Type));
    return i === star ? known(program, "list", widenAllLiterals(column)) : column;
  });
}

function unpackTuple(ctx: Context, shape: TupleType, target: ast.Tuple | ast.List, star: number): readonly Type[] {
  const count = target.elements.length;
  const length = star < 0 ? count : lengthToUnpack(shape, star, count - 1 - star);
  const elements = elementsAtLength(shape, length, known(ctx.program, "object"));
  if (!elements || elements.length < count - 1) {
    const wanted = star < 0 ? plural(count, "value") : `at least ${plural(count - 1, "value")}`;
    const given = isFixedLength(shape) ? shape.elements.length : `at least ${shape.elements.length - 1}`;
    report(ctx, "invalid-unpacking", target, `Expected ${wanted} to unpack, but got ${given}`);
    return target.elements.map(() => UNKNOWN);
  }
  if (star < 0) return elements;
  const taken = elements.length - (count - 1);
  return elements.toSpliced(star, taken, taken > 0 ? itemUnion(elements.slice(star, star + taken)) : UNKNOWN);
}

/** A length at which the targets `before` and `after` a starred one are filled, and it still gets a variadic element. */
function lengthToUnpack(shape: TupleType, before: number, after: number): number {
  if (isFixedLength(shape)) return shape.elements.length;
  const leading = variadicIndex(shape);
  const trailing = shape.elements.length - 1 - leading;
  return Math.max(before, leading) + 1 + Math.max(after, trailing);
}

/** What the declared types of the targets expect of the whole value. */
export function expectedForUnpacking(ctx: Context, target: ast.Tuple | ast.List): Type | undefined {
  if (target.elements.some((element) => element.kind === "Starred")) return undefined;
  const types = target.elements.map((element) => {
    if (element.kind === "Tuple" || element.kind === "List") return expectedForUnpacking(ctx, element);
    const declaration = element.kind === "Subscript" ? undefined : ctx.unit.declarations.get(element);
    return declaration && targetTypeOf(silent(ctx), declaration).expected;
  });
  return types.some((type) => type) ? tuple(types.map((type) => type ?? UNKNOWN)) : undefined;
}

/** Takes `type` apart, and calls `assign` for each single target. */
export function unpackInto(
  ctx: Context,
  target: ast.Expression,
  type: Type,
  assign: (ctx: Context, target: ast.Expression, type: Type) => void,
): void {
  if (target.kind === "Starred") unpackInto(ctx, target.value, type, assign);
  else if (target.kind !== "Tuple" && target.kind !== "List") assign(ctx, target, type);
  else
    for (const [i, part] of unpack(ctx, type, target).entries())
      unpackInto(ctx, target.elements[i] as ast.Expression, part, assign);
}

/** For a comprehension's variables, which have no declared type to check. */
export function recordTargetTypes(ctx: Context, target: ast.Expression, type: Type): void {
  const declaration = target.kind === "Name" ? ctx.unit.declarations.get(target) : undefined;
  if (declaration) recordDeclarationType(ctx, declaration, type);
  ctx.sink?.recordType?.(target, type, undefined);
}
