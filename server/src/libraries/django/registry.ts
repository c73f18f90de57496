/** All the models that the project knows, as Django's registry would hold them, and the relations between them. */

import { isSubclass } from "../../evaluator/classes/hierarchy.ts";
import { childrenOf } from "../../evaluator/definitions.ts";
import { memberNamesOf, moduleMember } from "../../evaluator/names/imports.ts";
import { meaningOf } from "../../evaluator/names/meaning.ts";
import { modulesMentioning } from "../../evaluator/names/project-search.ts";
import type { Program } from "../../evaluator/program.ts";
import { definePairQuery, defineQuery, type QueryKey } from "../../queries/query.ts";
import type { Definition } from "../../types/definition.ts";
import { definitionNamed, lineageOf, moduleNamed, PROJECT } from "../common/definitions.ts";
import { isModel } from "./classes.ts";
import { COMPUTED, type Field, fieldsOf, type ModelReference, USER_MODEL } from "./fields.ts";
import { factsOf, labelOf, tablesOf } from "./meta.ts";
import { configuredNames, settingsModuleOf, textSetting } from "./settings.ts";

/** The models that a module defines, and for an installed application also those that it gathers from submodules. */
const modelsIn = defineQuery<Program, Definition, readonly Definition[]>(
  { name: "django-module-models", seed: [] },
  (program, module) => {
    const gathers = module.file.origin !== "project" && module.file.isPackage;
    const symbols = gathers
      ? [...memberNamesOf(program, module)].flatMap((name) => moduleMember(program, module, name) ?? [])
      : [];
    const classes = [
      ...childrenOf(program, module, "class"),
      ...symbols.flatMap((symbol) => meaningOf(program, symbol) ?? []),
    ];
    return classes.filter((cls) => isModel(program, cls));
  },
);

const allModelsQuery = defineQuery<Program, QueryKey, readonly Definition[]>(
  { name: "django-models", seed: [] },
  (program) => {
    const modules = [
      ...modulesMentioning(program, "class").filter(({ name }) => /(?:^|[._])models(?:$|[._])/.test(name)),
      ...["on_delete", "ForeignKey", "OneToOneField", "ManyToManyField", "Model"].flatMap((word) =>
        modulesMentioning(program, word),
      ),
      ...configuredNames(program).flatMap(
        (name) => moduleNamed(program, `${name.replace(/\.apps\.\w+$/, "")}.models`) ?? [],
      ),
    ];
    const current = [...new Set(modules)].filter(({ name }) => !/(?:^|\.)migrations\./.test(name));
    return [...new Set(current.flatMap((module) => modelsIn(program, module)))];
  },
);

export function allModels(program: Program): readonly Definition[] {
  return allModelsQuery(program, PROJECT);
}

const labelledModel = definePairQuery<Program, QueryKey, string, Definition | undefined>(
  { name: "django-labelled-model", seed: undefined },
  (program, _, dotted) => {
    const [label = "", name = ""] = dotted.split(".");
    const matches = (model: Definition): boolean =>
      model.name.toLowerCase() === name.toLowerCase() && labelOf(program, model) === label;
    const contributed = moduleNamed(program, `django.contrib.${label}.models`);
    return allModels(program).find(matches) ?? (contributed && modelsIn(program, contributed).find(matches));
  },
);

/** The model for `"app_label.Name"`. */
export function modelLabelled(program: Program, dotted: string): Definition | undefined {
  return labelledModel(program, PROJECT, dotted);
}

/** `undefined` if the project has no settings that say. */
export function userModelOf(program: Program): Definition | undefined {
  const name = settingsModuleOf(program) ? textSetting(program, "AUTH_USER_MODEL") : null;
  if (name === undefined) return definitionNamed(program, "django.contrib.auth.models.User");
  return name === null ? undefined : modelLabelled(program, name);
}

/** What a reference means in a field that `model` has, which may be from an abstract base. */
export function modelReferredTo(
  program: Program,
  model: Definition,
  reference: ModelReference,
): Definition | undefined {
  if (typeof reference !== "string") return isModel(program, reference) ? reference : undefined;
  if (reference === USER_MODEL) return userModelOf(program);
  if (reference === "self") return model;
  if (reference.includes(".")) return modelLabelled(program, reference);
  const near = childrenOf(program, model.parent as Definition, "class").find(({ name }) => name === reference);
  return isModel(program, near) ? near : modelLabelled(program, `${labelOf(program, model)}.${reference}`);
}

