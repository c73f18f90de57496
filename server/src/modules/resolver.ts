/** Import resolution, in the order that docs/imports.md gives. */

import type { PythonVersion } from "../syntax/parsed-file.ts";
import type { Disk } from "./disk.ts";
import { entryPointsIn } from "./entry-points.ts";
import {
  type FoundModule,
  findBelow,
  findInFolder,
  formOfFile,
  isRegularPackage,
  moduleNamesIn,
  packageAt,
} from "./folder-modules.ts";
import { explainMissingImport } from "./missing-import.ts";
import type { ImportResolver, MissingModule, ModuleFile } from "./module-file.ts";
import { ModuleTable } from "./module-table.ts";
import { ancestors, isWithin } from "./paths.ts";
import type { SearchPaths } from "./search-paths.ts";
import type { StubSet, Typeshed } from "./typeshed.ts";

/** The analysis gives these a meaning of their own, so nothing may shadow them. */
const ALWAYS_BUNDLED = new Set(["builtins", "sys", "typing", "typing_extensions", "_typeshed"]);

export class Resolver implements ImportResolver {
  private readonly table: ModuleTable;
  private readonly topLevel = new Map<string, ModuleFile | undefined>();
  private readonly children = new Map<ModuleFile, Map<string, ModuleFile | undefined>>();
  private readonly scriptFolders = new Map<ModuleFile, string | undefined>();

  constructor(
    private readonly disk: Disk,
    private readonly typeshed: Typeshed,
    readonly searchPaths: SearchPaths,
    private readonly version: PythonVersion,
    /** Whether a module that cannot be found is to pass for one without types. */
    private readonly mayBeMissing: (name: string) => boolean = () => false,
  ) {
    this.table = new ModuleTable(disk, searchPaths);
  }

  /** Call after files came or went. */
  reset(): void {
    this.table.reset();
    this.topLevel.clear();
    this.children.clear();
    this.scriptFolders.clear();
  }

  /** Whether an import has led to this path. */
  hasReached(path: string): boolean {
    return this.table.has(path);
  }

  resolve(importer: ModuleFile, level: number, name: string): ModuleFile | undefined {
    const parts = name === "" ? [] : name.split(".");
    if (level > 0) return this.descend(this.enclosingPackage(importer, level), parts);
    const [top, ...rest] = parts;
    if (!top) return undefined;
    if (importer.origin === "stdlib") return this.standardModule(name);
    return (
      this.descend(this.findTopLevel(importer, top), rest) ??
      this.findNear(importer, parts) ??
      (this.mayBeMissing(name) ? this.opaqueModule(name) : undefined)
    );
  }

  submodule(parent: ModuleFile, name: string): ModuleFile | undefined {
    if (!parent.isPackage) return undefined;
    let known = this.children.get(parent);
    if (!known) {
      known = new Map();
      this.children.set(parent, known);
    }
    if (!known.has(name)) known.set(name, this.findSubmodule(parent, name));
    return known.get(name);
  }

  standardModule(name: string): ModuleFile | undefined {
    return this.bundled("stdlib", name);
  }

  moduleAt(path: string): ModuleFile {
    const stub = this.typeshed.stubAt(path);
    return stub ? this.table.ofStub(stub) : this.table.ofFile({ path, form: formOfFile(path) });
  }

  modulesAbove(importer: ModuleFile, name: string): readonly ModuleFile[] {
    const { disk, searchPaths } = this;
    if (!disk.paths.isAbsolute(importer.path)) return [];
    const chain = ancestors(disk.paths, disk.paths.dirname(importer.path));
    const root = chain.indexOf(searchPaths.root);
    return chain
      .filter((folder, i) => i === 0 || i <= root || isRegularPackage(disk, folder))
      .flatMap((folder) => findInFolder(disk, folder, name) ?? [])
      .map((found) => this.table.ofFile(found));
  }

  entryPoints(group: string): readonly string[] {
    return this.searchPaths.installed.flatMap((root) => entryPointsIn(this.disk, root, group));
  }

  sourceOf(stub: ModuleFile): ModuleFile | undefined {
    if (stub.form !== "stub") return undefined;
    const { disk, searchPaths } = this;
    const beside = stub.path.slice(0, -1);
    if (!isBundled(stub) && disk.list(disk.paths.dirname(beside)).has(disk.paths.basename(beside))) {
      return this.moduleAt(beside);
    }
    const parts = stub.name.split(".");
    const isStandard = stub.origin === "stdlib" && stub.name !== "typing_extensions";
    const roots = isStandard ? searchPaths.standardLibrary : [...searchPaths.project, ...searchPaths.installed];
    const found = [...roots.map((root) => findBelow(disk, root, parts, true)), this.findEditable(parts, true)];
    const source = found.find((candidate) => candidate?.form === "source");
    return source && this.table.ofFile(source);
  }

