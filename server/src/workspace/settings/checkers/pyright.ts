/** Reads pyrightconfig.json or `[tool.pyright]`, and `# pyright:` comments. */
import { posix } from "node:path";
import { type ParseError, parse as parseJson, printParseErrorCode } from "jsonc-parser";
import { portablePath } from "../../../modules/paths.ts";
import { nearestSupportedVersion } from "../../../modules/python-version.ts";
import { parsePlatform } from "../keys.ts";
import type { Level } from "../levels.ts";
import type { Scalars, SettingsFile, Subtree } from "../settings.ts";
import { isStrings, isTable, type Table, valueAt } from "../values.ts";
import { type Checker, hasCounterpart, merged, type Verdict } from "./checker.ts";
import { BASIC, ESSENTIAL, PYRIGHT_RULES, STANDARD, STRICT, WARNINGS } from "./pyright-rules.ts";
import {
  Draft,
  type Options,
  problemAt,
  type SettingsFolder,
  setOption,
  stringsOf,
  tablesOf,
  textOf,
  tomlOrNothing,
} from "./reading.ts";

export const pyright: Checker = { name: "pyright", counterparts: PYRIGHT_RULES, read, optionsIn, interpret };

const LEVELS = new Map<unknown, Level>([
  [true, "error"],
  ["error", "error"],
  ["warning", "warning"],
  ["information", "information"],
  ["hint", "off"],
  ["none", "off"],
  [false, "off"],
]);

const SWITCHES = ["analyzeUnannotatedFunctions", "enableTypeIgnoreComments", "strictParameterNoneValue"];
const PATH_KEYS = ["include", "exclude", "ignore", "strict", "extraPaths", "stubPath", "venvPath", "root"];

function read(folder: SettingsFolder): SettingsFile | undefined {
  const hasJson = folder.text("pyrightconfig.json") !== undefined;
  const draft = new Draft(folder.at(hasJson ? "pyrightconfig.json" : "pyproject.toml"), "pyright");
  const own = hasJson ? tableAt(draft, folder, draft.path) : (folder.tool("pyright") ?? folder.tool("basedpyright"));
  if (!own) return undefined;
  const { $schema: _, ...table } = withBases(draft, folder, own, [draft.path]);
  draft.each(table, (key, value) => takeOption(draft.options, key, value) || take(draft, key, value, table));
  // `strict` and `ignore` stand above an execution environment's rules.
  for (const [key, options] of [
    ["strict", { mode: "strict" }],
    ["ignore", { ignoreErrors: true }],
  ] as const) {
    if (isStrings(table[key])) draft.sections.push({ include: table[key], options });
  }
  draft.set("inferContainers", false);
  if (table.analyzeUnannotatedFunctions === false) draft.set("inferReturns", false);
  if (draft.settings.include?.length) draft.set("respectGitignore", false);
  return draft.finish();
}

function tableAt(draft: Draft, { context }: SettingsFolder, path: string): Table {
  const text = context.disk.text(path) ?? "";
  if (path.endsWith(".toml")) {
    const table = valueAt(tomlOrNothing(text), "tool", "pyright");
    return isTable(table) ? table : {};
  }
  const errors: ParseError[] = [];
  const table: unknown = parseJson(text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {};
  const [error] = errors;
  if (!error && isTable(table)) return table;
  const lines = text.slice(0, error?.offset ?? 0).split("\n");
  const cause = error ? printParseErrorCode(error.error).replace(/\B[A-Z]/g, " $&") : "object expected";
  const message = `Invalid JSON: ${cause.toLowerCase()}.`;
  draft.problems.push(problemAt(path, lines.length - 1, lines.at(-1)?.length ?? 0, message));
  return {};
}

/** A table over those that it `extends`. `chain` ends with its own file. */
function withBases(draft: Draft, folder: SettingsFolder, table: Table, chain: readonly string[]): Table {
  const { disk } = folder.context;
  const file = chain.at(-1) as string;
  const own = rebased(table, portablePath(disk.paths, folder.path, disk.paths.dirname(file)));
  if (typeof table.extends !== "string") return own;
  const path = disk.normalize(file, "..", table.extends);
  if (chain.includes(path) || disk.text(path) === undefined) {
    const fault = chain.includes(path) ? "extends this file in turn" : "cannot be read";
    draft.problems.push(problemAt(file, 0, 0, `"extends" names ${table.extends}, which ${fault}.`));
    return own;
  }
  const base = withBases(draft, folder, tableAt(draft, folder, path), [...chain, path]);
  const constants = [base.defineConstant, own.defineConstant].filter(isTable);
  return { ...base, ...own, ...(constants.length > 1 && { defineConstant: Object.assign({}, ...constants) }) };
}

/** Paths start from the folder of the file that holds them. */
function rebased(table: Table, folder: string): Table {
  if (folder === "") return table;
  const move = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(move);
    return typeof value === "string" && !/^(?:[\\/]|\w:)/.test(value) ? posix.join(folder, value) : value;
  };
  const entries = Object.entries(table).map(([key, value]) => {
    if (key === "executionEnvironments") return [key, tablesOf(value).map((each) => rebased(each, folder))];
    return [key, PATH_KEYS.includes(key) ? move(value) : value];
  });
  return Object.fromEntries(entries);
}