/** The class whose table holds a field that `model` has. */
function holderOf(program: Program, model: Definition, field: Field): Definition {
  return tablesOf(program, model).findLast((table) => isSubclass(program, table, field.owner)) ?? model;
}

export function targetOf(program: Program, model: Definition, field: Field): Definition | undefined {
  return modelReferredTo(program, holderOf(program, model, field), field.to);
}

/** The far end of a relation. */
export interface Reverse {
  /** The model that has the field. */
  readonly model: Definition;
  /** None for the link that a subclass has to its parent. */
  readonly field: Field | undefined;
  /** None if it is computed, so that it may be any model. */
  readonly target: Definition | undefined;
  readonly isSingle: boolean;
  /** Its names on instances and in look-ups. A hidden relation has none, and either may be `COMPUTED`. */
  readonly accessor: string | undefined;
  readonly queryName: string | undefined;
}

const REVERSIBLE = new Set(["foreign-key", "one-to-one", "many-to-many", "generic-relation", "opaque"]);

function reverseOfField(program: Program, model: Definition, field: Field): Reverse[] {
  const filled = (pattern: string | undefined): string | undefined =>
    pattern
      ?.replace(/%\((?:class|model_name)\)s/g, model.name.toLowerCase())
      .replace(/%\(app_label\)s/g, () => labelOf(program, model).toLowerCase());
  const lowered = model.name.toLowerCase();
  const isSingle = field.kind === "one-to-one";
  const name = filled(field.relatedName ?? factsOf(program, model).defaultRelatedName);
  const isHidden = name?.endsWith("+") || field.kind === "generic-relation";
  if (!REVERSIBLE.has(field.kind) || (field.kind === "opaque" && !field.cls)) return [];
  return [
    {
      model,
      field,
      target: modelReferredTo(program, model, field.to),
      isSingle,
      accessor: isHidden ? undefined : (name ?? (isSingle ? lowered : `${lowered}_set`)),
      queryName: filled(field.relatedQueryName) ?? (isHidden ? undefined : (name ?? lowered)),
    },
  ];
}

/** The tables that a model derives from directly, and so has a link to. */
export function parentsOf(program: Program, model: Definition): Definition[] {
  const { isAbstract, isProxy } = factsOf(program, model);
  const above = isAbstract || isProxy ? [] : tablesOf(program, model).slice(1);
  return above.filter((table) => !above.some((other) => other !== table && isSubclass(program, other, table)));
}

const reversesMadeBy = defineQuery<Program, Definition, readonly Reverse[]>(
  { name: "django-own-relations", seed: [] },
  (program, model) => {
    if (tablesOf(program, model)[0] !== model) return [];
    const name = model.name.toLowerCase();
    const own = [...fieldsOf(program, model).values()].filter((field) => holderOf(program, model, field) === model);
    return [
      ...own.flatMap((field) => reverseOfField(program, model, field)),
      ...parentsOf(program, model).map((target) => ({
        model,
        field: undefined,
        target,
        isSingle: true,
        accessor: name,
        queryName: name,
      })),
    ];
  },
);

/**
 * The relations that point at a model or at its bases, and then those that may. Code in an abstract model runs in its
 * subclasses, so it has theirs.
 */
export const reversesOf = defineQuery<Program, Definition, readonly Reverse[]>(
  { name: "django-reverse-relations", seed: [] },
  (program, model) => {
    const lineage = lineageOf(program, model).filter((cls) => isModel(program, cls));
    const neighbours = lineage.flatMap(({ parent }) => (parent ? modelsIn(program, parent) : []));
    const all = [...new Set([...allModels(program), ...neighbours])].flatMap((each) => reversesMadeBy(program, each));
    const { isAbstract } = factsOf(program, model);
    const reaches = (target: Definition): boolean =>
      lineage.includes(tablesOf(program, target)[0] ?? target) || (isAbstract && isSubclass(program, target, model));
    const mayReach = ({ field }: Reverse): boolean =>
      field?.to !== USER_MODEL || lineage.some(({ name }) => name === "AbstractBaseUser");
    return [
      ...all.filter(({ target }) => target && reaches(target)),
      ...all.filter((reverse) => !reverse.target && mayReach(reverse)),
    ];
  },
);

/** Whether a relation whose name is computed points at a model, which may then have any name. */
export function hasUnnamedReverse(program: Program, model: Definition): boolean {
  return reversesOf(program, model).some(
    ({ target, accessor, queryName }) => target && (accessor === COMPUTED || queryName === COMPUTED),
  );
}
