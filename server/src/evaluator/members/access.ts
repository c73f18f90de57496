/** Reading an attribute of a value. */

import { definePairQuery } from "../../queries/query.ts";
import { guessed, PENDING, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Instance, PropertyType, Type } from "../../types/type.ts";
import { mapUnion, membersOf, union } from "../../types/union.ts";
import { unfold } from "../annotations/aliases.ts";
import { boundsOf, upperBoundOf } from "../annotations/type-variables.ts";
import { positional } from "../calls/arguments.ts";
import { callType } from "../calls/call.ts";
import { classDetailsOf } from "../classes/details.ts";
import { enumAttribute } from "../classes/enums.ts";
import { nominalOf } from "../classes/hierarchy.ts";
import { nested, TYPE_CYCLES } from "../inference.ts";
import { anyLiteralString, known, stringValueOf, strLiteral } from "../known-types.ts";
import { askLibraries } from "../library-dispatch.ts";
import { LIMITS } from "../limits.ts";
import type { Program } from "../program.ts";
import { accessOnClass } from "./class-access.ts";
import { readThroughInstance } from "./descriptors.ts";
import { findMember, typeToRead } from "./lookup.ts";
import { type Access, type Member, Trait } from "./model.ts";
import { moduleAttribute } from "./modules.ts";

export const UNKNOWN_ACCESS: Access = { type: UNKNOWN };

/** `receiver.name`, or `undefined` if there is no such attribute. A union has one if all its members do. */
export function accessMember(program: Program, receiver: Type, name: string): Access | undefined {
  switch (receiver.kind) {
    case "any":
      return { type: receiver.guess ? guessed(guessedMember(program, receiver.guess, name)) : receiver };
    case "never":
      return { type: receiver };
    case "union":
    case "alias":
      return combine(membersOf(unfold(program, receiver)).map((member) => accessMember(program, member, name)));
    case "literal":
      // All literals of one class have the same methods.
      if (stringValueOf(receiver) !== undefined) return cachedAccess(program, anyLiteralString(program), name);
      return cachedAccess(program, classDetailsOf(program, receiver.base.cls).isEnum ? receiver : receiver.base, name);
    default:
      return cachedAccess(program, receiver, name);
  }
}

function guessedMember(program: Program, guess: Type, name: string): Type {
  const type = mapUnion(guess, (member) => accessMember(program, member, name)?.type);
  return type.kind === "never" ? UNKNOWN : type;
}

function combine(accesses: readonly (Access | undefined)[]): Access | undefined {
  return accesses.every((access) => access !== undefined)
    ? { ...accesses[0], type: union(accesses.map((access) => access.type)) }
    : undefined;
}

const cachedAccess = definePairQuery<Program, Type, string, Access | undefined>(
  {
    name: "access",
    seed: { type: PENDING },
    widen: (previous, next, round) =>
      next && { ...next, type: TYPE_CYCLES.widen(previous?.type ?? PENDING, next.type, round) },
  },
  (program, receiver, name) => {
    if (receiver.kind === "instance" && receiver.depth > LIMITS.receiverDepth) return UNKNOWN_ACCESS;
    const access = accessOn(program, receiver, receiver, name);
    return (
      askLibraries(program, receiver, (library) => library.memberRead?.(program, receiver, name, access)) ?? access
    );
  },
);

