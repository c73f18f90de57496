/** The names that modules define, for workspace symbols and auto-imports. It is built when first needed, in slices. */
import { nodeFileSystem } from "../../modules/file-system.ts";
import type { ModuleFile } from "../../modules/module-file.ts";
import { isTypeshedKey } from "../../modules/typeshed.ts";
import { parseFile } from "../../syntax/parse.ts";
import { decodeSource } from "../../workspace/files/decode.ts";
import { isNotebookPath } from "../../workspace/notebooks/notebook.ts";
import type { Project } from "../../workspace/projects/project.ts";
import type { Workspace, WorkspaceFile } from "../../workspace/workspace.ts";
import type { NewImport } from "../imports/add-import.ts";
import type { SymbolKind } from "../structure/outline.ts";
import type { Task } from "../task.ts";
import { matchRank } from "./fuzzy.ts";
import { type IndexedSymbol, type ModuleSummary, summarize } from "./module-summary.ts";

export interface Importable extends NewImport {
  /** The name that the import binds. */
  readonly bound: string;
  readonly kind: SymbolKind;
  readonly file: ModuleFile;
}

/**
 * `near` is the project, the standard library and the packages that the file imports. `far` adds the top level and
 * the `typing` module of every other installed package: reading all their modules would take minutes.
 */
export type Reach = "near" | "far";

type Exports = ReadonlyMap<string, SymbolKind>;

/** A larger file is generated, and parsing it would hold up requests. */
const MAX_FILE_SIZE = 1_000_000;
const MAX_SEARCH_RESULTS = 200;
const MAX_WILDCARD_DEPTH = 3;
/** Deep enough for `django.db.models`. */
const MAX_LIBRARY_DEPTH = 3;
const NOT_AN_INTERFACE = /^(?:_(?!_future__$)|tests?$|conftest$|vendor$|lib2to3$|encodings$|builtins$|distutils$)/;

export class SymbolIndex {
  private readonly summaries = new WeakMap<ModuleFile, { stamp: unknown; summary: ModuleSummary }>();
  private readonly catalogs = new WeakMap<Project, Map<ModuleFile, Exports>>();

  constructor(private readonly workspace: Workspace) {}

  /** The workspace's definitions that match, best first. */
  *search(query: string): Task<IndexedSymbol[]> {
    const found: [number, IndexedSymbol][] = [];
    for (const path of this.workspace.files()) {
      if (isNotebookPath(path)) continue;
      const project = this.workspace.projectOf(path);
      for (const symbol of this.summaryOf(project, project.resolver.moduleAt(path))?.symbols ?? []) {
        const rank = matchRank(query, query.includes(".") ? `${symbol.container}.${symbol.name}` : symbol.name);
        if (rank !== undefined) found.push([rank, symbol]);
      }
      yield;
    }
    found.sort(([rankA, a], [rankB, b]) => rankA - rankB || a.name.length - b.name.length);
    return found.slice(0, MAX_SEARCH_RESULTS).map(([, symbol]) => symbol);
  }

  /** Brings what `importable` knows up to date. It may be paused across changes, or dropped. */
  *update({ project, module }: WorkspaceFile, reach: Reach): Task<void> {
    const catalog = this.catalogs.get(project) ?? new Map<ModuleFile, Exports>();
    this.catalogs.set(project, catalog);
    const gone = new Set(catalog.keys());
    for (const file of this.modulesFor(project, module, reach)) {
      catalog.set(file, this.exportsOf(project, file, 0));
      gone.delete(file);
      yield;
    }
    for (const file of gone)
      if (reach === "far" || !project.resolver.resolve(module, 0, file.name)) catalog.delete(file);
  }

