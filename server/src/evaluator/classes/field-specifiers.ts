/** What one field's annotation and `field(...)` call say about its parameter in `__init__`. */

import type * as ast from "../../syntax/ast.ts";
import { UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { eraseVariables } from "../../types/substitution.ts";
import type { FunctionType, Type } from "../../types/type.ts";
import { union } from "../../types/union.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import { Qualifier } from "../annotations/annotated.ts";
import { asCallable, signaturesOf } from "../calls/callables.ts";
import type { Context } from "../context.ts";
import { booleanArgument, functionNodeOf, keywordArgument } from "../definitions.ts";
import { stringValueOf } from "../known-types.ts";
import { librariesOf } from "../library-dispatch.ts";
import { descriptorSetType } from "../members/descriptors.ts";
import { definitionOf } from "../names/meaning.ts";
import type { Program } from "../program.ts";
import type { DataclassField, DataclassOptions } from "./dataclass-model.ts";
import type { AnnotatedField } from "./fields.ts";

/** The call in `x: int = field(...)`. */
export function fieldSpecifierCall(
  ctx: Context,
  options: DataclassOptions,
  value: ast.Expression | undefined,
): ast.Call | undefined {
  if (value?.kind !== "Call") return undefined;
  const callee = definitionOf(ctx, value.callee);
  const isSpecifier = callee && (callee.fullName === "dataclasses.field" || options.fieldSpecifiers.includes(callee));
  return isSpecifier ? value : undefined;
}

export function describeField(
  ctx: Context,
  field: AnnotatedField,
  call: ast.Call | undefined,
  isKeywordOnly: boolean,
): DataclassField {
  const { name, qualifiers, value } = field;
  const args = call?.args ?? [];
  const declared = field.type ?? (value && !call ? widenFreshLiterals(ctx.program.code.infer(ctx, value)) : UNKNOWN);
  const alias = keywordArgument(args, "alias");
  const converter = keywordArgument(args, "converter");
  const hasDefaultArgument = ["default", "default_factory", "factory"].some((keyword) =>
    keywordArgument(args, keyword),
  );
  return {
    name,
    parameterName: (alias && stringValueOf(ctx.program.code.infer(ctx, alias))) ?? name,
    parameterType: converter ? converterInput(ctx, converter) : (descriptorSetType(ctx.program, declared) ?? declared),
    hasDefault: call ? hasDefaultArgument : value !== undefined,
    isInInit: (call && specifierFlag(ctx, call, "init")) ?? true,
    isKeywordOnly: (call && specifierFlag(ctx, call, "kw_only")) ?? isKeywordOnly,
    hasConverter: converter !== undefined,
    form: formOf(qualifiers),
  };
}

function formOf(qualifiers: Qualifier): "ClassVar" | "InitVar" | "field" {
  if (qualifiers & Qualifier.ClassVar) return "ClassVar";
  return qualifiers & Qualifier.InitVar ? "InitVar" : "field";
}

/** The standard specifier and those of the dialects fix no flag in their signatures, so their calls need no evaluation. */
function isPlainSpecifier(program: Program, specifier: Definition | undefined): boolean {
  if (!specifier) return false;
  return (
    specifier.module.name === "dataclasses" ||
    librariesOf(program, specifier.module).some((library) => library.dataclassOptions)
  );
}

/** A flag of a field specifier: its argument, or else what the chosen signature fixes it to. */
function specifierFlag(ctx: Context, call: ast.Call, name: string): boolean | undefined {
  const isPlain = isPlainSpecifier(ctx.program, definitionOf(ctx, call.callee));
  if (isPlain || keywordArgument(call.args, name)) return booleanArgument(call.args, name);
  const { signature } = ctx.program.code.evaluateCall(ctx, call, undefined);
  const type = signature?.parameters.find((parameter) => parameter.name === name)?.type;
  if (type?.kind === "literal" && typeof type.value === "boolean") return type.value;
  if (signature?.definition?.kind !== "function") return undefined;
  const { parameters } = functionNodeOf(ctx.program, signature.definition);
  const fallback = parameters.find((parameter) => parameter.name.text === name)?.defaultValue;
  const isBoolean = fallback?.kind === "Constant" && (fallback.value === "True" || fallback.value === "False");
  return isBoolean ? fallback.value === "True" : undefined;
}

function converterInput(ctx: Context, converter: ast.Expression): Type {
  const signatures = signaturesOf(asCallable(ctx.program, ctx.program.code.infer(ctx, converter)) ?? UNKNOWN);
  const inputs = signatures.flatMap((signature) => soleInputOf(signature) ?? []);
  return inputs.length > 0 ? union(inputs) : UNKNOWN;
}

/** What a function takes when it is called with one argument, if it can be. */
function soleInputOf({ parameters: [first, ...rest], typeParameters }: FunctionType): Type | undefined {
  if (!first || first.kind === "keyword-only" || first.kind === "double-star") return undefined;
  if (!rest.every((other) => other.hasDefault || other.kind.endsWith("star"))) return undefined;
  return eraseVariables(first.type, (variable) => typeParameters.includes(variable));
}
