/** How a class's bases use its type parameters. */

import {
  declaredVarianceOf,
  indexElements,
  unpackedOperand,
  variableNamedBy,
  variablesNamedIn,
} from "../../evaluator/surface/annotations.ts";
import {
  ancestorsOf,
  asAncestor,
  classDetailsOf,
  evaluateBase,
  typeParametersOf,
  Use,
  useIn,
  varianceOf,
} from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { type Context, quotePair, report, silent } from "../../evaluator/surface/context.ts";
import { positionalArguments } from "../../evaluator/surface/names.ts";
import { isAssignable } from "../../evaluator/surface/relations.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import { eraseVariables } from "../../types/substitution.ts";
import { freeVariables } from "../../types/transform.ts";
import type { Instance, Type } from "../../types/type.ts";

export function checkGenericClass(ctx: Context, cls: Definition, node: ast.ClassDef): void {
  let hasListing = node.typeParameters.length > 0;
  for (const written of positionalArguments(node.args)) {
    if (written.kind !== "Subscript") continue;
    const base = evaluateBase(silent(ctx), written);
    if (typeof base !== "string") {
      checkVarianceInBase(ctx, cls, base, written);
    } else if (base === "Generic" || base === "Protocol") {
      const repeated = `"${cls.name}" already lists its type parameters, so "${base}" cannot list them again`;
      if (hasListing) report(ctx, "invalid-base", written, repeated);
      else checkListing(ctx, cls, base, written);
      hasListing = true;
    }
  }
  checkAncestorsAgree(ctx, cls, node);
}

/** The arguments of `Generic[...]` or `Protocol[...]`. */
function checkListing(ctx: Context, cls: Definition, form: string, node: ast.Subscript): void {
  const elements = indexElements(node);
  const variables = elements.map((element) => variableNamedBy(ctx, unpackedOperand(ctx, element) ?? element));
  if (variables.length === 0 || variables.some((variable, i) => !variable || variables.indexOf(variable) < i)) {
    report(ctx, "invalid-base", node.index, `The arguments of "${form}" must be distinct type variables`);
    return;
  }
  for (const [i, element] of elements.entries()) {
    const isTuple = variables[i]?.flavor === "tuple";
    if (isTuple === (unpackedOperand(ctx, element) !== undefined)) continue;
    const name = variables[i]?.definition.name;
    const message = isTuple
      ? `TypeVarTuple "${name}" must be unpacked: write "*${name}"`
      : `"${name}" is not a TypeVarTuple, and cannot be unpacked`;
    report(ctx, "invalid-base", element, message);
  }
  const listed = variablesNamedIn(ctx, elements);
  const missing = typeParametersOf(ctx.program, cls).find((variable) => !listed.includes(variable));
  if (missing) {
    report(ctx, "invalid-base", node, `"${form}" must also list "${missing.definition.name}", which another base uses`);
  }
}

function checkVarianceInBase(ctx: Context, cls: Definition, base: Type, at: ast.Span): void {
  const { program } = ctx;
  for (const [i, variable] of typeParametersOf(program, cls).entries()) {
    const declared = declaredVarianceOf(program, variable.definition);
    if (!declared || declared === "invariant") continue;
    const use = useIn(program, base, variable, Use.Out);
    if (use === Use.None || use === varianceOf(program, cls)[i]) continue;
    const needed = `${use === Use.Both ? "an" : "a"} ${varianceNeededBy(use)}`;
    const message = `"${variable.definition.name}" is ${declared}, but this base uses it in ${needed} position`;
    report(ctx, "invalid-variance", at, message);
  }
}

/** Two bases that share a generic ancestor must give it arguments that fit each other. */
function checkAncestorsAgree(ctx: Context, cls: Definition, node: ast.ClassDef): void {
  const { program } = ctx;
  const { bases, isNamedTuple } = classDetailsOf(program, cls);
  if (bases.length < 2 || isNamedTuple) return;
  for (const [i, base] of bases.entries()) {
    const generic = i === 0 ? [] : ancestorsOf(program, base).filter(({ args }) => args.length > 0);
    for (const ancestor of generic) {
      const inherited = bases
        .slice(0, i)
        .map((earlier) => asAncestor(program, earlier, ancestor.cls))
        .find((view) => view && !areReconcilable(program, view, ancestor));
      if (!inherited) continue;
      const [first, second] = quotePair(program, inherited, ancestor);
      report(ctx, "invalid-base", node.name, `"${cls.name}" cannot derive from both ${first} and ${second}`);
      return;
    }
  }
}

function areReconcilable(program: Program, a: Instance, b: Instance): boolean {
  // Where only one of them is generic, the class's own type arguments can still make them agree.
  const areBothGeneric = freeVariables([a]).length > 0 && freeVariables([b]).length > 0;
  const [first, second] = areBothGeneric ? [a, b] : [eraseVariables(a), eraseVariables(b)];
  return isAssignable(program, first, second) || isAssignable(program, second, first);
}

export function varianceNeededBy(use: Use): string {
  if (use === Use.Both) return "invariant";
  return use === Use.In ? "contravariant" : "covariant";
}
