/** What must hold among the parameters and the return type of one `def`. */

import { defaultOf, openVariables } from "../../evaluator/surface/annotations.ts";
import { typedDictOf } from "../../evaluator/surface/classes.ts";
import { type Context, quote, report } from "../../evaluator/surface/context.ts";
import {
  type Header,
  hasPositionalName,
  hasReceiver,
  headerOf,
  variablesInScope,
} from "../../evaluator/surface/functions.ts";
import { classOfMethod } from "../../evaluator/surface/names.ts";
import { isAssignable } from "../../evaluator/surface/relations.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import { freeVariables } from "../../types/transform.ts";
import type { Parameter, ParamSpecPart } from "../../types/type.ts";
import { Contains } from "../../types/type.ts";
import { checkMethodSignature } from "./methods.ts";

export function checkSignature(ctx: Context, fn: Definition, node: ast.FunctionDef): void {
  const header = headerOf(ctx.program, fn);
  const cls = classOfMethod(fn);
  checkPositionalNames(ctx, fn, node);
  checkParamSpecParts(ctx, header, node);
  checkUnpackedKeywords(ctx, header, node);
  checkGuard(ctx, fn, header, node);
  checkResultIsSolvable(ctx, fn, header, node);
  if (cls) checkMethodSignature(ctx, cls, fn, node);
}

/** Before there was `/`, names like `__x` were positional-only, and so had to come first. */
function checkPositionalNames(ctx: Context, fn: Definition, { parameters }: ast.FunctionDef): void {
  if (!parameters.some(hasPositionalName) || parameters.some(({ category }) => category === "positional-only")) return;
  const standard = parameters.filter(({ category }) => category === "standard");
  let named: ast.Parameter | undefined;
  for (const parameter of standard.slice(hasReceiver(ctx.program, fn) ? 1 : 0)) {
    if (!hasPositionalName(parameter)) named ??= parameter;
    else if (named) {
      const message = `"${parameter.name.text}" is positional-only by its name, so it cannot follow "${named.name.text}"`;
      report(ctx, "invalid-signature", parameter.name, message);
    }
  }
}

function partOf(parameter: Parameter | undefined): ParamSpecPart | undefined {
  return parameter?.type.kind === "param-spec-part" ? parameter.type : undefined;
}

function checkParamSpecParts(ctx: Context, { parameters }: Header, node: ast.FunctionDef): void {
  const index = parameters.findIndex(partOf);
  const variable = partOf(parameters[index])?.variable;
  const at = node.parameters[index]?.annotation;
  if (!variable || !at) return;
  const { name } = variable.definition;
  if (partOf(parameters[index + 1])?.variable !== variable) {
    const pair = `"*args: ${name}.args" and "**kwargs: ${name}.kwargs"`;
    report(ctx, "invalid-signature", at, `${pair} must come together, with no parameter between them`);
    return;
  }
  const earlier = parameters.slice(0, index).flatMap(({ type }) => openVariables(type));
  const isInScope =
    variable.definition.kind === "type-parameter" ||
    [...earlier, ...variablesInScope(ctx.program, ctx.owner)].includes(variable);
  if (!isInScope) {
    const message = `ParamSpec "${name}" has no meaning here: no other parameter or enclosing scope is generic in it`;
    report(ctx, "unbound-type-variable", at, message);
  }
}

function checkUnpackedKeywords(ctx: Context, { parameters }: Header, node: ast.FunctionDef): void {
  const last = parameters.at(-1);
  const shape = last?.kind === "double-star" && last.mode === "packed" && typedDictOf(ctx.program, last.type);
  if (!shape) return;
  for (const { name, kind } of parameters) {
    if ((kind !== "standard" && kind !== "keyword-only") || !shape.items.has(name)) continue;
    const message = `Parameter "${name}" is also a key of ${quote(ctx.program, last.type)}, which "**${last.name}" unpacks`;
    report(ctx, "invalid-signature", node.parameters.at(-1) as ast.Parameter, message);
  }
}

function checkResultIsSolvable(ctx: Context, fn: Definition, header: Header, node: ast.FunctionDef): void {
  const { parameters, returns, typeParameters } = header;
  if (returns?.kind !== "variable" || !node.returns || !typeParameters.includes(returns)) return;
  const mentioned = freeVariables(parameters.map(({ type }) => type));
  if (
    mentioned.includes(returns) ||
    parameters.some(({ type }) => type.contains & Contains.Unknown) ||
    defaultOf(ctx.program, returns)
  )
    return;
  const message = `No parameter of "${fn.name}" mentions "${returns.definition.name}", so no argument says what it returns`;
  report(ctx, "unsolvable-type-variable", node.returns, message);
}

function checkGuard(ctx: Context, fn: Definition, { parameters, returns }: Header, node: ast.FunctionDef): void {
  const { program } = ctx;
  if (returns?.kind !== "guard" || !node.returns) return;
  const subject = parameters[hasReceiver(program, fn) ? 1 : 0];
  if (!subject) {
    const message = `"${fn.name}" returns "${returns.form}", so it needs a positional parameter to narrow`;
    report(ctx, "invalid-type-guard", node.returns, message);
  } else if (returns.form === "TypeIs" && !isAssignable(program, returns.narrowed, subject.type)) {
    const [narrowed, declared] = [returns.narrowed, subject.type].map((type) => quote(program, type));
    const message = `"TypeIs" must narrow "${subject.name}" to a subtype of ${declared}, but narrows it to ${narrowed}`;
    report(ctx, "invalid-type-guard", node.returns, message);
  }
}
