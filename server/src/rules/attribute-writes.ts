/** Assigning to an attribute, and deleting one. */

import type { Declaration } from "../binder/model.ts";
import { optionalAdvice, Qualifier } from "../evaluator/surface/annotations.ts";
import type { CallResult } from "../evaluator/surface/calls.ts";
import { callSpecial, callType, positional, signaturesOf } from "../evaluator/surface/calls.ts";
import {
  classDetailsOf,
  dataclassFieldsOf,
  dataclassOptionsOf,
  ownSlotsOf,
  strLiteral,
} from "../evaluator/surface/classes.ts";
import type { Program } from "../evaluator/surface/context.ts";
import {
  type Context,
  quote,
  report,
  reportIfDeprecated,
  reportProblems,
  silent,
} from "../evaluator/surface/context.ts";
import {
  applyConstraints,
  checkClassAccess,
  infer,
  mismatchOf,
  reportMissingAttribute,
} from "../evaluator/surface/expressions.ts";
import {
  acceptedTypeOf,
  accessMember,
  findMember,
  isDefinedByAssignments,
  type Member,
  storedTypeOf,
  Trait,
  type WriteTarget,
  writeTargetOf,
} from "../evaluator/surface/members.ts";
import { classOfMethod, declaredTypeOf, evaluateDeclaredType } from "../evaluator/surface/names.ts";
import {
  isInferred,
  isMemberInferred,
  isUnannotated,
  mayHaveAttribute,
  mayTakeAttribute,
  onlyPossible,
} from "../evaluator/surface/provenance.ts";
import { isAssignable } from "../evaluator/surface/relations.ts";
import type * as ast from "../syntax/ast.ts";
import { NONE, UNKNOWN } from "../types/constructors.ts";
import type { Definition } from "../types/definition.ts";
import type { Type } from "../types/type.ts";
import { everyMember, membersOf } from "../types/union.ts";

type MemberTarget = WriteTarget & { kind: "member" };

interface Write {
  readonly declaration: Declaration;
  readonly node: ast.Attribute;
  readonly type: Type;
  readonly value: ast.Expression | undefined;
}

export function checkAttributeWrite(
  ctx: Context,
  declaration: Declaration,
  node: ast.Attribute,
  receiver: Type,
  type: Type,
  value: ast.Expression | undefined,
): void {
  const { program } = ctx;
  const name = node.name.text;
  if (name === "") return;
  const write = { declaration, node, type, value };
  const lacking: Type[] = [];
  for (const part of membersOf(receiver)) {
    const target = writeTargetOf(program, part, name);
    switch (target.kind) {
      case "missing":
        lacking.push(part);
        break;
      case "hook": {
        const args = [positional(strLiteral(program, name)), positional(type, value)];
        reportProblems(ctx, callType(program, target.method, args).problems, node);
        break;
      }
      case "module":
        checkModuleWrite(ctx, write, target.symbol);
        break;
      case "member":
        if (part.kind === "class") checkClassAccess(ctx, node, part, target.member);
        checkMemberWrite(ctx, write, target);
        break;
    }
  }
  if (lacking.length > 0)
    reportMissingAttribute(onlyPossible(ctx, mayTakeAttribute(ctx, node, receiver, lacking)), node, receiver, lacking);
}

function checkValue(ctx: Context, { declaration, node, type, value }: Write, declared: Type): void {
  const wanted = applyConstraints(ctx, declared);
  if (declaration.annotationIsComment && type === NONE) return;
  if (isAssignable(ctx.program, type, wanted)) return;
  if (node.name.text === "__class__" && type.kind === "class" && isInferred(ctx, node.value)) return;
  // With a union as the receiver, the value was inferred for only one of its members.
  if (value && isAssignable(ctx.program, infer(silent(ctx), value, wanted), wanted)) return;
  const mismatch = mismatchOf(ctx, type, wanted, value, node);
  if (!mismatch) return;
  const reason = type === NONE && declaration.annotation ? optionalAdvice(ctx, wanted) : mismatch.reason;
  const message = `Attribute "${node.name.text}" must be ${mismatch.expected}, but is given ${mismatch.came}`;
  report(mismatch.ctx, "assignment-type", value ?? node, message + reason);
}

function checkModuleWrite(ctx: Context, write: Write, symbol: Definition): void {
  const declared = symbol.kind === "symbol" ? declaredTypeOf(ctx.program, symbol) : undefined;
  if (declared && declared.qualifiers & Qualifier.Final)
    report(ctx, "read-only", write.node.name, `"${symbol.name}" is Final, and cannot be assigned again`);
  else if (declared?.type) checkValue(ctx, write, declared.type);
}

