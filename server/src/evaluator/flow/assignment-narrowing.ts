/** What a target with a declared type holds once a value is assigned to it. */

import type { Declaration } from "../../binder/model.ts";
import { ANY, guessed, NONE } from "../../types/constructors.ts";
import { Contains, type Type } from "../../types/type.ts";
import { filterUnion, mapUnion, membersOf, someMember, union } from "../../types/union.ts";
import { UNSET_TYPE } from "../../types/unset.ts";
import { unfold } from "../annotations/aliases.ts";
import type { Context } from "../context.ts";
import { boundedType } from "../inference.ts";
import { isObject } from "../known-types.ts";
import type { Program } from "../program.ts";
import { isAssignable } from "../relations/assignable.ts";
import { withFilledItems } from "./filled-containers.ts";

export function typeAfterAssignment(
  ctx: Context,
  declaration: Declaration,
  declared: Type | undefined,
  assigned: Type,
): Type {
  const { program } = ctx;
  if (!declared) return boundedType(withFilledItems(ctx, declaration, assigned));
  // Before variable annotations, `x = None  # type: int` was the way to declare without a value.
  if (declaration.annotationIsComment && assigned === NONE) return declared;
  if (!isAssignable(program, assigned, declared)) return typeAfterMismatch(declaration, declared, assigned);
  // `if x is None: x = untyped()` is there to get rid of None.
  if (assigned.kind === "any" && !declaration.annotation && isOptional(declared))
    return union([exceptNone(declared), assigned]);
  return narrowToAssigned(program, declared, assigned);
}

function isOptional(type: Type): boolean {
  return type.kind === "union" && type.members.includes(NONE);
}

function exceptNone(type: Type): Type {
  return filterUnion(type, (member) => member !== NONE);
}

/** The mistake is reported at the assignment. That the target is no longer None still holds. */
function typeAfterMismatch({ target }: Declaration, declared: Type, assigned: Type): Type {
  const rest = someMember(assigned, (member) => member === NONE) ? declared : exceptNone(declared);
  if (rest !== declared && rest.kind !== "never") return rest;
  return target.kind === "Name" || target.kind === "Identifier" ? declared : UNSET_TYPE;
}

/** Narrows a declared type to what was assigned, keeping the declaration where it says more. */
function narrowToAssigned(program: Program, declared: Type, assigned: Type): Type {
  if (declared.kind === "any" || declared === assigned) return declared;
  const options = membersOf(unfold(program, declared));
  return mapUnion(assigned, (member) => {
    if (member === assigned && member.kind === "any") return declared;
    if (member.kind === "any") return isOptional(assigned) ? standInFor(declared, member) : member;
    if (member.kind === "literal" || member.kind === "none") return member;
    const home = options.find((option) => option.kind !== "any" && isAssignable(program, member, option));
    if (home) return keepsDeclared(home, member) ? home : member;
    return options.some((option) => option.kind === "any") ? guessed(member) : member;
  });
}

/** What the `Any` of an assigned `Any | None` must be. Which of several types it is stays a guess. */
function standInFor(declared: Type, any: Type): Type {
  const rest = exceptNone(declared);
  if (rest.kind === "never" || isObject(rest)) return any;
  return rest.kind === "union" ? guessed(rest) : rest;
}

function keepsDeclared(declared: Type, assigned: Type): boolean {
  if (declared.kind === "form") return true;
  if (declared.kind === "function" && declared.returns === ANY && assigned.kind === "function") return true;
  if (declared.kind === "class" && declared.instance.kind === "any") return true;
  if (declared.kind === "instance" && assigned.kind === "instance") {
    // A subclass says more, whatever its type arguments.
    if (declared.cls !== assigned.cls) return false;
    return ((declared.contains | assigned.contains) & (Contains.Any | Contains.Unknown)) !== 0;
  }
  if (assigned.contains & Contains.Unknown) return true;
  return (assigned.contains & Contains.Any) !== 0 && assigned.kind === declared.kind;
}
