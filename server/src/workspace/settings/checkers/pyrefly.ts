/** Reads pyrefly.toml or `[tool.pyrefly]`. */
import { nearestSupportedVersion } from "../../../modules/python-version.ts";
import { parsePlatform } from "../keys.ts";
import type { Level } from "../levels.ts";
import type { Scalars } from "../settings.ts";
import type { Table } from "../values.ts";
import { type Checker, hasCounterpart, headerOf, ignoring, merged, type Verdict } from "./checker.ts";
import {
  BASIC_PRESET,
  PARENT_KINDS,
  PYREFLY_ERRORS,
  PYREFLY_KINDS,
  PYREFLY_WARNINGS,
  STRICT_PRESET,
} from "./pyrefly-kinds.ts";
import { booleanOf, type Draft, type Options, setOption, stringsOf, tablesOf, textOf } from "./reading.ts";

export const pyrefly: Checker = {
  name: "pyrefly",
  counterparts: PYREFLY_KINDS,
  read: (folder) => folder.readToml("pyrefly", readTable),
  optionsIn: (text) =>
    ignoring([...headerOf(text).matchAll(/^#\s*pyrefly:\s*ignore-errors(?:\s*\[(.*?)\])?/gm)], false),
  interpret,
};

const LEVELS = new Map<unknown, Level>([
  [true, "error"],
  ["error", "error"],
  ["warn", "warning"],
  ["info", "information"],
  ["hint", "off"],
  ["ignore", "off"],
  [false, "off"],
]);

/** pyrefly takes its keys with underscores too. */
function hyphenated(table: Table): Table {
  return Object.fromEntries(Object.entries(table).map(([key, value]) => [key.replaceAll("_", "-"), value]));
}

function readTable(draft: Draft, written: Table): void {
  const { "sub-config": subConfigs, ...table } = hyphenated(written);
  draft.each(table, (key, value) => takeScoped(draft, draft.options, key, value, "") || take(draft, key, value));
  for (const { matches, ...rest } of tablesOf(subConfigs).map(hyphenated)) {
    const [include, options] = [stringsOf(matches) ?? [], {}];
    draft.each(rest, (key, value) => takeScoped(draft, options, key, value, include.join()), include.join());
    // The first that matches wins.
    draft.sections.unshift({ include, options });
  }
  const inference = table["infer-return-types"] ?? table["untyped-def-behavior"] ?? table.preset;
  if (/^(?:never|annotated|legacy|basic)$|return-any$/.test(String(inference))) draft.set("inferReturns", false);
}

function take(draft: Draft, key: string, value: unknown): boolean {
  switch (key) {
    case "project-includes":
      return draft.set("include", stringsOf(value));
    case "project-excludes":
      return draft.set("exclude", stringsOf(value));
    case "use-ignore-files":
      return draft.set("respectGitignore", booleanOf(value));
    case "search-path":
      return draft.add("extraPaths", stringsOf(value));
    case "python-version":
      return draft.set("pythonVersion", nearestSupportedVersion(String(value)));
    case "python-platform":
      return draft.set("pythonPlatform", parsePlatform(String(value)));
    case "python-interpreter":
    case "python-interpreter-path":
      return draft.set("python", textOf(value));
    case "infer-param-types-from-docstring":
      return draft.set("docstringTypes", booleanOf(value));
    default:
      return key === "infer-return-types";
  }
}

/** What a sub-config says of imports holds for the whole project. */
function takeScoped(draft: Draft, options: Options, key: string, value: unknown, scope: string): boolean {
  switch (key) {
    case "errors":
      return draft.each(
        value,
        (kind, level) => hasCounterpart(PYREFLY_KINDS, kind) && setOption(options, kind, level),
        scope,
      );
    case "ignore-missing-imports":
      return draft.add("ignoreMissingImports", firstWins(value));
    case "replace-imports-with-any":
      return draft.add("unknownImports", firstWins(value));
    case "untyped-def-behavior":
      return setOption(options, "check-unannotated-defs", !String(value).startsWith("skip"));
    case "enabled-ignores":
      return setOption(options, "type-ignore", stringsOf(value)?.includes("type"));
    case "check-unannotated-defs":
    case "preset":
      return setOption(options, key, value);
    default:
      return key === "permissive-ignores";
  }
}

function firstWins(patterns: unknown): string[] | undefined {
  return stringsOf(patterns)?.toReversed();
}

function levelInPreset(preset: unknown, name: string): Level {
  if (preset === "off" || (preset === "basic" && !BASIC_PRESET.has(name))) return "off";
  if (preset === "legacy" && name === "unbound-name") return "off";
  if (preset === "all" || name in PYREFLY_ERRORS || (preset === "strict" && STRICT_PRESET.has(name))) return "error";
  return name in PYREFLY_WARNINGS ? "warning" : "off";
}

function interpret(layers: readonly Scalars[]): Verdict {
  const options = merged(layers);
  const { preset } = options;
  return {
    ignoreErrors: options["ignore-errors"] === true,
    checkUnannotated: booleanOf(options["check-unannotated-defs"]) ?? (preset !== "legacy" && preset !== "basic"),
    typeIgnoreComments: options["type-ignore"] !== false,
    rules: { "possible-failure": "error" },
    chosen: (name) => LEVELS.get(options[name] ?? options[PARENT_KINDS[name] ?? name]),
    usual: (name) => levelInPreset(preset, name),
  };
}
