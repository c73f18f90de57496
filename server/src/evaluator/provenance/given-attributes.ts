/** Attributes that an object has though its class does not list them. */

import { definePairQuery, defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { selfType, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { membersOf, union } from "../../types/union.ts";
import { classDetailsOf } from "../classes/details.ts";
import { classBehind, nominalOf } from "../classes/hierarchy.ts";
import { ownSlotsOf } from "../classes/layout.ts";
import type { Context } from "../context.ts";
import { bodyTextOf, childrenOf, enclosingClass } from "../definitions.ts";
import { isUnannotated, isUnannotatedClass } from "../functions/unannotated.ts";
import { TYPE_CYCLES } from "../inference.ts";
import { LIMITS } from "../limits.ts";
import { accessMember } from "../members/access.ts";
import { findMemberIn } from "../members/lookup.ts";
import type { Program } from "../program.ts";
import { isInferred } from "./inferred.ts";
import { isDefinedInReach, isGivenFromOutside } from "./mentions.ts";
import { possibilitiesOf } from "./possibilities.ts";
import { subtypesOf } from "./subclasses.ts";

function classOfValue(program: Program, type: Type): Definition | undefined {
  return (type.kind === "class" ? classBehind(program, type) : nominalOf(program, type))?.cls;
}

/** Whether Python lets code assign any attribute to the value. */
function takesAttributes(program: Program, type: Type): boolean {
  if (type.kind === "any" || type.kind === "module") return true;
  if (type.kind === "function" || type.kind === "overloaded")
    return type.kind === "overloaded" || type.binding !== "bound";
  const cls = classOfValue(program, type);
  if (!cls || type.kind === "none") return false;
  const { mro } = classDetailsOf(program, cls);
  if (cls.module.name === "builtins") return mro.some((base) => base.cls.name === "BaseException");
  return (
    type.kind === "class" || mro.some((base) => base.cls.module.name !== "builtins" && !ownSlotsOf(program, base.cls))
  );
}

/** Whether the value's own code is unannotated, and so does not claim to list its attributes. */
function isUnlisted(program: Program, type: Type): boolean {
  if (type.kind === "function") return type.definition !== undefined && isUnannotated(program, type.definition);
  const cls = classOfValue(program, type);
  return cls !== undefined && isUnannotatedClass(program, cls);
}

const COMPUTED_WRITE =
  /\bsetattr\(|\b__setattr__\(|\b__dict__(?:\.update|\.setdefault|\s*=[^=]|\[.*\]\s*=[^=])|\b(?:vars\(\w+\)|globals\(\))(?:\.update|\[)/;

/** Whether an unannotated method of the class assigns attributes whose names it computes. */
const computesAttributes = defineQuery<Program, Definition, boolean>(
  { name: "computes-attributes", seed: false },
  (program, cls) =>
    cls.kind === "class" &&
    !cls.isInStub &&
    childrenOf(program, cls, "function").some(
      (method) => isUnannotated(program, method) && COMPUTED_WRITE.test(bodyTextOf(program, method)),
    ),
);

/** Whether code beside the class passes it to `setattr` by name. */
const isFilledBySetattr = defineQuery<Program, Definition, boolean>(
  { name: "filled-by-setattr", seed: false },
  (program, cls) =>
    cls.file.form === "source" && new RegExp(String.raw`\bsetattr\(\s*${cls.name}\b`).test(program.read(cls.file).text),
);

function hasComputedAttributes(program: Program, type: Type): boolean {
  const cls = classOfValue(program, type);
  if (!cls) return false;
  const { mro, metaclass } = classDetailsOf(program, cls);
  return (
    mro.some((base) => computesAttributes(program, base.cls) || isFilledBySetattr(program, base.cls)) ||
    (metaclass?.kind === "instance" && metaclass.cls !== cls && hasComputedAttributes(program, metaclass))
  );
}

/** Whether `node.name` can be read, though some members of the receiver's type lack it. */
export function mayHaveAttribute(ctx: Context, node: ast.Attribute, receiver: Type): boolean {
  const { program } = ctx;
  const name = node.name.text;
  const isOpen = isInferred(ctx, node.value);
  const members = membersOf(receiver);
  if (isOpen && members.some((member) => member.kind !== "any" && accessMember(program, member, name))) return true;
  // A declared type is a promise: each member must get the attribute somehow.
  const mayBeGiven = (type: Type): boolean =>
    takesAttributes(program, type) && (isOpen || isUnlisted(program, type)) && isGivenFromOutside(program, name);
  const mayBeComputed = (type: Type): boolean =>
    hasComputedAttributes(program, type) && isDefinedInReach(program, ctx.owner.module, name);
  if (!isOpen)
    return members.every((type) => accessMember(program, type, name) || mayBeGiven(type) || mayBeComputed(type));

  let hasUnknown = false;
  for (const possibility of possibilitiesOf(ctx, { node: node.value, type: receiver })) {
    const access = accessMember(program, possibility, name);
    if (access?.member) return true;
    hasUnknown ||= access !== undefined || hasComputedAttributes(program, possibility);
    if (possibility.kind === "any" && isDefinedInReach(program, ctx.owner.module, name)) return true;
  }
  return members.some(mayBeGiven) || (hasUnknown && isDefinedInReach(program, ctx.owner.module, name));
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
  for (const subtype of subtypesOf(program, selfType(cls))) {
    const details = subtype.kind === "instance" ? classDetailsOf(program, subtype.cls) : undefined;
    const later = details?.mro.slice(details.mro.findIndex((base) => base.cls === cls) + 1) ?? [];
    if (findMemberIn(program, later, name)) return true;
    if ((!details || details.hasUnknownBase) && isDefinedInReach(program, owner.module, name)) return true;
  }
  return false;
}
