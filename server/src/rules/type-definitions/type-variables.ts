/** Calls of `TypeVar`, `ParamSpec` and `TypeVarTuple`. */
import { typeVariableOf, variableSyntaxOf } from "../../evaluator/surface/annotations.ts";
import { type Context, report } from "../../evaluator/surface/context.ts";
import { booleanArgument, definitionOf, keywordArgument } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import type { VariableFlavor } from "../../types/type.ts";
import { checkVariableParts, reportTooFewConstraints } from "../type-parameters.ts";
import { checkFactoryCall, type Factory } from "./factory-calls.ts";

const VARIANCES = ["covariant", "contravariant", "infer_variance"];

function factoryOf(flavor: VariableFlavor): Factory {
  const required = ["name"];
  const keywords = ["default", ...VARIANCES];
  if (flavor === "tuple") return { name: "TypeVarTuple", required, keywords };
  if (flavor === "parameters") return { name: "ParamSpec", required, keywords };
  return { name: "TypeVar", required, keywords: ["bound", ...keywords], takesMorePositions: true };
}

/** The versions in which `typing` learnt a keyword that `typing_extensions` has always had. */
const KEYWORD_VERSIONS = { infer_variance: 312, default: 313 };

export function checkTypeVariableCall(ctx: Context, definition: Definition, call: ast.Call): void {
  const { program } = ctx;
  const variable = typeVariableOf(program, definition);
  const values = keywordArgument(call.args, "values");
  if (values && variable.flavor === "type") {
    const today = `TypeVar("${definition.name}", int, str)`;
    report(ctx, "withdrawn-spelling", values, `"values=" was withdrawn; list the constraints, as in ${today}`);
    return;
  }
  const given = checkFactoryCall(ctx, call, factoryOf(variable.flavor), definition.name);
  checkVariance(ctx, definition, call);
  checkKeywordsExist(ctx, call, given);
  if (variable.flavor === "type") checkConstraintList(ctx, definition);
  checkVariableParts(ctx, variable);
}

function checkVariance(ctx: Context, { name }: Definition, call: ast.Call): void {
  for (const keyword of VARIANCES) {
    const value = keywordArgument(call.args, keyword);
    if (value && booleanArgument(call.args, keyword) === undefined) {
      report(ctx, "invalid-type-variable", value, `"${keyword}" of "${name}" must be written as True or False`);
    }
  }
  const [first, second] = VARIANCES.filter((keyword) => booleanArgument(call.args, keyword));
  if (second) report(ctx, "invalid-type-variable", call, `"${name}" cannot have both "${first}" and "${second}"`);
}

function checkKeywordsExist(ctx: Context, call: ast.Call, given: ReadonlyMap<string, ast.Expression>): void {
  for (const [keyword, version] of Object.entries(KEYWORD_VERSIONS)) {
    const value = given.get(keyword);
    if (!value || ctx.owner.isInStub || ctx.program.host.options.target.version >= version) continue;
    const factory = definitionOf(ctx, call.callee);
    if (factory?.module.name !== "typing") continue;
    const advice = `import "${factory.name}" from "typing_extensions"`;
    report(ctx, "invalid-type-variable", value, `"${keyword}" needs Python 3.${version % 100}; ${advice}`);
  }
}

function checkConstraintList(ctx: Context, definition: Definition): void {
  const { bound, constraints } = variableSyntaxOf(ctx.program, definition);
  const [first, second] = constraints;
  if (first && !second) reportTooFewConstraints(ctx, definition.name, first);
  if (first && bound) {
    report(ctx, "invalid-type-variable", bound, `"${definition.name}" cannot have both a bound and constraints`);
  }
}
