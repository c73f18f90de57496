/** Reads `[tool.taipan]` or taipan.toml. A wrong entry is reported and left out, and the rest still applies. */
import { rules } from "../../diagnostics/catalog.ts";
import { parseVersion, SUPPORTED_VERSIONS } from "../../modules/python-version.ts";
import { didYouMean } from "../../modules/spelling.ts";
import {
  type KeyDeclaration,
  LEVELS,
  overrideKeys,
  PLATFORMS,
  parsePlatform,
  settingKeys,
  type ValueKind,
} from "./keys.ts";
import { FACETS } from "./levels.ts";
import { type KeyPath, locateKey } from "./locate-key.ts";
import { pythonExpression } from "./python-regex.ts";
import type { SettingsFile, SettingsProblem } from "./settings.ts";
import { isStrings, isTable, type Table } from "./values.ts";

type Complain = (at: KeyPath, message: string) => undefined;

export function readOwnSettings(path: string, text: string, table: unknown, prefix: KeyPath): SettingsFile {
  const problems: SettingsProblem[] = [];
  const complain: Complain = (at, message) => {
    problems.push({ path, ...locateKey(text, at), message });
  };
  if (!isTable(table)) complain(prefix, `"${prefix.join(".")}" must be a table.`);
  const settings = isTable(table) ? readTable(table, settingKeys, prefix, complain) : {};
  return { path, tool: "taipan", settings, problems, taken: [], skipped: [] };
}

export function unknownRuleMessage(name: string): string {
  return `Unknown rule "${name}".${didYouMean(name, Object.keys(rules)) || " `taipan explain` lists the rules."}`;
}

function readTable(
  table: Table,
  keys: Readonly<Record<string, KeyDeclaration<string>>>,
  at: KeyPath,
  complain: Complain,
): Table {
  const result: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(table)) {
    const declaration = Object.hasOwn(keys, key) ? keys[key] : undefined;
    if (!declaration) complain([...at, key], unknownKeyMessage(key, Object.keys(keys)));
    else result[declaration.field] = readValue(declaration.kind, value, [...at, key], complain);
  }
  return result;
}

function unknownKeyMessage(key: string, known: readonly string[]): string {
  if (key === "tool") return "In taipan.toml the settings stand at the top, without [tool.taipan].";
  if (Object.hasOwn(rules, key)) return `"${key}" is a rule, so it belongs in the "rules" table.`;
  if (Object.hasOwn(settingKeys, key)) return `"${key}" holds for the whole project, so it cannot be in an override.`;
  return `Unknown setting "${key}".${didYouMean(key, known) || ` The settings are ${known.join(", ")}.`}`;
}

function readValue(kind: ValueKind, value: unknown, at: KeyPath, complain: Complain): unknown {
  const expected = (what: string): undefined => complain(at, `"${at.at(-1)}" must be ${what}.`);
  switch (kind) {
    case "boolean":
      return typeof value === "boolean" ? value : expected("true or false");
    case "string":
      return typeof value === "string" && value !== "" ? value : expected("a path in quotes");
    case "baseline":
      // A project's settings must not steer `--write-baseline` to a file that a shell or Python would run.
      return typeof value === "string" && value.endsWith(".jsonl") ? value : expected('a path that ends in ".jsonl"');
    case "strings":
      return isStrings(value) ? value : expected('a list of strings, such as ["a", "b"]');
    case "expressions":
      return isStrings(value) && value.every(pythonExpression)
        ? value
        : expected("a list of valid regular expressions");
    case "scalars":
      return isTable(value) ? readScalars(value, at, complain) : expected("a table");
    case "version":
      // Without quotes 3.10 is the number 3.1.
      return (typeof value === "string" && parseVersion(value)) || expected(`in quotes, and ${SUPPORTED_VERSIONS}`);
    case "platform":
      return (typeof value === "string" && parsePlatform(value)) || expected(`one of ${PLATFORMS.join(", ")}`);
    case "rules":
      return isTable(value) ? readRules(value, at, complain) : expected("a table of rules and their severities");
    case "overrides":
      if (!Array.isArray(value) || !value.every(isTable))
        return expected(`a list of tables: write [[${at.join(".")}]]`);
      return value.map((item, index) => readOverride(item, [...at, index], complain));
  }
}

function readOverride(table: Table, at: KeyPath, complain: Complain): Table {
  const override = readTable(table, overrideKeys, at, complain);
  if (!("include" in table || "modules" in table)) complain(at, 'An override needs "include" or "modules".');
  return override;
}

/** The keys of inner tables are joined with dots. */
function readScalars(table: Table, at: KeyPath, complain: Complain): Table {
  const entries = Object.entries(table).flatMap(([key, value]): [string, unknown][] => {
    if (typeof value === "string" || typeof value === "boolean") return [[key, value]];
    if (!isTable(value)) return complain([...at, key], `"${key}" must be true, false or a string.`) ?? [];
    return Object.entries(readScalars(value, [...at, key], complain)).map(([inner, each]) => [`${key}.${inner}`, each]);
  });
  return Object.fromEntries(entries);
}

function readRules(table: Table, at: KeyPath, complain: Complain): Table {
  const levels: Record<string, unknown> = {};
  for (const [name, level] of Object.entries(table)) {
    const [rule = "", facet] = name.split(/:(.*)/);
    if (!Object.hasOwn(rules, rule)) complain([...at, name], unknownRuleMessage(rule));
    else if (facet !== undefined && !FACETS.some((known) => known === facet))
      complain([...at, name], `Unknown facet "${facet}". The facets are ${FACETS.join(", ")}.`);
    else if (LEVELS.some((known) => known === level)) levels[name] = level;
    else complain([...at, name], `The severity of "${name}" must be "error", "warning", "information" or "off".`);
  }
  return levels;
}
