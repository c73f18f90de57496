import { type AnalysisOptions, Program, type ProgramHost } from "../../evaluator/surface/context.ts";
import { codeEvaluator } from "../../evaluator/surface/expressions.ts";
import { LIBRARIES } from "../../libraries/index.ts";
import type { Disk } from "../../modules/disk.ts";
import type { ModuleFile } from "../../modules/module-file.ts";
import { portablePath } from "../../modules/paths.ts";
import { Resolver } from "../../modules/resolver.ts";
import { isTypeshedKey, type Typeshed } from "../../modules/typeshed.ts";
import { parseFile } from "../../syntax/parse.ts";
import type { ParsedFile } from "../../syntax/parsed-file.ts";
import { FileWalker } from "../files/file-walker.ts";
import type { Sources } from "../files/sources.ts";
import { type Baseline, type Fingerprint, parseBaseline } from "../reporting/baseline.ts";
import { applyFilePragmas } from "../settings/file-pragmas.ts";
import { matchModules, matchPaths } from "../settings/patterns.ts";
import { applyOverride, optionalRulesIn, type Reporting, type SettingsProblem } from "../settings/settings.ts";
import type { Configuration } from "./configuration.ts";
import { type WordFilter, WordIndex } from "./word-index.ts";

/** Sees all that the analysis learns of the world, for the cache between runs. */
export interface Witness {
  readonly wordFilters: Map<string, WordFilter>;
  readonly lists: Map<string, readonly string[]>;
  watch(project: Project, host: ProgramHost): ProgramHost;
  readSource<Content>(path: string, read: () => Content): Content;
}

/** What all projects of a workspace share. */
export interface ProjectServices {
  readonly disk: Disk;
  readonly typeshed: Typeshed;
  readonly sources: Sources;
  readonly isIncremental: boolean;
  readonly witness: Witness | undefined;
  logFault(error: unknown): void;
}

/**
 * Each half-typed name or literal leaves results behind that nothing will ask for again, so an analysis is replaced
 * after many edits. A large one lasts for more of them, since it costs more to repeat.
 */
const MIN_EDITS_PER_ANALYSIS = 500;
const MEMOS_PER_EDIT = 100;

/** The files that share settings and an environment. A change to either makes a new Project. */
export class Project {
  readonly resolver: Resolver;
  private readonly words: WordIndex;
  private analysis: Program | undefined;
  private next: Program | undefined;
  private edits = 0;
  private editsAllowed = 0;
  private readonly overrides: readonly { reporting: Reporting; covers(path: string, name: string): boolean }[];
  private parsedBaseline: { text: string; result: Baseline | SettingsProblem } | undefined;

  constructor(
    readonly configuration: Configuration,
    private readonly services: ProjectServices,
  ) {
    const { settings, searchPaths, target } = configuration;
    const mayBeMissing = matchModules(settings.ignoreMissingImports ?? []);
    this.resolver = new Resolver(services.disk, services.typeshed, searchPaths, target.version, mayBeMissing);
    this.words = new WordIndex(
      () => this.sourceFiles(),
      (path) => services.sources.peek(path).text,
      services.witness?.wordFilters,
    );
    this.overrides = (settings.overrides ?? []).map((reporting) => {
      const hasPath = matchPaths(reporting.include ?? []);
      const hasModule = matchModules(reporting.modules ?? []);
      return { reporting, covers: (path, name) => hasPath(path) || hasModule(name) };
    });
  }

  get program(): Program {
    this.analysis ??= this.newProgram();
    return this.analysis;
  }

  /** Whether it is time to put `successor` in the place of `program`. */
  get isWorn(): boolean {
    return this.edits >= MIN_EDITS_PER_ANALYSIS && this.edits >= this.editsAllowed;
  }

  /** A second analysis, which takes over at `release`. It hears of all changes until then. */
  get successor(): Program {
    this.next ??= this.newProgram();
    return this.next;
  }

  get options(): AnalysisOptions {
    const { settings, target } = this.configuration;
    return {
      target,
      implicitOptional: settings.implicitOptional ?? false,
      docstringTypes: settings.docstringTypes ?? false,
      optionalRules: optionalRulesIn(settings),
    };
  }

