/** Matches what is written in brackets to the type parameters of a class or an alias. */
import type * as ast from "../../syntax/ast.ts";
import {
  anyArgument,
  gradualParameters,
  parameter,
  parameterList,
  paramSpecParameters,
  repeated,
  UNKNOWN,
} from "../../types/constructors.ts";
import { substitute, substitutionOf } from "../../types/substitution.ts";
import { starParameters } from "../../types/transform.ts";
import { isVariadic, itemOf, normalizedTuple } from "../../types/tuples.ts";
import type { Parameter, Type, TypeVariable } from "../../types/type.ts";
import { type Context, report, silent } from "../context.ts";
import { plural, quote } from "../display.ts";
import { definitionOf, roleOf } from "../names/meaning.ts";
import type { Program } from "../program.ts";
import { isAssignable } from "../relations/assignable.ts";
import { unfold } from "./aliases.ts";
import { specialFormOf } from "./special-forms.ts";
import { indexElements, invalidType, tryType, typeExpression, withUnquoted } from "./type-expression.ts";
import { boundsOf, defaultOf, typeVariableOf, upperBoundOf } from "./type-variables.ts";

export function isEllipsis(node: ast.Expression | undefined): boolean {
  return node?.kind === "Constant" && node.value === "...";
}

export function variableNamedBy(ctx: Context, node: ast.Expression): TypeVariable | undefined {
  const definition = definitionOf(ctx, node);
  return definition && roleOf(ctx.program, definition) === "type-variable"
    ? typeVariableOf(ctx.program, definition)
    : undefined;
}

/** The `X` of `*X` or `Unpack[X]`. */
export function unpackedOperand(ctx: Context, node: ast.Expression): ast.Expression | undefined {
  if (node.kind === "Starred") return node.value;
  return node.kind === "Subscript" && specialFormOf(definitionOf(ctx, node.value)) === "Unpack"
    ? node.index
    : undefined;
}

/** The tuple elements that one argument stands for: itself, or the contents of what it unpacks. */
export function tupleElements(ctx: Context, node: ast.Expression): readonly Type[] {
  if (node.kind === "String") return withUnquoted(ctx, node, tupleElements) ?? [UNKNOWN];
  const operand = unpackedOperand(ctx, node);
  if (!operand) {
    const type = typeExpression(ctx, node);
    // A TypeVarTuple without its star has just been reported. Reading it as meant keeps that to one error.
    const meant = type === UNKNOWN ? variableNamedBy(ctx, node) : undefined;
    return [meant?.flavor === "tuple" ? meant : type];
  }
  return unpackedElements(ctx, operand);
}

function unpackedElements(ctx: Context, node: ast.Expression): readonly Type[] {
  const { program } = ctx;
  if (node.kind === "String") return withUnquoted(ctx, node, unpackedElements) ?? [repeated(UNKNOWN)];
  const variable = variableNamedBy(ctx, node);
  if (variable?.flavor === "tuple") return [variable];
  const written = unfold(program, typeExpression(ctx, node));
  const type = written.kind === "variable" ? upperBoundOf(program, written) : written;
  if (type.kind === "tuple") return type.elements;
  if (written.kind !== "any") {
    invalidType(ctx, node, `Only a tuple or a TypeVarTuple can be unpacked here, not ${quote(program, written)}`);
  }
  return [repeated(UNKNOWN)];
}

function isParametersForm(ctx: Context, node: ast.Expression): boolean {
  if (node.kind === "String") return withUnquoted(silent(ctx), node, isParametersForm) ?? false;
  if (node.kind === "Subscript") return specialFormOf(definitionOf(ctx, node.value)) === "Concatenate";
  return node.kind === "List" || isEllipsis(node) || variableNamedBy(ctx, node)?.flavor === "parameters";
}

