/** Assignability with a union on either side. */

import { NONE, tuple } from "../../types/constructors.ts";
import type { Type, UnionType } from "../../types/type.ts";
import { Contains } from "../../types/type.ts";
import { classOf, membersOf } from "../../types/union.ts";
import { upperBoundOf } from "../annotations/type-variables.ts";
import { valuesOf } from "../classes/enums.ts";
import { LIMITS } from "../limits.ts";
import type { Relation } from "./assignable.ts";
import { attempt, notAssignable, relate, relateVariable, withoutNotes } from "./assignable.ts";
import type { Solver } from "./solver.ts";

/** From this size on, a set finds a union's members sooner than a search does. */
const LARGE_UNION = 8;

export function relateUnion(rel: Relation, source: UnionType, target: Type): boolean {
  const targets = target.kind === "union" && source.members.length > LARGE_UNION ? new Set(target.members) : undefined;
  for (const member of source.members) {
    if (targets?.has(member) || relate(forMember(rel, member, target), member, target)) continue;
    rel.notes?.push(member === NONE ? 'The part that does not fit is "None"' : notAssignable(rel, member, target));
    return false;
  }
  return true;
}

/** The other direction of an invariant comparison may pair this member differently, so it cannot be relied on. */
function forMember(rel: Relation, member: Type, target: Type): Relation {
  if (!rel.isInvariant || member.depth === 0) return rel;
  return (member.contains | target.contains) & Contains.SolverVariable ? rel : { ...rel, isInvariant: false };
}

export function relateToUnion(rel: Relation, source: Type, target: UnionType): boolean {
  const { program, solver } = rel;
  const { members } = target;
  if (members.includes(source)) return true;
  const isSolving = solver && (target.contains | source.contains) & Contains.SolverVariable;
  const ordered = isSolving
    ? members.toSorted((a, b) => turnOf(solver, a) - turnOf(solver, b) || bySpecificity(a, b))
    : members;
  if (ordered.some((member) => attempt(rel, source, member))) return true;

  // No one member takes the source, but it may itself be a union in disguise.
  if (source.kind === "variable") return relateVariable(rel, source, target);
  const values = members.some((member) => member.kind === "literal") ? valuesOf(program, source) : undefined;
  if (values) return values.every((value) => attempt(rel, value, target));
  if (source.kind === "tuple" && relateTupleOfUnions(rel, source.elements, target)) return true;
  if (source.kind === "class" && source.instance.kind === "variable")
    return relate(withoutNotes(rel), classOf(upperBoundOf(program, source.instance)), target);

  // With one member that could be meant, its reason is the reason.
  const candidates = rel.notes ? members.filter((member) => member.kind !== "none") : [];
  if (candidates.length === 1) relate(rel, source, candidates[0] as Type);
  return false;
}

/** Members without variables are tried first, and a bare variable late, so that `T | None` takes the None away. */
function turnOf(solver: Solver, member: Type): number {
  if (member.kind === "any") return 3;
  if (solver.owns(member)) return 2;
  return member.contains & Contains.SolverVariable ? 1 : 0;
}

/** Of `Callable[..., T]` and `Callable[..., Generator[T]]`, the second says more about a value that fits both. */
function bySpecificity(a: Type, b: Type): number {
  return a.kind === "function" && b.kind === "function" ? b.returns.depth - a.returns.depth : 0;
}

/** `tuple[int | str]` is `tuple[int] | tuple[str]`. */
function relateTupleOfUnions(rel: Relation, elements: readonly Type[], target: UnionType): boolean {
  const index = elements.findIndex((element) => element.kind === "union");
  if (index < 0 || target.members.filter((member) => member.kind === "tuple").length < 2) return false;
  const combinations = elements.reduce((product, element) => product * membersOf(element).length, 1);
  if (combinations > LIMITS.overloadExpansions) return false;
  return membersOf(elements[index] as Type).every((member) =>
    attempt(rel, tuple(elements.with(index, member)), target),
  );
}