/** Looks in `type`, and binds what it finds to `self`. They differ for a type variable, whose bound is looked in. */
function accessOn(program: Program, type: Type, self: Type, name: string): Access | undefined {
  switch (type.kind) {
    case "any":
      return { type };
    case "variable": {
      const bound = upperBoundOf(program, type);
      const keepsSelf = bound.kind !== "union" && boundsOf(program, type).constraints.length === 0;
      return combine(membersOf(bound).map((member) => accessOn(program, member, keepsSelf ? self : member, name)));
    }
    case "class":
      return accessOnClass(program, type, name);
    case "module": {
      const found = moduleAttribute(program, type.module, name);
      return found && { type: found };
    }
    case "function":
    case "overloaded":
      if (name === "__call__") return { type };
      return accessOnInstance(program, type, self, name) ?? functionAttribute(program, self, name);
    case "property": {
      const accessor = accessorNamed(type, name);
      return accessor ? { type: accessor } : accessOnInstance(program, type, self, name);
    }
    case "form":
      // The objects of `typing` have many attributes that the stubs leave out.
      return (
        accessOnInstance(program, type, self, name) ??
        (name.startsWith("__") && type.runtime?.cls.name === "_SpecialForm" ? UNKNOWN_ACCESS : undefined)
      );
    default: {
      if (name === "__call__" && type.kind === "instance" && type.wrapped) return { type: type.wrapped };
      const special = enumAttribute(program, type, name);
      return special ? { type: special } : accessOnInstance(program, type, self, name);
    }
  }
}

/** Any callable is taken to have the special attributes of a plain function, such as `__name__`. */
function functionAttribute(program: Program, self: Type, name: string): Access | undefined {
  if (!name.startsWith("__")) return undefined;
  return accessOnInstance(program, known(program, "types.FunctionType"), self, name);
}

function accessorNamed({ getter, setter, deleter }: PropertyType, name: string): Type | undefined {
  if (name === "fget") return getter;
  if (name === "fset") return setter;
  return name === "fdel" ? deleter : undefined;
}

/** What `Self` stands for when a method is called on `receiver`. */
export function selfFor(receiver: Type): Type {
  return receiver.kind === "literal" || receiver.kind === "literal-string" ? receiver.base : receiver;
}

export function findPlainOrMangled(program: Program, cls: Definition, name: string): Member | undefined {
  return findMember(program, cls, name) ?? findMangled(program, cls, name);
}

/** `self._Account__pin` reaches what class `Account` calls `__pin`. */
function findMangled(program: Program, cls: Definition, name: string): Member | undefined {
  const plain = /^_[^_].*?(__[^_].*)$/.exec(name)?.[1];
  const member = plain && !plain.endsWith("__") ? findMember(program, cls, plain) : undefined;
  return member && name === `_${member.owner.name.replace(/^_+/, "")}${plain}` ? member : undefined;
}

export function accessOnInstance(program: Program, type: Type, self: Type, name: string): Access | undefined {
  const nominal = nominalOf(program, type);
  if (!nominal) return UNKNOWN_ACCESS;
  const member = findPlainOrMangled(program, nominal.cls, name);
  if (isHiddenByUnknownBase(program, nominal.cls, member)) return UNKNOWN_ACCESS;
  if (member && !isOnlyInitParameter(member)) return readMember(program, member, nominal, self);
  return dynamicAttribute(program, nominal, self, name);
}

/** An `InitVar` is passed to `__init__` and not stored, but its default stays on the class. */
function isOnlyInitParameter({ traits }: Member): boolean {
  return (traits & (Trait.InitVar | Trait.ClassValue)) === Trait.InitVar;
}

/** A base that we cannot see may define any name, and comes before `object`. */
export function isHiddenByUnknownBase(program: Program, cls: Definition, member: Member | undefined): boolean {
  return (!member || member.owner.fullName === "builtins.object") && classDetailsOf(program, cls).hasUnknownBase;
}

export function readMember(program: Program, member: Member, nominal: Instance, self: Type): Access {
  const type = typeToRead(program, member, nominal, selfFor(self));
  return { ...readThroughInstance(program, member, unfold(program, type), self), member };
}

function dynamicAttribute(program: Program, nominal: Instance, self: Type, name: string): Access | undefined {
  for (const hook of ["__getattr__", "__getattribute__"]) {
    const member = findMember(program, nominal.cls, hook);
    if (!member || member.owner.fullName === "builtins.object" || member.owner.fullName === "types.MethodType")
      continue;
    const { type, problems } = nested(program, { type: UNKNOWN, problems: [] }, () =>
      callType(program, readMember(program, member, nominal, self).type, [positional(strLiteral(program, name))]),
    );
    if (problems.length === 0) return { type: type.kind === "never" ? UNKNOWN : type };
  }
  return undefined;
}
