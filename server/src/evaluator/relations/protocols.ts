/** Structural typing. */

import { definePairQuery, defineQuery } from "../../queries/query.ts";
import { isSpecialName } from "../../syntax/name-kinds.ts";
import { overloaded, UNKNOWN, withSignature } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { withoutNames } from "../../types/transform.ts";
import { type ClassObject, Contains, type Instance, type Type } from "../../types/type.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import { asCallable, signaturesOf } from "../calls/callables.ts";
import { classDetailsOf } from "../classes/details.ts";
import { classBehind, nominalOf } from "../classes/hierarchy.ts";
import { unitOf } from "../definitions.ts";
import { quote, quotePair } from "../display.ts";
import { LIMITS } from "../limits.ts";
import { accessMember, selfFor } from "../members/access.ts";
import { bindMethod } from "../members/binding.ts";
import { readThroughInstance } from "../members/descriptors.ts";
import { findMember, memberTypeOf, ownMember, specializeMember } from "../members/lookup.ts";
import { type Access, type Member, Trait } from "../members/model.ts";
import { specialMethod } from "../members/special-methods.ts";
import { acceptedTypeOf, writeTargetOf } from "../members/writes.ts";
import type { Program } from "../program.ts";
import { assuming, type Relation, relate, withoutNotes } from "./assignable.ts";

const NOT_PART_OF_INTERFACE = new Set([
  "__slots__",
  "__class_getitem__",
  "__init__",
  "__new__",
  "__init_subclass__",
  "__subclasshook__",
  "__doc__",
  "__module__",
  "__dict__",
  "__weakref__",
  "__annotations__",
  "__abstractmethods__",
]);

export const protocolMembersOf = defineQuery<Program, Definition, readonly string[]>(
  { name: "protocol-members", seed: [] },
  (program, protocol) => {
    const names = new Set<string>();
    for (const { cls } of classDetailsOf(program, protocol).mro) {
      if (!classDetailsOf(program, cls).isProtocol) continue;
      for (const name of unitOf(program, cls).scope.symbols.keys()) {
        if (!NOT_PART_OF_INTERFACE.has(name) && ownMember(program, cls, name)) names.add(name);
      }
    }
    return [...names];
  },
);

const implementsProtocol = definePairQuery<Program, Instance, Type, boolean>(
  { name: "protocol", seed: true },
  (program, protocol, source) =>
    unlessGrowing(program, source, protocol, () => compareMembers({ program }, source, protocol)),
);

export function relateToProtocol(rel: Relation, source: Type, protocol: Instance): boolean {
  const { program } = rel;
  // A kept match starts afresh, so one that has grown since the first must stay in this query, where it is cut off.
  const [first] = program.underWay.matching;
  const hasGrown = first !== undefined && source.depth + protocol.depth > first.depth;
  const isPlain = !rel.notes && !rel.isAnyOpaque && !((source.contains | protocol.contains) & Contains.SolverVariable);
  if (isPlain && !hasGrown) return implementsProtocol(program, protocol, source);
  const inner = isPlain ? { program } : { ...rel, isInvariant: false };
  return unlessGrowing(program, source, protocol, () =>
    assuming(program, source, protocol, () => compareMembers(inner, source, protocol)),
  );
}

/** A generic protocol whose methods return it with ever larger arguments never comes back to the same pair. */
function unlessGrowing(
  program: Program,
  source: Type,
  { cls: protocol, depth: wanted }: Instance,
  compare: () => boolean,
): boolean {
  const { matching } = program.underWay;
  const cls = nominalOf(program, source)?.cls;
  const depth = source.depth + wanted;
  const smaller = matching.filter((match) => match.cls === cls && match.protocol === protocol && match.depth <= depth);
  if (smaller.length > LIMITS.protocolNesting) return true;
  matching.push({ cls, protocol, depth });
  try {
    return compare();
  } finally {
    matching.pop();
  }
}

function isSpecialMethod({ name, traits }: Member): boolean {
  return (traits & Trait.Method) !== 0 && isSpecialName(name);
}

function providedBy(program: Program, source: Type, wanted: Member): Access | undefined {
  const { name } = wanted;
  const isMethod = isSpecialMethod(wanted) && memberTypeOf(program, wanted).kind !== "property";
  if (!isMethod || source.kind === "module") return accessMember(program, source, name);
  const type = name === "__call__" ? asCallable(program, source) : specialMethod(program, source, name);
  return type && { type };
}

function compareMembers(rel: Relation, source: Type, protocol: Instance): boolean {
  const { program } = rel;
  const pairs: [Member, Access][] = [];
  for (const name of protocolMembersOf(program, protocol.cls)) {
    const wanted = findMember(program, protocol.cls, name);
    if (!wanted) continue;
    const given = providedBy(program, source, wanted);
    if (!given || given.fault) {
      rel.notes?.push(`${quote(program, source)} has no member "${name}"`);
      return false;
    }
    pairs.push([wanted, given]);
  }
  return pairs.every(([wanted, given]) => {
    const fault = memberFault(rel, source, protocol, wanted, given);
    if (fault) rel.notes?.push(`Member "${wanted.name}" ${fault()}`);
    return !fault;
  });
}

