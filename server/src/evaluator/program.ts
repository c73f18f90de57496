import type { Target } from "../binder/target.ts";
import type { RuleName } from "../diagnostics/catalog.ts";
import type { ImportResolver, ModuleFile } from "../modules/module-file.ts";
import { Database, Input, type Tracer } from "../queries/database.ts";
import type { FunctionBody } from "../syntax/ast.ts";
import type { ParsedFile } from "../syntax/parsed-file.ts";
import { Definition } from "../types/definition.ts";
import type { Instance, Type } from "../types/type.ts";
import type { CodeEvaluator } from "./code-evaluator.ts";
import type { Library } from "./library.ts";
import { LIMITS } from "./limits.ts";

/** Settings that change what types are. Changing one takes a new Program. */
export interface AnalysisOptions {
  readonly target: Target;
  /** Whether a function without a return annotation gives what its body does, and not Unknown. */
  readonly inferReturns: boolean;
  /** Whether a container without an annotation is held to the items that it starts with or is given. */
  readonly inferContainers: boolean;
  /** Whether parameter names count in a protocol's methods, and a wrapper such as `partial` has its exact signature. */
  readonly strictCallables: boolean;
  /** Whether a `bytearray` or a `memoryview` will do for `bytes`. */
  readonly promoteBytes: boolean;
  /** Whether types in docstrings count as annotations when checking. */
  readonly docstringTypes: boolean;
  /** The rules that are off by default, and that are wanted in some file. The others need not be looked for. */
  readonly optionalRules: ReadonlySet<RuleName>;
  /** Plain data that libraries read, by keys such as `django.settings-module`. Other checkers' settings give them. */
  readonly libraryOptions?: Readonly<Record<string, string | boolean>> | undefined;
}

/** Keeps what a run finds for later runs. */
export interface Archive extends Tracer {
  /** The result of checking one body: from an earlier run if all that it rested on still holds, or else from `check`. */
  recall<Result>(program: Program, owner: Definition, check: () => Result): Result;
}

/**
 * All that the analysis knows of the outside world. The cache between runs watches every function here and in the
 * resolver, so their arguments must be plain data.
 */
export interface ProgramHost {
  readonly options: AnalysisOptions;
  readonly resolver: ImportResolver;
  readonly libraries: readonly Library[];
  /** Whether files can change. A single run leaves this off, and skips dependency tracking. */
  readonly isIncremental: boolean;
  /** The current syntax of a source or stub module. An unreadable file gives an empty module. */
  load(file: ModuleFile): ParsedFile;
  /** Part of the text that `load` gives. A result that reads only this outlasts edits to other bodies. */
  textOf(file: ModuleFile, body: FunctionBody): string;
  /** The files of the project, checked or not, that may hold a word. Their order is that of their paths. */
  filesMentioning(word: string): readonly ModuleFile[];
  readonly archive?: Archive | undefined;
  /** Whether `x: int = None` on a parameter in this file means `int | None`. */
  hasImplicitOptional(file: ModuleFile): boolean;
  logFault(error: unknown): void;
}

/** What one query is in the middle of. The queries that it asks see none of it, so their results cannot depend on it. */
export class UnderWay {
  /** The relations being decided, which are assumed to hold when they come up again inside themselves. */
  readonly assumed: { readonly source: Type; readonly target: Type }[] = [];
  /** The classes that are being matched to protocols, with the depth of the two types. */
  readonly matching: { readonly cls: Definition | undefined; readonly protocol: Definition; readonly depth: number }[] =
    [];
  /** How many implicit calls are running inside each other. */
  nesting = 0;
}

/** The analysis of one project in one environment. Its results hang on its modules' definitions. */
export class Program {
  readonly db: Database;
  /** Classes of the standard library by full name, and the instances of those that are not generic. */
  readonly knownClasses: Map<string, Definition> = new Map();
  readonly knownInstances: Map<string, Instance> = new Map();
  /** How many calls are being solved inside each other. It tells their variables apart. */
  solverDepth = 0;

  private readonly underWayByDepth: UnderWay[] = [];
  private readonly modules = new Map<ModuleFile, Definition>();
  private readonly texts = new Map<string, Input>();
  private readonly imports = new Input(true);
  private readonly anyText = new Input();

  constructor(
    readonly host: ProgramHost,
    readonly code: CodeEvaluator,
  ) {
    this.db = new Database(LIMITS.totalCycleRounds, host.archive);
  }

  get underWay(): UnderWay {
    const { depth } = this.db;
    while (this.underWayByDepth.length <= depth) this.underWayByDepth.push(new UnderWay());
    return this.underWayByDepth[depth] as UnderWay;
  }

  /** Call when `host.load` would give something new for this path. */
  fileChanged(path: string): void {
    const text = this.texts.get(path);
    if (text) this.db.change(text);
    if (this.anyText.lastReader > 0) this.db.change(this.anyText);
  }

  /** Call when `host.resolver` may answer differently: a file came or went. */
  importsChanged(): void {
    this.db.change(this.imports);
  }

  moduleOf(file: ModuleFile): Definition {
    let module = this.modules.get(file);
    if (!module) {
      module = new Definition("module", file, undefined, file.name, 0);
      this.modules.set(file, module);
    }
    return module;
  }

  /** A file's syntax. The running query will depend on every edit to the file. */
  read(file: ModuleFile): ParsedFile {
    if (this.host.isIncremental && file.origin !== "stdlib" && file.origin !== "bundled-stub") {
      const text = this.texts.get(file.path) ?? new Input(file.origin === "installed");
      this.texts.set(file.path, text);
      this.db.track(text);
    }
    return this.host.load(file);
  }

  /** Whether a rule that is off by default is worth looking for. */
  looksFor(rule: RuleName): boolean {
    return this.host.options.optionalRules.has(rule);
  }

  /** The running query will depend on every edit, so it should do no more than ask this: see `modulesMentioning`. */
  searchProject(word: string): readonly ModuleFile[] {
    if (this.host.isIncremental) for (const input of [this.anyText, this.imports]) this.db.track(input);
    return this.host.filesMentioning(word);
  }

  /** The resolver, for an import in `importer`. The running query will depend on which files exist. */
  resolverFor(importer: ModuleFile): ImportResolver {
    if (this.host.isIncremental && importer.origin !== "stdlib") this.db.track(this.imports);
    return this.host.resolver;
  }
}
