/** Narrowing by what a value can do: `callable(x)` and `hasattr(x, "name")`. */

import { callable, classObject, gradualParameters, guessed, NEVER, UNKNOWN } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import { filterUnion, mapUnion } from "../../types/union.ts";
import { upperBoundOf } from "../annotations/type-variables.ts";
import { asCallable } from "../calls/callables.ts";
import { isFinalClass, nominalOf } from "../classes/hierarchy.ts";
import { intersect } from "../classes/intersections.ts";
import { isObject } from "../known-types.ts";
import { accessMember } from "../members/access.ts";
import { findMember } from "../members/lookup.ts";
import { Trait } from "../members/model.ts";
import type { Program } from "../program.ts";

export function narrowCallable(program: Program, type: Type, isPositive: boolean): Type {
  const narrowed = mapUnion(type, (member) => {
    if (member.kind === "any") return member;
    if (isObject(member)) return isPositive ? callable(gradualParameters(UNKNOWN), UNKNOWN) : member;
    const called = asCallable(program, member);
    if (called) return isPositive || called.kind === "any" ? member : NEVER;
    if (!isPositive) return member;
    return member.kind === "variable" ? intersect(program, [member], "__call__") : NEVER;
  });
  if (!isPositive || narrowed.kind !== "never") return narrowed;
  // No member can be called, so the value is of a subclass that can.
  return mapUnion(type, (member) => {
    const canBeSubclassed = member.kind === "instance" && !isFinalClass(program, member.cls);
    return canBeSubclassed ? intersect(program, [member], "__call__") : NEVER;
  });
}

export function narrowHasAttribute(program: Program, type: Type, name: string, isPositive: boolean): Type {
  if (!isPositive) {
    const lacking = filterUnion(type, (member) => !surelyHas(program, member, name));
    return lacking.kind === "never" ? type : lacking;
  }
  const has = (member: Type): boolean => accessMember(program, member, name) !== undefined;
  const choosesMembers = type.kind === "union" && type.members.some((member) => member.kind !== "any" && has(member));
  if (choosesMembers) return filterUnion(type, has);
  return mapUnion(type, (member) => (has(member) ? member : withAttribute(program, member, name)));
}

/** An attribute that only methods assign may not be there yet. */
function surelyHas(program: Program, type: Type, name: string): boolean {
  const mayBeOfAnyClass = type.kind === "class" || (type.kind === "function" && type.binding === "callable");
  const cls = mayBeOfAnyClass ? undefined : nominalOf(program, type)?.cls;
  const member = cls && findMember(program, cls, name);
  return member !== undefined && (member.traits & Trait.InBody) !== 0;
}

/** A subtype of `type` that has the attribute. */
function withAttribute(program: Program, type: Type, name: string): Type {
  if (type.kind === "none") return NEVER;
  const bound = type.kind === "variable" ? upperBoundOf(program, type) : type;
  if (bound.kind === "instance") return intersect(program, type === bound ? [bound] : [type, bound], name);
  if (type.kind === "class" && type.instance.kind === "instance")
    return classObject(intersect(program, [type.instance], name));
  return guessed(type);
}
