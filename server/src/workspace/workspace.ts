/**
 * What both front ends use: buffers, folders and choices go in; projects and diagnostics come out.
 * A path is absolute, or any other string (such as `untitled:Untitled-1`) for a buffer that has no file.
 */
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { Disk, type DiskChanges } from "../modules/disk.ts";
import { type Environment, listEnvironments } from "../modules/environment/discovery.ts";
import { realMachine } from "../modules/environment/interpreter.ts";
import type { EnvironmentContext, Machine } from "../modules/environment/machine.ts";
import { type FileSystem, nodeFileSystem } from "../modules/file-system.ts";
import type { ModuleFile } from "../modules/module-file.ts";
import { isTypeshedKey, Typeshed } from "../modules/typeshed.ts";
import { type CheckResult, checkFile } from "../rules/check-file.ts";
import type { ParsedFile, PythonVersion } from "../syntax/parsed-file.ts";
import type { Extent } from "./files/file-selection.ts";
import { FileWalker } from "./files/file-walker.ts";
import { type Content, type Source, Sources } from "./files/sources.ts";
import { buildNotebook, type Notebook, type NotebookCell } from "./notebooks/notebook.ts";
import { type Choices, type Configuration, configure, type Part } from "./projects/configuration.ts";
import { Parts } from "./projects/parts.ts";
import { Project, type ProjectServices, type Witness } from "./projects/project.ts";
import { ProjectLocator } from "./projects/project-location.ts";
import { buildReport, type FileReport } from "./reporting/report.ts";
import { FileSites } from "./reporting/sites.ts";
import type { SettingsProblem } from "./settings/settings.ts";

export interface WorkspaceOptions {
  /** The folder with the bundled typeshed. `initializeParser` must have finished before any file is read. */
  readonly assetsDir: string;
  /** Whether files can change. A single run leaves this off. */
  readonly isIncremental: boolean;
  readonly folders?: readonly string[];
  /** These three stand above every project's settings. */
  readonly version?: PythonVersion;
  readonly platform?: string;
  readonly strict?: boolean;
  /** The value of `--python`. */
  readonly python?: string;
  /** For tests: a MemoryFileSystem, and `bareMachine` for no environment. */
  readonly fileSystem?: FileSystem;
  readonly machine?: Machine;
  readonly witness?: Witness;
  logFault(error: unknown): void;
}

export interface EditorSettings {
  /** When false, no interpreter is started. */
  readonly isTrusted: boolean;
  /** An interpreter or environment for all folders. A relative path starts from the workspace folder. */
  readonly python?: string;
  /** The same for single workspace folders, by their path. */
  readonly pythonByFolder?: ReadonlyMap<string, string>;
  /** What the editor picked by itself for each workspace folder. */
  readonly suggestedByFolder?: ReadonlyMap<string, string>;
}

/** A file as the analysis sees it now. Ask again after any change. */
export interface WorkspaceFile {
  readonly project: Project;
  readonly module: ModuleFile;
  readonly parsed: ParsedFile;
  readonly notebook: Notebook | undefined;
}

export class Workspace {
  /** Moves whenever an answer may have changed. */
  revision = 0;
  readonly typeshed: Typeshed;
  private readonly disk: Disk;
  private readonly sources: Sources;
  private readonly context: EnvironmentContext;
  private readonly services: ProjectServices;
  private readonly parts: Parts;
  private readonly byRoot = new Map<string, Project>();
  private workspaceFolders: readonly string[];
  private locator: ProjectLocator;
  private editor: EditorSettings = { isTrusted: true };

