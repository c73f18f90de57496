/** Which class in a hierarchy has a member, what kind of member it is, and its type as that class declares it. */

import { definePairQuery, defineQuery } from "../../queries/query.ts";
import { classObject, selfType, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { eraseVariables, substitute } from "../../types/substitution.ts";
import { Contains, type Instance, type Type } from "../../types/type.ts";
import { filterUnion, someMember, union } from "../../types/union.ts";
import { withoutUnset } from "../../types/unset.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import { type Annotated, NOT_ANNOTATED, Qualifier } from "../annotations/annotated.ts";
import { dataclassOptionsOf } from "../classes/dataclasses.ts";
import { classDetailsOf } from "../classes/details.ts";
import { enumMemberNamed, enumMembersOf } from "../classes/enums.ts";
import { asAncestor } from "../classes/hierarchy.ts";
import { Intersection } from "../classes/intersections.ts";
import { namedTupleFieldsOf } from "../classes/named-tuples.ts";
import { synthesizedMember } from "../classes/synthesized.ts";
import { genericInstance, substitutionFor } from "../classes/type-parameters.ts";
import { unitOf } from "../definitions.ts";
import { variablesInScope } from "../functions/signature.ts";
import { boundedType, defineInference } from "../inference.ts";
import type { Library } from "../library.ts";
import { askLibraries, librariesOf, managedMemberOf, supplementaryClass } from "../library-dispatch.ts";
import { declaredTypeOf } from "../names/declared-types.ts";
import { typeOfDefinition, unsilencedTypes } from "../names/symbol-types.ts";
import { declarationsOf, ownSymbol, symbolFor } from "../names/symbols.ts";
import type { Program } from "../program.ts";
import { isAssignable } from "../relations/assignable.ts";
import {
  assignedAttributeNames,
  attributeAnnotation,
  attributeAssignments,
  isOnClass,
  possibleSlotNamesOf,
} from "./instance-attributes.ts";
import { type Member, Trait } from "./model.ts";

/** Most look-ups pass through classes that lack the name, and cost those no result of their own. */
export function ownMember(program: Program, owner: Definition, name: string): Member | undefined {
  return writtenNamesOf(program, owner)?.has(name) === false ? undefined : possibleMember(program, owner, name);
}

/** All that a class may define, unless it has members that its code does not spell. */
const writtenNamesOf = defineQuery<Program, Definition, ReadonlySet<string> | undefined>(
  { name: "written-names", seed: undefined },
  (program, cls) => {
    if (cls.kind !== "class") return undefined;
    const { isEnum, isNamedTuple, isTypedDict, isNewType } = classDetailsOf(program, cls);
    const makesMembers = (library: Library): boolean =>
      (library.managedMember ?? library.madeMember ?? library.supplements) !== undefined;
    if (isEnum || isNamedTuple || isTypedDict || isNewType || dataclassOptionsOf(program, cls)) return undefined;
    const mayGetMore = cls.file.origin !== "stdlib" && librariesOf(program, cls).some(makesMembers);
    return mayGetMore ? undefined : ownMemberNames(program, cls);
  },
);

const possibleMember = definePairQuery<Program, Definition, string, Member | undefined>(
  { name: "own-member", seed: undefined },
  (program, owner, name) => {
    const details = classDetailsOf(program, owner);
    const enumMember = details.isEnum ? enumMemberNamed(program, owner, name) : undefined;
    if (enumMember)
      return {
        owner,
        name,
        traits: Trait.EnumMember | Trait.ClassValue | Trait.InBody | Trait.Final,
        type: enumMember,
      };
    const field = details.isNamedTuple
      ? namedTupleFieldsOf(program, owner)?.find((each) => each.name === name)
      : undefined;
    if (field) return { owner, name, traits: Trait.Annotated | Trait.InBody | Trait.ReadOnly, type: field.type };

    const managed = managedMemberOf(program, owner, name);
    if (managed)
      return { owner, name, traits: Trait.Managed | Trait.InBody | Trait.ClassValue, type: managed.type, managed };

    const written = owner.kind === "class" && !details.isTypedDict ? writtenMember(program, owner, name) : undefined;
    const type = written ? undefined : synthesizedMember(program, owner, name);
    if (!type) return written;
    if (owner instanceof Intersection)
      return { owner, name, traits: Trait.Annotated | Trait.ClassValue | Trait.InBody, type };
    const kind =
      type.kind === "function" || type.kind === "overloaded" ? Trait.Method : Trait.Annotated | Trait.ClassVar;
    return { owner, name, traits: kind | Trait.ClassValue | Trait.InBody, type };
  },
);

function writtenMember(program: Program, owner: Definition, name: string): Member | undefined {
  const symbol = ownSymbol(program, owner, name);
  let traits = symbol ? traitsInBody(program, symbol) : Trait.None;
  let annotated: Annotated = symbol ? declaredTypeOf(program, symbol) : NOT_ANNOTATED;
  if (annotated.qualifiers & Qualifier.TypeAlias)
    return { owner, name, traits: traits | Trait.NestedClass, type: undefined };

  if (!annotated.type && !(traits & Trait.Declared)) {
    const assignments = attributeAssignments(program, owner, name);
    if (!symbol && assignments.length === 0 && !possibleSlotNamesOf(program, owner).includes(name)) return undefined;
    if (assignments.some((assignment) => isOnClass(program, assignment))) traits |= Trait.ClassValue;
    if (annotated.qualifiers === Qualifier.None) annotated = attributeAnnotation(program, assignments);
  }
  const { qualifiers } = annotated;
  const type =
    annotated.type ??
    (traits & Trait.Declared
      ? undefined
      : askLibraries(program, owner, (library) => library.declaredAttribute?.(program, owner, name)));
  if (type) traits = (traits & ~Trait.Method) | Trait.Annotated;
  if (qualifiers & Qualifier.ClassVar) traits |= Trait.ClassVar;
  // Outside a dataclass, the two together are rejected where they stand.
  if (qualifiers & Qualifier.Final && (!(traits & Trait.ClassVar) || dataclassOptionsOf(program, owner)))
    traits |= Trait.Final;
  if (qualifiers & Qualifier.InitVar) traits |= Trait.InitVar;
  if (type && symbol && !(traits & Trait.ClassVar) && dataclassOptionsOf(program, owner)?.frozen)
    traits |= Trait.ReadOnly;
  return { owner, name, traits, type };
}

/** The last declaration with a value decides whether a name is a method or a class. */
function traitsInBody(program: Program, symbol: Definition): Trait {
  let traits = Trait.InBody;
  for (const { source } of declarationsOf(program, symbol)) {
    if (source.kind !== "annotation-only") traits = (traits & ~(Trait.Method | Trait.NestedClass)) | Trait.ClassValue;
    if (source.kind === "function") traits |= Trait.Method;
    if (source.kind === "class" || source.kind === "type-alias") traits |= Trait.NestedClass;
  }
  return traits;
}

/**
 * The member that a look-up on `cls` finds. An assignment without an annotation does not hide an inherited
 * declaration: it is checked against it.
 */
export const findMember = definePairQuery<Program, Definition, string, Member | undefined>(
  { name: "member", seed: undefined },
  (program, cls, name) => {
    const details = classDetailsOf(program, cls);
    return details.link ? findFarMember(program, cls, name) : findMemberIn(program, details.mro, name);
  },
);

/** What `super().name` finds in a class's own body. */
export function findInherited(program: Program, cls: Definition, name: string): Member | undefined {
  const details = classDetailsOf(program, cls);
  return details.link ? findMember(program, details.link.cls, name) : findMemberIn(program, details.mro.slice(1), name);
}

function findFarMember(program: Program, cls: Definition, name: string): Member | undefined {
  const { names, next } = stretchOf(program, cls);
  // Special methods, and those of a TypedDict, can be made without being listed.
  const mayBeInStretch = names.has(name) || name.startsWith("__") || classDetailsOf(program, cls).isTypedDict;
  if (!mayBeInStretch) return next && findMember(program, next, name);
  const own = ownMember(program, cls, name);
  if (own && own.traits & BINDING) return own;
  const inherited = findInherited(program, cls, name);
  if (!own) return inherited;
  return inherited && inherited.traits & BINDING ? assignedOver(own, inherited) : own;
}

/** The names of a class and of some of its nearest ancestors. */
interface Stretch {
  readonly names: ReadonlySet<string>;
  readonly length: number;
  readonly next: Definition | undefined;
}

/** Two stretches of one length join, so that a search passes any line of ancestors in a logarithmic number of steps. */
const stretchOf: (program: Program, cls: Definition) => Stretch = defineQuery<Program, Definition, Stretch>(
  { name: "stretch", seed: { names: new Set(), length: 0, next: undefined } },
  (program, cls) => {
    const from = (start: Definition | undefined): Stretch | undefined =>
      start && classDetailsOf(program, start).link && stretchOf(program, start);
    const names = ownMemberNames(program, cls);
    const next = classDetailsOf(program, cls).link?.cls;
    const near = from(next);
    const far = from(near?.next);
    if (!near || near.length !== far?.length) return { names, length: 1, next };
    return { names: new Set([...names, ...near.names, ...far.names]), length: 2 * near.length + 1, next: far.next };
  },
);

export function findMemberIn(program: Program, mro: readonly Instance[], name: string): Member | undefined {
  let first: Member | undefined;
  for (const { cls } of mro) {
    const member = ownMember(program, cls, name);
    if (!member) continue;
    if (member.traits & BINDING) return first ? assignedOver(first, member) : member;
    first ??= member;
  }
  return first;
}

/** A member with one of these traits says what the members that override it may be. */
const BINDING = Trait.Declared | Trait.Final;

function assignedOver(assigned: Member, declared: Member): Member {
  if (!(assigned.traits & Trait.InBody)) return declared;
  return governsSubclasses(declared)
    ? { ...declared, traits: declared.traits | Trait.ClassValue, valueIn: assigned.owner }
    : assigned;
}

/** An annotation binds what subclasses assign, unless it is only a placeholder for them to fill. */
function governsSubclasses({ owner, traits, type }: Member): boolean {
  if (!(traits & Trait.Annotated) || owner.fullName === "builtins.object") return false;
  return type?.kind !== "any" && type?.kind !== "none";
}

/** In terms of the type parameters and `Self` of the class that owns it. */
export function memberTypeOf(program: Program, { owner, name, traits, type }: Member): Type {
  if (type) return type;
  const symbol = symbolFor(owner, name);
  return traits & (Trait.Method | Trait.NestedClass)
    ? typeOfDefinition(program, symbol)
    : inferredMemberType(program, symbol);
}

const inferredMemberType = defineInference("member-type", (program, symbol) => {
  const owner = symbol.parent as Definition;
  const traits = ownMember(program, owner, symbol.name)?.traits ?? Trait.None;
  const hasValue =
    ownSymbol(program, owner, symbol.name) &&
    declarationsOf(program, symbol).some(({ source }) => source.kind !== "annotation-only");
  const inMethods = attributeAssignments(program, owner, symbol.name);
  const definitions = [
    ...(hasValue ? [symbol] : []),
    ...(hasValue && inMethods.length > 0 && holdsDataDescriptor(program, symbol) ? [] : inMethods),
  ];
  if (definitions.length === 0) return UNKNOWN;
  const assigned = withoutUnset(union(unsilencedTypes(program, definitions)));
  const type = eraseVariables(
    boundedType(assigned),
    (variable) => !variablesInScope(program, owner).includes(variable),
  );
  const isConstant = traits & Trait.Final || symbol.name === "__match_args__" || symbol.name === "__slots__";
  const inferred = isConstant ? type : widenFreshLiterals(type);
  return (
    askLibraries(program, owner, (library) => library.inferredAttribute?.(program, owner, symbol.name, inferred)) ??
    inferred
  );
});

/** Whether the class body gives the name a descriptor that both takes assignments and answers reads. */
function holdsDataDescriptor(program: Program, symbol: Definition): boolean {
  const held = typeOfDefinition(program, symbol);
  if (held.kind === "property") return true;
  return held.kind === "instance" && ["__get__", "__set__"].every((name) => findMember(program, held.cls, name));
}

/** Whether assigning to the member in a method is one of the things that its type is inferred from. */
export function isDefinedByAssignments(program: Program, { owner, name, traits }: Member): boolean {
  if (traits & Trait.Declared) return false;
  return !(traits & Trait.InBody && holdsDataDescriptor(program, symbolFor(owner, name)));
}

/** A member's type as seen on `type`, with `Self` standing for `self`. Nothing is bound yet. */
export function specializeMember(program: Program, member: Member, type: Instance, self: Type): Type {
  const declared = memberTypeOf(program, member);
  const view = asAncestor(program, type, member.owner) ?? type;
  return substitute(declared, new Map(substitutionFor(program, view)).set(selfType(member.owner), self));
}

/** What reading a member gives: its type, or the more special class of the value that a subclass gives it. */
export function typeToRead(program: Program, member: Member, type: Instance, self: Type): Type {
  const declared = specializeMember(program, member, type, self);
  const { owner, name, valueIn } = member;
  if (!valueIn || [owner, valueIn].some((cls) => attributeAssignments(program, cls, name).length > 0)) return declared;
  const value = widenFreshLiterals(typeOfDefinition(program, symbolFor(valueIn, name)));
  const made = value.kind === "class" ? value.instance : value;
  if (made.kind !== "instance" || made.cls.file.origin === "stdlib" || made.contains & Contains.Unknown) {
    const isFilledIn = declared.kind === "union" && !someMember(value, ({ kind }) => kind === "none" || kind === "any");
    return isFilledIn ? filterUnion(declared, ({ kind }) => kind !== "none") : declared;
  }
  if (value.kind === "instance" && findMember(program, made.cls, "__get__")) return declared;
  const narrower = value.kind === "class" ? classObject(made) : value;
  return isAssignable(program, narrower, declared) && !isAssignable(program, declared, narrower) ? narrower : declared;
}

/** The type that a base class declares for a variable, which an assignment in the body of `cls` should have. */
export function inheritedDeclaredType(program: Program, cls: Definition, name: string): Type | undefined {
  const member = classDetailsOf(program, cls).isEnum ? undefined : findInherited(program, cls, name);
  const isDeclared = member && member.traits & Trait.Annotated && member.owner.fullName !== "builtins.object";
  return isDeclared ? specializeMember(program, member, genericInstance(program, cls), selfType(cls)) : undefined;
}

/** The names that a class's own body and methods may define. `ownMember` has the last word on each. */
export function ownMemberNames(program: Program, cls: Definition): Set<string> {
  const { isNamedTuple } = classDetailsOf(program, cls);
  const fields = isNamedTuple ? (namedTupleFieldsOf(program, cls) ?? []).map((field) => field.name) : [];
  const made = librariesOf(program, cls).flatMap((library) => [...(library.madeMemberNames?.(program, cls) ?? [])]);
  const twin = supplementaryClass(program, cls);
  if (cls.kind !== "class")
    return new Set([...fields, ...made, ...enumMembersOf(program, cls).map((member) => member.value as string)]);
  return new Set([
    ...fields,
    ...unitOf(program, cls).scope.symbols.keys(),
    ...assignedAttributeNames(program, cls),
    ...possibleSlotNamesOf(program, cls),
    ...made,
    ...(twin ? ownMemberNames(program, twin) : []),
  ]);
}
