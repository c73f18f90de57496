/** Where a module was found. Only `stdlib` and `bundled-stub` modules never change. */
export type ModuleOrigin = "project" | "stdlib" | "installed" | "bundled-stub";

/** A module that an import can name. A resolver gives the same object for as long as these facts hold. */
export interface ModuleFile {
  /** The dotted name, such as `os.path`. */
  readonly name: string;
  /** Unique. A file's path, a namespace package's first folder, or the key of a bundled stub or unsaved buffer. */
  readonly path: string;
  readonly origin: ModuleOrigin;
  /** `namespace` and `compiled` modules have no text. */
  readonly form: "source" | "stub" | "namespace" | "compiled";
  readonly isPackage: boolean;
  /** Whether it is installed with a `py.typed` marker. */
  readonly isTyped: boolean;
  /** Of a bundled stub that no file holds. */
  readonly text?: string;
}

export interface MissingModule {
  readonly reason: string;
  /** A module whose name is near that of the part that was not found. */
  readonly suggestion?: string | undefined;
}

export interface ImportResolver {
  /** The module that `importer` gets for `level` leading dots and a dotted name, which may be empty after dots. */
  resolve(importer: ModuleFile, level: number, name: string): ModuleFile | undefined;
  submodule(parent: ModuleFile, name: string): ModuleFile | undefined;
  /** A module of the bundled standard library, whatever the project shadows. */
  standardModule(name: string): ModuleFile | undefined;
  /** The module for a file that is checked or opened. */
  moduleAt(path: string): ModuleFile;
  /** The modules called `name` in the importer's folder and in those above it in the project, nearest first. */
  modulesAbove(importer: ModuleFile, name: string): readonly ModuleFile[];
  /** The modules that installed packages register in a group of entry points. */
  entryPoints(group: string): readonly string[];
  /** The source that a stub describes, for docstrings and definitions. */
  sourceOf(stub: ModuleFile): ModuleFile | undefined;
  /** Whether there is an environment, and nothing in it or in the project is what a bundled stub describes. */
  lacksSource(stub: ModuleFile): boolean;
  /** The names that can follow `parent.` in an import, or start an absolute one. */
  listModules(importer: ModuleFile, parent: ModuleFile | undefined): readonly string[];
  /** Why `resolve` found nothing: what was searched, and what to do. */
  explainMissing(importer: ModuleFile, level: number, name: string): MissingModule;
}
