/** Narrowing by `is` and `==`. */

import { NEVER, NONE, selfType, withFreshness } from "../../types/constructors.ts";
import { isSameType } from "../../types/equality.ts";
import type { ClassObject, Instance, LiteralType, Type, TypeVariable } from "../../types/type.ts";
import { everyMember, filterUnion, mapUnion, someMember, union } from "../../types/union.ts";
import { isSentinel } from "../../types/widening.ts";
import { upperBoundOf } from "../annotations/type-variables.ts";
import { classDetailsOf } from "../classes/details.ts";
import { valuesOf } from "../classes/enums.ts";
import { isFinalClass, nominalOf } from "../classes/hierarchy.ts";
import { isInstanceOf, isObject } from "../known-types.ts";
import { LIMITS } from "../limits.ts";
import { findMember } from "../members/lookup.ts";
import type { Program } from "../program.ts";
import { isAssignable, isSubtype } from "../relations/assignable.ts";
import { asPartOf } from "./isinstance.ts";

/** `subject is value` or `subject == value`, when that `holds` or when it does not. */
export function narrowToValue(
  program: Program,
  subject: Type,
  compared: Type,
  isIdentity: boolean,
  holds: boolean,
): Type {
  // An enum with one member is how a sentinel is often made.
  const values = valuesOf(program, compared);
  const value = values?.length === 1 ? (values[0] as Type) : compared;
  if (value.kind !== "literal" && !isSingleton(program, value)) {
    if (isIdentity && isNamedClass(value)) return narrowToClassObject(program, subject, value, holds);
    if (!holds) return subject;
    return (isIdentity && asSubclasses(program, subject, value)) || withoutNoneUnlessIn(program, subject, value);
  }
  return mapUnion(
    value.kind === "literal" && value.valueCount > 0 ? withSelfAs(subject, value.base) : subject,
    (member) =>
      holds ? whenSame(program, member, value, isIdentity) : whenDifferent(program, member, value, isIdentity),
  );
}

/** What is the very same object as a value of some subclasses is of those. */
function asSubclasses(program: Program, subject: Type, value: Type): Type | undefined {
  const base = subject.kind === "variable" ? upperBoundOf(program, subject) : subject;
  if (base.kind !== "instance" || isObject(base) || value.kind === "never") return undefined;
  const isNarrower = (member: Type): boolean =>
    member.kind === "instance" && member.cls !== base.cls && isSubtype(program, member, base);
  if (!everyMember(value, isNarrower)) return undefined;
  return subject === base ? value : mapUnion(value, (member) => asPartOf(program, subject, member));
}

/** An enum with members has no subclass, so its `Self` is one of them. */
function withSelfAs(subject: Type, cls: Instance): Type {
  return mapUnion(subject, (member) => (member === selfType(cls.cls) ? cls : member));
}

/** Whether only one object has this type. Two equal strings or numbers may be two objects. */
function isSingleton(program: Program, type: Type): boolean {
  if (type.kind === "literal")
    return typeof type.value === "boolean" || isSentinel(type) || isEnumMember(program, type);
  return (
    type.kind === "none" || isInstanceOf(type, "types.EllipsisType") || isInstanceOf(type, "types.NotImplementedType")
  );
}

function isEnumMember(program: Program, type: LiteralType): boolean {
  return classDetailsOf(program, type.base.cls).isEnum;
}

/** What is left of `member` when it is, or equals, a literal or a singleton. */
function whenSame(program: Program, member: Type, value: Type, isIdentity: boolean): Type {
  if (isSameType(member, value)) return member;
  switch (member.kind) {
    case "none":
      return NEVER;
    case "literal":
      return !isIdentity && mayEqual(program, member, value) ? member : NEVER;
    case "any":
      return isIdentity && value === NONE ? value : member;
    case "variable":
      return !isIdentity || isAssignable(program, value, upperBoundOf(program, member)) ? member : NEVER;
  }
  const cls = member.kind === "literal-string" ? member.base : member;
  if (value.kind === "literal" && value.base === cls) return withFreshness(value, true);
  if (isIdentity) return isAssignable(program, value, member) ? value : NEVER;
  const equalsOnlyItself = value === NONE || isSentinel(value);
  if (!equalsOnlyItself) return member;
  return isAssignable(program, value, member) || hasCustomEquality(program, member) ? member : NEVER;
}

/** What is left of `member` when it is not, or does not equal, a literal or a singleton. */
function whenDifferent(program: Program, member: Type, value: Type, isIdentity: boolean): Type {
  if (isSameType(member, value)) return isIdentity && !isSingleton(program, value) ? member : NEVER;
  if (member.kind === "variable") return variableWithout(program, member, value);
  const values = value.kind === "literal" && member === value.base ? valuesOf(program, member) : undefined;
  if (!values || values.length > LIMITS.spelledEnumMembers) return member;
  return union(values.filter((other) => !isSameType(other, value)));
}

/** A type variable whose bound is a union loses the part that the value is. */
function variableWithout(program: Program, variable: TypeVariable, value: Type): Type {
  const bound = upperBoundOf(program, variable);
  if (bound.kind !== "union" || !bound.members.includes(value)) return variable;
  return mapUnion(bound, (part) => (part === value ? NEVER : asPartOf(program, variable, part)));
}

function hasCustomEquality(program: Program, type: Type): boolean {
  const cls = nominalOf(program, type)?.cls;
  return !cls || findMember(program, cls, "__eq__")?.owner.file.origin !== "stdlib";
}

/** Values of different classes can be equal: `1 == True`, and a member of a `StrEnum` equals its string. */
function mayEqual(program: Program, a: LiteralType, b: Type): boolean {
  if (b.kind !== "literal" || a.base === b.base) return false;
  if (isEnumMember(program, a)) return !isEnumMember(program, b) && !comparesByIdentity(program, a);
  if (isEnumMember(program, b)) return !comparesByIdentity(program, b);
  return typeof a.value !== "string" && typeof b.value !== "string" && Number(a.value) === Number(b.value);
}

function comparesByIdentity(program: Program, { base }: LiteralType): boolean {
  return findMember(program, base.cls, "__eq__")?.owner.fullName === "builtins.object";
}

/** The class itself, as opposed to a `type[C]`, which may be a subclass. */
function isNamedClass(type: Type): type is ClassObject {
  return type.kind === "class" && type.form !== "declared";
}

/** `subject is SomeClass` */
function narrowToClassObject(program: Program, subject: Type, cls: ClassObject, holds: boolean): Type {
  // A variable that was only ever seen to hold one class is tested because it may be given another.
  if (!holds)
    return isNamedClass(subject) ? subject : filterUnion(subject, (member) => !isSurelyClass(program, member, cls));
  return mapUnion(subject, (member) => {
    const described = member.kind === "class" ? member.instance : member;
    if (described.kind === "variable") return member;
    return isAssignable(program, cls, member) ? cls : NEVER;
  });
}

function isSurelyClass(program: Program, member: Type, { instance: wanted }: ClassObject): boolean {
  if (member.kind !== "class" || member.instance.kind !== "instance" || wanted.kind !== "instance") return false;
  return member.instance.cls === wanted.cls && (member.form !== "declared" || isFinalClass(program, wanted.cls));
}

/** What equals a value that cannot be None is not None either. */
function withoutNoneUnlessIn(program: Program, subject: Type, value: Type): Type {
  if (subject.kind !== "union" || value.kind === "never") return subject;
  const mayBeNone = someMember(value, (member) => member.kind === "variable" || isAssignable(program, NONE, member));
  return mayBeNone ? subject : filterUnion(subject, (member) => member !== NONE);
}