  constructor(readonly options: WorkspaceOptions) {
    const { isIncremental, witness, logFault } = options;
    this.disk = new Disk(options.fileSystem ?? nodeFileSystem, isIncremental);
    this.typeshed = new Typeshed(options.assetsDir);
    this.sources = new Sources(
      this.disk,
      logFault,
      witness && ((path, limit) => witness.readSource(path, () => this.disk.bytes(path, limit))),
    );
    this.context = { disk: this.disk, machine: options.machine ?? realMachine() };
    this.parts = new Parts(this.context, (path) => this.sources.peek(path));
    this.services = {
      disk: this.disk,
      typeshed: this.typeshed,
      sources: this.sources,
      isIncremental,
      witness,
      logFault,
    };
    this.workspaceFolders = (options.folders ?? []).map((folder) => this.normalize(folder));
    this.locator = new ProjectLocator(this.context, this.workspaceFolders);
  }

  get folders(): readonly string[] {
    return this.workspaceFolders;
  }

  setFolders(folders: readonly string[]): void {
    this.workspaceFolders = folders.map((folder) => this.normalize(folder));
    this.reconfigure();
  }

  get editorSettings(): EditorSettings {
    return this.editor;
  }

  setEditorSettings(settings: EditorSettings): void {
    const normalized = (byFolder: EditorSettings["pythonByFolder"]): Map<string, string> =>
      new Map([...(byFolder ?? [])].map(([path, python]) => [this.normalize(path), python]));
    const { pythonByFolder, suggestedByFolder } = settings;
    this.editor = {
      ...settings,
      pythonByFolder: normalized(pythonByFolder),
      suggestedByFolder: normalized(suggestedByFolder),
    };
    this.reconfigure();
  }

  /** Opens a buffer, or gives an open one its new text. */
  setBuffer(path: string, text: string): void {
    this.setContent(this.normalize(path), { text });
  }

  /** Opens or changes a notebook, from its Python cells in order. Close it with `closeBuffer`. */
  setNotebook(path: string, cells: readonly NotebookCell[]): Notebook {
    const notebook = buildNotebook(cells, this.sources.peek(this.normalize(path)).notebook?.kernel);
    this.setContent(this.normalize(path), { text: notebook.text, notebook });
    return notebook;
  }

  closeBuffer(given: string): void {
    const path = this.normalize(given);
    if (this.sources.closeBuffer(path)) this.syntaxChanged(path);
    if (this.isOnDisk(path) && this.disk.setUnsaved(path, false)) this.reconfigure();
  }

  openPaths(): string[] {
    return this.sources.openPaths();
  }

  /** Call when these files or folders were written, made or deleted. */
  filesChanged(paths: readonly string[]): void {
    this.apply([this.disk.recheck(paths.map((path) => this.normalize(path)))]);
  }

  /** Compares all that was read with the disk. It pauses between batches, until it finds a change. */
  *rescan(): Generator<void, void> {
    const batches = this.disk.scan();
    for (const changes of batches) {
      if (changes.files.size > 0 || changes.foldersChanged) this.apply([changes, ...batches]);
      else yield;
    }
  }

  /** `rescan` without pauses. Tells whether anything changed. */
  refresh(): boolean {
    const before = this.revision;
    finish(this.rescan());
    return this.revision !== before;
  }

  projectOf(given: string): Project {
    const path = this.normalize(given);
    const isLibrary = !this.isOnDisk(path) || this.isLibraryPath(path);
    // A library's file is seen as the project that imports it sees it.
    const importer = isLibrary ? this.projects().find((project) => this.isLibraryOf(project, path)) : undefined;
    if (importer || !this.isOnDisk(path)) return importer ?? this.projectOfFolder(this.currentFolder());
    const whole = this.projectOfFolder(this.disk.paths.dirname(path));
    const part = this.parts.of(path, whole.configuration);
    return part ? this.projectAt(whole.configuration.root, part) : whole;
  }

  projectOfFolder(folder: string): Project {
    return this.projectAt(this.locator.rootOf(this.normalize(folder)), undefined);
  }

  private projectAt(root: string, part: Part | undefined): Project {
    const key = part ? root + JSON.stringify(part) : root;
    let project = this.byRoot.get(key);
    if (!project) {
      project = new Project(this.configurationOf(root, part), this.services);
      this.byRoot.set(key, project);
    }
    return project;
  }