function takeOption(options: Options, key: string, value: unknown): boolean {
  const isKnown = SWITCHES.includes(key) || (hasCounterpart(PYRIGHT_RULES, key) && LEVELS.has(value));
  return (isKnown || key === "typeCheckingMode") && setOption(options, key, value);
}

function take(draft: Draft, key: string, value: unknown, table: Table): boolean {
  switch (key) {
    case "include":
    case "exclude":
    case "extraPaths":
      return draft.add(key, stringsOf(value));
    case "extends":
    case "ignore":
    case "strict":
      return stringsOf(value) !== undefined;
    case "executionEnvironments":
      return takeEnvironments(draft, tablesOf(value));
    case "defineConstant": {
      const constants: Options = {};
      return draft.each(value, setOption.bind(undefined, constants), key) && draft.set("constants", constants);
    }
    case "disableBytesTypePromotions":
      return typeof value === "boolean" && draft.set("promoteBytes", !value);
    case "stubPath":
      return draft.set("stubPaths", stringsOf(textOf(value)));
    case "pythonVersion":
      return draft.set("pythonVersion", nearestSupportedVersion(String(value)));
    case "pythonPlatform":
      return draft.set("pythonPlatform", parsePlatform(String(value)));
    case "venv":
      return draft.set("python", textOf(value) && `${textOf(table.venvPath) ?? "."}/${value}`);
    case "venvPath":
      return typeof table.venv === "string";
    default:
      return false;
  }
}

/** A file belongs to the first environment whose root holds it. */
function takeEnvironments(draft: Draft, tables: readonly Table[]): boolean {
  const subtrees: Subtree[] = [];
  for (const { root: given, extraPaths, pythonVersion, pythonPlatform, ...rest } of tables) {
    const root = textOf(given) ?? ".";
    const options: Options = {};
    draft.each(rest, (key, value) => takeOption(options, key, value), root);
    draft.sections.push({ include: [root], exclude: subtrees.map((earlier) => earlier.root), options });
    subtrees.push({
      root,
      extraPaths: stringsOf(extraPaths) ?? [],
      pythonVersion: nearestSupportedVersion(String(pythonVersion)),
      pythonPlatform: parsePlatform(String(pythonPlatform)),
    });
  }
  return draft.set("subtrees", subtrees);
}

function optionsIn(text: string): Scalars | undefined {
  if (!text.includes("pyright:")) return undefined;
  const options: Options = {};
  for (const [, line = ""] of text.matchAll(/^#\s*pyright:(?!\s*ignore(?![\w-]))([^#\r\n]*)/gm)) {
    for (const [, key = "", value] of line.matchAll(/(\w+)(?:\s*=\s*(\w+))?/g)) {
      if (value !== undefined) takeOption(options, key, /^(?:true|false)$/.test(value) ? value === "true" : value);
      else if (/^(?:basic|standard|strict)$/.test(key)) options.mode = key;
    }
  }
  return options;
}

/** `recommended` and `all` are basedpyright's. */
function levelInMode(mode: unknown, name: string): Level {
  if (name === "reportMissingModuleSource") return "warning";
  if (mode === "off") return name in ESSENTIAL ? "warning" : "off";
  const isStrict = mode === "strict" || mode === "all";
  if (name in ESSENTIAL || name in BASIC) return "error";
  if (name in STANDARD) return mode === "basic" ? "off" : "error";
  if (name in WARNINGS) return isStrict ? "error" : "warning";
  if (mode === "recommended") return "warning";
  return mode === "all" || (isStrict && name in STRICT) ? "error" : "off";
}

/** `mode` is the mode of a comment or of the `strict` paths, which stands above the rules that the settings name. */
function interpret(layers: readonly Scalars[]): Verdict {
  const options = merged(layers);
  const mode = options.mode ?? options.typeCheckingMode;
  const usual = (name: string): Level => levelInMode(mode, name);
  const sinceMode = merged(
    layers.slice(
      Math.max(
        0,
        layers.findLastIndex((layer) => "mode" in layer),
      ),
    ),
  );
  return {
    strict: options.mode === undefined ? undefined : options.mode === "strict",
    ignoreErrors: options.ignoreErrors === true,
    checkUnannotated: options.analyzeUnannotatedFunctions !== false,
    implicitOptional: options.strictParameterNoneValue === false,
    typeIgnoreComments: options.enableTypeIgnoreComments !== false,
    rules: { "possible-failure": "error" },
    usual,
    // A mode that turns strict only raises.
    chosen: (name) => LEVELS.get((options.mode === "strict" && usual(name) !== "error" ? options : sinceMode)[name]),
  };
}
