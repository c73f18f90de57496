import type { RuleName } from "../../diagnostics/catalog.ts";
import { Program, type ProgramHost } from "../../evaluator/surface/context.ts";
import { codeEvaluator } from "../../evaluator/surface/expressions.ts";
import { LIBRARIES } from "../../libraries/index.ts";
import type { Disk } from "../../modules/disk.ts";
import type { ModuleFile } from "../../modules/module-file.ts";
import { isWithin, portablePath } from "../../modules/paths.ts";
import { Resolver } from "../../modules/resolver.ts";
import { isTypeshedKey, type Typeshed } from "../../modules/typeshed.ts";
import { veiled } from "../../modules/veiled-resolver.ts";
import { parseFile } from "../../syntax/parse.ts";
import type { ParsedFile } from "../../syntax/parsed-file.ts";
import type { Extent } from "../files/file-selection.ts";
import { FileWalker } from "../files/file-walker.ts";
import { followImports } from "../files/followed-imports.ts";
import type { Sources } from "../files/sources.ts";
import { type Baseline, type Fingerprint, parseBaseline } from "../reporting/baseline.ts";
import { FileRules, NO_FILE } from "../settings/file-rules.ts";
import { optionalRulesIn, type Reporting } from "../settings/levels.ts";
import { matchModules } from "../settings/patterns.ts";
import type { SettingsProblem } from "../settings/settings.ts";
import type { Configuration } from "./configuration.ts";
import { fileFacts, hiddenModules } from "./project-modules.ts";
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
  /** Of the files that an edit may change, checked or not. No query may read it. */
  readonly editableWords: WordIndex;
  private analysis: Program | undefined;
  private next: Program | undefined;
  private widerAnalysis: Program | undefined;
  private hasChecked = false;
  private edits = 0;
  private editsAllowed = 0;
  private readonly fileRules: FileRules;
  private readonly isHidden: ((module: ModuleFile) => boolean) | undefined;
  /** It grows with the files that are checked, since a comment can turn a rule on. */
  private readonly optionalRules = new Set<RuleName>();
  private readonly implicitOptional = new Map<string, boolean>();
  private parsedBaseline: { text: string; result: Baseline | SettingsProblem } | undefined;

  constructor(
    readonly configuration: Configuration,
    private readonly services: ProjectServices,
  ) {
    const { settings, searchPaths, target } = configuration;
    const mayBeMissing = matchModules(settings.ignoreMissingImports ?? []);
    this.resolver = new Resolver(services.disk, services.typeshed, searchPaths, target.version, mayBeMissing);
    const textOf = (path: string): string => services.sources.peek(path).text;
    const filters = services.witness?.wordFilters ?? new Map();
    this.words = new WordIndex(() => this.sourceFiles(), textOf, filters);
    this.editableWords = new WordIndex(() => this.walk("editable"), textOf, filters);
    this.fileRules = new FileRules(configuration);
    this.isHidden = hiddenModules(services.disk, configuration);
  }

  /** The analysis that finds the errors. */
  get checking(): Program {
    this.analysis ??= this.newProgram(true);
    return this.analysis;
  }

  /** The one that knows all that can be known. It is another where the settings hide things from the check. */
  get program(): Program {
    if (!this.isHidden && this.configuration.settings.inferReturns !== false) return this.checking;
    this.widerAnalysis ??= this.newProgram(false);
    return this.widerAnalysis;
  }

  /** Whether it is time to put `successor` in the place of `checking`. */
  get isWorn(): boolean {
    return this.edits >= MIN_EDITS_PER_ANALYSIS && this.edits >= this.editsAllowed;
  }

  /** A second analysis, which takes over at `release`. It hears of all changes until then. */
  get successor(): Program {
    this.next ??= this.newProgram(true);
    return this.next;
  }

  private get analyses(): Program[] {
    return [this.analysis, this.next, this.widerAnalysis].flatMap((each) => each ?? []);
  }

  private newProgram(isChecking: boolean): Program {
    const { settings, target } = this.configuration;
    const host: ProgramHost = {
      options: {
        target,
        inferReturns: !isChecking || settings.inferReturns !== false,
        inferContainers: settings.inferContainers ?? true,
        strictCallables: settings.strictCallables ?? true,
        promoteBytes: settings.promoteBytes ?? false,
        docstringTypes: settings.docstringTypes ?? false,
        optionalRules: this.optionalRules,
        libraryOptions: settings.libraries,
      },
      resolver: isChecking && this.isHidden ? veiled(this.resolver, this.isHidden) : this.resolver,
      libraries: LIBRARIES,
      isIncremental: this.services.isIncremental,
      load: (file) => this.load(file),
      textOf: (file, { start, end }) => this.load(file).text.slice(start, end),
      filesMentioning: (word) => this.words.filesWith(word).map((path) => this.resolver.moduleAt(path)),
      hasImplicitOptional: (file) => this.hasImplicitOptional(file),
      logFault: this.services.logFault,
    };
    const witness = isChecking ? this.services.witness : undefined;
    return new Program(witness?.watch(this, host) ?? host, codeEvaluator);
  }

  load(file: ModuleFile): ParsedFile {
    const { typeshed, sources } = this.services;
    if (file.text !== undefined) return parsedText(file, file.text);
    return isTypeshedKey(file.path) ? typeshed.load(file.path) : sources.get(file.path).parsed;
  }

  fileChanged(path: string): void {
    this.words.fileChanged(path);
    this.editableWords.fileChanged(path);
    const before = this.implicitOptional.get(path);
    if (this.implicitOptional.delete(path) && this.hasImplicitOptional(this.resolver.moduleAt(path)) !== before)
      this.startAfresh();
    const [first] = this.analyses;
    if (!first) return;
    for (const analysis of this.analyses) analysis.fileChanged(path);
    if (++this.edits === MIN_EDITS_PER_ANALYSIS) this.editsAllowed = first.db.size / MEMOS_PER_EDIT;
  }

  importsChanged(): void {
    this.resolver.reset();
    this.words.filesCameOrWent();
    this.editableWords.filesCameOrWent();
    for (const analysis of this.analyses) analysis.importsChanged();
  }

  /** Frees the analysis. Its successor takes over, or else one starts afresh when it is next asked for. */
  release(): void {
    this.analysis = this.next;
    this.next = undefined;
    this.widerAnalysis = undefined;
    this.edits = 0;
  }

  private startAfresh(): void {
    this.next = undefined;
    this.release();
  }

  reportingFor(file: ModuleFile): Reporting {
    const { disk, sources } = this.services;
    const text = isTypeshedKey(file.path) ? "" : sources.peek(file.path).text;
    return this.fileRules.reportingFor(fileFacts(disk, this.configuration, file, text));
  }

  /** Call before a file is checked, so that the optional rules that are on in it are looked for. */
  lookFor(reporting: Reporting): void {
    const { size } = this.optionalRules;
    for (const rule of optionalRulesIn(reporting)) this.optionalRules.add(rule);
    // An editor may hold results for this file from before the comment was written.
    if (this.optionalRules.size > size && this.hasChecked && this.services.isIncremental) this.startAfresh();
    this.hasChecked = true;
  }

  private hasImplicitOptional(file: ModuleFile): boolean {
    if (file.origin !== "project") return this.fileRules.reportingFor(NO_FILE).implicitOptional === true;
    const isOn = this.implicitOptional.get(file.path) ?? this.reportingFor(file).implicitOptional === true;
    this.implicitOptional.set(file.path, isOn);
    return isOn;
  }

  /** The files that its settings have checked because these import them. */
  followedFrom(named: readonly string[]): string[] {
    const { disk, sources } = this.services;
    const { settings, settingsFolder } = this.configuration;
    if (!this.followsImports) return [];
    const isFollowed = matchModules(settings.followedImports ?? []);
    const textOf = (path: string): string => sources.peek(path).text;
    return followImports(
      named,
      this.resolver,
      textOf,
      ({ name, path }) => isFollowed(name) && isWithin(disk.paths, settingsFolder, path),
    );
  }

  get followsImports(): boolean {
    return this.configuration.settings.followedImports?.some((pattern) => !pattern.startsWith("!")) === true;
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
    const { witness } = this.services;
    const key = `modules of ${this.configuration.root}`;
    const paths = witness?.lists.get(key) ?? this.walk("checked");
    witness?.lists.set(key, paths);
    return paths;
  }

  private walk(extent: Extent): string[] {
    const { configuration } = this;
    const walker = new FileWalker(this.services.disk, configuration.root, () => configuration, extent);
    return [...walker.walk()].filter((path) => /\.pyi?$/.test(path));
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
