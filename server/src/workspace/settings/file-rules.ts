/** What a project's settings, and a file's own comments, say of that file. */

import { reportingOf, turnedOffBy } from "./checkers/checker.ts";
import { CHECKERS } from "./checkers/index.ts";
import { applyOverride, mildest, type Reporting } from "./levels.ts";
import { matchModules, matchPaths } from "./patterns.ts";
import type { CheckerName, Selection, Settings, SettingsFile } from "./settings.ts";

export interface FileFacts {
  /** From the settings' folder, with forward slashes. */
  readonly path: string;
  /** The dotted names that it may go by. */
  readonly names: readonly string[];
  readonly text: string;
}

/** Gets what the settings say of all files. */
export const NO_FILE: FileFacts = { path: "", names: [], text: "" };

export interface RuleSources {
  readonly settings: Settings;
  /** Ours alone, or those of other checkers. */
  readonly settingsFiles: readonly SettingsFile[];
  /** The other checkers that have settings here, also beside ours. */
  readonly checkers: readonly CheckerName[];
}

export class FileRules {
  private readonly tests = new Map<Selection, (file: FileFacts) => boolean>();
  private readonly interpreted = new Map<string, Reporting>();

  constructor(private readonly sources: RuleSources) {}

  reportingFor(file: FileFacts): Reporting {
    const { settings, settingsFiles } = this.sources;
    const foreign = mildest(settingsFiles.flatMap((each) => this.underChecker(each, file) ?? []));
    const overrides = (settings.overrides ?? []).filter((override) => this.covers(override, file));
    return [settings, ...overrides, ...this.turnedOffByComments(file)].reduce(applyOverride, foreign);
  }

  private underChecker({ tool, options = {}, sections = [] }: SettingsFile, file: FileFacts): Reporting | undefined {
    if (tool === "taipan") return undefined;
    const own = sections.filter((section) => this.covers(section, file)).map((section) => section.options);
    const layers = [options, ...own, CHECKERS[tool].optionsIn(file.text) ?? {}];
    const key = tool + JSON.stringify(layers);
    const reporting = this.interpreted.get(key) ?? reportingOf(CHECKERS[tool], layers);
    this.interpreted.set(key, reporting);
    return reporting;
  }

  /** mypy's comments count only where it has settings: libraries often ship them to work around mypy's own limits. */
  private turnedOffByComments({ text }: FileFacts): Reporting[] {
    const { settingsFiles, checkers } = this.sources;
    return Object.values(CHECKERS).flatMap((checker) => {
      const isApplied = settingsFiles.some(({ tool }) => tool === checker.name);
      const counts = !isApplied && (checker.name !== "mypy" || checkers.includes("mypy"));
      const options = counts ? checker.optionsIn(text) : undefined;
      return options ? turnedOffBy(checker, options) : [];
    });
  }

  private covers(selection: Selection, file: FileFacts): boolean {
    let test = this.tests.get(selection);
    if (!test) {
      const [isIncluded, isExcluded] = [matchPaths(selection.include ?? []), matchPaths(selection.exclude ?? [])];
      const isNamed = matchModules(selection.modules ?? []);
      test = ({ path, names }) => (isIncluded(path) || names.some(isNamed)) && !isExcluded(path);
      this.tests.set(selection, test);
    }
    return test(file);
  }
}