/** The rest of a sentence about a member, built only if it is reported. */
type Fault = (() => string) | undefined;

function memberFault(rel: Relation, source: Type, protocol: Instance, wanted: Member, given: Access): Fault {
  const { program } = rel;
  const self = selfFor(source);
  const declared = specializeMember(program, wanted, protocol, self);
  const isMethod = declared.kind === "function" || declared.kind === "overloaded";
  const expected =
    wanted.traits & Trait.Method && isMethod
      ? asInterpreterCalls(program, wanted, bindProtocolMethod(program, wanted, declared, source))
      : readThroughInstance(program, wanted, declared, self).type;
  if (!relate(rel, given.type, expected)) {
    return () => `has type ${quotePair(program, given.type, expected).join(", but must have type ")}`;
  }
  const placement = given.member && placementFault(program, source, wanted, given.member);
  if (placement) return () => placement;

  if (declared.kind === "property" && declared.setter) {
    const setter = { kind: "member", member: wanted, nominal: protocol, self, isOnClass: false } as const;
    return writeFault(rel, source, wanted.name, given, acceptedTypeOf(program, setter));
  }
  const isWritable = isVariable(wanted) && !(wanted.traits & (Trait.Final | Trait.ReadOnly));
  return isWritable && declared.kind !== "property" ? writeFault(rel, source, wanted.name, given, expected) : undefined;
}

/** Python passes the arguments of a special method by position, except those that it only hands on. */
function asInterpreterCalls(program: Program, member: Member, method: Type): Type {
  const namesCount = !isSpecialMethod(member) && program.host.options.strictCallables;
  if (namesCount || member.name === "__call__" || method.kind === "any") return method;
  return overloaded(
    signaturesOf(method).map((each) => withSignature(each, { parameters: withoutNames(each.parameters) })),
  );
}

function isVariable({ traits }: Member): boolean {
  return !(traits & (Trait.Method | Trait.NestedClass));
}

/** Why a value of type `written` cannot be assigned to the member, as the protocol allows. */
function writeFault(rel: Relation, source: Type, name: string, given: Access, written: Type): Fault {
  const { program } = rel;
  const target = writeTargetOf(program, source, name);
  if (target.kind !== "member" && target.kind !== "module") return undefined;
  if (target.kind === "member") {
    const { traits } = target.member;
    const stored = memberTypeOf(program, target.member);
    const isReadOnly = traits & (Trait.Final | Trait.ReadOnly) || (stored.kind === "property" && !stored.setter);
    if (isReadOnly) return () => "must be writable";
    if (traits & Trait.Method && stored.kind !== "property") return undefined;
  }
  const accepted = target.kind === "member" ? acceptedTypeOf(program, target) : widenFreshLiterals(given.type);
  if (relate(withoutNotes(rel), written, accepted)) return undefined;
  return () => `can be assigned to, so it must have exactly the type ${quote(program, written)}`;
}

/** A protocol's method takes the implementation as `self`, whatever its annotation says. */
function bindProtocolMethod(program: Program, wanted: Member, method: Type, source: Type): Type {
  const { type, fault } = readThroughInstance(program, wanted, method, source);
  return fault ? (bindMethod(program, method, UNKNOWN) ?? UNKNOWN) : type;
}

/** Class variables and instance variables do not stand for each other. */
function placementFault(program: Program, source: Type, wanted: Member, given: Member): string | undefined {
  if (source.kind === "class") return classObjectFault(program, source, wanted, given);
  if (!isVariable(wanted)) return undefined;
  if (!(wanted.traits & Trait.ClassVar)) {
    return given.traits & Trait.ClassVar && !wanted.name.startsWith("__") ? "must not be a class variable" : undefined;
  }
  const isPlainValue = (given.traits & (Trait.ClassValue | Trait.Annotated)) === Trait.ClassValue;
  return given.traits & (Trait.ClassVar | Trait.Method) || isPlainValue ? undefined : "must be a class variable";
}

/** When a class object is the implementation, its class variables are its instance variables. */
function classObjectFault(program: Program, source: ClassObject, wanted: Member, given: Member): string | undefined {
  const cls = classBehind(program, source)?.cls;
  const isOfMetaclass = !cls || findMember(program, cls, wanted.name) !== given;
  if (isOfMetaclass) return undefined;
  if (wanted.traits & Trait.ClassVar) return "must be a class variable of the metaclass";
  const isInstanceVariable = (given.traits & (Trait.Annotated | Trait.ClassVar)) === Trait.Annotated;
  const isReadFromClass = given.traits & Trait.ClassValue && wanted.traits & Trait.Method;
  return isInstanceVariable && !isReadFromClass ? "is an instance variable" : undefined;
}
