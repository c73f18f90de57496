/** Reading an attribute of a class object, which may come from the class or from its metaclass. */

import { classObject, overloaded, selfType, typeVariable, UNKNOWN, withSignature } from "../../types/constructors.ts";
import { substitute, substitutionOf } from "../../types/substitution.ts";
import { freeVariables } from "../../types/transform.ts";
import type { ClassObject, Instance, Type, TypeVariable } from "../../types/type.ts";
import { classOf } from "../../types/union.ts";
import { unfold } from "../annotations/aliases.ts";
import { withDefaults } from "../annotations/type-arguments.ts";
import { upperBoundOf } from "../annotations/type-variables.ts";
import { signaturesOf } from "../calls/callables.ts";
import { classDetailsOf } from "../classes/details.ts";
import { classBehind, metaclassOf } from "../classes/hierarchy.ts";
import { genericInstance, typeParametersOf } from "../classes/type-parameters.ts";
import type { Program } from "../program.ts";
import { accessMember, accessOnInstance, findPlainOrMangled, isHiddenByUnknownBase, UNKNOWN_ACCESS } from "./access.ts";
import { readThroughClass } from "./descriptors.ts";
import { findMember, memberTypeOf, typeToRead } from "./lookup.ts";
import { type Access, type Member, Trait } from "./model.ts";

export function accessOnClass(program: Program, receiver: ClassObject, name: string): Access | undefined {
  const { instance } = receiver;
  const bound = instance.kind === "variable" ? upperBoundOf(program, instance) : instance;
  if (bound.kind === "union") return accessMember(program, classOf(bound), name);
  const nominal = classBehind(program, receiver);
  const metaclass = metaclassOf(program, receiver);
  const onMetaclass = findMember(program, metaclass.cls, name);
  const fromMetaclass = (): Access | undefined => accessOnInstance(program, metaclass, receiver, name);
  if (!nominal) return onMetaclass && isSameForEveryClass(onMetaclass, name) ? fromMetaclass() : { type: bound };

  const member = findPlainOrMangled(program, nominal.cls, name);
  if (onMetaclass && metaclassWins(program, onMetaclass, member, name)) return fromMetaclass();
  if (isHiddenByUnknownBase(program, nominal.cls, member)) return UNKNOWN_ACCESS;
  if (member) return readClassMember(program, member, nominal, receiver);
  return classDetailsOf(program, nominal.cls).metaclass === UNKNOWN ? UNKNOWN_ACCESS : fromMetaclass();
}

/** Even `type[Any]` has a known `__name__`, but the class behind it has its own constructor and `object` methods. */
function isSameForEveryClass(onMetaclass: Member, name: string): boolean {
  return onMetaclass.owner.fullName !== "builtins.object" && name !== "__init__" && name !== "__new__";
}

function metaclassWins(program: Program, onMetaclass: Member, onClass: Member | undefined, name: string): boolean {
  if (!onClass) return true;
  // A data descriptor of the metaclass comes before the class's own attributes.
  if (name !== "__doc__" && memberTypeOf(program, onMetaclass).kind === "property") return true;
  const isOnlyOnInstances = !(onClass.traits & (Trait.InBody | Trait.ClassValue));
  return isOnlyOnInstances || name === "__dict__";
}

export function readClassMember(program: Program, member: Member, nominal: Instance, receiver: ClassObject): Access {
  if (member.managed?.onClass) return { type: member.managed.onClass, member };
  const isBare = receiver.form === "bare";
  const open = isBare && receiver.instance.kind === "instance" ? typeParametersOf(program, nominal.cls) : [];
  const generic = open.length > 0 ? genericInstance(program, nominal.cls) : undefined;
  const self = generic ?? receiver.instance;
  const own = mayTakeSubclass(member, receiver) ? receiverVariable(program, member) : undefined;
  const type = typeToRead(program, member, generic ?? nominal, own ?? self);
  const cls = classObject(self, isBare ? "exact" : receiver.form);
  const access = readThroughClass(program, member, unfold(program, type), cls);
  return { ...access, type: generalize(program, access.type, own ? [...open, own] : open), member };
}

/** `Base.__new__(cls)` makes whatever class it is given, and `Base.copy(child)` gives a child. */
function mayTakeSubclass(member: Member, receiver: ClassObject): boolean {
  return member.name === "__new__" || ((member.traits & Trait.Method) !== 0 && receiver.form !== "declared");
}

/** The `Self` of a method that is taken from its class unbound, where the first argument decides it. */
function receiverVariable(program: Program, member: Member): TypeVariable | undefined {
  const signatures = signaturesOf(memberTypeOf(program, member));
  const isUnbound = member.name === "__new__" || signatures.every(({ binding }) => binding === "function");
  if (!isUnbound) return undefined;
  const self = selfType(member.owner);
  const returnsSelf = signatures.some(
    ({ returns }) => returns.kind !== "inferred-return" && freeVariables([returns]).includes(self),
  );
  return returnsSelf ? typeVariable(member.owner, "self", -1) : undefined;
}

/** Lets each call of a method choose the type arguments that its class was not given. */
export function generalize(program: Program, type: Type, variables: readonly TypeVariable[]): Type {
  if (variables.length === 0) return type;
  const signatures = signaturesOf(type);
  if (signatures.length === 0) return substitute(type, substitutionOf(variables, withDefaults(program, variables, [])));
  return overloaded(
    signatures.map((signature) =>
      withSignature(signature, { typeParameters: [...new Set([...variables, ...signature.typeParameters])] }),
    ),
  );
}
