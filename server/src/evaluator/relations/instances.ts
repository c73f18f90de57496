/** Whether a value is an instance of a class, with type arguments that fit. */

import { NEVER, parameterList } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { isSameType } from "../../types/equality.ts";
import { withoutNames } from "../../types/transform.ts";
import type { ClassObject, Instance, Type } from "../../types/type.ts";
import { upperBoundOf } from "../annotations/type-variables.ts";
import { classDetailsOf } from "../classes/details.ts";
import { asAncestor, derivesFrom, nominalOf } from "../classes/hierarchy.ts";
import { intersectionOf } from "../classes/intersections.ts";
import { typeParametersOf } from "../classes/type-parameters.ts";
import { Use, varianceOf } from "../classes/variance.ts";
import { quotePair } from "../display.ts";
import { isObject } from "../known-types.ts";
import type { Program } from "../program.ts";
import type { Relation } from "./assignable.ts";
import { assuming, isAssignable, relate, withGradualAny, withoutNotes } from "./assignable.ts";
import { relateToProtocol } from "./protocols.ts";
import { relateToTypedDict, typedDictAsMapping } from "./typed-dicts.ts";

/** By the specification, an `int` will do for a `float`, and either for a `complex`. */
const PROMOTIONS: Readonly<Record<string, readonly string[]>> = {
  "builtins.float": ["builtins.int"],
  "builtins.complex": ["builtins.int", "builtins.float"],
};

const BYTES_LIKE = ["builtins.bytearray", "builtins.memoryview"];

export function relateToInstance(rel: Relation, source: Type, target: Instance): boolean {
  const { program } = rel;
  if (isObject(target)) return true;
  const parts = intersectionOf(target)?.parts;
  if (parts) return parts.every((part) => relate(rel, source, part) && !(rel.isAnyOpaque && part.kind === "any"));
  const bound = source.kind === "variable" ? upperBoundOf(program, source) : source;
  if (bound.kind === "union" || bound.kind === "any" || bound.kind === "alias") return relate(rel, bound, target);
  const nominal = nominalOf(program, bound);
  if (!nominal) return false;
  const details = classDetailsOf(program, target.cls);
  if (details.isTypedDict) return relateToTypedDict(rel, bound, target) || mayBeAnything(program, bound);

  const ancestor = asAncestor(program, typedDictAsMapping(program, nominal, target) ?? nominal, target.cls);
  // A base's arguments can be larger than the class's own, so comparing them need not end.
  if (ancestor && ancestor.depth > nominal.depth && target.depth > 1)
    return assuming(program, nominal, target, () => relateArguments(rel, ancestor, target));
  if (ancestor) return relateArguments(rel, ancestor, target);
  if (details.isProtocol) return relateToProtocol(rel, source, target);
  if (PROMOTIONS[target.cls.fullName]?.some((narrower) => derivesFrom(program, nominal.cls, narrower))) return true;
  if (target.cls.fullName === "builtins.bytes" && program.host.options.promoteBytes)
    return BYTES_LIKE.some((name) => derivesFrom(program, nominal.cls, name)) || mayBeAnything(program, nominal);
  if (target.cls.fullName === "types.UnionType" && bound.kind === "form")
    return bound.runtime !== undefined && bound.denoted.kind === "union";
  if (target.cls.fullName === "types.GenericAlias")
    return bound.kind === "class" && bound.form === "exact" && bound.instance.depth > 0;
  if (bound.kind === "function" || bound.kind === "overloaded") return FUNCTION_CLASSES.has(target.cls.fullName);
  if (bound.kind === "class") return details.isMetaclass && hasUnknownMetaclass(program, bound);
  return mayBeAnything(program, nominal);
}

/** A callable's type does not say which of these it is at run time. */
const FUNCTION_CLASSES = new Set([
  "builtins.function",
  "types.FunctionType",
  "types.MethodType",
  "types.BuiltinFunctionType",
]);

/** An instance of a class with an Unknown base may be of any class. */
export function mayBeAnything(program: Program, source: Type): boolean {
  return source.kind === "instance" && classDetailsOf(program, source.cls).hasUnknownBase;
}

function hasUnknownMetaclass(program: Program, { instance }: ClassObject): boolean {
  const cls = nominalOf(program, instance)?.cls;
  return !cls || classDetailsOf(program, cls).hasUnknownBase || classDetailsOf(program, cls).metaclass?.kind === "any";
}

function relateArguments(rel: Relation, source: Instance, target: Instance): boolean {
  if (source === target) return true;
  const { program } = rel;
  const variance = varianceOf(program, target.cls);
  for (let i = 0; i < target.args.length; i++) {
    const wanted = target.args[i] as Type;
    const given = source.args[i] ?? NEVER;
    if (relateArgument(rel, given, wanted, variance[i] || Use.Out)) continue;
    rel.notes?.push(argumentNote(rel, target.cls, i, given, wanted));
    return false;
  }
  return true;
}

function argumentNote(
  { program, solver }: Relation,
  cls: Definition,
  index: number,
  given: Type,
  wanted: Type,
): string {
  const [came, expected] = quotePair(program, given, solver?.solvedSoFar(wanted) ?? wanted);
  const isOnlyInvariance = varianceOf(program, cls)[index] === Use.Both && isAssignable(program, given, wanted);
  if (!isOnlyInvariance) return `Its type argument ${came} does not fit ${expected}`;
  const name = typeParametersOf(program, cls)[index]?.definition.name;
  return `"${cls.name}" is invariant in "${name}", so ${came} must be exactly ${expected}`;
}

export function relateArgument(rel: Relation, source: Type, target: Type, use: Use): boolean {
  if (isSameType(source, target)) return true;
  if (use === Use.Out) return relate(rel, source, target);
  if (use === Use.In) return relate(withGradualAny(rel), target, source);
  if (rel.isAnyOpaque && target.kind === "any") return true;
  // `Job[[int]]` cannot spell the names of parameters, so it does not ask for their absence.
  const lacksNames =
    source.kind === "parameters" && target.kind === "parameters" && target.parameters.every(({ name }) => name === "");
  if (lacksNames && isSameType(parameterList(withoutNames(source.parameters)), target)) return true;
  // One direction of the enclosing comparison is enough for each direction of this one.
  if (rel.isInvariant) return relate(rel, source, target);
  const exact = { ...withoutNotes(rel), isInvariant: true };
  return relate(exact, source, target) && relate(withGradualAny(exact), target, source);
}