  private newProgram(): Program {
    const host: ProgramHost = {
      options: this.options,
      resolver: this.resolver,
      libraries: LIBRARIES,
      isIncremental: this.services.isIncremental,
      load: (file) => this.load(file),
      textOf: (file, { start, end }) => this.load(file).text.slice(start, end),
      filesMentioning: (word) => this.words.filesWith(word).map((path) => this.resolver.moduleAt(path)),
      logFault: this.services.logFault,
    };
    return new Program(this.services.witness?.watch(this, host) ?? host, codeEvaluator);
  }

  load(file: ModuleFile): ParsedFile {
    const { typeshed, sources } = this.services;
    if (file.text !== undefined) return parsedText(file, file.text);
    return isTypeshedKey(file.path) ? typeshed.load(file.path) : sources.get(file.path).parsed;
  }

  fileChanged(path: string): void {
    this.words.fileChanged(path);
    if (!this.analysis) return;
    this.analysis.fileChanged(path);
    this.next?.fileChanged(path);
    if (++this.edits === MIN_EDITS_PER_ANALYSIS) this.editsAllowed = this.analysis.db.size / MEMOS_PER_EDIT;
  }

  importsChanged(): void {
    this.resolver.reset();
    this.words.filesCameOrWent();
    this.analysis?.importsChanged();
    this.next?.importsChanged();
  }

  /** Frees the analysis. Its successor takes over, or else one starts afresh when it is next asked for. */
  release(): void {
    this.analysis = this.next;
    this.next = undefined;
    this.edits = 0;
  }

  reportingFor(file: ModuleFile, parsed: ParsedFile): Reporting {
    const { settings, settingsFile, settingsFolder } = this.configuration;
    const path = this.overrides.length > 0 ? portablePath(this.services.disk.paths, settingsFolder, file.path) : "";
    const reporting = this.overrides
      .filter((override) => override.covers(path, file.name))
      .reduce<Reporting>((base, override) => applyOverride(base, override.reporting), settings);
    return applyFilePragmas(reporting, parsed, settingsFile?.tool);
  }

  /** The mistakes in its settings and baseline files. */
  problems(): SettingsProblem[] {
    const baseline = this.readBaseline();
    return [...this.configuration.problems, ...("message" in baseline ? [baseline] : [])];
  }

  /** A damaged baseline is empty. */
  baseline(): Baseline {
    const baseline = this.readBaseline();
    return "message" in baseline ? new Map() : baseline;
  }

  /** How the baseline names a file. macOS may spell an accent in another way than Linux does. */
  baselineKey(path: string): string {
    const { paths } = this.services.disk;
    return portablePath(paths, paths.dirname(this.configuration.baselinePath), path).normalize("NFC");
  }

  baselineEntries(path: string): readonly Fingerprint[] {
    const baseline = this.baseline();
    return baseline.size === 0 ? [] : (baseline.get(this.baselineKey(path)) ?? []);
  }

  /** The modules that `taipan check` would find below the root. */
  private sourceFiles(): readonly string[] {
    const { configuration } = this;
    const { disk, witness } = this.services;
    const key = `modules of ${configuration.root}`;
    const paths =
      witness?.lists.get(key) ??
      [...new FileWalker(disk, configuration.root, () => configuration).walk()].filter((path) => /\.pyi?$/.test(path));
    witness?.lists.set(key, paths);
    return paths;
  }

  private readBaseline(): Baseline | SettingsProblem {
    const { disk } = this.services;
    const path = this.configuration.baselinePath;
    const text = disk.text(path);
    if (text === undefined) {
      if (disk.kindOf(path) === undefined) return new Map();
      return { path, line: 0, column: 0, endColumn: 0, message: "The baseline cannot be read." };
    }
    if (this.parsedBaseline?.text !== text) this.parsedBaseline = { text, result: parseBaseline(path, text) };
    return this.parsedBaseline.result;
  }
}

const parsedTexts = new WeakMap<ModuleFile, ParsedFile>();

function parsedText(file: ModuleFile, text: string): ParsedFile {
  const parsed = parsedTexts.get(file) ?? parseFile(text, "dependency");
  parsedTexts.set(file, parsed);
  return parsed;
}
