/** Comparisons between types that have no value in common. */

import { unfold, upperBoundOf } from "../../evaluator/surface/annotations.ts";
import {
  asAncestor,
  classDetailsOf,
  derivesFrom,
  isSubclass,
  knownClass,
  nominalOf,
  typedDictOf,
} from "../../evaluator/surface/classes.ts";
import { type Context, type Program, quotePair, report } from "../../evaluator/surface/context.ts";
import { findMember } from "../../evaluator/surface/members.ts";
import type * as ast from "../../syntax/ast.ts";
import { NONE } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { LiteralType, Type } from "../../types/type.ts";
import { mapUnion, membersOf } from "../../types/union.ts";
import { widenAllLiterals } from "../../types/widening.ts";
import { typeOf } from "../checked.ts";
import { checkNoneTestIsNeeded, trustsTypes } from "./needless.ts";

export function checkComparison(ctx: Context, node: ast.Comparison): void {
  const { program } = ctx;
  if (!(program.looksFor("impossible-comparison") || program.looksFor("needless-isinstance")) || !trustsTypes(ctx))
    return;
  let left = node.left;
  for (const { operator, right } of node.links) {
    const subject = comparedType(ctx, left);
    const other = operator.endsWith("in") ? itemTypeOf(ctx, right) : comparedType(ctx, right);
    if (other && !/^[<>]/.test(operator) && !mayBeEqual(program, subject, other, operator.startsWith("is"))) {
      if (subject === NONE || other === NONE) checkNoneTestIsNeeded(ctx, node, subject === NONE ? other : subject);
      else reportImpossible(ctx, node, subject, other);
    }
    left = right;
  }
}

/** `case 1:` for a subject that is no number. */
export function checkValuePattern(ctx: Context, subject: ast.Expression, pattern: ast.Pattern): void {
  if (pattern.kind === "OrPattern") for (const each of pattern.patterns) checkValuePattern(ctx, subject, each);
  if (pattern.kind !== "ValuePattern" || !ctx.program.looksFor("impossible-comparison") || !trustsTypes(ctx)) return;
  const [type, value] = [comparedType(ctx, subject), typeOf(ctx, pattern.value)];
  if (value !== NONE && !mayBeEqual(ctx.program, type, value, false)) reportImpossible(ctx, pattern, type, value);
}

function reportImpossible(ctx: Context, at: ast.Span, left: Type, right: Type): void {
  const [second, first] = quotePair(ctx.program, right, left);
  report(ctx, "impossible-comparison", at, `${first} and ${second} have no value in common, so they are never equal`);
}

/** Any call in between may have changed an attribute that was narrowed to one value. */
function comparedType(ctx: Context, node: ast.Expression): Type {
  const type = typeOf(ctx, node);
  const isNarrowedPart = (node.kind === "Attribute" || node.kind === "Subscript") && ctx.unit.uses.has(node);
  return isNarrowedPart ? mapUnion(type, (member) => (member.kind === "literal" ? member.base : member)) : type;
}

/** What `in` compares with, for the containers of the standard library that compare with their items. */
function itemTypeOf(ctx: Context, node: ast.Expression): Type | undefined {
  const { program } = ctx;
  const nominal = nominalOf(program, typeOf(ctx, node));
  if (nominal?.cls.file.origin !== "stdlib" || nominal.args.length === 0) return undefined;
  const item = asAncestor(program, nominal, knownClass(program, "typing.Collection"))?.args[0];
  return item && (node.kind === "Tuple" ? item : widenAllLiterals(item));
}

function mayBeEqual(program: Program, a: Type, b: Type, isIdentity: boolean): boolean {
  const alternatives = (type: Type): readonly Type[] =>
    membersOf(unfold(program, type)).flatMap((member) =>
      member.kind === "variable" ? membersOf(unfold(program, upperBoundOf(program, member))) : member,
    );
  const [first, second] = [alternatives(a), alternatives(b)];
  if (first.length === 0 || second.length === 0) return true;
  return first.some((one) => second.some((other) => membersMayBeEqual(program, one, other, isIdentity)));
}

/** Unrelated classes whose instances compare equal. */
const FAMILIES: readonly (readonly string[])[] = [
  ["builtins.int", "builtins.float", "builtins.complex", "decimal.Decimal", "numbers.Number"],
  ["builtins.bytes", "builtins.bytearray", "builtins.memoryview"],
  ["builtins.str", "collections.UserString"],
  ["builtins.list", "collections.UserList"],
  ["typing.AbstractSet"],
  ["typing.Mapping"],
];

function membersMayBeEqual(program: Program, a: Type, b: Type, isIdentity: boolean): boolean {
  const [first, second] = [nominalOf(program, a)?.cls, nominalOf(program, b)?.cls];
  if (!first || !second) return true;
  if (a.kind === "literal" && b.kind === "literal" && first === second) return literalsMayBeEqual(program, a, b);
  if (isSubclass(program, first, second) || isSubclass(program, second, first)) return true;
  if (mayBeOfOtherClass(program, a, b) || mayBeOfOtherClass(program, b, a)) return true;
  if (!isIdentity && [first, second].some((cls) => hasOwnEquality(program, cls))) return true;
  const belongs = (cls: Definition, family: readonly string[]): boolean =>
    family.some((name) => derivesFrom(program, cls, name));
  return FAMILIES.some((family) => belongs(first, family) && belongs(second, family));
}

function literalsMayBeEqual(program: Program, a: LiteralType, b: LiteralType): boolean {
  // A name that happens to hold one constant now is there to be changed.
  return a.value === b.value || (a.isFresh && b.isFresh) || hasOwnEquality(program, a.base.cls);
}

/** Whether a type leaves the class of its values so open that one of them could be an `other`. */
function mayBeOfOtherClass(program: Program, type: Type, other: Type): boolean {
  if (type.kind === "form") return true;
  if (other === NONE && type.kind !== "instance") return false;
  if (type.kind === "function" || type.kind === "overloaded") {
    const cls = nominalOf(program, other)?.cls;
    return !cls || findMember(program, cls, "__call__") !== undefined;
  }
  if (type.kind === "class") return other.kind === "class";
  if (type.kind !== "instance" || typedDictOf(program, type)) return false;
  const { isProtocol, hasUnknownBase } = classDetailsOf(program, type.cls);
  return isProtocol || hasUnknownBase;
}

function hasOwnEquality(program: Program, cls: Definition): boolean {
  const method = findMember(program, cls, "__eq__");
  return (
    method !== undefined && (method.owner.file.origin !== "stdlib" || method.owner.module.name === "unittest.mock")
  );
}