  lacksSource(stub: ModuleFile): boolean {
    const { project, installed, environmentName } = this.searchPaths;
    if (environmentName === undefined || this.mayBeMissing(stub.name)) return false;
    // A package may make its submodules as it runs, as `six` does.
    const top = stub.name.split(".", 1);
    return (
      ![...project, ...installed].some((root) => findBelow(this.disk, root, top, true)) && !this.findEditable(top, true)
    );
  }

  listModules(importer: ModuleFile, parent: ModuleFile | undefined): readonly string[] {
    if (parent && !parent.isPackage) return [];
    const { stubs, project, installed, typehints, editable } = this.searchPaths;
    const parts = parent ? this.partsOf(parent) : [];
    const dotted = parts.join(".");
    const folders = [...stubs, ...project, ...installed, ...typehints].map((root) =>
      this.disk.paths.join(root, ...parts),
    );
    const own = parent ? this.folderOf(parent) : this.scriptFolder(importer);
    const names = new Set([
      ...[...folders, ...(own ? [own] : [])].flatMap((folder) => moduleNamesIn(this.disk, folder)),
      ...this.typeshed.children("stdlib", dotted).filter((name) => this.isStandard([...parts, name].join("."))),
      ...(parent ? this.typeshed.children("third-party", dotted) : []),
      ...Object.keys(editable).flatMap((name) => name.split(".").slice(parts.length, parts.length + 1)),
    ]);
    return [...names].filter((name) => !parent || this.submodule(parent, name)).sort();
  }

  explainMissing(importer: ModuleFile, level: number, name: string): MissingModule {
    return explainMissingImport(this, this.typeshed, this.version, { importer, level, name });
  }

  private descend(start: ModuleFile | undefined, parts: readonly string[]): ModuleFile | undefined {
    let module = start;
    for (const part of parts) {
      if (!module) return undefined;
      const child = this.submodule(module, part);
      // An extension can register submodules that have no file.
      module = child ?? (module.form === "compiled" ? this.opaqueModule(`${module.name}.${part}`) : undefined);
    }
    return module;
  }

  /** A module of which nothing is known. */
  opaqueModule(name: string): ModuleFile {
    const path = `opaque:${name}`;
    return this.table.intern({ name, path, origin: "installed", form: "compiled", isPackage: false, isTyped: false });
  }

  private enclosingPackage(importer: ModuleFile, level: number): ModuleFile | undefined {
    if (isBundled(importer)) {
      const parts = importer.name.split(".");
      const name = parts.slice(0, Math.max(0, parts.length - level + (importer.isPackage ? 1 : 0))).join(".");
      if (importer.origin === "stdlib") return this.standardModule(name);
      return name === "" ? undefined : (this.bundled("third-party", name) ?? this.bundledNamespace(name));
    }
    const { paths } = this.disk;
    if (!paths.isAbsolute(importer.path)) return undefined;
    const start = importer.form === "namespace" ? importer.path : paths.dirname(importer.path);
    const folder = ancestors(paths, start)[level - 1];
    return folder === undefined ? undefined : this.table.ofFile(packageAt(this.disk, folder));
  }

  private findTopLevel(importer: ModuleFile, name: string): ModuleFile | undefined {
    if (ALWAYS_BUNDLED.has(name)) return this.standardModule(name);
    // A library means the standard module, whatever the project calls its own files.
    if (importer.origin !== "project" && this.isStandard(name)) return this.standardModule(name);
    const inSubtree = importer.origin === "project" ? this.findInSubtree(importer, name) : undefined;
    if (inSubtree) return inSubtree;
    if (!this.topLevel.has(name)) this.topLevel.set(name, this.search([name]));
    const general = this.topLevel.get(name);

    const folder = this.scriptFolder(importer);
    if (folder === undefined || (general?.origin === "project" && general.form !== "namespace")) return general;
    const sibling = findInFolder(this.disk, folder, name);
    if (!sibling) return general;
    // Inside a namespace package, its name means the package and not the neighbour.
    if (general?.form === "namespace" && importer.name.startsWith(`${name}.`)) return general;
    const isContested = general !== undefined && general.form !== "namespace";
    if (isContested && !this.shadows(importer, sibling, folder, name)) return general;
    return sibling.form === "namespace" && general ? general : this.table.ofFile(sibling);
  }