  /** The ways to import a name that passes the test. Where a package offers a name, its inner modules are left out. */
  importable({ project, module: importer }: WorkspaceFile, test: (name: string) => boolean): Importable[] {
    const found: Importable[] = [];
    for (const [file, exports] of this.catalogs.get(project) ?? []) {
      if (file === importer) continue;
      const parts = file.name.split(".");
      const own = parts.pop() ?? "";
      const asModule = parts.length === 0 ? { module: own } : { module: parts.join("."), name: own };
      if (test(own)) found.push({ ...asModule, bound: own, kind: "module", file });
      for (const [name, kind] of exports)
        if (test(name)) found.push({ module: file.name, name, bound: name, kind, file });
    }
    // A package's own modules must not import from it: that would be a cycle.
    const isAround = ({ file, kind }: Importable): boolean =>
      kind !== "module" && importer.name.startsWith(`${file.name}.`);
    const unique = new Map(found.map((item) => [`${item.module}:${item.name}`, item]));
    const offeredBy = (item: Importable, parts: number): Importable | undefined =>
      unique.get(`${item.module.split(".", parts).join(".")}:${item.name}`);
    const outer = (item: Importable): Importable[] =>
      [...item.module.matchAll(/\./g)].flatMap((_, index) => offeredBy(item, index + 1) ?? []);
    const shadowed = new Set(
      [...unique.values()].flatMap((item) => outer(item).map((above) => (isAround(above) ? above : item))),
    );
    return [...unique.values()].filter((item) => !shadowed.has(item));
  }

  private *modulesFor(project: Project, importer: ModuleFile, reach: Reach): Generator<ModuleFile, void> {
    const { resolver, configuration } = project;
    const topLevel = resolver.listModules(importer, undefined).filter((name) => !NOT_AN_INTERFACE.test(name));
    // The folder of a lone file may be a home folder, which is no project.
    const isInWorkspace = this.workspace.folders.some((folder) => importer.path.startsWith(folder));
    for (const path of isInWorkspace ? this.workspace.files(configuration.root) : []) {
      const file = resolver.moduleAt(path);
      if (!isNotebookPath(path) && resolver.resolve(importer, 0, file.name) === file) yield file;
    }
    const text = this.workspace.textOf(importer.path);
    const isImported = (name: string): boolean => text.includes(`import ${name}`) || text.includes(`from ${name}`);
    const isNear = (name: string): boolean => resolver.standardModule(name) !== undefined || isImported(name);
    for (const name of [...topLevel.filter(isNear), ...topLevel.filter((each) => reach === "far" && !isNear(each))]) {
      const file = resolver.resolve(importer, 0, name);
      if (!file || (isInWorkspace && file.origin === "project" && file.path.startsWith(configuration.root))) continue;
      yield* isNear(name)
        ? this.withSubmodules(project, importer, file, 1)
        : [file, resolver.submodule(file, "typing") ?? []].flat();
    }
  }

  private *withSubmodules(
    project: Project,
    importer: ModuleFile,
    file: ModuleFile,
    depth: number,
  ): Generator<ModuleFile, void> {
    yield file;
    for (const name of depth < MAX_LIBRARY_DEPTH ? project.resolver.listModules(importer, file) : []) {
      const child = NOT_AN_INTERFACE.test(name) ? undefined : project.resolver.submodule(file, name);
      if (child) yield* this.withSubmodules(project, importer, child, depth + 1);
    }
  }

  private exportsOf(project: Project, file: ModuleFile, depth: number): Exports {
    const summary = this.summaryOf(project, file);
    if (!summary?.wildcardImports.length || depth >= MAX_WILDCARD_DEPTH) return summary?.exports ?? new Map();
    const inherited = summary.wildcardImports.flatMap(({ level, name }) => {
      const source = project.resolver.resolve(file, level, name);
      const isPassedOn = source && (file.form === "stub" || source.name.startsWith(`${file.name}.`));
      return isPassedOn ? [...this.exportsOf(project, source, depth + 1)] : [];
    });
    return new Map([...inherited, ...summary.exports]);
  }

  private summaryOf(project: Project, file: ModuleFile): ModuleSummary | undefined {
    if (file.form !== "source" && file.form !== "stub") return undefined;
    const { path } = file;
    const loaded = isTypeshedKey(path) || this.workspace.openPaths().includes(path) ? project.load(file) : undefined;
    const status = loaded ? undefined : nodeFileSystem.status(path);
    const stamp = isTypeshedKey(path) ? path : (loaded?.text ?? status?.stamp);
    const known = this.summaries.get(file);
    if (known && known.stamp === stamp) return known.summary;
    const { module } = loaded ?? parseFile(status && status.size <= MAX_FILE_SIZE ? readText(path) : "", "dependency");
    const summary = summarize(file, module, project.configuration.target);
    this.summaries.set(file, { stamp, summary });
    return summary;
  }
}

/** Past the workspace, which would keep the file's tree and watch it for changes. A file that cannot be read is empty. */
function readText(path: string): string {
  try {
    return decodeSource(nodeFileSystem.read(path)).text;
  } catch {
    return "";
  }
}