function positionalParameters(ctx: Context, nodes: readonly ast.Expression[], whole: ast.Expression): Parameter[] {
  const elements = nodes.flatMap((node) => tupleElements(ctx, node));
  if (elements.filter(isVariadic).length > 1)
    invalidType(ctx, whole, "A parameter list can have only one part of unknown length");
  // What was meant by a list that has just been rejected is not known, so no call is held to it.
  const isRejected = elements.includes(repeated(UNKNOWN)) || nodes.some((node) => isParametersForm(ctx, node));
  return isRejected ? gradualParameters(UNKNOWN) : starParameters("", normalizedTuple(elements).elements);
}

/** The first argument of `Callable`, or the argument for a ParamSpec. */
export function parametersArgument(ctx: Context, node: ast.Expression): readonly Parameter[] {
  if (node.kind === "String") return withUnquoted(ctx, node, parametersArgument) ?? gradualParameters(UNKNOWN);
  if (node.kind === "List") return positionalParameters(ctx, node.elements, node);
  if (isEllipsis(node)) return gradualParameters();
  const variable = variableNamedBy(ctx, node);
  if (variable?.flavor === "parameters") return paramSpecParameters(variable);
  if (node.kind === "Subscript" && isParametersForm(ctx, node)) {
    const nodes = indexElements(node);
    const last = nodes.at(-1);
    const prefix = nodes.slice(0, -1).map((leading) => parameter("", "positional-only", typeExpression(ctx, leading)));
    if (last && last.kind !== "List" && last.kind !== "Subscript") return [...prefix, ...parametersArgument(ctx, last)];
    invalidType(ctx, node, '"Concatenate" must end with a ParamSpec or "..."');
  } else if (ctx.sink && tryType(ctx, node) !== UNKNOWN) {
    invalidType(ctx, node, 'Expected a list of parameter types, a ParamSpec, "Concatenate" or "..."');
  }
  return gradualParameters(UNKNOWN);
}

/** `given`, followed by the defaults of the remaining variables. */
export function withDefaults(program: Program, variables: readonly TypeVariable[], given: readonly Type[]): Type[] {
  const args = [...given];
  for (const variable of variables.slice(given.length)) {
    const fallback = defaultOf(program, variable);
    args.push(fallback ? substitute(fallback, substitutionOf(variables, args)) : anyArgument(variable));
  }
  return args;
}

interface WrittenArgument {
  readonly node: ast.Expression;
  readonly type: Type;
}

export function bindTypeArguments(
  ctx: Context,
  node: ast.Subscript,
  name: string,
  variables: readonly TypeVariable[],
): Type[] {
  const { program } = ctx;
  const nodes = indexElements(node);
  if (
    variables.length === 1 &&
    variables[0]?.flavor === "parameters" &&
    !(nodes.length === 1 && isParametersForm(ctx, node.index))
  ) {
    // The brackets around the parameters may be left out.
    const isAny = nodes.length === 1 && specialFormOf(definitionOf(ctx, node.index)) === "Any";
    return [parameterList(isAny ? gradualParameters() : positionalParameters(ctx, nodes, node))];
  }
  const variadicAt = variables.findIndex((variable) => variable.flavor === "tuple");
  const written =
    variadicAt < 0 ? fixedArguments(ctx, nodes, variables) : variadicArguments(ctx, node, variables, variadicAt);
  if (ctx.sink) checkArgumentCount(ctx, node, name, variables, written.length);
  // Which of too many arguments was meant is not known.
  if (written.length > variables.length) return variables.map((variable) => anyArgument(variable));
  if (ctx.sink) for (const [i, argument] of written.entries()) checkBounds(ctx, argument, variables[i] as TypeVariable);
  return withDefaults(
    program,
    variables,
    written.map((argument) => argument.type),
  );
}