function checkMemberWrite(ctx: Context, write: Write, target: MemberTarget): void {
  const { member } = target;
  const { declaration, node } = write;
  const isOwn = ctx.unit.receiverAttributes.get(member.name)?.includes(declaration) === true;
  const refusal = readOnlyRefusal(ctx, target, isOwn, declaration);
  if (refusal) {
    report(ctx, "read-only", node.name, refusal);
    return;
  }
  const misplacement = target.isOnClass ? undefined : instanceRefusal(ctx.program, target);
  if (misplacement) {
    report(ctx, "invalid-attribute-access", node.name, misplacement);
    return;
  }
  if (isOwn && !(member.traits & Trait.InBody) && classDetailsOf(ctx.program, member.owner).isProtocol) {
    const message = `"${member.name}" must be declared in the body of protocol "${member.owner.name}"`;
    report(ctx, "invalid-protocol", node.name, message);
  }
  const annotated = evaluateDeclaredType(silent(ctx), declaration).type;
  // An attribute's type is inferred from its plain assignments, and a tuple's first length is no promise.
  const mayDefine = declaration.source.kind !== "augmented" || everyMember(write.type, (part) => part.kind === "tuple");
  const isDefining = isOwn && mayDefine && isDefinedByAssignments(ctx.program, member);
  if (annotated) checkValue(ctx, write, annotated);
  else if (!isDefining) checkStore(ctx, write, target);
}

/** Checks the value against the setter, the descriptor or the variable that receives it. */
function checkStore(ctx: Context, write: Write, target: MemberTarget): void {
  const { program } = ctx;
  const { member, isOnClass } = target;
  const stored = storedTypeOf(program, target);
  // An attribute that is only ever None in its class is there for others to fill in.
  if (stored === NONE && !(member.traits & Trait.Declared)) return;
  if (!isOnClass && member.traits & Trait.InBody) {
    if (stored.kind === "instance" && checkDescriptorWrite(ctx, write, target, stored)) return;
    if (stored.kind === "property") {
      const { name } = write.node;
      if (stored.setter) reportIfDeprecated(ctx, name, signaturesOf(stored.setter)[0]?.definition);
      else report(ctx, "read-only", name, `Property "${member.name}" has no setter`);
    }
  }
  // Reading an enum's `_value_` gives what its members hold, which is no limit on what a constructor stores.
  const accepted = member.name === "_value_" ? stored : acceptedTypeOf(program, target);
  if (isAssignable(program, write.type, accepted)) return;
  checkValue(onlyPossible(ctx, !promisesType(ctx, member, stored, write.type)), write, accepted);
}

/** Whether a member's type limits what may be assigned to it, and does not just tell what has been. */
function promisesType({ program, owner }: Context, member: Member, stored: Type, given: Type): boolean {
  if (stored.kind === "function" && stored.definition && isUnannotated(program, stored.definition))
    return !isUnannotated(program, owner) || (given === NONE && owner.kind !== "function");
  if (member.traits & Trait.Declared || member.owner.isInStub) return true;
  if (stored.kind === "instance" && findMember(program, stored.cls, "__set__")) return true;
  return !isMemberInferred(program, member) && !(member.traits & Trait.InBody && isUnannotated(program, owner));
}

/** Returns whether the descriptor's `__set__` has settled the matter. */
function checkDescriptorWrite(ctx: Context, write: Write, target: MemberTarget, descriptor: Type): boolean {
  const { program } = ctx;
  const { node, type, value } = write;
  const set = (given: Type): CallResult | undefined =>
    callSpecial(program, descriptor, "__set__", [positional(target.self), positional(given, value)]);
  const result = set(type);
  if (result?.problems.length === 0) {
    reportIfDeprecated(ctx, node.name, result.signature?.definition);
    return true;
  }
  // What fails for any value is the descriptor's fault.
  const fault = result
    ? set(UNKNOWN)?.problems[0]?.message()
    : accessMember(program, target.self, node.name.text)?.fault?.message;
  if (!fault) return false;
  const message = `Cannot assign "${node.name.text}" on ${quote(program, target.self)}\n${fault}`;
  report(ctx, "invalid-self", node.name, message);
  return true;
}

