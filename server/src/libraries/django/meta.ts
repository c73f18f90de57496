/** What a model's `class Meta` and its place in the project say about it. */

import { classDetailsOf } from "../../evaluator/classes/details.ts";
import { childrenOf } from "../../evaluator/definitions.ts";
import { ownSymbol } from "../../evaluator/names/symbols.ts";
import type { Program } from "../../evaluator/program.ts";
import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import { lineageOf, matchesText, moduleNamed, textOf, valueAssignedTo, writerOf } from "../common/definitions.ts";
import { isDjangos, isModel } from "./classes.ts";

export interface ModelFacts {
  readonly isAbstract: boolean;
  readonly isProxy: boolean;
  readonly defaultRelatedName: string | undefined;
  readonly defaultManagerName: string | undefined;
  readonly orderedWithRespectTo: string | undefined;
  /** A base or metaclass that we cannot read may give it any field. */
  readonly isOpen: boolean;
}

export function ownMetaOf(program: Program, cls: Definition): Definition | undefined {
  return childrenOf(program, cls, "class").findLast(({ name }) => name === "Meta");
}

/** An option of the nearest `Meta`, which may inherit it from another. */
export function metaOption(
  program: Program,
  cls: Definition,
  name: string,
): { meta: Definition; value: ast.Expression } | undefined {
  const holder = writerOf(program, cls, "Meta");
  const nearest = holder && ownMetaOf(program, holder);
  const meta = nearest && writerOf(program, nearest, name);
  const value = meta && valueAssignedTo(program, meta, name);
  return value && { meta, value };
}

function hasFlag(program: Program, model: Definition, name: string): boolean {
  const meta = ownMetaOf(program, model);
  if (!meta || !ownSymbol(program, meta, name)) return false;
  const value = valueAssignedTo(program, meta, name);
  return value?.kind !== "Constant" || value.value !== "False";
}

const PLAIN: ModelFacts = {
  isAbstract: false,
  isProxy: false,
  defaultRelatedName: undefined,
  defaultManagerName: undefined,
  orderedWithRespectTo: undefined,
  isOpen: false,
};

export const factsOf = defineQuery<Program, Definition, ModelFacts>(
  { name: "django-model", seed: PLAIN },
  (program, model) => {
    const option = (name: string): string | undefined => textOf(metaOption(program, model, name)?.value);
    const { hasUnknownBase, metaclass } = classDetailsOf(program, model);
    const metaclasses = metaclass?.kind === "instance" ? lineageOf(program, metaclass.cls) : [];
    const addsFields = (cls: Definition): boolean =>
      !isDjangos(cls) && cls.file.origin !== "stdlib" && matchesText(program, cls, /\.(?:add|contribute)_to_class\(/);
    return {
      isAbstract: hasFlag(program, model, "abstract"),
      isProxy: hasFlag(program, model, "proxy"),
      defaultRelatedName: option("default_related_name"),
      defaultManagerName: option("default_manager_name"),
      orderedWithRespectTo: option("order_with_respect_to"),
      isOpen: hasUnknownBase || metaclass?.kind === "any" || metaclasses.some(addsFields),
    };
  },
);

/** The models among a class's ancestors, itself first, that have a table. */
export function tablesOf(program: Program, model: Definition): Definition[] {
  return lineageOf(program, model).filter((cls) => {
    const facts = isModel(program, cls) && factsOf(program, cls);
    return facts && !facts.isAbstract && !facts.isProxy;
  });
}

/** The label in the nearest `apps.py` above a module, or else the name of the package that holds `models`. */
const labelOfModule = defineQuery<Program, Definition, string>(
  { name: "django-app-label", seed: "" },
  (program, module) => {
    const parts = module.name.split(".");
    const end = parts.includes("models") ? parts.lastIndexOf("models") : parts.length - 1;
    for (let length = end; length > 0; length--) {
      const apps = moduleNamed(program, [...parts.slice(0, length), "apps"].join("."));
      const source = apps && (program.host.resolver.sourceOf(apps.file) ?? apps.file);
      const configs = source ? childrenOf(program, program.moduleOf(source), "class") : [];
      const label = configs.map((config) => textOf(valueAssignedTo(program, config, "label"))).find(Boolean);
      if (configs.length > 0 || parts[length] === "models") return label ?? parts[length - 1] ?? "";
    }
    return parts[end - 1] ?? "";
  },
);

export const labelOf = defineQuery<Program, Definition, string>(
  { name: "django-label", seed: "" },
  (program, model) => {
    const holder = writerOf(program, model, "Meta");
    // Only an abstract base hands its `Meta` down.
    const isOwn = holder !== undefined && (holder === model || factsOf(program, holder).isAbstract);
    return (
      (isOwn ? textOf(metaOption(program, model, "app_label")?.value) : undefined) ??
      labelOfModule(program, model.module)
    );
  },
);
