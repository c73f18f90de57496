/** Whether a value of one type may stand where another is expected. */

import { isSameType } from "../../types/equality.ts";
import type { Instance, LiteralType, Type, TypeVariable } from "../../types/type.ts";
import { union } from "../../types/union.ts";
import { unfold } from "../annotations/aliases.ts";
import { boundsOf } from "../annotations/type-variables.ts";
import { enumMembersOf } from "../classes/enums.ts";
import { isFinalClass, isSubclass, nominalOf, tupleOf } from "../classes/hierarchy.ts";
import { intersectionOf } from "../classes/intersections.ts";
import { genericInstance } from "../classes/type-parameters.ts";
import { Use } from "../classes/variance.ts";
import { quotePair } from "../display.ts";
import { resolveReturn } from "../functions/returns.ts";
import { isObject, stringValueOf } from "../known-types.ts";
import { LIMITS } from "../limits.ts";
import type { Program, UnderWay } from "../program.ts";
import { relateToCallable } from "./callables.ts";
import { relateToClass } from "./class-objects.ts";
import { mayBeAnything, relateArgument, relateToInstance } from "./instances.ts";
import { relateParameters } from "./parameters.ts";
import type { Solver } from "./solver.ts";
import { relateTuples } from "./tuples.ts";
import { relateToUnion, relateUnion } from "./unions.ts";

export interface Relation {
  readonly program: Program;
  /** Its variables get bounds instead of being compared. */
  readonly solver?: Solver | undefined;
  /** Collects why the answer is no, innermost cause first. Absent unless an error is being reported. */
  readonly notes?: string[] | undefined;
  /** Inside an invariant type argument. */
  readonly isInvariant?: boolean | undefined;
  /** Unknown stands for what is not solved yet, and so tells the solver nothing. */
  readonly ignoresUnknown?: boolean | undefined;
  /** `Any` in the source counts as some type that is not known to fit. */
  readonly isAnyOpaque?: boolean | undefined;
}

export function isAssignable(program: Program, source: Type, target: Type): boolean {
  return source === target || relate({ program }, source, target);
}

/** Assignable whatever type each `Any` in `source` stands for. */
export function isSubtype(program: Program, source: Type, target: Type): boolean {
  return source === target || relate({ program, isAnyOpaque: true }, source, target);
}

/** Lines for the end of a message, each starting with a line break, that say which part does not fit. */
export function explain(program: Program, source: Type, target: Type): string {
  const notes: string[] = [];
  relate({ program, notes }, source, target);
  return formatNotes(notes);
}

const MAX_NOTES = 4;

export function formatNotes(notes: readonly string[]): string {
  return [...new Set(notes)]
    .reverse()
    .slice(0, MAX_NOTES)
    .map((note) => `\n${note}`)
    .join("");
}

/** A note that one part of a type does not fit. */
export function notAssignable({ program, solver }: Relation, source: Type, target: Type): string {
  const [came, expected] = quotePair(program, source, solver?.solvedSoFar(target) ?? target);
  return `${came} is not assignable to ${expected}`;
}

/** For where source and target change places: only the `Any` of the original source is opaque. */
export function withGradualAny(rel: Relation): Relation {
  return rel.isAnyOpaque ? { ...rel, isAnyOpaque: false } : rel;
}

export function withoutNotes(rel: Relation): Relation {
  return rel.notes ? { ...rel, notes: undefined } : rel;
}

/** Tries one of several ways for a relation to hold, leaving no trace if it does not. */
export function attempt(rel: Relation, source: Type, target: Type): boolean {
  const quiet = withoutNotes(rel);
  return rel.solver ? rel.solver.attempt(() => relate(quiet, source, target)) : relate(quiet, source, target);
}

/** Assumes that the relation holds while `decide` runs, which is what lets recursive types be compared. */
export function assuming(program: Program, source: Type, target: Type, decide: () => boolean): boolean {
  const { assumed } = program.underWay;
  if (
    assumed.length >= LIMITS.relationDepth ||
    assumed.some((pair) => pair.source === source && pair.target === target) ||
    keepsGrowing(assumed, source, target)
  )
    return true;
  assumed.push({ source, target });
  try {
    return decide();
  } finally {
    assumed.pop();
  }
}

