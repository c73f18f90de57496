/** Attributes that an object has though its class does not list them. */

import { definePairQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { isPrivateName, isSpecialName } from "../../syntax/name-kinds.ts";
import { selfType, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { hasUnknownMember, membersOf, union } from "../../types/union.ts";
import { classDetailsOf } from "../classes/details.ts";
import { derivesFrom } from "../classes/hierarchy.ts";
import { Intersection } from "../classes/intersections.ts";
import { ownSlotsOf } from "../classes/layout.ts";
import { genericInstance } from "../classes/type-parameters.ts";
import { type Context, headerContext } from "../context.ts";
import { enclosingClass, functionNodeOf } from "../definitions.ts";
import { isUnannotated, isUnannotatedClass } from "../functions/unannotated.ts";
import { TYPE_CYCLES } from "../inference.ts";
import { isObject } from "../known-types.ts";
import { LIMITS } from "../limits.ts";
import { accessMember } from "../members/access.ts";
import { attributeAssignments } from "../members/instance-attributes.ts";
import { findMember, findMemberIn } from "../members/lookup.ts";
import { definitionOf } from "../names/meaning.ts";
import type { Program } from "../program.ts";
import { classOfValue, hasComputedAttributes } from "./computed-attributes.ts";
import { isInferred, mayBeUnresolvedImport } from "./inferred.ts";
import { isBoundInSourceOf, isDefinedInReach, isGivenFromOutside } from "./mentions.ts";
import { possibilitiesOf } from "./possibilities.ts";
import { subtypesOf } from "./subclasses.ts";

/** Whether the value is one of the interpreter's own, such as a `str`, to which nothing can be added. */
function isBuiltIn(program: Program, type: Type): boolean {
  if (type.kind === "none") return true;
  if (type.kind === "function") return type.binding === "bound";
  const cls = classOfValue(program, type);
  if (cls instanceof Intersection) return cls.parts.some((part) => !isObject(part) && isBuiltIn(program, part));
  return cls?.module.name === "builtins" && !derivesFrom(program, cls, "builtins.BaseException");
}

/** Whether Python lets code assign any attribute to the value. */
function takesAttributes(program: Program, type: Type): boolean {
  if (isBuiltIn(program, type)) return false;
  const cls = type.kind === "class" ? undefined : classOfValue(program, type);
  if (!cls || cls.isInStub) return true;
  return classDetailsOf(program, cls).mro.some((base) => base.cls.name !== "object" && !ownSlotsOf(program, base.cls));
}

/** Whether the value's own code is unannotated, and so does not claim to list its attributes. */
function isUnlisted(program: Program, type: Type): boolean {
  if (type.kind === "function") {
    const fn = type.definition?.kind === "function" ? type.definition : undefined;
    // A decorator may have given it anything.
    return fn !== undefined && (isUnannotated(program, fn) || hasUnannotatedDecorator(program, fn));
  }
  const cls = classOfValue(program, type);
  return cls !== undefined && isUnannotatedClass(program, cls);
}

function hasUnannotatedDecorator(program: Program, fn: Definition): boolean {
  const ctx = headerContext(program, fn);
  return functionNodeOf(program, fn).decorators.some((node) => {
    const decorator = definitionOf(ctx, node.kind === "Call" ? node.callee : node);
    return decorator !== undefined && isUnannotated(program, decorator);
  });
}

/** Whether it is the `self` of a class that calls itself a mixin. The classes that complete it may lie in other projects. */
function isLoneMixin(type: Type): boolean {
  const self = type.kind === "class" ? type.instance : type;
  return self.kind === "variable" && self.flavor === "self" && /Mix[iI]n/.test(self.definition.name);
}

/** What the methods of a metaclass assign to a class, its instances have too. */
function isGivenByMetaclass(program: Program, type: Type, name: string): boolean {
  const cls = classOfValue(program, type);
  const metaclass = cls && classDetailsOf(program, cls).metaclass;
  const member = metaclass?.kind === "instance" ? findMember(program, metaclass.cls, name) : undefined;
  return member !== undefined && attributeAssignments(program, member.owner, name).length > 0;
}

/** Whether the name is a private one that the stub of a base leaves out. */
function isLeftOutOfStub(program: Program, type: Type, name: string): boolean {
  const cls = isPrivateName(name) ? classOfValue(program, type) : undefined;
  if (!cls) return false;
  return classDetailsOf(program, cls).mro.some(
    ({ cls: base }) => base.isInStub && isBoundInSourceOf(program, base.module, name),
  );
}

/** Whether `node.name` can be read, though some members of the receiver's type lack it. */
export function mayHaveAttribute(ctx: Context, node: ast.Attribute, receiver: Type): boolean {
  const { program } = ctx;
  const name = node.name.text;
  const members = membersOf(receiver);
  if (hasUnknownMember(receiver) && mayBeUnresolvedImport(ctx, node.value)) return true;
  const isOpen = isInferred(ctx, node.value);
  if (isOpen && members.some((member) => member.kind !== "any" && accessMember(program, member, name))) return true;
  // A declared type is a promise: each member must get the attribute somehow.
  const mayBeGiven = (type: Type): boolean =>
    isUnlisted(program, type) && (name === "__wrapped__" || isGivenFromOutside(program, type, name));
  const mayBeComputed = (type: Type): boolean =>
    hasComputedAttributes(program, type) && isDefinedInReach(program, ctx.owner.module, name);
  if (!isOpen || name === "__wrapped__")
    return members.every((type) => accessMember(program, type, name) || mayBeGiven(type) || mayBeComputed(type));

  const tried: Type[] = [];
  let hasUnknown = false;
  for (const possibility of possibilitiesOf(ctx, { node: node.value, type: receiver })) {
    const access = accessMember(program, possibility, name);
    if (access?.member || isLeftOutOfStub(program, possibility, name)) return true;
    if (isGivenByMetaclass(program, possibility, name)) return true;
    if (possibility.kind === "any" && isDefinedInReach(program, ctx.owner.module, name)) return true;
    hasUnknown ||= access !== undefined || hasComputedAttributes(program, possibility) || isLoneMixin(possibility);
    tried.push(possibility);
  }
  if (hasUnknown && isDefinedInReach(program, ctx.owner.module, name)) return true;
  // This infers code all over the project, so it comes last.
  return tried.some(
    (possibility) => !isBuiltIn(program, possibility) && isGivenFromOutside(program, possibility, name),
  );
}

/** A `__getattr__` serves the users of a class. The class's own code reads only the private names that something defines. */
export function isMisspeltOwnName({ program, owner }: Context, receiver: Type, name: string): boolean {
  const cls = receiver.kind === "variable" && receiver.flavor === "self" ? receiver.definition : undefined;
  if (!cls || !name.startsWith("_") || isSpecialName(name) || classDetailsOf(program, cls).hasUnknownBase) return false;
  const hook = findMember(program, cls, "__getattr__") ?? findMember(program, cls, "__getattribute__");
  if (hook?.owner.file.origin !== "project") return false;
  return !isLeftOutOfStub(program, receiver, name) && !isDefinedInReach(program, owner.module, name);
}

/** Whether `node.name` can be assigned, though the `lacking` members of the receiver's type do not list it. */
export function mayTakeAttribute(ctx: Context, node: ast.Attribute, receiver: Type, lacking: readonly Type[]): boolean {
  const { program } = ctx;
  if (!isInferred(ctx, node.value))
    return lacking.every((type) => takesAttributes(program, type) && isUnlisted(program, type));
  for (const possibility of possibilitiesOf(ctx, { node: node.value, type: receiver })) {
    if (takesAttributes(program, possibility) || accessMember(program, possibility, node.name.text)) return true;
  }
  return false;
}

/** What an attribute is in the subclasses that have it: the type of `self.name` in a mixin. */
export const attributeInSubclasses = definePairQuery<Program, Type, string, Type>(
  { name: "attribute-in-subclasses", ...TYPE_CYCLES },
  (program, self, name) => {
    const byOwner = new Map<Definition, Type>();
    for (const subtype of subtypesOf(program, self)) {
      const access = accessMember(program, subtype, name);
      if (access?.member && !byOwner.has(access.member.owner)) byOwner.set(access.member.owner, access.type);
      if (byOwner.size > LIMITS.subclassMembers) return UNKNOWN;
    }
    return byOwner.size > 0 ? union([...byOwner.values()]) : UNKNOWN;
  },
);

/** Whether `super().name` in an unannotated method finds the name in a class that a subclass puts after this one. */
export function mayFollowInSubclass({ program, owner }: Context, name: string): boolean {
  const cls = enclosingClass(owner);
  if (!cls || !isUnannotated(program, owner)) return false;
  for (const subtype of [genericInstance(program, cls), ...subtypesOf(program, selfType(cls))]) {
    const details = subtype.kind === "instance" ? classDetailsOf(program, subtype.cls) : undefined;
    const later = details?.mro.slice(details.mro.findIndex((base) => base.cls === cls) + 1) ?? [];
    if (findMemberIn(program, later, name) || isLeftOutOfStub(program, subtype, name)) return true;
    if ((!details || details.hasUnknownBase) && isDefinedInReach(program, owner.module, name)) return true;
  }
  return false;
}
