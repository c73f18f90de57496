/** Narrowing a union by an attribute, key or element that tells its members apart. */

import { isSameReference, partReadBy } from "../../binder/references.ts";
import { storedExpression } from "../../binder/tested-references.ts";
import type * as ast from "../../syntax/ast.ts";
import { NONE } from "../../types/constructors.ts";
import { elementAt } from "../../types/tuples.ts";
import type { Type } from "../../types/type.ts";
import { everyMember, filterUnion, membersOf, union } from "../../types/union.ts";
import { unfold } from "../annotations/aliases.ts";
import { tupleOf } from "../classes/hierarchy.ts";
import { intersectionOf } from "../classes/intersections.ts";
import { typedDictOf } from "../classes/typed-dicts.ts";
import type { Context } from "../context.ts";
import { infer } from "../expressions/infer.ts";
import { intValueOf, stringValueOf } from "../known-types.ts";
import { accessMember } from "../members/access.ts";
import type { Program } from "../program.ts";

/** What is left of a type whose value passed a test. */
export type Test = (type: Type) => Type;

/**
 * What a test on `operand` leaves of the reference's type, if the operand is the reference, a part of it, or a variable
 * that holds such a part.
 */
export function narrowThrough(
  ctx: Context,
  type: Type,
  reference: ast.Expression,
  operand: ast.Expression,
  test: Test,
): Type | undefined {
  if (isSameReference(operand, reference)) return test(type);
  const written = storedExpression(ctx.unit, operand) ?? operand;
  const read = written.kind === "Walrus" ? written.value : written;
  const part = partReadBy(read);
  if (!part) return undefined;
  const fallback = (): Type | undefined => {
    if (read.kind !== "Call") return undefined;
    return read.args[1] ? infer(ctx, read.args[1].value) : NONE;
  };
  if (isSameReference(part.value, reference)) {
    const mayHaveTag = type.kind === "union" || type.kind === "instance" || type.kind === "tuple";
    return mayHaveTag ? narrowByTag(ctx, type, part, fallback, test) : type;
  }
  // A test that the default of `get` fails was passed by the item.
  const missing = isSameReference(part, reference) ? fallback() : undefined;
  return missing && (test(missing).kind === "never" ? test(type) : type);
}

/** Keeps the members of a union whose tag can pass `test`. */
function narrowByTag(
  ctx: Context,
  type: Type,
  tag: ast.Attribute | ast.Subscript,
  fallback: () => Type | undefined,
  test: Test,
): Type {
  const members = membersOf(type);
  const parts = members.map((member) => partOf(ctx, member, tag));
  // A type that stands alone is ruled out only by a tag that its author declared.
  if (!parts.some((part) => part && (members.length > 1 || everyMember(part, isDeclaredLiteral)))) return type;
  const missing = fallback();
  const key = missing && tag.kind === "Subscript" ? stringValueOf(infer(ctx, tag.index)) : undefined;
  const passing = members.map((member, i) => {
    const part = parts[i];
    const shape = key === undefined ? undefined : typedDictOf(ctx.program, member);
    // As with `in`, a key that only other members declare is there to tell them apart.
    if (missing && shape && !shape.extra && !part) return test(missing);
    if (!part || part.kind === "never" || (missing && !shape)) return undefined;
    return test(missing && !shape?.items.get(key as string)?.isRequired ? union([part, missing]) : part);
  });
  // A tag that would have to be of some subclass of two classes counts only if no other passes.
  const isFarFetched = (passed: Type | undefined, i: number): boolean =>
    passed !== undefined &&
    everyMember(passed, (each) => intersectionOf(each) !== undefined && !membersOf(parts[i] ?? NONE).includes(each));
  const hasPlain = passing.some((passed, i) => passed && !isFarFetched(passed, i));
  const kept = new Set(
    members.filter((_, i) => (hasPlain ? !isFarFetched(passing[i], i) : passing[i]?.kind !== "never")),
  );
  return filterUnion(type, (member) => kept.has(member));
}

function isDeclaredLiteral(type: Type): boolean {
  return type.kind === "literal" && !type.isFresh;
}

/** The type of an attribute, a TypedDict key or a tuple element, on one member of a union. */
function partOf(ctx: Context, member: Type, node: ast.Attribute | ast.Subscript): Type | undefined {
  const { program } = ctx;
  if (node.kind === "Attribute") return accessMember(program, member, node.name.text)?.type;
  const part = itemAt(program, member, infer(ctx, node.index));
  return part && unfold(program, part);
}

function itemAt(program: Program, container: Type, index: Type): Type | undefined {
  const key = stringValueOf(index);
  if (key !== undefined) return typedDictOf(program, container)?.items.get(key)?.type;
  const position = intValueOf(index);
  if (position === undefined) return undefined;
  const elements = tupleOf(program, container);
  return elements && elementAt(elements, position);
}
