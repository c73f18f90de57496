/** The names that `annotate` and its kin add to a model's rows. */

import { madeClassOf, madeInstance } from "../../evaluator/classes/made-classes.ts";
import type { Context } from "../../evaluator/context.ts";
import { keywordArgument } from "../../evaluator/definitions.ts";
import { known } from "../../evaluator/known-types.ts";
import { fullNameOf } from "../../evaluator/names/meaning.ts";
import { modulesMentioning } from "../../evaluator/names/project-search.ts";
import type { Program } from "../../evaluator/program.ts";
import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { forEachChild } from "../../syntax/walk.ts";
import { ANY, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { printType } from "../../types/print.ts";
import type { Type } from "../../types/type.ts";
import { definitionNamed, instanceOf, matchesText, textOf } from "../common/definitions.ts";
import { MODEL } from "./classes.ts";

/** The role of a made subclass of a model, whose notes are its added attributes. */
export const ANNOTATED = "annotated";

export interface Annotations {
  readonly types: ReadonlyMap<string, Type>;
  /** Some names are computed. */
  readonly isOpen: boolean;
}

const RESULTS: Readonly<Record<string, string>> = {
  "django.db.models.aggregates.Count": "int",
  "django.db.models.expressions.Exists": "bool",
};

/** What the arguments of `annotate`, `alias` or `values` name. `Count("loaves")` without a keyword is `loaves__count`. */
export function annotationsIn(ctx: Context, args: readonly ast.Argument[]): Annotations {
  const types = new Map<string, Type>();
  let isOpen = false;
  for (const { name, value } of args) {
    const source = value.kind === "Call" ? textOf(value.args[0]?.value) : undefined;
    const automatic =
      source && value.kind === "Call" ? `${source}__${lastName(value.callee)?.toLowerCase()}` : undefined;
    const result = value.kind === "Call" ? RESULTS[fullNameOf(ctx, value.callee) ?? ""] : undefined;
    const key = name?.text ?? automatic;
    if (key === undefined) isOpen ||= value.kind !== "String";
    else types.set(key, result ? known(ctx.program, result) : ANY);
  }
  return { types, isOpen };
}

/** What `Prefetch(..., to_attr="name")` adds. An argument that is not written out may be such a one. */
export function prefetchedIn(args: readonly ast.Argument[]): Annotations {
  const targets = args.flatMap(({ value }) => (value.kind === "Call" && keywordArgument(value.args, "to_attr")) || []);
  return {
    types: new Map(targets.map((target) => [textOf(target) ?? "", ANY])),
    isOpen:
      targets.some(({ kind }) => kind !== "String") ||
      args.some(({ value }) => value.kind !== "String" && value.kind !== "Call"),
  };
}

export function annotatedModel(program: Program, model: Type, { types, isOpen }: Annotations): Type {
  const home = definitionNamed(program, MODEL);
  if (!home || model.kind === "any" || (types.size === 0 && !isOpen)) return model;
  const before = madeClassOf(model, ANNOTATED);
  const [plain = model, ...others] = before?.parts ?? [];
  // Nothing substitutes inside a made class, so `Self` gives way to its class.
  const base = plain.kind === "variable" && plain.flavor === "self" ? instanceOf(program, plain.definition) : plain;
  if (base.kind !== "instance") return model;
  const bases = isOpen || others.length > 0 ? [base, UNKNOWN] : [base];
  const notes = new Map([...(before?.notes ?? []), ...types]);
  return madeInstance({ home, name: printType(base), bases, role: ANNOTATED, notes });
}

const ADDS_NAMES = /\.(?:annotate|alias|extra|values|add_annotation)\(|to_attr/;

/** With the keys of a module's dictionaries, if it passes any with `**` or to `extra`. */
const namesAnnotatedIn = defineQuery<Program, Definition, ReadonlySet<string>>(
  { name: "django-annotated-names", seed: new Set() },
  (program, module) => {
    const names = new Set<string>();
    const keys: (string | undefined)[] = [];
    let passesKeys = false;
    const visit = (node: ast.Node): void => {
      if (node.kind === "Dict") keys.push(...node.entries.map(({ key }) => textOf(key)));
      if (node.kind === "Subscript") keys.push(textOf(node.index));
      if (node.kind === "Call") {
        const method = lastName(node.callee) ?? "";
        const adds = /^(?:annotate|alias|values)$/.test(method);
        passesKeys ||= method === "extra" || (adds && node.args.some(({ star }) => star === "**"));
        for (const { name, value } of node.args) {
          if (name && adds) names.add(name.text);
          else if (name?.text === "to_attr" || method === "add_annotation") names.add(textOf(value) ?? "");
          else if (method === "dict") keys.push(name?.text);
        }
      }
      forEachChild(node, visit);
    };
    if (matchesText(program, module, ADDS_NAMES)) visit(program.read(module.file).module);
    return passesKeys ? new Set([...names, ...keys.flatMap((key) => key ?? [])]) : names;
  },
);

/** Querysets pass through functions whose annotations drop what they added, so this asks the whole project. */
export function isAnnotatedSomewhere(program: Program, name: string): boolean {
  return modulesMentioning(program, name).some((module) => namesAnnotatedIn(program, module).has(name));
}
