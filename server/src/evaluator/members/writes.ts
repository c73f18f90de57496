/** Assigning to an attribute, and deleting one. */

import { NONE, UNKNOWN, withSignature } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { eraseVariables } from "../../types/substitution.ts";
import { withoutNames } from "../../types/transform.ts";
import type { Instance, PropertyType, Type } from "../../types/type.ts";
import { classOf, isOrHasAny, membersOf, union } from "../../types/union.ts";
import { unfold } from "../annotations/aliases.ts";
import { upperBoundOf } from "../annotations/type-variables.ts";
import { signaturesOf } from "../calls/callables.ts";
import { dataclassFieldsOf, dataclassOptionsOf } from "../classes/dataclasses.ts";
import { classDetailsOf } from "../classes/details.ts";
import { classBehind, nominalOf } from "../classes/hierarchy.ts";
import { askLibraries } from "../library-dispatch.ts";
import { declaredTypeOf } from "../names/declared-types.ts";
import { moduleMember } from "../names/imports.ts";
import type { Program } from "../program.ts";
import { accessMember, selfFor } from "./access.ts";
import { descriptorSetType } from "./descriptors.ts";
import { findMember, isDefinedByAssignments, specializeMember } from "./lookup.ts";
import { type Member, type TargetType, Trait } from "./model.ts";
import { specialMethod } from "./special-methods.ts";

/** Where an assignment to `receiver.name` goes, for a receiver that is no union. */
export type WriteTarget =
  | { readonly kind: "anything" }
  | { readonly kind: "missing" }
  | { readonly kind: "module"; readonly symbol: Definition }
  /** `__setattr__`, bound. */
  | { readonly kind: "hook"; readonly method: Type }
  | {
      readonly kind: "member";
      readonly member: Member;
      readonly nominal: Instance;
      readonly self: Type;
      readonly isOnClass: boolean;
    };

export function writeTargetOf(program: Program, receiver: Type, name: string, hook = "__setattr__"): WriteTarget {
  const bound = receiver.kind === "variable" ? upperBoundOf(program, receiver) : receiver;
  if (bound.kind === "module") {
    const symbol = moduleMember(program, bound.module, name);
    if (symbol) return { kind: "module", symbol };
    return { kind: accessMember(program, bound, name) ? "anything" : "missing" };
  }
  if (bound.kind === "class") {
    const nominal = classBehind(program, bound);
    const member = nominal && findMember(program, nominal.cls, name);
    if (!nominal || (!member && classDetailsOf(program, nominal.cls).hasUnknownBase)) return { kind: "anything" };
    if (member) return { kind: "member", member, nominal, self: bound.instance, isOnClass: true };
  }
  const nominal = nominalOf(program, bound);
  if (!nominal) return { kind: "anything" };
  const member = findMember(program, nominal.cls, name);
  if (member) return { kind: "member", member, nominal, self: selfFor(receiver), isOnClass: false };
  if (classDetailsOf(program, nominal.cls).hasUnknownBase) return { kind: "anything" };
  const hookOwner = findMember(program, nominal.cls, hook)?.owner;
  const method =
    hookOwner && hookOwner.fullName !== "builtins.object" ? specialMethod(program, receiver, hook) : undefined;
  return method ? { kind: "hook", method } : { kind: "missing" };
}

export function storedTypeOf(program: Program, { member, nominal, self }: WriteTarget & { kind: "member" }): Type {
  return unfold(program, specializeMember(program, member, nominal, self));
}

/** The type that a value must have to be assigned to a member whose type is stated. */
export function acceptedTypeOf(program: Program, target: WriteTarget & { kind: "member" }): Type {
  const { member, isOnClass, self } = target;
  const accepted = acceptedByClass(program, target);
  const receiver = isOnClass ? classOf(self) : self;
  return (
    askLibraries(program, receiver, (library) => library.memberWrite?.(program, receiver, member, accepted)) ?? accepted
  );
}

function acceptedByClass(program: Program, target: WriteTarget & { kind: "member" }): Type {
  const { member, isOnClass, nominal } = target;
  if (member.managed?.accepts) return isOnClass ? UNKNOWN : member.managed.accepts;
  const stored = storedTypeOf(program, target);
  if (isOnClass || !(member.traits & Trait.InBody)) return stored;
  if (stored.kind === "property") return setterValueType(stored);
  const field =
    dataclassOptionsOf(program, member.owner) &&
    dataclassFieldsOf(program, nominal.cls).find(({ name }) => name === member.name);
  if (field?.hasConverter) return field.parameterType;
  if (member.valueIn) return descriptorSetType(program, stored) ?? stored;
  const accepted =
    descriptorSetType(program, stored) ?? accessMember(program, target.self, member.name)?.type ?? stored;
  // What replaces a method need not name its parameters the same.
  return accepted.kind === "function" && member.traits & Trait.Method
    ? withSignature(accepted, { parameters: withoutNames(accepted.parameters) })
    : accepted;
}

function setterValueType({ setter }: PropertyType): Type {
  const [signature] = signaturesOf(setter ?? UNKNOWN);
  const value = signature?.parameters[1];
  if (!value) return UNKNOWN;
  return eraseVariables(value.type, (variable) => signature.typeParameters.includes(variable));
}

/**
 * What an attribute's type asks of a value, and what reading it gives. `isDefining` is for an assignment that the
 * attribute's type may be inferred from.
 */
export function attributeTargetOf(program: Program, receiver: Type, name: string, isDefining: boolean): TargetType {
  const expected: Type[] = [];
  const declared: Type[] = [];
  for (const part of membersOf(receiver)) {
    const target = writeTargetOf(program, part, name);
    const wanted = wantedBy(program, target, isDefining);
    if (wanted) expected.push(wanted);
    if (wanted || target.kind === "hook" || part.kind === "any")
      declared.push(accessMember(program, part, name)?.type ?? UNKNOWN);
  }
  return { expected: expected[0], declared: declared.length > 0 ? union(declared) : undefined };
}

function wantedBy(program: Program, target: WriteTarget, isDefining: boolean): Type | undefined {
  if (target.kind === "module")
    return target.symbol.kind === "symbol" ? declaredTypeOf(program, target.symbol).type : undefined;
  if (target.kind !== "member") return undefined;
  if (target.member.traits & Trait.Declared) return acceptedTypeOf(program, target);
  if (isDefining && isDefinedByAssignments(program, target.member)) return undefined;
  const inferred = acceptedTypeOf(program, target);
  return inferred === NONE || isOrHasAny(inferred) ? undefined : inferred;
}
