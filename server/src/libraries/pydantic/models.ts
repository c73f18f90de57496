/** pydantic: the defaults and aliases that `Field(...)` gives, and the keywords that a model then takes. */

import { aliasSyntaxOf } from "../../evaluator/annotations/aliases.ts";
import { specialFormOf } from "../../evaluator/annotations/special-forms.ts";
import { isEllipsis } from "../../evaluator/annotations/type-arguments.ts";
import { indexElements, withUnquoted } from "../../evaluator/annotations/type-expression.ts";
import { signaturesOf } from "../../evaluator/calls/callables.ts";
import type { DataclassField, DataclassOptions } from "../../evaluator/classes/dataclass-model.ts";
import { dataclassFieldsOf } from "../../evaluator/classes/dataclasses.ts";
import { classDetailsOf } from "../../evaluator/classes/details.ts";
import { annotatedFieldsOf } from "../../evaluator/classes/fields.ts";
import type { Context } from "../../evaluator/context.ts";
import { keywordArgument, positionalArguments } from "../../evaluator/definitions.ts";
import { infer } from "../../evaluator/expressions/infer.ts";
import { stringValueOf } from "../../evaluator/known-types.ts";
import { LIMITS } from "../../evaluator/limits.ts";
import { definitionOf, roleOf } from "../../evaluator/names/meaning.ts";
import { typeOfDefinition } from "../../evaluator/names/symbol-types.ts";
import { ownSymbol } from "../../evaluator/names/symbols.ts";
import type { Program } from "../../evaluator/program.ts";
import { isAssignable } from "../../evaluator/relations/assignable.ts";
import type * as ast from "../../syntax/ast.ts";
import { ANY, NONE, parameter, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Parameter } from "../../types/type.ts";
import { type ModelConfig, modelConfigOf } from "./config.ts";

export function isFromPydantic(definition: Definition): boolean {
  return /^pydantic(_settings)?(\.|$)/.test(definition.module.name);
}

/** A subclass of `BaseModel`, rather than a class under pydantic's own `@dataclass`. */
export function isModel({ maker }: DataclassOptions): boolean {
  return maker.kind === "class";
}

/** Version 2 moved the metaclass out of `main`. */
function isVersion1({ maker }: DataclassOptions): boolean {
  return maker.module.name.endsWith(".main");
}

/** A call of `Field`, with the context that it is written in. */
interface FieldCall {
  readonly ctx: Context;
  readonly args: readonly ast.Argument[];
}

function fieldCallIn(ctx: Context, node: ast.Expression | undefined): FieldCall[] {
  if (node?.kind !== "Call") return [];
  const callee = definitionOf(ctx, node.callee);
  return callee?.name === "Field" && isFromPydantic(callee) ? [{ ctx, args: node.args }] : [];
}

/** The calls in `Annotated[T, Field(...)]`, which an alias may stand for. Later ones win. */
function fieldCallsInAnnotation(ctx: Context, node: ast.Expression, depth = 0): FieldCall[] {
  if (node.kind === "String") {
    return withUnquoted(ctx, node, (inner, quoted) => fieldCallsInAnnotation(inner, quoted, depth)) ?? [];
  }
  const named = depth < LIMITS.typeDepth ? definitionOf(ctx, node.kind === "Subscript" ? node.value : node) : undefined;
  if (specialFormOf(named) === "Annotated" && node.kind === "Subscript") {
    const [type, ...metadata] = indexElements(node);
    const inner = type ? fieldCallsInAnnotation(ctx, type, depth) : [];
    return [...inner, ...metadata.flatMap((each) => fieldCallIn(ctx, each))];
  }
  const alias = named && roleOf(ctx.program, named) === "alias" ? aliasSyntaxOf(ctx.program, named) : undefined;
  return alias?.value ? fieldCallsInAnnotation(alias.ctx, alias.value, depth + 1) : [];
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
    const { value, declaration } = written.get(field.name) ?? {};
    const assigned = fieldCallIn(ctx, value);
    const calls = [
      ...(declaration?.annotation ? fieldCallsInAnnotation(ctx, declaration.annotation) : []),
      ...assigned,
    ];
    const hasPlainDefault = field.hasDefault && assigned.length === 0 && !isEllipsis(value);
    const isImpliedNone = isVersion1(options) && !isEllipsis(value) && isAssignable(program, NONE, field.parameterType);
    const hasDefault =
      hasPlainDefault || (calls.map(givesDefault).findLast((each) => each !== undefined) ?? isImpliedNone);
    return { ...field, hasDefault, aliases: aliasesIn(calls) };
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
function givesDefault({ args }: FieldCall): boolean | undefined {
  if (keywordArgument(args, "default_factory") || args.some(({ star }) => star !== "")) return true;
  const value = positionalArguments(args)[0] ?? keywordArgument(args, "default");
  return value && !isEllipsis(value);
}

function aliasesIn(calls: readonly FieldCall[]): DataclassField["aliases"] {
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
  const isSettings = owner?.name === "BaseSettings";
  if (!inherited || !owner || !isFromPydantic(owner) || !(isSettings || owner.name === "BaseModel")) return undefined;

  const config = modelConfigOf(program, cls);
  const parameters = new Map<string, Parameter>();
  let isOpen = config.allowsExtra === true;
  for (const field of dataclassFieldsOf(program, cls).filter(({ isInInit }) => isInInit)) {
    const { names, mayHaveOthers } = keywordsOfField(field, config);
    // Settings also come from the environment.
    const isOptional = field.hasDefault || isSettings || mayHaveOthers || names.length > 1;
    for (const name of names) parameters.set(name, parameter(name, "keyword-only", field.parameterType, isOptional));
    isOpen ||= mayHaveOthers;
  }
  // `_env_file` and the other options of `BaseSettings`.
  for (const option of signaturesOf(typeOfDefinition(program, inherited))[0]?.parameters ?? []) {
    if (option.hasDefault) parameters.set(option.name, { ...option, kind: "keyword-only" });
  }
  return [...parameters.values(), ...(isOpen ? [parameter("data", "double-star", ANY)] : [])];
}

function keywordsOfField(
  { name, aliases }: DataclassField,
  { acceptsNames, generatesAliases, isComputed = false }: ModelConfig,
): { names: readonly string[]; mayHaveOthers: boolean } {
  if (aliases === "computed") return { names: [name], mayHaveOthers: true };
  if (!aliases) return { names: [name], mayHaveOthers: generatesAliases === true || isComputed };
  return { names: acceptsNames ? [...new Set([...aliases, name])] : aliases, mayHaveOthers: isComputed };
}
