/** Finding a library's own modules and classes, and reading plain facts from the project's code. */

import { withDefaults } from "../../evaluator/annotations/type-arguments.ts";
import { classDetailsOf } from "../../evaluator/classes/details.ts";
import { typeParametersOf } from "../../evaluator/classes/type-parameters.ts";
import { unitOf } from "../../evaluator/definitions.ts";
import { moduleMember } from "../../evaluator/names/imports.ts";
import { meaningOf } from "../../evaluator/names/meaning.ts";
import { modulesMentioning } from "../../evaluator/names/project-search.ts";
import { ownSymbol } from "../../evaluator/names/symbols.ts";
import type { Program } from "../../evaluator/program.ts";
import type { ModuleFile } from "../../modules/module-file.ts";
import { definePairQuery, type QueryKey } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { instance, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";

/** The key of a query about the project as a whole. */
export const PROJECT: QueryKey = { id: -2, stableName: "project", memos: undefined };

/** A library imports by name from wherever it is installed. */
const LIBRARY_CODE: ModuleFile = {
  name: "",
  path: "",
  origin: "installed",
  form: "source",
  isPackage: false,
  isTyped: false,
};

const moduleQuery = definePairQuery<Program, QueryKey, string, Definition | undefined>(
  { name: "named-module", seed: undefined },
  (program, _, name) => {
    const file = /^\w+(\.\w+)*$/.test(name) && program.resolverFor(LIBRARY_CODE).resolve(LIBRARY_CODE, 0, name);
    return file ? program.moduleOf(file) : undefined;
  },
);

export function moduleNamed(program: Program, name: string): Definition | undefined {
  return moduleQuery(program, PROJECT, name);
}

export function entryPoints(program: Program, group: string): readonly string[] {
  return program.resolverFor(LIBRARY_CODE).entryPoints(group);
}

/** What `from module import name` gives, for `module.name`. */
export function definitionNamed(program: Program, dotted: string): Definition | undefined {
  const dot = dotted.lastIndexOf(".");
  const module = moduleNamed(program, dotted.slice(0, dot));
  const symbol = module && moduleMember(program, module, dotted.slice(dot + 1));
  return symbol && meaningOf(program, symbol);
}

/** Versions of a library differ in how many type arguments a class takes, so spare ones are dropped. */
export function instanceOf(program: Program, cls: Definition | undefined, ...args: Type[]): Type {
  if (cls?.kind !== "class") return UNKNOWN;
  const variables = typeParametersOf(program, cls);
  return instance(cls, withDefaults(program, variables, args.slice(0, variables.length)));
}

export function instanceNamed(program: Program, dotted: string, ...args: Type[]): Type {
  return instanceOf(program, definitionNamed(program, dotted), ...args);
}

export function isInPackage({ module }: Definition, top: string): boolean {
  return module.name.startsWith(top) && (module.name.length === top.length || module.name[top.length] === ".");
}

/** The classes in the order of look-up that have a body. */
export function lineageOf(program: Program, cls: Definition): Definition[] {
  return classDetailsOf(program, cls).mro.flatMap((base) => (base.cls.kind === "class" ? base.cls : []));
}

/** The first class in the order of look-up whose body binds a name. */
export function writerOf(program: Program, cls: Definition, name: string): Definition | undefined {
  return lineageOf(program, cls).find((base) => ownSymbol(program, base, name));
}

/** The last value that a body assigns to a name. */
export function valueAssignedTo(program: Program, owner: Definition, name: string): ast.Expression | undefined {
  const declarations = unitOf(program, owner).scope.symbols.get(name);
  const source = declarations?.findLast(({ isDead, source }) => !isDead && source.kind === "value")?.source;
  return source?.kind === "value" ? source.value : undefined;
}

/** The items of a list, tuple or set, through `+`; anything else is its own one item. */
export function itemsOf(node: ast.Expression | undefined): readonly ast.Expression[] {
  if (node?.kind === "Binary" && node.operator === "+") return [...itemsOf(node.left), ...itemsOf(node.right)];
  if (node?.kind === "List" || node?.kind === "Tuple" || node?.kind === "Set") return node.elements;
  return node ? [node] : [];
}

export function textOf(node: ast.Expression | undefined): string | undefined {
  return node?.kind === "String" && !node.isBytes ? node.value : undefined;
}

export function matchesText(program: Program, { file }: Definition, pattern: RegExp): boolean {
  return file.form === "source" && pattern.test(program.read(file).text);
}

/** A test of whether some module of the project spells a name in the way that `patternFor` gives. */
export function defineProjectSearch(
  name: string,
  patternFor: (word: string) => RegExp,
): (program: Program, word: string) => boolean {
  const query = definePairQuery<Program, QueryKey, string, boolean>({ name, seed: false }, (program, _, word) => {
    const pattern = patternFor(word);
    return modulesMentioning(program, word).some((module) => matchesText(program, module, pattern));
  });
  return (program, word) => /^\p{XID_Continue}+$/u.test(word) && query(program, PROJECT, word);
}
