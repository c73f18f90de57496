/** What happens to a class attribute on its way out: methods are bound, and properties and descriptors run. */

import { guessed, NEVER, NONE, UNKNOWN } from "../../types/constructors.ts";
import type { ClassObject, Type } from "../../types/type.ts";
import { classOf, filterUnion, membersOf, union } from "../../types/union.ts";
import { positional } from "../calls/arguments.ts";
import { callType } from "../calls/call.ts";
import { signaturesOf } from "../calls/callables.ts";
import { classDetailsOf } from "../classes/details.ts";
import { quote } from "../display.ts";
import { nested } from "../inference.ts";
import type { DescriptorRead } from "../library.ts";
import { askLibraries } from "../library-dispatch.ts";
import type { Program } from "../program.ts";
import { selfFor } from "./access.ts";
import { bindMethod } from "./binding.ts";
import { findMember } from "./lookup.ts";
import { type Access, type Member, Trait } from "./model.ts";
import { specialMethod } from "./special-methods.ts";

function forEachPart(type: Type, read: (part: Type) => Access): Access {
  if (type.kind === "any") return { type: type.guess ? guessed(forEachPart(type.guess, read).type) : type };
  if (type.kind !== "union") return read(type);
  const accesses = membersOf(type).map((part) => forEachPart(part, read));
  return { ...accesses.find((access) => access.fault), type: union(accesses.map((access) => access.type)) };
}

export function readThroughInstance(program: Program, member: Member, type: Type, self: Type): Access {
  const { traits } = member;
  if (!(traits & (Trait.InBody | Trait.ClassValue))) return { type };
  // A variable that is declared with a callable type holds a callback, not a method.
  const bindsFunctions = !(traits & Trait.Annotated) || (traits & Trait.ClassVar) !== 0;
  return forEachPart(type, (part) => {
    if (part.kind === "property") return callAccessor(program, member, part.getter, [self], self);
    if (part.kind === "instance")
      return readDescriptor(program, member, { held: part, self, owner: classOf(selfFor(self)), bindsFunctions });
    const [first] = signaturesOf(part);
    if (!first || !bindsFunctions || first.binding === "static" || first.binding === "bound") return { type: part };
    // Beside the class's own value, a `Callable` is the callback that a method stored in its place.
    if (first.binding === "callable" && type.kind === "union") return { type: part };
    return bind(program, member, part, first.binding === "class" ? classOf(selfFor(self)) : self);
  });
}

export function readThroughClass(program: Program, member: Member, type: Type, receiver: ClassObject): Access {
  return forEachPart(type, (part) => {
    if (part.kind === "property" && signaturesOf(part.getter)[0]?.binding === "class")
      return callAccessor(program, member, part.getter, [receiver], receiver);
    if (part.kind === "instance")
      return readDescriptor(program, member, { held: part, self: NONE, owner: receiver, bindsFunctions: false });
    return signaturesOf(part)[0]?.binding === "class" ? bind(program, member, part, receiver) : { type: part };
  });
}

function bind(program: Program, member: Member, method: Type, receiver: Type): Access {
  const bound = bindMethod(program, method, receiver);
  if (bound) return { type: bound };
  // Only functions written in Python are bound, and a stub does not say which those are.
  const [first] = signaturesOf(method);
  if (!(member.traits & Trait.Method) && (first?.binding === "callable" || first?.definition)) {
    // A method that is borrowed from another class works on whatever has the attributes that it uses.
    const isBorrowed = first.definition?.isInStub === false && first.binding !== "callable";
    return { type: (isBorrowed ? bindMethod(program, method, UNKNOWN) : undefined) ?? method };
  }
  const reason =
    first?.parameters.length === 0 ? 'it has no "self" parameter' : "its first parameter does not accept it";
  const message = `Method "${member.name}" cannot be called on ${quote(program, receiver)}: ${reason}`;
  return { type: UNKNOWN, fault: { rule: "invalid-self", message } };
}

function readDescriptor(program: Program, member: Member, read: DescriptorRead): Access {
  const { held: descriptor, self: instance, owner } = read;
  const known = askLibraries(program, descriptor, (library) => library.descriptorRead?.(program, read));
  if (known) return { type: known };
  if (descriptor.cls.fullName === "enum.nonmember" && classDetailsOf(program, member.owner).isEnum)
    return { type: descriptor.args[0] ?? UNKNOWN };
  if (member.traits & Trait.EnumMember) return { type: descriptor };
  if (!findMember(program, descriptor.cls, "__get__")) {
    // With only `__set__`, an instance reads whatever that has put into its `__dict__`.
    const isStoredBySetter = instance !== NONE && findMember(program, descriptor.cls, "__set__") !== undefined;
    return { type: isStoredBySetter && !(member.traits & Trait.Annotated) ? UNKNOWN : descriptor };
  }
  const getter = nested(program, UNKNOWN, () => specialMethod(program, descriptor, "__get__") ?? UNKNOWN);
  if (instance === NONE) return callAccessor(program, member, getter, [instance, owner], owner);
  const access = callAccessor(program, member, getter, [instance, owner], instance);
  if (signaturesOf(getter)[0]?.returns.kind !== "inferred-return") return access;
  // An unannotated `__get__` returns the descriptor itself only when it is read from the class.
  const value = filterUnion(access.type, (part) => part !== descriptor);
  return value === NEVER ? { ...access, type: UNKNOWN } : { ...access, type: value };
}

function callAccessor(program: Program, member: Member, accessor: Type, args: readonly Type[], receiver: Type): Access {
  const { type, problems, signature } = nested(program, { type: UNKNOWN, problems: [] }, () =>
    callType(
      program,
      accessor,
      args.map((arg) => positional(arg)),
    ),
  );
  const [problem] = problems;
  if (!problem) return { type, accessor: signature?.definition };
  return {
    type: UNKNOWN,
    fault: {
      rule: "invalid-self",
      message: `Cannot read "${member.name}" on ${quote(program, receiver)}\n${problem.message()}`,
    },
  };
}

/** The type of value that a data descriptor takes. */
export function descriptorSetType(program: Program, type: Type): Type | undefined {
  if (type.kind !== "instance" || !findMember(program, type.cls, "__set__")) return undefined;
  const values = signaturesOf(specialMethod(program, type, "__set__") ?? UNKNOWN).flatMap(
    ({ parameters }) => parameters[1]?.type ?? [],
  );
  return values.length > 0 ? union(values) : UNKNOWN;
}
