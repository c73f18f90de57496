/** Which classes are dataclasses, by `@dataclass` or by `dataclass_transform`, and what their fields are. */

import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { selfType } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { substitute } from "../../types/substitution.ts";
import type { Instance } from "../../types/type.ts";
import { Qualifier } from "../annotations/annotated.ts";
import { type Context, contextFor, headerContext } from "../context.ts";
import { booleanArgument, classNodeOf } from "../definitions.ts";
import { transformOfFunction } from "../functions/facts.ts";
import { isInstanceOf } from "../known-types.ts";
import { askLibraries } from "../library-dispatch.ts";
import type { Program } from "../program.ts";
import type { DataclassField, DataclassOptions, TransformOptions } from "./dataclass-model.ts";
import { classDetailsOf } from "./details.ts";
import { classFactsOf, resolveDecorators } from "./facts.ts";
import { describeField, fieldSpecifierCall } from "./field-specifiers.ts";
import { annotatedFieldsOf } from "./fields.ts";
import { substitutionFor } from "./type-parameters.ts";

const STANDARD: TransformOptions = { eq: true, order: false, kwOnly: false, frozen: false, fieldSpecifiers: [] };

function optionsFrom(defaults: TransformOptions, args: readonly ast.Argument[], maker: Definition): DataclassOptions {
  return {
    init: booleanArgument(args, "init") ?? true,
    eq: booleanArgument(args, "eq") ?? defaults.eq,
    order: booleanArgument(args, "order") ?? defaults.order,
    kwOnly: booleanArgument(args, "kw_only") ?? defaults.kwOnly,
    frozen: booleanArgument(args, "frozen") ?? defaults.frozen,
    slots: booleanArgument(args, "slots") ?? false,
    matchArgs: booleanArgument(args, "match_args") ?? true,
    unsafeHash: booleanArgument(args, "unsafe_hash") ?? false,
    fieldSpecifiers: defaults.fieldSpecifiers,
    maker,
    dialect: undefined,
  };
}

export const dataclassOptionsOf = defineQuery<Program, Definition, DataclassOptions | undefined>(
  { name: "dataclass", seed: undefined },
  (program, cls) => {
    const node = classNodeOf(program, cls);
    if (!node || (node.decorators.length === 0 && node.args.length === 0)) return undefined;
    return optionsByDecorator(program, cls, node) ?? optionsByAncestor(program, cls, node);
  },
);

function optionsMadeBy(
  program: Program,
  cls: Definition,
  maker: Definition,
  args: readonly ast.Argument[],
  transform: TransformOptions | undefined,
): DataclassOptions | undefined {
  const options = optionsFrom(transform ?? STANDARD, args, maker);
  const made = { args, options, isTransform: transform !== undefined };
  return (
    askLibraries(program, maker, (library) => library.dataclassOptions?.(program, cls, made)) ?? (transform && options)
  );
}

function optionsByDecorator(program: Program, cls: Definition, node: ast.ClassDef): DataclassOptions | undefined {
  for (const { definition, args } of resolveDecorators(headerContext(program, cls), node.decorators)) {
    if (definition?.kind !== "function") continue;
    const defaults =
      definition.fullName === "dataclasses.dataclass" ? STANDARD : transformOfFunction(program, definition);
    const options = optionsMadeBy(program, cls, definition, args, defaults);
    if (options) return options;
  }
  return undefined;
}

function optionsByAncestor(program: Program, cls: Definition, node: ast.ClassDef): DataclassOptions | undefined {
  if (cls.file.origin === "stdlib") return undefined;
  const { metaclass } = classDetailsOf(program, cls);
  const metaclasses = metaclass?.kind === "instance" ? classDetailsOf(program, metaclass.cls).mro : [];
  const maker = transformingAncestorOf(program, cls) ?? firstTransform(program, metaclasses);
  return maker && optionsMadeBy(program, cls, maker, node.args, classFactsOf(program, maker).transform);
}

function firstTransform(program: Program, classes: readonly Instance[]): Definition | undefined {
  return classes.find(({ cls }) => classFactsOf(program, cls).transform)?.cls;
}

const transformingAncestorOf: (program: Program, cls: Definition) => Definition | undefined = defineQuery<
  Program,
  Definition,
  Definition | undefined
>({ name: "transforming-ancestor", seed: undefined }, (program, cls) => {
  const details = classDetailsOf(program, cls);
  if (!details.link) return firstTransform(program, details.mro.slice(1));
  return firstTransform(program, [details.link]) ?? transformingAncestorOf(program, details.link.cls);
});

export const ownDataclassFieldsOf = defineQuery<Program, Definition, readonly DataclassField[]>(
  { name: "own-dataclass-fields", seed: [] },
  (program, cls) => {
    const options = dataclassOptionsOf(program, cls);
    if (!options) return [];
    const ctx = contextFor(program, cls);
    const standard = (): DataclassField[] => fieldsByAnnotation(ctx, options);
    return options.dialect ? options.dialect.fields(ctx, options, standard) : standard();
  },
);

function fieldsByAnnotation(ctx: Context, options: DataclassOptions): DataclassField[] {
  const { program, owner: cls } = ctx;
  const fields: DataclassField[] = [];
  let isKeywordOnly = options.kwOnly;
  for (const field of annotatedFieldsOf(program, cls)) {
    if (field.type && isInstanceOf(field.type, "dataclasses.KW_ONLY")) {
      isKeywordOnly = true;
    } else if (!(field.qualifiers & Qualifier.TypeAlias)) {
      const described = describeField(ctx, field, fieldSpecifierCall(ctx, options, field.value), isKeywordOnly);
      const isInherited = !field.value && !options.dialect && inheritsDefault(program, cls, field.name);
      fields.push(isInherited ? { ...described, hasDefault: true } : described);
    }
  }
  return fields;
}

/** `@dataclass` reads a field's default from the class, where it may be inherited. */
function inheritsDefault(program: Program, cls: Definition, name: string): boolean {
  return classDetailsOf(program, cls)
    .mro.slice(1)
    .flatMap((base) => ownDataclassFieldsOf(program, base.cls))
    .some((field) => field.name === name && field.hasDefault && field.form === "field");
}

/** All fields, inherited ones first. A field that is declared again keeps its place, unless its dialect moves it. */
export const dataclassFieldsOf = defineQuery<Program, Definition, readonly DataclassField[]>(
  { name: "dataclass-fields", seed: [] },
  (program, cls) => {
    const fields = new Map<string, DataclassField>();
    for (const base of classDetailsOf(program, cls).mro.toReversed()) {
      const options = dataclassOptionsOf(program, base.cls);
      if (!options) continue;
      const substitution = new Map(substitutionFor(program, base)).set(selfType(base.cls), selfType(cls));
      for (const field of ownDataclassFieldsOf(program, base.cls)) {
        if (options.dialect?.movesRedeclaredFields) fields.delete(field.name);
        fields.set(field.name, { ...field, parameterType: substitute(field.parameterType, substitution) });
      }
    }
    return [...fields.values()].filter((field) => field.form !== "ClassVar");
  },
);