  private findInSubtree(importer: ModuleFile, name: string): ModuleFile | undefined {
    const subtree = this.searchPaths.subtrees.find(({ root }) => isWithin(this.disk.paths, root, importer.path));
    const found = subtree?.folders.flatMap((folder) => findInFolder(this.disk, folder, name) ?? []);
    const regular = found?.find(({ form }) => form !== "namespace");
    return regular && this.table.ofFile(regular);
  }

  /** The folder that Python puts first on its path when it runs this file, or the package around it. */
  private scriptFolder(importer: ModuleFile): string | undefined {
    const { paths } = this.disk;
    if (importer.origin !== "project" || !paths.isAbsolute(importer.path)) return undefined;
    if (!this.scriptFolders.has(importer)) {
      const chain = ancestors(paths, paths.dirname(importer.path));
      const index = chain.findIndex((folder) => !isRegularPackage(this.disk, folder));
      const above = chain.slice(index + 1).filter((folder) => this.isBelowRoot(folder));
      const isInsidePackage = above.some((folder) => isRegularPackage(this.disk, folder));
      this.scriptFolders.set(importer, isInsidePackage ? undefined : chain[index]);
    }
    return this.scriptFolders.get(importer);
  }

  private isBelowRoot(folder: string): boolean {
    return folder !== this.searchPaths.root && isWithin(this.disk.paths, this.searchPaths.root, folder);
  }

  /**
   * Whether a script's neighbour hides the library of the same name. It does not when the imports of either
   * show that their folder is a namespace package, as `utils/logging.py` does by importing `logging`.
   */
  private shadows(importer: ModuleFile, sibling: FoundModule, folder: string, name: string): boolean {
    if (sibling.form === "namespace" || sibling.path === importer.path) return false;
    const folderName = this.disk.paths.basename(folder);
    const isPackageMember = (path: string, ...names: string[]): boolean =>
      this.disk.paths.dirname(path) === folder &&
      [...(this.disk.text(path) ?? "").matchAll(/^[ \t]*(?:from|import)[ \t]+([\w.]+)/gm)].some(
        ([, target = ""]) => target.startsWith(".") || target.split(".").some((part) => names.includes(part)),
      );
    return !isPackageMember(importer.path, folderName) && !isPackageMember(sibling.path, folderName, name);
  }

  /** The last resort, for code that puts one of the folders above it on `sys.path`. */
  private findNear(importer: ModuleFile, parts: readonly string[]): ModuleFile | undefined {
    const { paths } = this.disk;
    if (importer.origin !== "project" || !paths.isAbsolute(importer.path)) return undefined;
    const { root, enclosing } = this.searchPaths;
    const own = paths.dirname(importer.path);
    const above = ancestors(paths, own).filter((folder) => isWithin(paths, root, folder));
    for (const folder of new Set([own, ...above, ...enclosing])) {
      const found = findBelow(this.disk, folder, parts);
      // A package's own code does not mean that package by a name that only this search gives it.
      const isOwnPackage = parts.length === 1 && isWithin(paths, paths.join(folder, ...parts), importer.path);
      if (found && found.path !== importer.path && !isOwnPackage) return this.table.ofFile(found);
    }
    return undefined;
  }

  private findSubmodule(parent: ModuleFile, name: string): ModuleFile | undefined {
    const parts = [...this.partsOf(parent), name];
    const dotted = parts.join(".");
    if (parent.origin === "stdlib") return this.isStandard(dotted) ? this.standardModule(dotted) : undefined;

    const folder = this.folderOf(parent);
    const found = folder === undefined ? undefined : findInFolder(this.disk, folder, name);
    const own = found && this.table.ofFile(found);
    if (parent.form === "namespace") {
      const shared = parts.length > 1 ? this.search(parts) : undefined;
      const isOwnBetter = own && own.form !== "namespace" && (own.origin === "project" || shared?.form === "namespace");
      return isOwnBetter ? own : (shared ?? own);
    }
    if (parent.origin === "bundled-stub") return this.bundled("third-party", dotted) ?? this.search(parts);
    const isMapped = Object.hasOwn(this.searchPaths.editable, dotted);
    return own ?? (isMapped || this.continuesElsewhere(parent) ? this.search(parts) : undefined);
  }

