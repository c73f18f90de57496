/** pydantic: the defaults and aliases that `Field(...)` gives, and the keywords that a model then takes. */

import { isEllipsis } from "../../evaluator/annotations/type-arguments.ts";
import { signaturesOf } from "../../evaluator/calls/callables.ts";
import type { DataclassField, DataclassOptions } from "../../evaluator/classes/dataclass-model.ts";
import { dataclassFieldsOf } from "../../evaluator/classes/dataclasses.ts";
import { classDetailsOf } from "../../evaluator/classes/details.ts";
import { annotatedFieldsOf } from "../../evaluator/classes/fields.ts";
import type { Context } from "../../evaluator/context.ts";
import { booleanArgument, keywordArgument, positionalArguments } from "../../evaluator/definitions.ts";
import { infer } from "../../evaluator/expressions/infer.ts";
import { stringValueOf } from "../../evaluator/known-types.ts";
import { definitionOf } from "../../evaluator/names/meaning.ts";
import { typeOfDefinition } from "../../evaluator/names/symbol-types.ts";
import { ownSymbol } from "../../evaluator/names/symbols.ts";
import type { Program } from "../../evaluator/program.ts";
import { isAssignable } from "../../evaluator/relations/assignable.ts";
import type * as ast from "../../syntax/ast.ts";
import { ANY, NONE, parameter, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Parameter } from "../../types/type.ts";
import { lineageOf } from "../common/definitions.ts";
import { type ModelConfig, modelConfigOf } from "./config.ts";
import { hasBeforeValidator, inputTypeOf } from "./conversions.ts";
import { assignedFieldCall, isFieldCall, isFromPydantic, type Marker, markersOf } from "./field-calls.ts";

/** A subclass of `BaseModel`, rather than a class under pydantic's own `@dataclass`. */
export function isModel({ maker }: DataclassOptions): boolean {
  return maker.kind === "class";
}

/** Version 2 moved the metaclass out of `main`. */
function isVersion1({ maker }: DataclassOptions): boolean {
  return maker.module.name.endsWith(".main");
}

/** Corrects the fields that `dataclass_transform` alone gives a class. */
export function pydanticFields(
  ctx: Context,
  options: DataclassOptions,
  fields: readonly DataclassField[],
): DataclassField[] {
  const { program, owner } = ctx;
  const written = new Map(annotatedFieldsOf(program, owner).map((field) => [field.name, field]));
  const isField = (name: string): boolean => !isModel(options) || !(name.startsWith("_") || name === "model_config");
  const corrected = fields.map((field): DataclassField => {
    const own = written.get(field.name);
    const value = own?.value;
    const assigned = assignedFieldCall(ctx, value);
    const calls = own ? markersOf(ctx, own).filter(isFieldCall) : [];
    const hasPlainDefault = field.hasDefault && assigned.length === 0 && !isEllipsis(value);
    const isImpliedNone = isVersion1(options) && !isEllipsis(value) && isAssignable(program, NONE, field.parameterType);
    const hasDefault =
      hasPlainDefault || (calls.map(givesDefault).findLast((each) => each !== undefined) ?? isImpliedNone);
    const isFrozen = calls.some(({ args }) => booleanArgument(args, "frozen") === true);
    const parameterType = isModel(options)
      ? field.parameterType
      : inputTypeOf(program, owner, field.name, field.parameterType);
    return { ...field, parameterType, hasDefault, isFrozen, aliases: aliasesIn(calls) };
  });
  return [...corrected, ...(isVersion1(options) ? unannotatedFields(ctx) : [])].filter(({ name }) => isField(name));
}

/** In version 1, `size = 3` is a field too. */
function unannotatedFields({ unit }: Context): DataclassField[] {
  return [...unit.scope.symbols]
    .filter(([, declarations]) =>
      declarations.every(({ source, annotation }) => source.kind === "value" && !annotation),
    )
    .map(([name]) => ({
      name,
      parameterName: name,
      parameterType: UNKNOWN,
      hasDefault: true,
      isInInit: true,
      isKeywordOnly: true,
      hasConverter: false,
      form: "field",
    }));
}

