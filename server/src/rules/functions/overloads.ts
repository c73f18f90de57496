/** The form of an overloaded function, and whether its implementation can do what the overloads promise. */
import { expandParameters, signaturesOf } from "../../evaluator/surface/calls.ts";
import { classDetailsOf, derivesFrom, known } from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { type Context, quotePair, report } from "../../evaluator/surface/context.ts";
import {
  decoratedTypeOf,
  functionFactsOf,
  hasReceiver,
  namesakesOf,
  overloadsOf,
  returnTypeOf,
} from "../../evaluator/surface/functions.ts";
import { classOfMethod, functionNodeOf } from "../../evaluator/surface/names.ts";
import { formatNotes, relate, relateParameters, withSolver } from "../../evaluator/surface/relations.ts";
import { UNKNOWN, withSignature } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { eraseVariables } from "../../types/substitution.ts";
import { freeVariables } from "../../types/transform.ts";
import type { FunctionType, Type, TypeVariable } from "../../types/type.ts";
import { mapUnion } from "../../types/union.ts";
import { checkOverlaps } from "./overlaps.ts";

/** Checks a whole series of overloads when `fn` is its last `def`. */
export function checkOverloads(ctx: Context, fn: Definition): void {
  const { program } = ctx;
  const { isOverload } = functionFactsOf(program, fn);
  if (!isOverload && fn.ordinal === 0) return;
  const overloads = overloadsOf(program, fn);
  if (overloads.length === 0 || (isOverload && namesakesOf(program, fn).at(-1) !== fn)) return;
  const implementation = isOverload ? undefined : fn;
  checkCompleteness(ctx, overloads, implementation);
  checkDecorators(ctx, overloads, implementation);
  checkOverlaps(ctx, overloads);
  if (implementation && !fn.isInStub) checkImplementation(ctx, overloads, implementation);
}

function refuse(ctx: Context, fn: Definition, message: string): void {
  report(ctx, "invalid-overload", functionNodeOf(ctx.program, fn).name, message);
}

function checkCompleteness(ctx: Context, overloads: Definition[], implementation: Definition | undefined): void {
  const first = overloads[0] as Definition;
  // Other overloads, or the implementation, may stand in a branch that the target does not take.
  const declarations = ctx.unit.scope.symbols.get(first.name) ?? [];
  if (declarations.some(({ isDead, source }) => isDead || source.kind !== "function")) return;
  if (overloads.length === 1) refuse(ctx, first, `"${first.name}" has only one overload, and needs at least two`);
  else if (!implementation && needsImplementation(ctx.program, overloads)) {
    refuse(ctx, first, `"${first.name}" has overloads, but no implementation without "@overload" after them`);
  }
}

function needsImplementation(program: Program, overloads: readonly Definition[]): boolean {
  const first = overloads[0] as Definition;
  const cls = classOfMethod(first);
  if (first.isInStub || !cls) return !first.isInStub;
  const { isProtocol, metaclass, hasUnknownBase } = classDetailsOf(program, cls);
  const mayBeAbstract =
    hasUnknownBase ||
    (metaclass !== undefined && (metaclass.kind !== "instance" || derivesFrom(program, metaclass.cls, "abc.ABCMeta")));
  return !isProtocol && !(mayBeAbstract && overloads.some((each) => functionFactsOf(program, each).isAbstract));
}

const BINDINGS = { function: "an instance method", static: "a static method", class: "a class method" };

function checkDecorators(ctx: Context, overloads: Definition[], implementation: Definition | undefined): void {
  const { program } = ctx;
  const main = implementation ?? (overloads[0] as Definition);
  const { binding } = functionFactsOf(program, main);
  const odd = overloads.map((each) => functionFactsOf(program, each).binding).find((other) => other !== binding);
  if (odd) refuse(ctx, main, `"${main.name}" is ${BINDINGS[binding]} here, but ${BINDINGS[odd]} in an overload`);

  for (const overload of overloads) {
    const { isFinal, isOverride } = functionFactsOf(program, overload);
    if (overload === main || !(isFinal || isOverride)) continue;
    const place = implementation ? "the implementation" : "the first overload";
    refuse(ctx, overload, `"@${isFinal ? "final" : "override"}" belongs on ${place} of "${main.name}" only`);
  }
}

function checkImplementation(ctx: Context, overloads: readonly Definition[], implementation: Definition): void {
  const { program } = ctx;
  const given = comparableSignature(program, implementation);
  if (!given) return;
  const { binding } = functionFactsOf(program, implementation);
  for (const [i, overload] of overloads.entries()) {
    const wanted = functionFactsOf(program, overload).binding === binding && comparableSignature(program, overload);
    const reason = wanted && inconsistency(program, given, wanted);
    if (!reason) continue;
    const message = `The implementation of "${implementation.name}" does not fit its overload ${i + 1}${reason}`;
    report(ctx, "inconsistent-overload", functionNodeOf(program, implementation).name, message);
    return;
  }
}

/** The signature after decorators, without `self`. */
function comparableSignature(program: Program, fn: Definition): FunctionType | undefined {
  const [signature, other] = signaturesOf(decoratedTypeOf(program, fn));
  if (!signature || other) return undefined;
  const { parameters, returns } = signature;
  const skipsFirst = hasReceiver(program, fn) && !parameters[0]?.kind.endsWith("star");
  return withSignature(signature, {
    parameters: skipsFirst ? parameters.slice(1) : parameters,
    returns: returns.kind === "inferred-return" ? UNKNOWN : returns,
  });
}

/** Why an implementation cannot take an overload's arguments or give its result, as further lines of a message. */
function inconsistency(program: Program, implementation: FunctionType, overload: FunctionType): string | undefined {
  // The overload's own variables stand for any type at all. An annotated `self` may have narrowed those of the class.
  const isOwn = (variable: TypeVariable): boolean =>
    variable.flavor === "type" && overload.typeParameters.includes(variable);
  const wanted = eraseVariables(
    withSignature(overload, { typeParameters: [] }),
    (each) => !isOwn(each),
  ) as FunctionType;
  const free = withSignature(implementation, { typeParameters: [] });
  const generic = eraseVariables(free, ({ flavor }) => flavor !== "type");
  const resultOf = (signature: FunctionType): Type =>
    mapUnion(returnTypeOf(program, signature), (member) => (member.kind === "guard" ? known(program, "bool") : member));
  return withSolver(program, freeVariables([generic]), (solver) => {
    const given = solver.rename(generic) as FunctionType;
    const notes: string[] = [];
    if (!relateParameters({ program, solver, notes }, given.parameters, expandParameters(program, wanted.parameters))) {
      return formatNotes(notes) || "\nIt does not accept the same arguments";
    }
    if (relate({ program, solver }, resultOf(wanted), resultOf(given))) return undefined;
    const [promised, declared] = quotePair(program, resultOf(overload), resultOf(implementation));
    return `\nThe overload returns ${promised}, which is not assignable to ${declared}`;
  });
}
