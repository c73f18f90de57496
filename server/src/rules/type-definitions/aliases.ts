/** The definition of a type alias, in each of its four spellings. */
import {
  aliasParametersOf,
  aliasSyntaxOf,
  isCircular,
  resolveTypeName,
  typeExpression,
  variableNamedBy,
  variablesNamedIn,
} from "../../evaluator/surface/annotations.ts";
import { typeParametersOf } from "../../evaluator/surface/classes.ts";
import { type Context, deferred, report } from "../../evaluator/surface/context.ts";
import { variablesInScope } from "../../evaluator/surface/functions.ts";
import { definitionOf } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import { checkParameterOrder, checkTypeParameters } from "../type-parameters.ts";
import { checkFactoryCall, type Factory } from "./factory-calls.ts";

const TYPE_ALIAS_TYPE: Factory = { name: "TypeAliasType", required: ["name", "value"], keywords: ["type_params"] };

export function checkTypeAliasStatement(ctx: Context, alias: Definition, node: ast.TypeAlias): void {
  checkTypeParameters(ctx, alias, node);
  checkAliasValue(deferred(ctx), alias, node.value);
}

export function checkAliasAssignment(ctx: Context, alias: Definition, value: ast.Expression): void {
  const { program, owner } = ctx;
  if (value.kind === "Call" && aliasSyntaxOf(program, alias).form === "call") {
    checkAliasCall(ctx, alias, value);
    return;
  }
  // `Items: TypeAlias = list` renames the class, and leaves its arguments to each use.
  if (definitionOf(ctx, value)?.kind === "class") resolveTypeName(ctx, value);
  else checkAliasValue(ctx, alias, value);

  const variables = aliasParametersOf(program, alias);
  checkParameterOrder(ctx, variables, value);
  const ofClass = owner.kind === "class" ? typeParametersOf(program, owner) : [];
  const taken = variables.find((variable) => ofClass.includes(variable));
  if (taken) {
    const message = `Alias "${alias.name}" cannot use "${taken.definition.name}", which belongs to "${owner.name}"`;
    report(ctx, "unbound-type-variable", value, message);
  }
}

function checkAliasValue(ctx: Context, alias: Definition, value: ast.Expression): void {
  typeExpression(ctx, value);
  if (isCircular(ctx.program, alias)) {
    const message = `Alias "${alias.name}" stands for itself: it may recur only inside another type, such as a list`;
    report(ctx, "invalid-type-alias", value, message);
  }
}

function checkAliasCall(ctx: Context, alias: Definition, call: ast.Call): void {
  const { program } = ctx;
  const given = checkFactoryCall(ctx, call, TYPE_ALIAS_TYPE, alias.name);
  const listed = given.get("type_params");
  const value = given.get("value");
  if (value) checkAliasValue(ctx, alias, value);
  if (listed && (listed.kind !== "Tuple" || !listed.elements.every((element) => variableNamedBy(ctx, element)))) {
    const message = `"type_params" of "${alias.name}" must be written as a tuple of type variables`;
    report(ctx, "invalid-type-alias", listed, message);
    return;
  }
  const variables = aliasParametersOf(program, alias);
  if (listed) checkParameterOrder(ctx, variables, listed);
  const inScope = [...variables, ...variablesInScope(program, ctx.owner)];
  const stray = value && variablesNamedIn(ctx, [value]).find((variable) => !inScope.includes(variable));
  if (stray) {
    const message = `Type variable "${stray.definition.name}" is not among the "type_params" of "${alias.name}"`;
    report(ctx, "unbound-type-variable", value, message);
  }
}
