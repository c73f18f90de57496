/** Narrowing by a function that returns `TypeGuard` or `TypeIs`. */

import type * as ast from "../../syntax/ast.ts";
import { NEVER } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import { mapUnion, membersOf, someMember, union } from "../../types/union.ts";
import { unfold } from "../annotations/aliases.ts";
import { signaturesRunBy } from "../calls/callables.ts";
import { classDetailsOf } from "../classes/details.ts";
import { valuesOf } from "../classes/enums.ts";
import { nominalOf } from "../classes/hierarchy.ts";
import type { Context } from "../context.ts";
import { evaluateCall } from "../expressions/calls.ts";
import { isInstanceOf } from "../known-types.ts";
import type { Program } from "../program.ts";
import { isAssignable, isSubtype } from "../relations/assignable.ts";
import { alwaysPasses, asPartOf, commonSubclass, include } from "./isinstance.ts";
import { erased } from "./tested-classes.ts";

/** What a call of `callee` says of its first argument, if it returns `TypeGuard` or `TypeIs`. */
export function narrowByGuard(ctx: Context, type: Type, call: ast.Call, callee: Type, isPositive: boolean): Type {
  const { program } = ctx;
  if (!signaturesRunBy(program, callee).some(({ returns }) => returns.kind === "guard")) return type;
  const guard = evaluateCall(ctx, call, undefined).type;
  if (guard.kind !== "guard") return type;
  const target = unfold(program, guard.narrowed);
  if (guard.form === "TypeGuard") return isPositive ? guarded(program, type, target) : type;
  return mapUnion(type, (member) =>
    isPositive ? overlapWith(program, member, target) : outside(program, member, target),
  );
}

/** The value of a type variable is still one, whatever else it has turned out to be. */
function guarded(program: Program, type: Type, target: Type): Type {
  if (type.kind !== "variable") return target;
  return mapUnion(target, (option) => (isAssignable(program, option, type) ? option : asPartOf(program, type, option)));
}

/** The part of `member` that is a `target`. */
function overlapWith(program: Program, member: Type, target: Type): Type {
  if (member.kind === "any") return target;
  return mapUnion(target, (option) => {
    // Only a bound method takes the arguments that its signature shows.
    if (isFunction(member) && isInstanceOf(option, "types.MethodType"))
      return alwaysPasses(program, member, option) ? member : option;
    if (option.kind !== "any" && isAssignable(program, member, option)) return member;
    if (member.kind !== "variable" && isAssignable(program, option, member)) return option;
    const related = include(program, member, option);
    // The class is the same, but its type arguments are not.
    if (related === member) return NEVER;
    if (related.kind !== "never" || target !== option) return related;
    const cls = nominalOf(program, option)?.cls;
    return cls && classDetailsOf(program, cls).isProtocol ? commonSubclass(program, member, option) : related;
  });
}

/** The part of `member` that is no `target`. */
function outside(program: Program, member: Type, target: Type): Type {
  if (member.kind === "any" || member.kind === "variable" || target.kind === "any") return member;
  const isCovered = (part: Type): boolean =>
    // A callable is accepted as any class of function, but is not sure to be of one.
    (isSubtype(program, part, target) &&
      !(isFunction(part) && someMember(target, ({ kind }) => kind === "instance"))) ||
    membersOf(target).some((option) => isBareClass(program, option) && alwaysPasses(program, part, option));
  const values = target.kind === "instance" ? undefined : valuesOf(program, member);
  return union((values ?? [member]).filter((part) => !isCovered(part)));
}

function isFunction({ kind }: Type): boolean {
  return kind === "function" || kind === "overloaded";
}

/** Whether a type says nothing that `isinstance` could not tell. */
function isBareClass(program: Program, type: Type): boolean {
  return type.kind === "class" ? type.instance.kind === "any" : type === erased(program, type);
}
