/** attrs, in its old API (`attr.s`, `attr.ib`) and its new one (`define`, `frozen`, `field`). */

import { NOT_ANNOTATED, Qualifier } from "../../evaluator/annotations/annotated.ts";
import { evaluateType } from "../../evaluator/annotations/type-expression.ts";
import { callType } from "../../evaluator/calls/call.ts";
import { signaturesOf } from "../../evaluator/calls/callables.ts";
import type { CallArgument, CallResult } from "../../evaluator/calls/model.ts";
import type { DataclassDialect, DataclassField, DataclassOptions } from "../../evaluator/classes/dataclass-model.ts";
import { dataclassFieldsOf, dataclassOptionsOf } from "../../evaluator/classes/dataclasses.ts";
import { classDetailsOf } from "../../evaluator/classes/details.ts";
import { resolveDecorators } from "../../evaluator/classes/facts.ts";
import { describeField } from "../../evaluator/classes/field-specifiers.ts";
import { type AnnotatedField, annotatedFieldsOf } from "../../evaluator/classes/fields.ts";
import { nominalOf } from "../../evaluator/classes/hierarchy.ts";
import { substitutionFor } from "../../evaluator/classes/type-parameters.ts";
import { type Context, headerContext } from "../../evaluator/context.ts";
import { booleanArgument, keywordArgument, positionalArguments } from "../../evaluator/definitions.ts";
import type { Library } from "../../evaluator/library.ts";
import { declaredTypeOf } from "../../evaluator/names/declared-types.ts";
import { definitionOf, fullNameOf } from "../../evaluator/names/meaning.ts";
import { symbolFor } from "../../evaluator/names/symbols.ts";
import type { Program } from "../../evaluator/program.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { ANY, callable, parameter, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { eraseVariables, substitute } from "../../types/substitution.ts";
import type { Type } from "../../types/type.ts";

function isAttrsFunction(definition: Definition | undefined, ...names: string[]): boolean {
  return definition !== undefined && names.includes(definition.name) && /^attrs?(\.|$)/.test(definition.module.name);
}

export const attrs: Library = {
  packages: ["attr", "attrs"],
  // The other spellings, such as `attr.s` and `mutable`, are aliases of these.
  dataclassOptions: (program, cls, { options, args }) =>
    isAttrsFunction(options.maker, "attrs", "define", "frozen") ? attrsOptions(program, cls, options, args) : undefined,
  callResult: ({ program }, { callee, args }, result) =>
    result.problems.length === 0 ? refineAttrsCall(program, callee, args, result) : undefined,
  // The decorators `@x.default` and `@x.validator`.
  fieldAttribute: (_, maker, name) =>
    (name === "default" || name === "validator") && isAttrsFunction(maker, "attrib", "field") ? UNKNOWN : undefined,
};

const DIALECT: DataclassDialect = {
  fields: attrsFields,
  movesRedeclaredFields: true,
  member(_program, _cls, name, options, standard) {
    // attrs keeps the method under this name for a class that writes its own.
    if (name === "__attrs_init__") return standard("__init__", { ...options, init: true });
    if (name === "__attrs_attrs__") return ANY;
    return name === "__dataclass_fields__" ? undefined : standard(name, options);
  },
};

function isOldApi({ maker }: DataclassOptions): boolean {
  return maker.name === "attrs";
}

function attrsOptions(
  program: Program,
  cls: Definition,
  options: DataclassOptions,
  args: readonly ast.Argument[],
): DataclassOptions {
  const hasFrozenBase = classDetailsOf(program, cls)
    .mro.slice(1)
    .some((base) => dataclassOptionsOf(program, base.cls)?.frozen);
  const eq = booleanArgument(args, "cmp") ?? options.eq;
  return {
    ...options,
    dialect: DIALECT,
    fieldSpecifiers: [],
    eq,
    order: booleanArgument(args, "order") ?? (eq && isOldApi(options)),
    frozen: options.frozen || options.maker.name === "frozen" || hasFrozenBase,
    slots: booleanArgument(args, "slots") ?? !isOldApi(options),
    unsafeHash: options.unsafeHash || booleanArgument(args, "hash") === true,
  };
}

function fieldCall(ctx: Context, value: ast.Expression | undefined): ast.Call | undefined {
  return value?.kind === "Call" && isAttrsFunction(definitionOf(ctx, value.callee), "attrib", "field")
    ? value
    : undefined;
}