  /** Whether modules that a regular package lacks may be in another folder of the same name. */
  private continuesElsewhere(parent: ModuleFile): boolean {
    const { kind, isStubPackage, typedMarker } = this.table.place(parent);
    if (kind === "stubs" || kind === "typehints") return true;
    if (isStubPackage) return /\bpartial\b/.test((typedMarker && this.disk.text(typedMarker)) ?? "");
    if (parent.form !== "source") return false;
    // The older kinds of namespace package have a short `__init__.py`; longer ones are not worth a read.
    const size = this.disk.fileSystem.status(parent.path)?.size ?? 0;
    return size < 4096 && /\b(?:extend_path|declare_namespace)\(/.test(this.disk.text(parent.path) ?? "");
  }

  /** Looks for a dotted name along all search paths. A namespace package counts only when nothing else has the name. */
  private search(parts: readonly string[]): ModuleFile | undefined {
    const { disk, searchPaths, table } = this;
    const name = parts.join(".");
    let namespace: FoundModule | undefined;
    const regular = (found: FoundModule | undefined): ModuleFile | undefined => {
      if (found?.form !== "namespace") return found && table.ofFile(found);
      namespace ??= found;
      return undefined;
    };
    const firstIn = (roots: readonly string[], wanted: readonly string[]): ModuleFile | undefined => {
      for (const root of roots) {
        const module = regular(findBelow(disk, root, wanted));
        if (module) return module;
      }
      return undefined;
    };

    const stubParts = [`${parts[0]}-stubs`, ...parts.slice(1)];
    const preferred =
      firstIn(searchPaths.stubs, parts) ??
      firstIn(searchPaths.stubs, stubParts) ??
      firstIn(searchPaths.project, stubParts) ??
      firstIn(searchPaths.project, parts) ??
      (this.isStandard(name) ? this.standardModule(name) : undefined) ??
      firstIn(searchPaths.installed, stubParts);
    if (preferred) return preferred;

    const installed = firstIn(searchPaths.installed, parts) ?? regular(this.findEditable(parts, false));
    if (installed && (installed.isTyped || installed.form === "stub" || installed.origin === "project"))
      return installed;
    return (
      firstIn(searchPaths.typehints, parts) ??
      this.bundled("third-party", name) ??
      installed ??
      (namespace && table.ofFile(namespace)) ??
      this.bundledNamespace(name) ??
      this.editableNamespace(name) ??
      (this.standardModule(name) ? undefined : firstIn(searchPaths.standardLibrary, parts))
    );
  }

  private findEditable(parts: readonly string[], skipStubs: boolean): FoundModule | undefined {
    const { editable } = this.searchPaths;
    for (let length = parts.length; length > 0; length--) {
      const name = parts.slice(0, length).join(".");
      const location = Object.hasOwn(editable, name) ? editable[name] : undefined;
      if (location === undefined) continue;
      const { dirname, basename } = this.disk.paths;
      return findBelow(this.disk, dirname(location), [basename(location), ...parts.slice(length)], skipStubs);
    }
    return undefined;
  }

  private editableNamespace(name: string): ModuleFile | undefined {
    const hasMembers = Object.keys(this.searchPaths.editable).some((member) => member.startsWith(`${name}.`));
    return hasMembers ? this.virtualNamespace(name) : undefined;
  }

  private bundledNamespace(name: string): ModuleFile | undefined {
    return this.typeshed.children("third-party", name).length > 0 ? this.virtualNamespace(name) : undefined;
  }

  private virtualNamespace(name: string): ModuleFile {
    const path = `namespace:${name}`;
    return this.table.intern({ name, path, origin: "installed", form: "namespace", isPackage: true, isTyped: false });
  }

  private bundled(set: StubSet, name: string): ModuleFile | undefined {
    const stub = this.typeshed.find(set, name);
    return stub && this.table.ofStub(stub);
  }

  private isStandard(name: string): boolean {
    return this.typeshed.find("stdlib", name) !== undefined && this.typeshed.isAvailable(name, this.version);
  }

  private folderOf(parent: ModuleFile): string | undefined {
    if (!this.disk.paths.isAbsolute(parent.path)) return undefined;
    return parent.form === "namespace" ? parent.path : this.disk.paths.dirname(parent.path);
  }

  /** A package's dotted name as the search paths see it. */
  private partsOf(parent: ModuleFile): readonly string[] {
    return this.folderOf(parent) === undefined ? parent.name.split(".") : this.table.place(parent).parts;
  }
}

function isBundled(module: ModuleFile): boolean {
  return module.origin === "stdlib" || module.origin === "bundled-stub";
}