/** `undefined` if the call does not say. A default of `...` means that there is none. */
function givesDefault({ args }: Marker): boolean | undefined {
  if (keywordArgument(args, "default_factory") || args.some(({ star }) => star !== "")) return true;
  const value = positionalArguments(args)[0] ?? keywordArgument(args, "default");
  return value && !isEllipsis(value);
}

function aliasesIn(calls: readonly Marker[]): DataclassField["aliases"] {
  for (const keyword of ["validation_alias", "alias"]) {
    for (const { ctx, args } of calls.toReversed()) {
      const alias = keywordArgument(args, keyword);
      if (!alias || alias.kind === "Constant") continue;
      const names = keywordsOfAlias(ctx, alias);
      return names.every((name) => name !== undefined) ? names : "computed";
    }
  }
  return undefined;
}

/** A path leads into a value of another type, so only strings and choices of them give a keyword. */
function keywordsOfAlias(ctx: Context, node: ast.Expression): (string | undefined)[] {
  return node.kind === "Call" && definitionOf(ctx, node.callee)?.name === "AliasChoices"
    ? node.args.flatMap(({ value }) => keywordsOfAlias(ctx, value))
    : [stringValueOf(infer(ctx, node))];
}

/**
 * The parameters of a model's `__init__`, after `self`. No model really gets one of its own, so this is `undefined`
 * when it inherits any other than `BaseModel`'s or `BaseSettings`'s.
 */
export function modelParameters(program: Program, cls: Definition): Parameter[] | undefined {
  const { mro } = classDetailsOf(program, cls);
  const inherited = mro
    .map((base) => (base.cls.kind === "class" ? ownSymbol(program, base.cls, "__init__") : undefined))
    .find((symbol) => symbol);
  const owner = inherited?.parent;
  const readsEnvironment = owner?.name === "BaseSettings";
  if (!inherited || !owner || !isFromPydantic(owner) || !(readsEnvironment || owner.name === "BaseModel"))
    return undefined;

  const config = modelConfigOf(program, cls);
  const parameters = new Map<string, Parameter>();
  // A validator that sees the whole input may rename and fill in any of it.
  const isRewritten = hasBeforeValidator(program, cls);
  const dropsExtra = program.host.options.libraryOptions?.["pydantic.init-forbid-extra"] === false;
  let isOpen = config.allowsExtra === true || isRewritten || (dropsExtra && !config.forbidsExtra);
  for (const field of dataclassFieldsOf(program, cls).filter(({ isInInit }) => isInInit)) {
    const { names, mayHaveOthers } = keywordsOfField(field, config);
    // Settings also come from the environment.
    const isOptional = field.hasDefault || readsEnvironment || isRewritten || mayHaveOthers || names.length > 1;
    const type = inputTypeOf(program, cls, field.name, field.parameterType);
    for (const name of names) parameters.set(name, parameter(name, "keyword-only", type, isOptional));
    isOpen ||= mayHaveOthers;
  }
  // `_env_file` and the other options of `BaseSettings`.
  for (const option of signaturesOf(typeOfDefinition(program, inherited))[0]?.parameters ?? []) {
    if (option.hasDefault) parameters.set(option.name, { ...option, kind: "keyword-only" });
  }
  return [...parameters.values(), ...(isOpen ? [parameter("data", "double-star", ANY)] : [])];
}

export function isSettings(program: Program, cls: Definition): boolean {
  return lineageOf(program, cls).some((base) => base.name === "BaseSettings" && isFromPydantic(base));
}

export function keywordsOfField(
  { name, aliases }: DataclassField,
  { acceptsNames, acceptsAliases, generatesAliases, isComputed = false }: ModelConfig,
): { names: readonly string[]; mayHaveOthers: boolean } {
  if (acceptsAliases === false) return { names: [name], mayHaveOthers: isComputed };
  if (aliases === "computed") return { names: [name], mayHaveOthers: true };
  if (!aliases) return { names: [name], mayHaveOthers: generatesAliases === true || isComputed };
  return { names: acceptsNames ? [...new Set([...aliases, name])] : aliases, mayHaveOthers: isComputed };
}