  /** The projects that have been asked about so far. */
  projects(): Project[] {
    return [...this.byRoot.values()];
  }

  file(path: string): WorkspaceFile {
    const project = this.projectOf(path);
    const module = project.resolver.moduleAt(this.normalize(path));
    const notebook = isTypeshedKey(module.path) ? undefined : this.sources.get(module.path).notebook;
    return { project, module, parsed: project.load(module), notebook };
  }

  /** A file's current text, without parsing it. It is empty when the file cannot be read. */
  textOf(path: string): string {
    const stub = this.typeshed.stubAt(path);
    if (stub) return this.typeshed.text(stub.key);
    const { text, failure } = this.sources.peek(this.normalize(path));
    return failure ? "" : text;
  }

  /** As much of a file's text as can be read, without parsing it. */
  peek(path: string): string {
    return this.sources.peek(path).text;
  }

  /** The files to check below a folder, or below all workspace folders. They are found as they are asked for. */
  *files(folder?: string, extent: Extent = "checked"): Generator<string, void> {
    const seen = new Set<string>();
    for (const start of folder === undefined ? this.workspaceFolders : [this.normalize(folder)]) {
      for (const path of new FileWalker(
        this.disk,
        start,
        (at) => this.projectOfFolder(at).configuration,
        extent,
      ).walk()) {
        if (!seen.has(path)) yield path;
        seen.add(path);
      }
      const project = this.projectOfFolder(start);
      if (project.configuration.settingsFolder !== start) continue;
      for (const path of project.followedFrom([...seen])) {
        seen.add(path);
        yield path;
      }
    }
  }

  /** Announces files that `diagnose` will be asked about, so that each is parsed only once. */
  willCheck(paths: readonly string[]): void {
    this.sources.willCheck(paths.map((path) => this.normalize(path)));
  }

  /** Checks a file, pausing between definitions. If the workspace changes in a pause, it starts again by itself. */
  *diagnose(given: string): Generator<void, FileReport> {
    const path = this.normalize(given);
    for (;;) {
      const project = this.projectOf(path);
      const module = project.resolver.moduleAt(path);
      const source = this.sourceToCheck(project, module);
      const reporting = project.reportingFor(module);
      project.lookFor(reporting);
      const started = this.revision;
      const results: CheckResult[] = [];
      const isChecked = !source.failure && !isTypeshedKey(module.path);
      for (const result of isChecked ? this.guardedCheck(project, module) : []) {
        results.push(result);
        yield;
        if (this.revision !== started) break;
      }
      if (this.revision !== started) continue;
      const { version } = project.configuration.target;
      const baseline = project.baselineEntries(path);
      return buildReport(source, results, {
        version,
        isStub: module.form === "stub",
        reporting,
        checkers: project.configuration.checkers,
        sites: isChecked ? new FileSites(project.checking, module, source.parsed.module) : undefined,
        baseline,
      });
    }
  }

  /** Replaces each worn analysis by one that holds only what the open files need, and has it ready. */
  *renew(): Generator<void, void> {
    for (const project of this.projects().filter(({ isWorn }) => isWorn)) {
      for (const path of this.openPaths().filter((open) => this.projectOf(open) === project)) {
        let started: number;
        do {
          started = this.revision;
          for (const _ of checkFile(project.successor, project.resolver.moduleAt(path))) {
            yield;
            if (this.revision !== started) break;
          }
        } while (this.revision !== started);
      }
      project.release();
      this.revision++;
    }
  }

  /** The mistakes in the settings and baseline files of all projects so far. */
  settingsProblems(): SettingsProblem[] {
    const problems = this.projects().flatMap((project) => project.problems());
    return [...new Map(problems.map((problem) => [JSON.stringify(problem), problem])).values()];
  }

  /** The environments that the user could choose for a file. */
  availableEnvironments(path: string): Environment[] {
    return listEnvironments(this.context, this.projectOf(path).configuration.environmentSearch);
  }

  /** The spelling of a path that ModuleFiles use. */
  normalize(path: string): string {
    return this.isOnDisk(path) ? this.disk.normalize(path) : path;
  }

