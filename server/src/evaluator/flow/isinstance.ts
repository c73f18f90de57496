/** Narrowing by class: `isinstance`, `issubclass` and `type(x) is C`. */

import { homogeneousTuple, NEVER, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { substitute } from "../../types/substitution.ts";
import type { Instance, Type, TypeVariable } from "../../types/type.ts";
import { Contains } from "../../types/type.ts";
import { classOf, filterUnion, mapUnion, membersOf, union } from "../../types/union.ts";
import { boundsOf, upperBoundOf } from "../annotations/type-variables.ts";
import { asCallable } from "../calls/callables.ts";
import { classDetailsOf } from "../classes/details.ts";
import { classFactsOf } from "../classes/facts.ts";
import { asAncestor, isFinalClass, isSubclass, nominalOf, tupleOf } from "../classes/hierarchy.ts";
import { intersect } from "../classes/intersections.ts";
import { genericInstance, typeParametersOf } from "../classes/type-parameters.ts";
import { isInstanceOf, isObject, known, knownClass } from "../known-types.ts";
import { slotNamesOf } from "../members/instance-attributes.ts";
import type { Program } from "../program.ts";
import { isAssignable, relate } from "../relations/assignable.ts";
import { withSolver } from "../relations/solver.ts";
import { narrowCallable } from "./callable-and-hasattr.ts";
import type { ClassTest } from "./tested-classes.ts";
import { erased } from "./tested-classes.ts";

/** `float` in an annotation also admits `int`, which a test at run time tells apart. */
function withPromotions(program: Program, type: Type): Type {
  return mapUnion(type, (member) => {
    if (isInstanceOf(member, "builtins.float")) return union([member, known(program, "int")]);
    if (isInstanceOf(member, "builtins.complex"))
      return union([member, known(program, "float"), known(program, "int")]);
    return member;
  });
}

/** The narrowest class of `numbers` that each of these is registered with, which the stubs cannot say. */
const REGISTERED_NUMBERS: ReadonlyMap<string, string> = new Map([
  ["builtins.int", "numbers.Integral"],
  ["builtins.float", "numbers.Real"],
  ["builtins.complex", "numbers.Complex"],
  ["decimal.Decimal", "numbers.Number"],
]);

function registeredNumberOf(program: Program, cls: Definition): string | undefined {
  for (const base of classDetailsOf(program, cls).mro) {
    const registered = REGISTERED_NUMBERS.get(base.cls.fullName);
    if (registered) return registered;
  }
  return undefined;
}

function isNumber(program: Program, type: Type): boolean {
  if (type.kind !== "instance") return false;
  return type.cls.module.name === "numbers" || registeredNumberOf(program, type.cls) !== undefined;
}

export function narrowIsInstance(program: Program, type: Type, tests: readonly ClassTest[], isPositive: boolean): Type {
  const isNumeric = tests.some((test) => isNumber(program, test.type));
  const subject = isNumeric ? withPromotions(program, type) : type;
  if (!isPositive) {
    const rest = withoutInstances(program, subject, tests);
    return rest === subject ? type : rest;
  }
  const related = mapUnion(subject, (member) =>
    union(tests.map((test) => withoutAccidents(program, subject, member, include(program, member, test.type)))),
  );
  if (related.kind !== "never") return related;
  // No member is related to the class, so the value can only be of a class that derives from both.
  return mapUnion(subject, (member) => union(tests.map((test) => commonSubclass(program, member, test.type))));
}

/**
 * In `Mapping[K, V] | Iterable[tuple[K, V]]`, the test for `Mapping` is meant for the first member, though the second
 * could be a mapping with tuples for keys.
 */
function withoutAccidents(program: Program, subject: Type, member: Type, narrowed: Type): Type {
  if (subject.kind !== "union" || narrowed === member || narrowed.kind !== "instance") return narrowed;
  if (member.kind !== "instance" || member.args.length === 0 || narrowed.args.length <= member.args.length)
    return narrowed;
  const isMeant = (other: Type): boolean =>
    other.kind === "instance" &&
    other.args.length === narrowed.args.length &&
    (isSubclass(program, other.cls, narrowed.cls) || isSubclass(program, narrowed.cls, other.cls));
  return subject.members.some(isMeant) ? NEVER : narrowed;
}

function withoutInstances(program: Program, subject: Type, tests: readonly ClassTest[]): Type {
  let rest = subject;
  for (const test of tests) if (test.isExact) rest = mapUnion(rest, (member) => exclude(program, member, test.type));
  return rest;
}

/** The class of the values that pass a test for `cls`. */
function testedClass(program: Program, cls: Type): Instance | undefined {
  return cls.kind === "class" ? known(program, "type") : nominalOf(program, cls);
}

/** Whether every value of `member` passes the test for `cls`. */
export function alwaysPasses(program: Program, member: Type, cls: Type): boolean {
  if (member.kind === "any" || cls.kind === "any") return false;
  if (cls.kind === "function") return asCallable(program, member) !== undefined;
  if (cls.kind === "none" || cls.kind === "variable") return member === cls;
  const wanted = testedClass(program, cls);
  const nominal = nominalOf(program, member);
  if (!wanted || !nominal) return false;
  const { isProtocol } = classDetailsOf(program, wanted.cls);
  const mayBeOfAnyClass = member.kind === "function" && member.binding === "callable";
  if (mayBeOfAnyClass && !isProtocol) return isObject(wanted);
  if (isSubclass(program, nominal.cls, wanted.cls)) return true;
  const registered = wanted.cls.module.name === "numbers" && registeredNumberOf(program, nominal.cls);
  if (registered) return isSubclass(program, knownClass(program, registered), wanted.cls);
  const { isTypedDict, hasUnknownBase } = classDetailsOf(program, nominal.cls);
  if (isTypedDict) return isSubclass(program, known(program, "dict").cls, wanted.cls);
  return isProtocol && !hasUnknownBase && isAssignable(program, member, wanted);
}

/** What is left of `member` when it fails the test for `cls`. */
function exclude(program: Program, member: Type, cls: Type): Type {
  if (member.kind !== "variable") return alwaysPasses(program, member, cls) ? NEVER : member;
  const bound = boundToSplit(program, member);
  const rest = mapUnion(bound, (part) => exclude(program, part, cls));
  // No type says "a T that is None", and such a value is mostly handed on as a T.
  return rest === bound || rest.kind === "none" ? member : mapUnion(rest, (part) => asPartOf(program, member, part));
}

/** Beside `object`, the other members of a bound say nothing. */
function boundToSplit(program: Program, variable: TypeVariable): Type {
  const bound = upperBoundOf(program, variable);
  return membersOf(bound).find(isObject) ?? bound;
}

/** A value of a type variable that is known to be of `type` too. */
export function asPartOf(program: Program, variable: Type, type: Type): Type {
  const part = type.kind === "class" && isObject(type.instance) ? known(program, "type") : type;
  return part.kind === "instance" ? intersect(program, [variable, part]) : part;
}

/** What is left of `member` when it passes the test for `cls`; Never if the two are not related. */
export function include(program: Program, member: Type, cls: Type): Type {
  if (member.kind === "any") return cls.kind === "any" ? member : cls;
  if (cls.kind === "any") return asUnknownSubclass(program, member);
  if (member.kind === "variable") return includeVariable(program, member, cls);
  if (alwaysPasses(program, member, cls)) return member;
  if (cls.kind === "function") return isObject(member) ? cls : NEVER;
  if (member.kind === "instance") return includeInstance(program, member, cls);
  return mayBeInstanceOf(program, member, cls) ? cls : NEVER;
}

/** A value of a class that we cannot see keeps what it had, and may have any other attribute. */
function asUnknownSubclass(program: Program, member: Type): Type {
  if (member.kind !== "instance" || isObject(member)) return UNKNOWN;
  return classDetailsOf(program, member.cls).hasUnknownBase ? member : intersect(program, [member, UNKNOWN]);
}

function includeVariable(program: Program, variable: TypeVariable, cls: Type): Type {
  const bound = boundToSplit(program, variable);
  const narrowed = mapUnion(bound, (part) => include(program, part, cls));
  if (narrowed === bound) return variable;
  if (cls.kind === "variable" || boundsOf(program, variable).constraints.length > 0) return narrowed;
  return mapUnion(narrowed, (part) => asPartOf(program, variable, part));
}

/** For the types that do not say which class their values are of. */
function mayBeInstanceOf(program: Program, member: Type, cls: Type): boolean {
  switch (member.kind) {
    case "function":
    case "overloaded":
      return asCallable(program, cls) !== undefined || nominalOf(program, cls)?.cls.module.name === "types";
    case "class":
      return member.form === "declared" && cls.kind === "instance" && classDetailsOf(program, cls.cls).isMetaclass;
    case "tuple":
      return cls.kind === "instance" && tupleOf(program, cls) !== undefined && isAssignable(program, cls, member);
    default:
      return false;
  }
}

function includeInstance(program: Program, member: Instance, cls: Type): Type {
  const tested = testedClass(program, cls);
  if (!tested) return NEVER;
  const { isProtocol, hasUnknownBase } = classDetailsOf(program, member.cls);
  const isNarrower =
    isSubclass(program, tested.cls, member.cls) || (isProtocol && isAssignable(program, cls, erased(program, member)));
  if (!isNarrower) return hasUnknownBase || classDetailsOf(program, tested.cls).hasUnknownBase ? cls : NEVER;
  if (hasOtherArguments(program, tested, member)) return NEVER;
  // A class without type parameters cannot carry those of the protocol.
  const losesArguments = isProtocol && member.contains & Contains.Variable && tested.args.length === 0;
  if (losesArguments && !tested.cls.isInStub && !isAssignable(program, tested, member))
    return intersect(program, [member, tested]);
  return cls.kind === "instance" || cls.kind === "tuple" ? specializeSubclass(program, tested, member, cls) : cls;
}

/** A `bytearray` is an `Iterable`, but never an `Iterable[str]`. */
function hasOtherArguments(program: Program, subclass: Instance, base: Instance): boolean {
  if (subclass.args.length > 0 || base.args.length === 0 || base.contains & Contains.Variable) return false;
  return !isAssignable(program, subclass, base);
}

/** Carries type arguments down: a `Sequence[int]` that is a `list` is a `list[int]`. */
function specializeSubclass(program: Program, subclass: Instance, base: Instance, written: Type): Type {
  if (subclass.args.length === 0 || base.args.length === 0 || written !== erased(program, written)) return written;
  const generic = genericInstance(program, subclass.cls);
  const solved = withSolver(program, typeParametersOf(program, subclass.cls), (solver) => {
    const renamed = solver.rename(generic);
    return relate({ program, solver }, renamed, base)
      ? substitute(renamed, solver.solution(undefined, false))
      : subclass;
  }) as Instance;
  return written.kind === "tuple" ? homogeneousTuple(solved.args[0] ?? UNKNOWN) : solved;
}

/** The type of a value that is both a `member` and a `cls`, which are not related. */
export function commonSubclass(program: Program, member: Type, cls: Type): Type {
  if (member.kind === "function" || member.kind === "overloaded")
    return cls.kind === "instance" && !isFinalClass(program, cls.cls) ? cls : NEVER;
  if (cls.kind === "function") return narrowCallable(program, member, true);
  if (cls.kind === "variable") return cls;
  const bound = member.kind === "variable" ? upperBoundOf(program, member) : member;
  const other = cls.kind === "class" || cls.kind === "tuple" ? testedClass(program, cls) : cls;
  if (bound.kind !== "instance" || other?.kind !== "instance") return NEVER;
  if (!canShareSubclass(program, bound.cls, other.cls)) return NEVER;
  return intersect(program, member === bound ? [bound, other] : [member, bound, other]);
}

/** The nearest class whose layout every subclass must keep. */
export function disjointBaseOf(program: Program, cls: Definition): Definition | undefined {
  return classDetailsOf(program, cls).mro.find(
    (base) => classFactsOf(program, base.cls).isDisjointBase || (slotNamesOf(program, base.cls)?.length ?? 0) > 0,
  )?.cls;
}

function canShareSubclass(program: Program, a: Definition, b: Definition): boolean {
  if (isFinalClass(program, a) || isFinalClass(program, b)) return false;
  const [first, second] = [disjointBaseOf(program, a), disjointBaseOf(program, b)];
  return !first || !second || isSubclass(program, first, second) || isSubclass(program, second, first);
}

export function narrowIsSubclass(program: Program, type: Type, tests: readonly ClassTest[], isPositive: boolean): Type {
  const instances = mapUnion(type, (member) => (member.kind === "class" ? member.instance : undefined));
  const narrowed = narrowIsInstance(program, instances, tests, isPositive);
  const others = mapUnion(type, (member) => {
    if (member.kind === "class") return narrowed === instances ? member : undefined;
    if (!isPositive) return member;
    return mayBeClass(program, member) ? classOf(union(tests.map((test) => test.type))) : undefined;
  });
  return narrowed === instances ? others : union([classOf(narrowed), others]);
}

function mayBeClass(program: Program, type: Type): boolean {
  if (type.kind === "instance") return isObject(type) || classDetailsOf(program, type.cls).isMetaclass;
  return type.kind === "any" || type.kind === "variable" || type.kind === "function";
}

/** `type(x) is C` */
export function narrowExactClass(program: Program, type: Type, cls: Type, isPositive: boolean): Type {
  const wanted = nominalOf(program, cls)?.cls;
  if (!wanted) return type;
  if (!isPositive) {
    // An instance of a subclass fails the test too.
    if (!isFinalClass(program, wanted)) return type;
    return filterUnion(type, (member) => member.kind === "variable" || nominalOf(program, member)?.cls !== wanted);
  }
  const subject = isNumber(program, cls) ? withPromotions(program, type) : type;
  return mapUnion(subject, (member) =>
    isOfProperSubclass(program, member, wanted) ? NEVER : include(program, member, erased(program, cls)),
  );
}

function isOfProperSubclass(program: Program, type: Type, base: Definition): boolean {
  const nominal = nominalOf(program, type);
  if (!nominal || nominal.cls === base || !asAncestor(program, nominal, base)) return false;
  // Neither of these is a class at run time.
  const { isTypedDict, isNewType } = classDetailsOf(program, nominal.cls);
  return !isTypedDict && !isNewType;
}
