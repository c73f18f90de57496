/** Chooses the type arguments of a new container: those that are expected if its contents fit, or else their own. */

import { definePairQuery } from "../../queries/query.ts";
import { guessed, instance, NEVER, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { freeVariables, mapParts } from "../../types/transform.ts";
import type { Instance, Type, UnionType } from "../../types/type.ts";
import { Contains } from "../../types/type.ts";
import { filterUnion, membersOf, union } from "../../types/union.ts";
import { widenAllLiterals } from "../../types/widening.ts";
import { asAncestor } from "../classes/hierarchy.ts";
import { genericInstance, typeParametersOf } from "../classes/type-parameters.ts";
import type { Context } from "../context.ts";
import { silent, withTrials } from "../context.ts";
import { headerOf } from "../functions/signature.ts";
import { LIMITS } from "../limits.ts";
import type { Program } from "../program.ts";
import { isAssignable, relate } from "../relations/assignable.ts";
import { withSolver } from "../relations/solver.ts";

/** The type arguments that `cls` needs in order to be an `expected`; Unknown for those that do not matter. */
export const argumentsFor = definePairQuery<Program, Instance, Definition, readonly Type[] | undefined>(
  { name: "expected-arguments", seed: undefined },
  (program, expected, cls) => {
    if (expected.cls === cls) return expected.args;
    return withSolver(program, typeParametersOf(program, cls), (solver) => {
      const generic = solver.rename(genericInstance(program, cls));
      if (!relate({ program, solver, ignoresUnknown: true }, generic, expected)) return undefined;
      return solver.variables.map((variable) => solver.solved(variable) ?? UNKNOWN);
    });
  },
);

export function expectationsFor(program: Program, cls: Definition, expected: Type | undefined): (readonly Type[])[] {
  return membersOf(expected ?? UNKNOWN).flatMap((member) => {
    const args = member.kind === "instance" && member.args.length > 0 ? argumentsFor(program, member, cls) : undefined;
    return args ? [args] : [];
  });
}

/** Infers the contents for some expected type arguments: a list of types for each type parameter. */
export type Contents = (ctx: Context, expected: readonly (Type | undefined)[]) => Type[][];

export function inferContainer(
  ctx: Context,
  cls: Definition,
  expected: Type | undefined,
  contents: Contents,
): Instance {
  const { program } = ctx;
  const options = expectationsFor(program, cls, expected);
  const inner = options.length > 1 ? withTrials(ctx) : ctx;
  const isMetBy = (option: readonly Type[]): boolean => allFit(program, contents(silent(inner), option), option);
  const args = (options.length > 1 ? options.find(isMetBy) : undefined) ?? options[0];
  const columns = contents(inner, args ?? []).map((types, i) =>
    !args || args[i] === UNKNOWN ? types.map((type) => withoutImplicitSelf(ctx, type)) : types,
  );
  if (args && allFit(program, columns, args))
    return instance(
      cls,
      columns.map((types, i) => fittedArgument(program, types, args[i] ?? UNKNOWN)),
    );
  // A guess would hide the mismatch from whoever expected something else.
  const mustBeExact = args !== undefined;
  return instance(
    cls,
    columns.map((types) => commonType(program, types, mustBeExact)),
  );
}

/** `[self]` is a list for any instance of the class, unless the method's signature speaks of `Self`. */
export function withoutImplicitSelf({ program, owner }: Context, type: Type): Type {
  if (owner.kind !== "function" || !(type.contains & Contains.Variable)) return type;
  if (type.kind === "tuple") return mapParts(type, (part) => classForSelf(program, owner, part));
  return classForSelf(program, owner, type);
}

function classForSelf(program: Program, method: Definition, type: Type): Type {
  if (type.kind !== "variable" || type.flavor !== "self") return type;
  const { parameters, returns } = headerOf(program, method);
  const spelt = freeVariables([returns ?? UNKNOWN, ...parameters.slice(1).map((parameter) => parameter.type)]);
  return spelt.includes(type) ? type : genericInstance(program, type.definition);
}

/** What an operator makes of lists, sets or dicts is new, so it may have any type that its contents fit. */
export function widenNewContainer(program: Program, type: Type, expected: Type | undefined): Type {
  if (!expected || type.kind !== "instance" || type.args.length === 0 || type.cls.module.name !== "builtins")
    return type;
  if (isAssignable(program, type, expected)) return type;
  const columns = type.args.map((argument) => [argument]);
  const args = expectationsFor(program, type.cls, expected).find((option) => allFit(program, columns, option));
  return args
    ? instance(
        type.cls,
        columns.map((types, i) => fittedArgument(program, types, args[i] ?? UNKNOWN)),
      )
    : type;
}

function allFit(program: Program, columns: readonly Type[][], args: readonly Type[]): boolean {
  return columns.every((types, i) => types.every((type) => isAssignable(program, type, args[i] ?? UNKNOWN)));
}

/** The type argument for contents that fit `wanted`: that type, unless it leaves something for them to say. */
function fittedArgument(program: Program, given: readonly Type[], wanted: Type): Type {
  if (given.length === 0 || !(wanted.contains & Contains.Unknown)) return wanted;
  // Only the type arguments are left open, not the class.
  const types = given.map(
    (type) => (wanted.kind === "instance" && type.kind === "instance" && asAncestor(program, type, wanted.cls)) || type,
  );
  if (wanted.kind === "union" && !wanted.members.includes(UNKNOWN)) return wanted;
  const canWiden = types.every((type) => isAssignable(program, widenAllLiterals(type), wanted));
  return canWiden ? commonType(program, types, false) : union(types);
}

/** Mixed contents are most often a record or a table whose parts the author tells apart, so they are only guessed. */
export function commonType(program: Program, types: readonly Type[], mustBeExact: boolean): Type {
  if (types.length === 0) return UNKNOWN;
  const widened = types.map(widenAllLiterals);
  const all = union(widened);
  // Contents that narrowing has ruled out say no more than none at all.
  if (all === NEVER) return UNKNOWN;
  if (mustBeExact || all.kind !== "union" || widened.includes(all)) return all;
  if (all.members.length > LIMITS.inferredUnionSize) return UNKNOWN;
  return widestOfOneClass(program, all) ?? guessed(filterUnion(all, (member) => member.kind !== "any"));
}

/** `[[1], []]` holds lists of `int`. */
function widestOfOneClass(program: Program, all: UnionType): Type | undefined {
  const [first] = all.members;
  if (first?.kind !== "instance") return undefined;
  if (!all.members.every((member) => member.kind === "instance" && member.cls === first.cls)) return undefined;
  return all.members.find((member) => !(member.contains & Contains.Unknown) && isAssignable(program, all, member));
}