function attrsFields(ctx: Context, options: DataclassOptions): DataclassField[] {
  const specified = specifiedFields(ctx);
  const fields = collectsAnnotations(ctx, options, specified) ? annotatedFieldsOf(ctx.program, ctx.owner) : specified;
  const decoratedDefaults = namesWithDefaultMethod(ctx);
  return fields
    .filter(({ qualifiers }) => !(qualifiers & Qualifier.TypeAlias))
    .map((field) => {
      const call = fieldCall(ctx, field.value);
      const args = call?.args ?? [];
      const described = describeField(ctx, field, call, options.kwOnly);
      const defaultValue = positionalArguments(args)[0] ?? keywordArgument(args, "default");
      const hasDefault = defaultValue ? !fullNameOf(ctx, defaultValue)?.endsWith(".NOTHING") : described.hasDefault;
      return {
        ...described,
        parameterName: keywordArgument(args, "alias") ? described.parameterName : field.name.replace(/^_+/, ""),
        hasDefault: hasDefault || decoratedDefaults.has(field.name),
      };
    });
}

/** The names that are assigned `attr.ib(...)` or `field(...)`, with an annotation or without. */
function specifiedFields(ctx: Context): AnnotatedField[] {
  const fields: AnnotatedField[] = [];
  for (const [name, declarations] of ctx.unit.scope.symbols) {
    for (const declaration of declarations) {
      const { source, isDead } = declaration;
      const call = source.kind === "value" && !isDead ? fieldCall(ctx, source.value) : undefined;
      if (!call) continue;
      const typeArgument = keywordArgument(call.args, "type");
      const annotated = typeArgument
        ? { ...NOT_ANNOTATED, type: evaluateType(ctx, typeArgument) }
        : declaredTypeOf(ctx.program, symbolFor(ctx.owner, name));
      fields.push({ ...annotated, name, declaration, value: call });
      break;
    }
  }
  return fields.sort((a, b) => a.declaration.target.start - b.declaration.target.start);
}

/** `auto_attribs`: whether every annotated name is a field. The new API guesses it from the body. */
function collectsAnnotations(ctx: Context, options: DataclassOptions, specified: readonly AnnotatedField[]): boolean {
  const { node } = ctx.unit.scope;
  const decorator = resolveDecorators(
    headerContext(ctx.program, ctx.owner),
    node.kind === "ClassDef" ? node.decorators : [],
  ).find(({ definition }) => definition === options.maker);
  const written = booleanArgument(decorator?.args ?? [], "auto_attribs");
  if (written !== undefined || !decorator) return written === true;
  if (isOldApi(options)) return lastNameOf(decorator.node) === "dataclass";
  return specified.every(({ declaration }) => declaration.annotation && !declaration.annotationIsComment);
}

/** The stub makes `attr.dataclass` a plain alias of `attr.s`, so only its spelling tells them apart. */
function lastNameOf(node: ast.Expression): string | undefined {
  return node.kind === "Call" ? lastNameOf(node.callee) : lastName(node);
}

/** The `x` of each `@x.default`. */
function namesWithDefaultMethod({ unit }: Context): Set<string> {
  const names = new Set<string>();
  for (const { source } of unit.declarations.values()) {
    for (const decorator of source.kind === "function" ? source.node.decorators : []) {
      if (decorator.kind !== "Attribute" || decorator.name.text !== "default") continue;
      if (decorator.value.kind === "Name") names.add(decorator.value.id);
    }
  }
  return names;
}

/** The result of `evolve` or of a field with a converter; `undefined` for any other call. */
function refineAttrsCall(
  program: Program,
  callee: Type,
  args: readonly CallArgument[],
  result: CallResult,
): CallResult | undefined {
  const definition = signaturesOf(callee)[0]?.definition;
  if (isAttrsFunction(definition, "evolve")) return callEvolve(program, args, result);
  const converter = isAttrsFunction(definition, "attrib", "field") && args.find(({ name }) => name === "converter");
  // The stub gives the field the type of its default, which has yet to be converted.
  return converter ? { ...result, type: convertedType(converter.type) } : undefined;
}

function convertedType(converter: Type): Type {
  if (converter.kind === "class") return converter.form === "bare" ? UNKNOWN : converter.instance;
  const isDeclared = converter.kind === "function" && converter.returns.kind !== "inferred-return";
  return isDeclared ? eraseVariables(converter.returns) : UNKNOWN;
}

/** `evolve` takes any of the keywords of the class's `__init__`. */
function callEvolve(program: Program, args: readonly CallArgument[], result: CallResult): CallResult | undefined {
  const original = args[0]?.form === "positional" ? args[0].type : undefined;
  const nominal = original && nominalOf(program, original);
  if (!original || !nominal || dataclassOptionsOf(program, nominal.cls)?.dialect !== DIALECT) return undefined;
  if (classDetailsOf(program, nominal.cls).hasUnknownBase) return undefined;
  const substitution = substitutionFor(program, nominal);
  const changes = dataclassFieldsOf(program, nominal.cls)
    .filter((field) => field.isInInit)
    .map((field) => {
      const type = eraseVariables(field.parameterType, (variable) => variable.flavor === "self");
      return parameter(field.parameterName, "keyword-only", substitute(type, substitution), true);
    });
  const evolve = callable([parameter("inst", "positional-only", original), ...changes], result.type, {
    name: "evolve",
  });
  return callType(program, evolve, args);
}
