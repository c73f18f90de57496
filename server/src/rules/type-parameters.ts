/** Type parameters: the bound, constraints and default of each, and the list that they stand in. */
import {
  boundsOf,
  declaredTypeParameters,
  defaultOf,
  evaluateDefault,
  evaluateType,
  openVariables,
  unfold,
  unpackedOperand,
  variableSyntaxOf,
  variablesNamedIn,
  withUnquoted,
} from "../evaluator/surface/annotations.ts";
import { typeParametersOf } from "../evaluator/surface/classes.ts";
import { type Context, deferred, quote, report, silent } from "../evaluator/surface/context.ts";
import { variablesInScope } from "../evaluator/surface/functions.ts";
import { positionalArguments, typeParameterNamed } from "../evaluator/surface/names.ts";
import { isAssignable } from "../evaluator/surface/relations.ts";
import type * as ast from "../syntax/ast.ts";
import type { Definition } from "../types/definition.ts";
import { eraseVariables } from "../types/substitution.ts";
import type { Type, TypeVariable } from "../types/type.ts";

type GenericNode = ast.ClassDef | ast.FunctionDef | ast.TypeAlias;

/** Checks the brackets of a `class`, `def` or `type` statement. `ctx` is the context of its header. */
export function checkTypeParameters(ctx: Context, owner: Definition, node: GenericNode): void {
  // A `type` statement lists its parameters even when it has none.
  if (node.typeParameters.length === 0 && node.kind !== "TypeAlias") return;
  const variables = declaredTypeParameters(ctx.program, owner);
  for (const [i, written] of node.typeParameters.entries()) {
    const { name, bound } = written;
    if (isNameTaken(ctx, name.text)) {
      report(ctx, "invalid-type-variable", name, `"${name.text}" is already a type parameter of an enclosing scope`);
    }
    if (bound?.kind === "Tuple" && bound.elements.length < 2) reportTooFewConstraints(ctx, name.text, bound);
    checkVariableParts(deferred(ctx), variables[i] as TypeVariable);
  }
  checkParameterOrder(ctx, variables, node.name, node.kind === "FunctionDef");
  checkAllVariablesAreListed(ctx, variables, node);
}

/** Checks the type parameters of a class, whether it lists them in brackets or its bases imply them. */
export function checkClassParameters(ctx: Context, cls: Definition, node: ast.ClassDef): void {
  if (node.typeParameters.length > 0) {
    checkTypeParameters(ctx, cls, node);
    return;
  }
  const own = typeParametersOf(ctx.program, cls);
  if (own.length === 0) return;
  checkParameterOrder(ctx, own, node.name);
  const taken = variablesInScope(ctx.program, ctx.owner).find((variable) => own.includes(variable));
  if (taken) {
    const message = `Type variable "${taken.definition.name}" already belongs to an enclosing function or class`;
    report(ctx, "unbound-type-variable", node.name, message);
  }
}

function isNameTaken({ program, owner }: Context, name: string): boolean {
  for (let outer: Definition | undefined = owner; outer; outer = outer.parent) {
    if (typeParameterNamed(program, outer, name)) return true;
  }
  return false;
}

export function reportTooFewConstraints(ctx: Context, name: string, at: ast.Span): void {
  report(ctx, "invalid-type-variable", at, `"${name}" needs at least two constraints; for one type, give a bound`);
}

function typesInHeader(node: GenericNode): ast.Expression[] {
  if (node.kind === "TypeAlias") return [node.value];
  if (node.kind === "ClassDef") return positionalArguments(node.args);
  return [...node.parameters.map(({ annotation }) => annotation), node.returns].filter((type) => type !== undefined);
}

/** With `[T]` syntax, a variable made by `TypeVar(...)` may appear only if an enclosing scope is generic in it. */
function checkAllVariablesAreListed(ctx: Context, listed: readonly TypeVariable[], node: GenericNode): void {
  for (const type of typesInHeader(node)) {
    const stray = variablesNamedIn(deferred(ctx), [type]).find(
      (variable) =>
        variable.definition.kind === "variable" &&
        !listed.includes(variable) &&
        !variablesInScope(ctx.program, ctx.owner).includes(variable),
    );
    if (!stray) continue;
    const message = `Type variable "${stray.definition.name}" is not among the type parameters of "${node.name.text}"`;
    report(ctx, "unbound-type-variable", type, message);
  }
}