function readOnlyRefusal(
  ctx: Context,
  { member, isOnClass, nominal }: MemberTarget,
  isOwn: boolean,
  declaration?: Declaration,
): string | undefined {
  const { traits, name, owner } = member;
  if (traits & Trait.EnumMember) return `"${name}" is a member of an enum, and cannot be assigned`;
  if (traits & Trait.Final && !(isOwn && initializesFinal(ctx, member, declaration)))
    return `"${name}" is Final, and cannot be assigned again`;
  if (isOnClass || !isFrozen(ctx.program, nominal.cls, member)) return undefined;
  if (dataclassOptionsOf(ctx.program, nominal.cls)?.frozen === false && !(traits & Trait.ReadOnly))
    return `"${name}" cannot be changed: the field is frozen`;
  const reason = classDetailsOf(ctx.program, owner).isNamedTuple ? "a named tuple" : "frozen";
  return `"${name}" cannot be changed: "${nominal.cls.name}" is ${reason}`;
}

/** The class's own initializer gives a Final attribute its value, unless the class body already has. */
function initializesFinal(
  { program, owner: method }: Context,
  { traits, owner }: Member,
  declaration: Declaration | undefined,
): boolean {
  if (classOfMethod(method) !== owner || (method.name !== "__init__" && method.name !== "__post_init__")) return false;
  if (declaration?.annotation) return true;
  if (!(traits & Trait.InBody)) return false;
  // In a dataclass, the value in the body is only a default.
  return !(traits & Trait.ClassValue) || dataclassOptionsOf(program, owner) !== undefined;
}

function isFrozen(program: Program, cls: Definition, { name, traits }: Member): boolean {
  const options = dataclassOptionsOf(program, cls);
  if (!options?.dialect) return (traits & Trait.ReadOnly) !== 0;
  // A dialect freezes all that it counts as a field, inherited and unannotated ones too, and nothing else.
  return dataclassFieldsOf(program, cls).some((field) => field.name === name && (options.frozen || field.isFrozen));
}

/** Why an instance has no place for the attribute. */
function instanceRefusal(program: Program, target: MemberTarget): string | undefined {
  const { name, traits } = target.member;
  if (traits & Trait.ClassVar && !mayBeDataDescriptor(program, target)) {
    return `"${name}" is a class variable, and cannot be assigned through an instance`;
  }
  if (isOutsideSlots(program, target)) return `"${name}" is not in the "__slots__" of "${target.nominal.cls.name}"`;
  return undefined;
}

function mayBeDataDescriptor(program: Program, target: MemberTarget): boolean {
  const stored = storedTypeOf(program, target);
  if (stored.kind === "instance") return findMember(program, stored.cls, "__set__") !== undefined;
  return stored.kind === "property" || (stored.kind === "any" && !(target.member.traits & Trait.Annotated));
}

function isOutsideSlots(program: Program, target: MemberTarget): boolean {
  const { member, nominal } = target;
  const { mro, hasUnknownBase } = classDetailsOf(program, nominal.cls);
  // A mixin with empty slots leaves them to its subclasses.
  if (hasUnknownBase || member.owner.isInStub || !ownSlotsOf(program, nominal.cls)?.length) return false;
  const hasRoom = mro.some((base) => {
    const slots = ownSlotsOf(program, base.cls);
    return !slots || slots.includes(member.name) || slots.includes("__dict__");
  });
  if (hasRoom || findMember(program, nominal.cls, "__setattr__")?.owner.fullName !== "builtins.object") return false;
  const needsNoSlot =
    member.traits & Trait.ClassValue &&
    (member.traits & Trait.Method || member.type?.kind === "any" || mayBeDataDescriptor(program, target));
  return !needsNoSlot;
}

export function checkAttributeDeletion(ctx: Context, node: ast.Attribute): void {
  const { program } = ctx;
  const receiver = infer(ctx, node.value);
  const name = node.name.text;
  if (name === "") return;
  const lacking: Type[] = [];
  for (const part of membersOf(receiver)) {
    const target = writeTargetOf(program, part, name, "__delattr__");
    if (target.kind === "missing") lacking.push(part);
    if (target.kind !== "member" || target.isOnClass) continue;
    const stored = storedTypeOf(program, target);
    if (isFrozen(program, target.nominal.cls, target.member))
      report(ctx, "read-only", node.name, readOnlyRefusal(ctx, target, false) as string);
    else if (stored.kind === "property" && !stored.deleter)
      report(ctx, "read-only", node.name, `Property "${name}" has no deleter`);
  }
  if (lacking.length > 0)
    reportMissingAttribute(onlyPossible(ctx, mayHaveAttribute(ctx, node, receiver)), node, receiver, lacking);
}