  /** Frees all types and syntax, to be worked out again as they are needed. */
  shed(): void {
    for (const project of this.byRoot.values()) project.release();
    this.sources.shed();
  }

  dispose(): void {
    this.sources.dispose();
  }

  private *guardedCheck(project: Project, module: ModuleFile): Generator<CheckResult, void> {
    try {
      yield* checkFile(project.checking, module);
    } catch (error) {
      this.options.logFault(error);
      const message = `Taipan failed while checking this file: ${error}`;
      const diagnostic: Diagnostic = { rule: "internal-error", message, at: { start: 0, end: 0 } };
      yield { diagnostics: [diagnostic], unreachable: [] };
    }
  }

  private sourceToCheck(project: Project, module: ModuleFile): Source {
    const { path } = module;
    if (!isTypeshedKey(path)) return this.sources.getChecked(path);
    const parsed = project.load(module);
    return { text: parsed.text, parsed };
  }

  private setContent(path: string, content: Content): void {
    if (this.typeshed.stubAt(path)) return;
    const isNew = !this.sources.isOpen(path);
    if (this.sources.setBuffer(path, content)) this.syntaxChanged(path);
    if (isNew && this.isOnDisk(path) && this.disk.setUnsaved(path, true)) this.reconfigure();
  }

  private syntaxChanged(path: string): void {
    this.parts.forget(path);
    for (const project of this.byRoot.values()) project.fileChanged(path);
    this.revision++;
  }

  private apply(found: readonly DiskChanges[]): void {
    for (const path of found.flatMap((changes) => [...changes.files])) {
      if (this.sources.reload(path)) this.syntaxChanged(path);
    }
    if (found.some((changes) => changes.foldersChanged || changes.textsChanged)) this.reconfigure();
  }

  /** A project keeps its analysis unless its configuration comes out different. */
  private reconfigure(): void {
    this.locator = new ProjectLocator(this.context, this.workspaceFolders);
    this.parts.forget();
    for (const [key, project] of this.byRoot) {
      const { root, part } = project.configuration;
      const holds =
        this.locator.rootOf(root) === root &&
        JSON.stringify(this.configurationOf(root, part)) === JSON.stringify(project.configuration);
      if (holds) project.importsChanged();
      else this.byRoot.delete(key);
    }
    this.revision++;
  }

  private configurationOf(root: string, part: Part | undefined): Configuration {
    const { version, platform, strict, python } = this.options;
    const folder = this.locator.workspaceFolderOf(root) ?? this.currentFolder();
    const chosen = python || this.editor.pythonByFolder?.get(folder) || this.editor.python;
    const suggested = this.editor.suggestedByFolder?.get(folder);
    const reason = python ? "--python names it" : "the editor names it";
    const choices: Choices = {
      suggestedPython: suggested
        ? { python: suggested, base: folder, reason: "the editor picked it", isFromUser: true }
        : undefined,
      python: chosen ? { python: chosen, base: folder, reason, isFromUser: true } : undefined,
      version,
      platform,
      strict,
      isTrusted: this.editor.isTrusted,
      currentFolder: folder,
    };
    return configure(this.context, this.locator.locate(root), choices, part);
  }

  private isLibraryPath(path: string): boolean {
    return (
      /[\\/](?:(?:site|dist)-packages|lib(?:64)?[\\/]python3\.\d+t?|Lib)[\\/]/.test(path) ||
      !!this.typeshed.stubAt(path)
    );
  }

  private isLibraryOf(project: Project, path: string): boolean {
    return project.resolver.hasReached(this.typeshed.stubAt(path)?.key ?? path);
  }

  private currentFolder(): string {
    return this.workspaceFolders[0] ?? this.disk.normalize(".");
  }

  private isOnDisk(path: string): boolean {
    return this.disk.paths.isAbsolute(path);
  }
}

/** Runs a pausing computation to its end. */
export function finish<Result>(steps: Generator<void, Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