/**
 * Checks that type arguments can be matched to `variables`, and that each default uses only those before it.
 * A function's arguments are inferred rather than written, so it may have several TypeVarTuples.
 */
export function checkParameterOrder(
  ctx: Context,
  variables: readonly TypeVariable[],
  at: ast.Span,
  isFunction = false,
): void {
  for (const [i, variable] of variables.entries()) {
    const problem = orderProblem(ctx, variable, variables.slice(0, i), isFunction);
    if (problem) report(ctx, "invalid-type-variable", at, `Type parameter "${variable.definition.name}" ${problem}`);
  }
}

function orderProblem(
  { program }: Context,
  variable: TypeVariable,
  before: readonly TypeVariable[],
  isFunction: boolean,
): string | undefined {
  if (variable.flavor === "tuple" && !isFunction && before.some(({ flavor }) => flavor === "tuple")) {
    return "is a second TypeVarTuple, and there can be only one";
  }
  const fallback = defaultOf(program, variable);
  if (!fallback) {
    // For `[T]` syntax this is a syntax error, and reported as one.
    const mustHaveOne = variable.flavor !== "tuple" && variable.definition.kind === "variable";
    const optional = mustHaveOne ? before.find((other) => defaultOf(program, other)) : undefined;
    return optional && `has no default, so it cannot follow "${optional.definition.name}", which has one`;
  }
  if (variable.flavor === "type" && before.at(-1)?.flavor === "tuple") {
    return "has a default, so it cannot follow a TypeVarTuple";
  }
  const unknown = openVariables(fallback).find((used) => !before.includes(used));
  return unknown && `has a default that uses "${unknown.definition.name}", which is not listed before it`;
}

/** Checks the bound, the constraints and the default of a variable, in either spelling. */
export function checkVariableParts(ctx: Context, variable: TypeVariable): void {
  const { name } = variable.definition;
  const { bound, constraints, defaultValue } = variableSyntaxOf(ctx.program, variable.definition);
  for (const node of bound ? [bound, ...constraints] : constraints) {
    const [used] = openVariables(evaluateType(ctx, node));
    if (!used) continue;
    const part = node === bound ? "The bound" : "A constraint";
    const message = `${part} of "${name}" cannot use the type variable "${used.definition.name}"`;
    report(ctx, "invalid-type-variable", node, message);
  }
  if (defaultValue) checkDefault(ctx, variable, defaultValue);
}

function isUnpacked(ctx: Context, node: ast.Expression): boolean {
  if (node.kind === "String") return withUnquoted(silent(ctx), node, isUnpacked) ?? true;
  return unpackedOperand(ctx, node) !== undefined;
}

function checkDefault(ctx: Context, variable: TypeVariable, node: ast.Expression): void {
  const { program } = ctx;
  const refuse = (expected: string): void =>
    report(ctx, "invalid-type-variable", node, `The default of "${variable.definition.name}" must be ${expected}`);
  if (variable.flavor === "tuple" && !isUnpacked(ctx, node)) {
    refuse('an unpacked tuple or TypeVarTuple, such as "*tuple[int, ...]"');
    return;
  }
  const type = unfold(program, evaluateDefault(ctx, node, variable.flavor));
  const { bound, constraints } = boundsOf(program, variable);
  if (bound && !isAssignable(program, type.kind === "variable" ? type : eraseVariables(type), bound)) {
    refuse(`within its bound ${quote(program, bound)}, but is ${quote(program, type)}`);
  }
  if (constraints.length > 0 && !isAmongConstraints(ctx, type, constraints)) {
    const options = constraints.map((constraint) => quote(program, constraint)).join(", ");
    refuse(`one of its constraints ${options}, but is ${quote(program, type)}`);
  }
}

/** A subtype of a constraint will not do. Another variable will, if all its own constraints are among these. */
function isAmongConstraints({ program }: Context, type: Type, constraints: readonly Type[]): boolean {
  const options = type.kind === "variable" ? boundsOf(program, type).constraints : [type];
  const isConstraint = (option: Type): boolean =>
    constraints.some((each) => isAssignable(program, option, each) && isAssignable(program, each, option));
  return options.length > 0 && options.every(isConstraint);
}