/** Generics that expand to ever larger arguments never come back to the same pair. */
function keepsGrowing(assumed: UnderWay["assumed"], source: Type, target: Type): boolean {
  if (assumed.length < LIMITS.growingRelations) return false;
  const headOf = (type: Type): object => {
    if (type.kind === "alias") return type.definition;
    return type.kind === "instance" ? type.cls : type;
  };
  const grewFrom = (now: Type, before: Type): boolean => headOf(now) === headOf(before) && now.depth >= before.depth;
  const smaller = assumed.filter((pair) => grewFrom(source, pair.source) && grewFrom(target, pair.target));
  return smaller.length >= LIMITS.growingRelations;
}

export function relate(rel: Relation, source: Type, target: Type): boolean {
  if (source === target) return true;
  const { program, solver } = rel;
  if (source.kind === "inferred-return") return relate(rel, resolveReturn(program, source), target);
  if (target.kind === "inferred-return") return relate(rel, source, resolveReturn(program, target));
  if (rel.ignoresUnknown && source.kind === "any" && source.isUnknown) return true;
  if (solver?.owns(target)) return solver.addLower(rel, target, source);
  if (solver?.owns(source)) return solver.addUpper(rel, source, target);
  if (target.kind === "any") return !(rel.isAnyOpaque && rel.isInvariant) || source.kind === "any";
  if (source.kind === "never") return true;
  if (source.kind === "any") {
    solver?.absorb(target, source);
    return !rel.isAnyOpaque || isObject(target);
  }
  if (source.kind === "alias" || target.kind === "alias") {
    return assuming(program, source, target, () => relate(rel, unfold(program, source), unfold(program, target)));
  }
  if (source.kind === "union") return relateUnion(rel, source, target);
  if (target.kind === "union") return relateToUnion(rel, source, target);
  if (intersectionOf(source)?.parts.includes(target)) return true;
  if (source.kind === "variable" && target.kind !== "instance") return relateVariable(rel, source, target);

  switch (target.kind) {
    case "instance":
      return relateToInstance(rel, source, target);
    case "none":
      return source.kind === "instance" && source.cls.fullName === "types.NoneType";
    case "literal":
      if (source.kind !== "instance") return isSameType(source, target);
      return isOnlyMemberOf(program, target, source) || mayBeAnything(program, source);
    case "literal-string":
      return source.kind === "literal-string" || stringValueOf(source) !== undefined;
    case "tuple": {
      const sourceTuple = tupleOf(
        program,
        source.kind === "param-spec-part" ? (nominalOf(program, source) ?? source) : source,
      );
      return sourceTuple ? relateTuples(rel, sourceTuple, target) : mayBeAnything(program, source);
    }
    case "variable":
      // A class that can have no subclass is its own `Self`.
      if (target.flavor !== "self" || target.generation !== 0 || !isFinalClass(program, target.definition))
        return false;
      return relate(rel, source, genericInstance(program, target.definition));
    case "class":
      return relateToClass(rel, source, target);
    case "function":
    case "overloaded":
      return relateToCallable(rel, source, target);
    case "parameters":
      // A parameter list is an argument where the parameters of a callable are, so the direction turns.
      return source.kind === "parameters" && relateParameters(rel, target.parameters, source.parameters);
    case "property":
      return source.kind === "property" || relate(rel, source, target.base);
    case "guard":
      if (source.kind !== "guard" || source.form !== target.form) return false;
      return relateArgument(rel, source.narrowed, target.narrowed, target.form === "TypeIs" ? Use.Both : Use.Out);
    case "form": {
      const denoted = typeSpeltBy(source);
      return denoted !== undefined && relate(rel, denoted, target.denoted);
    }
    default:
      return false;
  }
}

/** An enum with one member is the same type as that member. */
function isOnlyMemberOf(program: Program, member: LiteralType, cls: Instance): boolean {
  return cls === member.base && member.valueCount === 1 && enumMembersOf(program, cls.cls).length === 1;
}

function typeSpeltBy(value: Type): Type | undefined {
  if (value.kind === "form") return value.denoted;
  if (value.kind === "class") return value.instance;
  return value.kind === "none" ? value : undefined;
}

export function relateVariable(rel: Relation, source: TypeVariable, target: Type): boolean {
  if (target.kind === "variable") {
    const isSelfOfSubclass = source.flavor === "self" && target.flavor === "self";
    return isSelfOfSubclass && isSubclass(rel.program, source.definition, target.definition);
  }
  const { bound, constraints } = boundsOf(rel.program, source);
  return (bound !== undefined || constraints.length > 0) && relate(rel, bound ?? union(constraints), target);
}
