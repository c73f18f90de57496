/** Other checkers' settings, written as ours. */
import { formatVersion } from "../../modules/python-version.ts";
import { reportingOf } from "./checkers/checker.ts";
import { CHECKERS } from "./checkers/index.ts";
import { type KeyDeclaration, overrideKeys, settingKeys } from "./keys.ts";
import { type Check, checksIn, levelOf, MILD, mildest, type Reporting, ruleOf } from "./levels.ts";
import { matchPaths, namesOneFile } from "./patterns.ts";
import { type Override, putsNamedFilesFirst, type Scalars, type Settings, type SettingsFile } from "./settings.ts";
import { combined } from "./settings-files.ts";
import type { Table } from "./values.ts";

export interface Migration {
  /** The content of `[tool.taipan]`. */
  readonly table: Table;
  /** What our settings cannot say, each as a sentence. */
  readonly losses: readonly string[];
}

export function migrate(files: readonly SettingsFile[]): Migration {
  const settings = combined(files);
  const includes = files.map(includeOf).filter((include) => include.length > 0);
  const all = <Key extends "exclude" | "excludeMatching">(key: Key): string[] =>
    files.flatMap((file) => file.settings[key] ?? []);
  const subtrees = settings.subtrees ?? [];
  const base = reportingWith(files, undefined, []);
  const own: Settings = {
    ...settings,
    ...difference({}, base),
    include: includes[0],
    exclude: all("exclude"),
    excludeMatching: all("excludeMatching"),
    extraPaths: [...(settings.extraPaths ?? []), ...subtrees.flatMap(({ root, extraPaths }) => [root, ...extraPaths])],
    overrides: files.flatMap((file) => overridesOf(files, file, base)),
  };
  const isAsked = (patterns: readonly string[] = []): boolean => patterns.some((pattern) => !pattern.startsWith("!"));
  const losses = [
    includes.length > 1 && "The checkers name different files. The first one's list was taken.",
    isAsked(settings.followedImports) &&
      'A module is no longer checked merely because it is imported. Add it to "include".',
    isAsked(settings.skippedImports) && 'Modules that mypy skips are now read. "unknown-imports" hides them.',
    subtrees.length > 0 &&
      'The roots of execution environments became "extra-paths". One with a target of its own needs a taipan.toml.',
    files.some(({ tool }) => tool === "mypy" || tool === "pyright") && "Notebooks are now checked too.",
  ];
  return { table: tableOf(own, settingKeys), losses: losses.filter((loss) => typeof loss === "string") };
}

function includeOf({ tool, settings: { include = [], exclude = [] } }: SettingsFile): readonly string[] {
  const isExcluded = matchPaths(exclude);
  return include.filter((pattern) => putsNamedFilesFirst(tool) || !(namesOneFile(pattern) && isExcluded(pattern)));
}

/** What holds when one file's checker gets more options than those for all files. */
function reportingWith(
  files: readonly SettingsFile[],
  subject: SettingsFile | undefined,
  more: readonly Scalars[],
): Reporting {
  return mildest(
    files.flatMap((file) =>
      file.tool === "taipan"
        ? []
        : reportingOf(CHECKERS[file.tool], [file.options ?? {}, ...(file === subject ? more : [])]),
    ),
  );
}

/** A section may change what holds for all files, or take back what an earlier section did. */
function overridesOf(files: readonly SettingsFile[], file: SettingsFile, base: Reporting): Override[] {
  const sections = file.sections ?? [];
  return sections.flatMap(({ options, ...selection }, index) => {
    const earlier = sections.slice(0, index).map((section) => section.options);
    const undone = difference(reportingWith(files, file, earlier), reportingWith(files, file, [...earlier, options]));
    const changed = difference(base, reportingWith(files, file, [options]));
    const reporting = { ...undone, ...changed, rules: { ...undone.rules, ...changed.rules } };
    return Object.keys(tableOf(reporting, overrideKeys)).length > 0 ? { ...selection, ...reporting } : [];
  });
}

/** What must be laid over `before` to get `after`. */
function difference(before: Reporting, after: Reporting): Reporting {
  const usual = {
    ...Object.fromEntries(Object.entries(MILD).map(([name, mild]) => [name, !mild])),
    typeIgnoreComments: true,
  };
  const switches = Object.entries(usual).flatMap(([name, value]) => {
    const [was, is] = [before, after].map((each) => each[name as keyof Reporting] ?? value);
    return was === is ? [] : [[name, is]];
  });
  const level = ({ rules }: Reporting, check: Check): string => levelOf({ rules }, check);
  const stands = (each: Reporting, check: Check): boolean => level(each, check) !== level(each, ruleOf(check));
  // A facet is written only where it stands apart from its rule, or did.
  const differs = (check: Check): boolean =>
    check === ruleOf(check)
      ? level(before, check) !== level(after, check)
      : stands(before, check) || stands(after, check);
  const isNews = (check: Check): boolean =>
    level(before, check) !== level(after, check) || level(before, ruleOf(check)) !== level(after, ruleOf(check));
  const checks = [...new Set([...checksIn(before), ...checksIn(after)])].filter(
    (check) => differs(check) && isNews(check),
  );
  return {
    ...Object.fromEntries(switches),
    rules: Object.fromEntries(checks.sort().map((check) => [check, level(after, check)])),
  };
}

/** Leaves out what is absent or empty. */
function tableOf(settings: object, keys: Readonly<Record<string, KeyDeclaration<string>>>): Table {
  const values = new Map<string, unknown>(Object.entries(settings));
  const entries = Object.entries(keys).flatMap(([key, { field, kind }]) => {
    const value = values.get(field);
    if (value === undefined || (typeof value === "object" && Object.keys(value ?? {}).length === 0)) return [];
    if (kind === "version") return [[key, formatVersion(value as number)]];
    return [[key, kind === "overrides" ? (value as Override[]).map((each) => tableOf(each, overrideKeys)) : value]];
  });
  return Object.fromEntries(entries);
}
