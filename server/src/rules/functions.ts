/** A function's header. The rules for signatures and overloads are in `functions/`. */

import { isEllipsis, optionalAdvice } from "../evaluator/surface/annotations.ts";
import { type Context, report } from "../evaluator/surface/context.ts";
import { infer, mismatchOf } from "../evaluator/surface/expressions.ts";
import {
  applyDecorators,
  evaluateParameters,
  evaluateReturnAnnotation,
  functionFactsOf,
  isNone,
  outsideTypeParameters,
} from "../evaluator/surface/functions.ts";
import { classOfMethod } from "../evaluator/surface/names.ts";
import { relate, withSolver } from "../evaluator/surface/relations.ts";
import type * as ast from "../syntax/ast.ts";
import type { Definition } from "../types/definition.ts";
import { freeVariables } from "../types/transform.ts";
import type { Type } from "../types/type.ts";
import { checkOverloads } from "./functions/overloads.ts";
import { checkSignature } from "./functions/signatures.ts";
import { ANNOTATION_RULES, checkIsAnnotated } from "./strict/annotations.ts";
import { checkDecoratorsAreTyped } from "./strict/any.ts";
import { checkOverrideIsMarked } from "./strict/overrides.ts";
import { checkTypeParameters } from "./type-parameters.ts";

export function checkFunctionHeader(ctx: Context, fn: Definition, node: ast.FunctionDef): void {
  const { program } = ctx;
  const { skipsChecks, isFinal } = functionFactsOf(program, fn);
  if (skipsChecks) return;
  const outside = outsideTypeParameters(ctx, node);
  const parameters = evaluateParameters(ctx, fn, node);
  evaluateReturnAnnotation(ctx, node);
  for (const [i, written] of node.parameters.entries()) {
    const declared = parameters[i]?.type;
    if (written.defaultValue && declared) checkDefault(outside, written, written.defaultValue, declared);
  }
  applyDecorators(outside, fn, node);
  if (isFinal && !classOfMethod(fn)) {
    report(ctx, "invalid-qualifier", node.name, `"${fn.name}" cannot be "@final": only a class or a method can`);
  }
  checkTypeParameters(ctx, fn, node);
  checkSignature(ctx, fn, node);
  checkOverloads(ctx, fn);
  checkDecoratorsAreTyped(ctx, fn, node);
  checkOverrideIsMarked(ctx, fn, node);
  if (ANNOTATION_RULES.some((rule) => program.looksFor(rule))) checkIsAnnotated(ctx, fn, node);
}

function checkDefault(ctx: Context, { name }: ast.Parameter, value: ast.Expression, declared: Type): void {
  const { program } = ctx;
  const type = infer(ctx, value, declared);
  if (isEllipsis(value)) return;
  // A default is an argument like any other, so it may choose the type variables.
  const fits = withSolver(program, freeVariables([declared]), (solver) =>
    relate({ program, solver }, type, solver.rename(declared)),
  );
  const mismatch = fits ? undefined : mismatchOf(ctx, type, declared, value);
  if (!mismatch) return;
  const message = `The default of "${name.text}" must be ${mismatch.expected}, but is ${mismatch.came}`;
  const reason = isNone(value) ? optionalAdvice(ctx, declared) : mismatch.reason;
  report(ctx, "assignment-type", mismatch.at ?? value, message + reason);
}
