/** Following a path such as `herd__farm__name__startswith` through a model's fields and relations. */

import { nominalOf } from "../../evaluator/classes/hierarchy.ts";
import { madeClassOf } from "../../evaluator/classes/made-classes.ts";
import type { OfferedName } from "../../evaluator/library.ts";
import { findMember } from "../../evaluator/members/lookup.ts";
import { symbolFor } from "../../evaluator/names/symbols.ts";
import type { Program } from "../../evaluator/program.ts";
import { ANY, NONE, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { union } from "../../types/union.ts";
import { defineProjectSearch, instanceOf } from "../common/definitions.ts";
import { slipFor } from "../common/written-names.ts";
import { ANNOTATED, isAnnotatedSomewhere } from "./annotations.ts";
import { isModel } from "./classes.ts";
import { type Field, fieldsOf, hasKeyColumn, symbolOfField } from "./fields.ts";
import {
  hasImplicitId,
  holderOfReverse,
  isAddedToSomeModel,
  mayComeFromCustomField,
  parentLinkName,
  sourceOfReverse,
} from "./members.ts";
import { factsOf, tablesOf } from "./meta.ts";
import { hasUnnamedReverse, parentsOf, reversesOf, targetOf } from "./registry.ts";
import { hasPlainLookups, keyOfModel, keyOfRelation, valueOfField } from "./values.ts";

/**
 * How a path is read. A `lookup` is a filter or an expression, and may end in transforms; a `join` has only relations
 * that give one object; a `prefetch` goes by attributes; a `column` is one of the model's own; an `attribute` may be a
 * property too.
 */
export type Use = "lookup" | "join" | "prefetch" | "column" | "attribute";

/** Something that a segment of a path can name. */
export interface Entry {
  readonly name: string;
  /** The symbol that it refers to, whose name the segment starts with. */
  readonly meaning?: Definition | undefined;
  readonly field?: Field | undefined;
  /** For a relation, the model at its far end; `null` if we cannot tell which. */
  readonly target?: Definition | null | undefined;
  readonly isOptional?: boolean | undefined;
  /** The value of its column. */
  type(): Type;
}

export interface Step {
  readonly name: string;
  /** Where it starts in the path. */
  readonly offset: number;
  readonly entry: Entry | undefined;
  options(): readonly OfferedName[];
}

export interface FollowedPath {
  readonly steps: readonly Step[];
  /** What is wrong with the last step. */
  readonly fault?: string | undefined;
}

/** Where a path starts. */
export interface Start {
  /** A model, perhaps with annotations. */
  readonly type: Type;
  /** Whether it may have annotations that its type does not show. */
  readonly mayBeAnnotated: boolean;
}

const LOOKUPS =
  `exact iexact contains icontains in gt gte lt lte startswith istartswith endswith iendswith range isnull regex
  iregex`.split(/\s+/);
const DATE_PARTS = "date year iso_year month day week week_day iso_week_day quarter time hour minute second".split(" ");
/** What an annotation without a keyword ends in. */
const AGGREGATES = ["count", "sum", "avg", "min", "max", "stddev", "variance"];
/** Those that `django.contrib.postgres` registers, and the functions that are made to be registered. */
const OPTIONAL_LOOKUPS =
  `search unaccent trigram_similar trigram_word_similar trigram_strict_word_similar contained_by lower upper
  length trim ltrim rtrim reverse abs ceil floor round sign sqrt`.split(/\s+/);

const isRegisteredLookup = defineProjectSearch(
  "django-registered-lookup",
  (name) => new RegExp(`(?:lookup_name\\s*=|register_lookup\\([^()]*)\\s*["']${name}["']`),
);

function ownEntries(program: Program, model: Definition): Entry[] {
  const key = (name: string): Entry => ({ name, type: () => keyOfModel(program, model).type });
  const entries = [...fieldsOf(program, model).values()].flatMap((field): Entry[] => {
    const { name, kind, isNullable } = field;
    const common = { meaning: symbolOfField(field), field };
    if (kind === "value") return [{ ...common, name, type: () => valueOfField(program, model, field).type }];
    const type = (): Type => (hasKeyColumn(field) ? keyOfRelation(program, model, field).type : ANY);
    const relation: Entry = {
      ...common,
      name,
      type,
      isOptional: isNullable || !hasKeyColumn(field),
      get target() {
        return targetOf(program, model, field) ?? null;
      },
    };
    return hasKeyColumn(field) || kind === "opaque" ? [relation, { ...common, name: `${name}_id`, type }] : [relation];
  });
  const links = tablesOf(program, model)
    .flatMap((table) => parentsOf(program, table))
    .flatMap((target) => [{ ...key(parentLinkName(target)), target }, key(`${parentLinkName(target)}_id`)]);
  const implicit = [
    "pk",
    ...(hasImplicitId(program, model) ? ["id"] : []),
    ...(factsOf(program, model).orderedWithRespectTo ? ["_order"] : []),
  ];
  return [...entries, ...links, ...implicit.map(key)];
}

function reverseEntries(program: Program, model: Definition, use: Use): Entry[] {
  if (use === "column") return [];
  return reversesOf(program, model).flatMap((reverse) => {
    const name = use === "prefetch" || use === "attribute" ? reverse.accessor : reverse.queryName;
    if (name === undefined || (use === "join" && !reverse.isSingle)) return [];
    const isAccessor = name === reverse.accessor && reverse.target !== undefined;
    const meaning = isAccessor ? symbolFor(holderOfReverse(program, model, reverse), name) : sourceOfReverse(reverse);
    return {
      name,
      meaning,
      target: reverse.model,
      isOptional: true,
      type: () => keyOfModel(program, reverse.model).type,
    };
  });
}

function entryNamed(program: Program, model: Definition, name: string, use: Use): Entry | undefined {
  const matches = (entry: Entry): boolean => entry.name === name;
  return ownEntries(program, model).find(matches) ?? reverseEntries(program, model, use).find(matches);
}

function fieldOptions(program: Program, model: Definition, use: Use): OfferedName[] {
  const needsRelation = use === "join" || use === "prefetch";
  return [...ownEntries(program, model), ...reverseEntries(program, model, use)]
    .filter(({ name, target }) => !name.startsWith("<") && (!needsRelation || target !== undefined))
    .map(({ name, meaning, target, type }) => ({
      name,
      definition: meaning,
      type: target ? () => instanceOf(program, target) : type,
    }));
}

function plainOptions(names: Iterable<string>): OfferedName[] {
  return [...names].map((name) => ({ name, definition: undefined, type: () => ANY }));
}

/** Whether a model may have a field or relation that we do not see. */
function mayHave(program: Program, model: Definition, name: string, use: Use): boolean {
  const { isAbstract, isOpen } = factsOf(program, model);
  if (isAbstract || isOpen || mayComeFromCustomField(program, model, name) || isAddedToSomeModel(program, name))
    return true;
  if ((use === "prefetch" || use === "attribute") && findMember(program, model, name)) return true;
  if (use === "column") return false;
  // Applications that we do not know to be installed may point at an installed model.
  const isInstalled = tablesOf(program, model).some(({ file }) => file.origin !== "project");
  const names = (): string[] => fieldOptions(program, model, use).map((option) => option.name);
  return hasUnnamedReverse(program, model) || (isInstalled && slipFor(name, names()) === undefined);
}

export function modelOf(program: Program, type: Type): Definition | undefined {
  const plain = madeClassOf(type, ANNOTATED)?.parts[0] ?? type;
  const cls = nominalOf(program, plain)?.cls;
  return isModel(program, cls) ? cls : undefined;
}

export function followPath(program: Program, start: Start, path: string, use: Use): FollowedPath {
  const names = use === "column" || use === "attribute" ? [path] : path.split("__");
  const annotated = madeClassOf(start.type, ANNOTATED);
  const annotations = [...(annotated?.notes.keys() ?? [])];
  const steps: Step[] = [];
  let model = modelOf(program, start.type);
  if (!model || annotations.some((name) => `${path}__`.startsWith(`${name}__`))) return { steps };
  let offset = 0;
  for (const [index, name] of names.entries()) {
    const here: Definition | undefined = model;
    const lookups = index > 0 && use === "lookup" ? [...LOOKUPS, ...(here ? [] : DATE_PARTS)] : [];
    const entry: Entry | undefined = here && entryNamed(program, here, name, use);
    const options = (): OfferedName[] => [
      ...(here ? fieldOptions(program, here, use) : []),
      ...plainOptions(index > 0 ? lookups : annotations),
    ];
    steps.push({ name, offset, entry, options });
    offset += name.length + 2;
    if (entry) {
      if (use === "join" && entry.target === undefined)
        return { steps, fault: `"${name}" of model "${here?.name}" is not a relation` };
      if (entry.target === null || (!entry.target && entry.field && !hasPlainLookups(program, entry.field))) break;
      model = entry.target;
    } else if (
      index > 0 &&
      (LOOKUPS.includes(name) || (!here && [...DATE_PARTS, ...OPTIONAL_LOOKUPS].includes(name)))
    ) {
      model = undefined;
    } else if (index > 0 && start.mayBeAnnotated && AGGREGATES.includes(name)) {
      break;
    } else if (!here) {
      const isWrong = use === "lookup" && !isRegisteredLookup(program, name);
      return { steps, fault: isWrong ? `Field "${names[index - 1]}" has no look-up "${name}"` : undefined };
    } else {
      const isOpen = index === 0 && use !== "column" && mayBeAnnotation(program, start, name);
      const isExcused = isOpen || mayHave(program, here, name, use) || isRegisteredLookup(program, name);
      return { steps, fault: isExcused ? undefined : `Model "${here.name}" has no field "${name}"` };
    }
  }
  return { steps };
}

function mayBeAnnotation(program: Program, { type, mayBeAnnotated }: Start, name: string): boolean {
  if ((madeClassOf(type, ANNOTATED)?.parts.length ?? 0) > 1) return true;
  return mayBeAnnotated && isAnnotatedSomewhere(program, name);
}

/** The value that selecting a path gives. */
export function typeOfPath(program: Program, type: Type, path: string): Type {
  const annotation = madeClassOf(type, ANNOTATED)?.notes.get(path);
  const { steps } = followPath(program, { type, mayBeAnnotated: false }, path, "lookup");
  const last = steps.length === path.split("__").length ? steps.at(-1)?.entry : undefined;
  if (!last) return annotation ?? ANY;
  const value = last.type();
  // Code often filters the empty ends of a join away, so those are no promise of None.
  const isOuterJoin = steps.some(({ entry }) => entry?.isOptional && (entry !== last || !entry.field));
  return isOuterJoin && value.kind !== "any" ? union([value, NONE, UNKNOWN]) : value;
}