/** `matched` is the number of variables that got an argument, or more if there are too many. */
function checkArgumentCount(
  ctx: Context,
  node: ast.Subscript,
  name: string,
  variables: readonly TypeVariable[],
  matched: number,
): void {
  const isRequired = (variable: TypeVariable): boolean =>
    variable.flavor !== "tuple" && !defaultOf(ctx.program, variable);
  const isTooFew = variables.slice(matched).some(isRequired);
  if (!isTooFew && matched <= variables.length) return;
  const required = variables.filter(isRequired).length;
  const limit = plural(isTooFew ? required : variables.length, "type argument");
  const expected = required === variables.length ? limit : `${isTooFew ? "at least" : "at most"} ${limit}`;
  const message = `"${name}" takes ${expected}, but got ${indexElements(node).length}`;
  report(ctx, "invalid-type-arguments", node.index, message);
}

function argumentFor(ctx: Context, node: ast.Expression, variable: TypeVariable | undefined): WrittenArgument {
  if (variable?.flavor !== "parameters") return { node, type: typeExpression(ctx, node) };
  const isAny = specialFormOf(definitionOf(ctx, node)) === "Any";
  return { node, type: parameterList(isAny ? gradualParameters() : parametersArgument(ctx, node)) };
}

function fixedArguments(
  ctx: Context,
  nodes: readonly ast.Expression[],
  variables: readonly TypeVariable[],
): WrittenArgument[] {
  return nodes.map((node, i) => argumentFor(ctx, node, variables[i]));
}

/** The variables before and after a TypeVarTuple take one argument each, and it takes the rest. */
function variadicArguments(
  ctx: Context,
  whole: ast.Subscript,
  variables: readonly TypeVariable[],
  at: number,
): WrittenArgument[] {
  const flat = indexElements(whole).flatMap((node): WrittenArgument[] =>
    isParametersForm(ctx, node) && variables.some((variable) => variable.flavor === "parameters")
      ? [{ node, type: parameterList(parametersArgument(ctx, node)) }]
      : tupleElements(ctx, node).map((type) => ({ node, type })),
  );
  const take = (variable: TypeVariable, fromEnd: boolean): WrittenArgument | undefined => {
    const next = flat.at(fromEnd ? -1 : 0);
    if (!next || (variable.flavor === "parameters") !== (next.type.kind === "parameters")) return undefined;
    if (!isVariadic(next.type)) return fromEnd ? flat.pop() : flat.shift();
    if (next.type.kind === "variable")
      invalidType(ctx, next.node, `A TypeVarTuple cannot be split to give "${variable.definition.name}" a type`);
    return { node: next.node, type: itemOf(next.type) };
  };
  const before = variables.slice(0, at).flatMap((variable) => take(variable, false) ?? []);
  if (before.length < at) return before;
  const after = variables
    .slice(at + 1)
    .reverse()
    .flatMap((variable) => take(variable, true) ?? [])
    .reverse();
  const usesDefault =
    flat.length === 0 && at > 0 && after.length === 0 && defaultOf(ctx.program, variables[at] as TypeVariable);
  if (usesDefault) return before;
  const rest = flat.map((argument) => argument.type);
  if (rest.filter(isVariadic).length > 1)
    invalidType(ctx, whole.index, "Type arguments can have only one part of unknown length");
  return [...before, { node: whole.index, type: normalizedTuple(rest) }, ...after];
}

function checkBounds(ctx: Context, { node, type }: WrittenArgument, variable: TypeVariable): void {
  const { program } = ctx;
  if (variable.flavor !== "type") return;
  const { bound, constraints } = boundsOf(program, variable);
  const name = variable.definition.name;
  if (bound && !isAssignable(program, type, bound)) {
    report(
      ctx,
      "invalid-type-arguments",
      node,
      `${quote(program, type)} is not within the bound ${quote(program, bound)} of "${name}"`,
    );
  }
  const own = type.kind === "variable" ? boundsOf(program, type).constraints : [];
  const fits = (option: Type): boolean => constraints.some((constraint) => isAssignable(program, option, constraint));
  if (constraints.length > 0 && !(own.length > 0 ? own : [type]).every(fits)) {
    const options = constraints.map((constraint) => quote(program, constraint)).join(", ");
    report(
      ctx,
      "invalid-type-arguments",
      node,
      `${quote(program, type)} is none of the constraints ${options} of "${name}"`,
    );
  }
}
