/** Finds the settings files that hold for a folder. */
import { parse as parseToml } from "smol-toml";
import type { Disk } from "../../modules/disk.ts";
import type { EnvironmentContext } from "../../modules/environment/machine.ts";
import { CHECKERS } from "./checkers/index.ts";
import { problemAt, SettingsFolder, tomlProblem } from "./checkers/reading.ts";
import { readOwnSettings } from "./own-settings.ts";
import type { Settings, SettingsFile, SettingsProblem } from "./settings.ts";
import { valueAt } from "./values.ts";

export interface FoundSettings {
  readonly own: SettingsFile | undefined;
  /** They all lie in one folder. */
  readonly foreign: readonly SettingsFile[];
}

/** Our own settings in the nearest of these folders that has some, and the nearest of other checkers. */
export function findSettings(context: EnvironmentContext, folders: readonly string[]): FoundSettings {
  let own: SettingsFile | undefined;
  let foreign: SettingsFile[] = [];
  for (const folder of folders) {
    own ??= ownSettingsIn(context.disk, folder);
    if (foreign.length === 0) foreign = foreignSettingsIn(new SettingsFolder(context, folder));
  }
  return { own, foreign };
}

export function ownSettingsIn(disk: Disk, folder: string): SettingsFile | undefined {
  for (const [name, prefix] of [
    ["taipan.toml", []],
    ["pyproject.toml", ["tool", "taipan"]],
  ] as const) {
    const path = disk.child(folder, name);
    const text = disk.text(path);
    if (text === undefined) {
      if (name === "taipan.toml" && disk.kindOf(path))
        return damaged(problemAt(path, 0, 0, "This file cannot be read."));
      continue;
    }
    // A damaged pyproject.toml that never names Taipan is not ours to refuse: test fixtures hold such files.
    if (prefix.length > 0 && !text.includes("taipan")) continue;
    try {
      const table = valueAt(parseToml(text), ...prefix);
      if (table !== undefined) return readOwnSettings(path, text, table, prefix);
    } catch (error) {
      return damaged(tomlProblem(path, error));
    }
  }
  return undefined;
}

function damaged(problem: SettingsProblem): SettingsFile {
  return { path: problem.path, tool: "taipan", settings: {}, problems: [problem], taken: [], skipped: [] };
}

/** A checker that is switched off beside another is there for the editor alone. */
function foreignSettingsIn(folder: SettingsFolder): SettingsFile[] {
  const all = Object.values(CHECKERS).flatMap((checker) => checker.read(folder) ?? []);
  const running = all.filter(({ options }) => options?.typeCheckingMode !== "off" && options?.preset !== "off");
  return running.length > 0 ? running : all;
}

/** The settings under which no more is reported than under each of these. `include` and `exclude` stay with each file. */
export function combined(files: readonly SettingsFile[]): Settings {
  const all = files.map((file) => file.settings);
  if (all.length <= 1) return all[0] ?? {};
  const first = <Key extends keyof Settings>(key: Key): Settings[Key] => all.find((each) => each[key])?.[key];
  return {
    python: first("python"),
    pythonVersion: first("pythonVersion"),
    pythonPlatform: first("pythonPlatform"),
    subtrees: first("subtrees"),
    skippedImports: first("skippedImports"),
    libraries: first("libraries"),
    extraPaths: all.flatMap((each) => each.extraPaths ?? []),
    stubPaths: all.flatMap((each) => each.stubPaths ?? []),
    ignoreMissingImports: all.flatMap((each) => each.ignoreMissingImports ?? []),
    unknownImports: all.flatMap((each) => each.unknownImports ?? []),
    constants: Object.assign({}, ...all.map((each) => each.constants)),
    inferReturns: all.every((each) => each.inferReturns !== false),
    inferContainers: all.every((each) => each.inferContainers !== false),
    strictCallables: all.every((each) => each.strictCallables !== false),
    promoteBytes: all.some((each) => each.promoteBytes),
    readUntypedPackages: all.every((each) => each.readUntypedPackages !== false),
    respectGitignore: all.some((each) => each.respectGitignore !== false),
  };
}
