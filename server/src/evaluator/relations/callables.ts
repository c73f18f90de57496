/** Whether one callable can stand for another. */

import {
  anyArgument,
  asArgument,
  callable,
  gradualParameters,
  typeVariable,
  withSignature,
} from "../../types/constructors.ts";
import { substitute } from "../../types/substitution.ts";
import { freeVariables } from "../../types/transform.ts";
import type { FunctionType, OverloadedType, Type, TypeVariable } from "../../types/type.ts";
import { upperBoundOf } from "../annotations/type-variables.ts";
import { asCallable, signaturesOf } from "../calls/callables.ts";
import { quote } from "../display.ts";
import { returnTypeOf } from "../functions/returns.ts";
import { isObject } from "../known-types.ts";
import type { Program } from "../program.ts";
import { assuming, notAssignable, type Relation, relate, withGradualAny, withoutNotes } from "./assignable.ts";
import { relateParameters } from "./parameters.ts";
import { withSolver } from "./solver.ts";

export function relateToCallable(rel: Relation, source: Type, target: FunctionType | OverloadedType): boolean {
  const { program } = rel;
  const given = asOpenConstructor(program, source) ?? asCallable(program, source);
  if (!given) return false;
  const candidates = signaturesOf(given);
  if (candidates.length === 0) return assuming(program, source, target, () => relate(rel, given, target));
  return assuming(program, source, target, () =>
    signaturesOf(target).every((wanted) => someFits(rel, candidates, wanted)),
  );
}

/** A `type[T]` may be any class, so nothing is known of what it takes. */
function asOpenConstructor(program: Program, source: Type): Type | undefined {
  if (source.kind !== "class" || source.instance.kind !== "variable") return undefined;
  return isObject(upperBoundOf(program, source.instance)) ? callable(gradualParameters(), source.instance) : undefined;
}

function someFits(rel: Relation, overloads: readonly FunctionType[], wanted: FunctionType): boolean {
  if (overloads.length === 1) return relateSignatures(rel, overloads[0] as FunctionType, wanted);
  for (const overload of overloads) {
    const fits = (): boolean => relateSignatures(withoutNotes(rel), overload, wanted);
    if (rel.solver ? rel.solver.attempt(fits) : fits()) return true;
  }
  rel.notes?.push(`No overload fits ${quote(rel.program, rel.solver?.solvedSoFar(wanted) ?? wanted)}`);
  return false;
}

function relateSignatures(rel: Relation, source: FunctionType, target: FunctionType): boolean {
  const { program } = rel;
  const generic = withOpenSelf(program, source, target);
  const given = generic.typeParameters.length > 0 ? instantiateFor(rel, generic, target) : generic;
  if (!relateParameters(withGradualAny(rel), given.parameters, target.parameters)) return false;
  const wanted = returnTypeOf(program, target);
  if (wanted.kind === "any") return true;
  const returned = returnTypeOf(program, given);
  if (relate(rel, returned, wanted)) return true;
  rel.notes?.push(`Its return type ${notAssignable(rel, returned, wanted)}`);
  return false;
}

/**
 * Chooses a generic function's type arguments for the use that `target` makes of it. Those that the use leaves open
 * stay variables if an outer call is being solved, so that its result can be generic in them.
 */
function instantiateFor(rel: Relation, source: FunctionType, target: FunctionType): FunctionType {
  const { program, solver: outer } = rel;
  const hinted = (outer ? outer.hint(target) : target) as FunctionType;
  const isOpen =
    outer !== undefined && freeVariables([target]).some((variable) => outer.owns(variable) && !outer.solved(variable));
  return withSolver(program, source.typeParameters, (solver) => {
    const renamed = solver.rename(withSignature(source, { typeParameters: [] })) as FunctionType;
    const inner: Relation = { program, solver, ignoresUnknown: true };
    relateParameters(inner, renamed.parameters, hinted.parameters);
    solver.attempt(() => relate(inner, returnTypeOf(program, renamed), returnTypeOf(program, hinted)));
    const leaveOpen = (variable: TypeVariable): Type => {
      if (!isOpen || variable.flavor === "self") return anyArgument(variable);
      const escaped = typeVariable(variable.definition, variable.flavor, -1);
      outer.escaped.push(escaped);
      return asArgument(escaped);
    };
    const solved = substitute(renamed, solver.solution(leaveOpen, false));
    return solver.withoutOwnVariables(solved) as FunctionType;
  });
}

/** Inside its class's body, a method is a plain function that takes any instance of the class. */
function withOpenSelf(program: Program, source: FunctionType, target: FunctionType): FunctionType {
  const receiver = source.parameters[0]?.type;
  const passed = target.parameters[0]?.type;
  const isUnbound =
    source.binding === "function" && receiver?.kind === "variable" && receiver.definition === source.definition?.parent;
  if (!isUnbound || source.typeParameters.includes(receiver)) return source;
  if (passed?.kind === "instance")
    return withSignature(source, { typeParameters: [receiver, ...source.typeParameters] });
  // One that names its class elsewhere, and `Self` nowhere, means the class by `self` too.
  const others = [source.returns, ...source.parameters.slice(1).map(({ type }) => type)];
  const namesClass = others.some((type) => type.kind === "instance" && type.cls === receiver.definition);
  if (passed?.kind !== "variable" || !namesClass || freeVariables(others).includes(receiver)) return source;
  return substitute(source, new Map([[receiver, upperBoundOf(program, receiver)]])) as FunctionType;
}
