/** The global names that some statements of a module use, and how another module can get them. */
import {
  builtinSymbol,
  importedModule,
  lookupGlobal,
  moduleMember,
  outerWritesOf,
  unitOf,
} from "../../../evaluator/surface/names.ts";
import type * as ast from "../../../syntax/ast.ts";
import type { Definition } from "../../../types/definition.ts";
import { refuse } from "../../actions/action.ts";
import type { FileScope, Site } from "../../context/site.ts";
import { sitesBelow } from "../../names/occurrences.ts";
import { lookUpName } from "../../names/resolve.ts";
import { textOf } from "../../text-edit.ts";
import { isForChecking, isOnlyForChecking } from "./import-graph.ts";
import { usesIn } from "./name-uses.ts";
import { siteOfNode } from "./narrowings.ts";
import { doctestMentioning, patcherOf } from "./takers.ts";
import { From, Tracer } from "./trace.ts";

export type Origin =
  | { readonly kind: "builtin" }
  /** Imports that can be copied. */
  | { readonly kind: "imports"; readonly items: readonly Site<ast.ImportedName | ast.ImportedModule>[] }
  /** A module to import it from. */
  | { readonly kind: "module"; readonly module: Definition };

export interface Dependency {
  readonly name: string;
  readonly origin: Origin;
  readonly isForChecking: boolean;
  /** Whether it is read while the module loads. */
  readonly isEarly: boolean;
}

const ABOUT_THE_MODULE = /^(?:__(?:name|file|package|spec|path|doc)__|globals|eval|exec)$/;

function globalNamesIn(statements: readonly Site[]): Set<string> {
  const names = new Set<string>();
  for (const site of statements.flatMap((statement) => [...sitesBelow(statement)])) {
    if (site.is("Global")) refuse('It has a "global" statement, which would mean the other module\'s variable.');
    const entity = site.is("Name") ? lookUpName(site, site.node.id) : undefined;
    if (!site.is("Name") || (entity?.parent && (entity.kind !== "symbol" || entity.parent.kind !== "module"))) continue;
    const { id } = site.node;
    if (ABOUT_THE_MODULE.test(id)) refuse(`It uses "${id}", which depends on the module that it stands in.`);
    if (entity) names.add(id);
    else if (!/^__\w+__$|^reveal_type$/.test(id)) refuse(`It is not known where "${id}" comes from.`);
  }
  return names;
}

function originOfName(scope: FileScope, name: string, text: string): Origin {
  const { program, module, file } = scope;
  const unit = unitOf(program, module);
  const declarations = unit.scope.symbols.get(name);
  if (outerWritesOf(program, module).has(name))
    refuse(`A function assigns "${name}", and an import would keep its first value.`);
  if (!declarations) {
    if (lookupGlobal(program, module, name) === builtinSymbol(program, name)) return { kind: "builtin" };
    const sources = unit.wildcardImports.flatMap(
      ({ level, path }) => importedModule(program, module, level, path) ?? [],
    );
    return { kind: "module", module: sources.findLast((source) => moduleMember(program, source, name)) ?? module };
  }
  const items = declarations.flatMap(({ source }) => {
    const site = source.kind === "import" || source.kind === "import-from" ? siteOfNode(scope, source.node) : undefined;
    const block = site?.parent?.parent;
    const isPlain = block?.is("Module") || (block && isForChecking(block.node) && isOnlyForChecking(block, name));
    return isPlain && (site?.is("ImportedName") || site?.is("ImportedModule")) ? [site] : [];
  });
  const arePackages = items.every(({ node }) => node.kind === "ImportedModule" && !node.alias);
  if (items.length === declarations.length && (items.length === 1 || arePackages)) {
    const named = items.filter(({ node }) => text.includes(textOf(scope.text, node)));
    return { kind: "imports", items: named.length > 0 ? named : items };
  }
  const { atExit } = new Tracer(scope.root, file.parsed.module.body).trace(name);
  if (atExit & (From.Entry | From.Unbound) && !isOnlyForChecking(scope.root, name))
    refuse(`"${name}" is not always defined, so it cannot be imported.`);
  return { kind: "module", module };
}

/** `own` is the name that the statements define. */
export function dependenciesOf(statements: readonly Site<ast.Statement>[], own: string, text: string): Dependency[] {
  const [first] = statements;
  if (!first) return [];
  const { scope, program } = first;
  const { symbols } = unitOf(program, scope.module).scope;
  const names = globalNamesIn(statements);
  const inDoctest =
    text.includes(">>>") &&
    [...symbols.keys()].find((name) => name !== own && !names.has(name) && doctestMentioning(name).test(text));
  if (inDoctest) refuse(`Its doctest uses "${inDoctest}" of this module.`);
  names.delete(own);
  const isLazy = unitOf(program, scope.module).hasFutureAnnotations;
  const early = usesIn(statements.map(({ node }) => node)).filter(
    ({ isLater, isAnnotation }) => !isLater && !(isAnnotation && isLazy),
  );
  return [...names].map((name) => {
    const isEarly = early.some((use) => use.name === name);
    const declarations = symbols.get(name) ?? [];
    if (isEarly && declarations.length > 1 && declarations.some(({ target }) => target.start > first.node.start))
      refuse(`"${name}" gets another value later in the module.`);
    const patcher = patcherOf(scope, name);
    if (patcher) refuse(`The module "${patcher.name}" may replace "${name}" here, which the moved code would not see.`);
    return { name, origin: originOfName(scope, name, text), isForChecking: isOnlyForChecking(first, name), isEarly };
  });
}
