/** The settings of a pydantic model that change what its constructor takes. */

import { classDetailsOf } from "../../evaluator/classes/details.ts";
import { contextFor } from "../../evaluator/context.ts";
import { classNodeOf, declarationOf, keywordArgument, unitOf } from "../../evaluator/definitions.ts";
import { definitionOf } from "../../evaluator/names/meaning.ts";
import type { Program } from "../../evaluator/program.ts";
import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";

export interface ModelConfig {
  readonly isFrozen?: boolean;
  /** A field with an alias may also be given by its name. */
  readonly acceptsNames?: boolean;
  readonly acceptsAliases?: boolean;
  readonly isStrict?: boolean;
  readonly generatesAliases?: boolean;
  readonly allowsExtra?: boolean;
  readonly forbidsExtra?: boolean;
  /** Some setting is computed, so that any keyword may be right. */
  readonly isComputed?: boolean;
}

function configFrom(key: string | undefined, value: ast.Expression): ModelConfig {
  const isOn = value.kind !== "Constant" || value.value === "True";
  switch (key) {
    case undefined:
      return { isComputed: true };
    case "frozen":
      return { isFrozen: isOn };
    case "allow_mutation":
      return { isFrozen: !isOn };
    case "populate_by_name":
    case "validate_by_name":
    case "allow_population_by_field_name":
      return { acceptsNames: isOn };
    case "validate_by_alias":
      return { acceptsAliases: isOn };
    case "strict":
      return { isStrict: value.kind === "Constant" && isOn };
    case "alias_generator":
      return { generatesAliases: isOn };
    case "extra":
      return { allowsExtra: isOn && extraModeOf(value) === "allow", forbidsExtra: extraModeOf(value) === "forbid" };
    default:
      return {};
  }
}

function merge(configs: readonly ModelConfig[]): ModelConfig {
  return Object.assign({}, ...configs);
}

function configInKeywords(args: readonly ast.Argument[]): ModelConfig {
  const keywords = args.filter(({ name, star }) => name || star === "**");
  return merge(keywords.map(({ name, value }) => configFrom(name?.text, value)));
}

/** `ConfigDict(...)`, a dictionary display, or the name of one. */
function configInValue(program: Program, owner: Definition, value: ast.Expression): ModelConfig {
  const ctx = contextFor(program, owner);
  if (value.kind === "Dict") {
    return merge(
      value.entries.map(({ key, value }) => configFrom(key?.kind === "String" ? key.value : undefined, value)),
    );
  }
  const named = definitionOf(ctx, value.kind === "Call" ? value.callee : value);
  if (value.kind === "Call") return named?.kind === "class" ? configInKeywords(value.args) : { isComputed: true };
  return named?.kind === "variable" ? configInVariable(program, named) : { isComputed: true };
}

const configInVariable = defineQuery<Program, Definition, ModelConfig>(
  { name: "pydantic-config-variable", seed: {} },
  (program, variable) => {
    const { source } = declarationOf(program, variable);
    return source.kind === "value" ? configInValue(program, variable.parent as Definition, source.value) : {};
  },
);

/** The older spelling: a nested `class Config`. */
const configInClass = defineQuery<Program, Definition, ModelConfig>(
  { name: "pydantic-config-class", seed: {} },
  (program, cls) => {
    if (cls.kind !== "class") return {};
    const settings = [...unitOf(program, cls).declarations.values()].map(({ name, source }): ModelConfig => {
      if (source.kind === "value") return configFrom(name, source.value);
      return name === "alias_generator" ? { generatesAliases: true } : {};
    });
    return merge(settings);
  },
);

const ownConfigOf = defineQuery<Program, Definition, ModelConfig>(
  { name: "pydantic-config", seed: {} },
  (program, cls) => {
    const node = classNodeOf(program, cls);
    if (!node || cls.file.origin === "stdlib") return {};
    const { symbols } = unitOf(program, cls).scope;
    const configs: ModelConfig[] = [];
    const nested = symbols.get("Config")?.findLast(({ source }) => source.kind === "class");
    const nestedMro = nested ? classDetailsOf(program, cls.child("class", "Config", nested.ordinal)).mro : [];
    for (const base of nestedMro.toReversed()) configs.push(configInClass(program, base.cls));
    for (const { source } of symbols.get("model_config") ?? []) {
      if (source.kind === "value") configs.push(configInValue(program, cls, source.value));
    }
    // A dataclass has its settings in its decorator.
    for (const decorator of node.decorators) {
      const config = decorator.kind === "Call" && keywordArgument(decorator.args, "config");
      if (config) configs.push(configInValue(program, cls.parent as Definition, config));
    }
    return merge([...configs, configInKeywords(node.args)]);
  },
);

export function modelConfigOf(program: Program, cls: Definition): ModelConfig {
  const { mro } = classDetailsOf(program, cls);
  return merge(mro.toReversed().map((base) => ownConfigOf(program, base.cls)));
}

/** `"forbid"` or `Extra.forbid`. A mode that is computed may be any, so it forbids nothing. */
function extraModeOf(value: ast.Expression): string {
  if (value.kind === "String") return value.value;
  return value.kind === "Attribute" ? value.name.text : "allow";
}
