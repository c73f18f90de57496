import { type RuleName, rules } from "../../diagnostics/catalog.ts";
import type { Severity } from "../../diagnostics/rule.ts";
import type { PythonVersion } from "../../syntax/parsed-file.ts";

export type Level = Severity | "off";

/** What decides the severities in one file. */
export interface Reporting {
  readonly strict?: boolean;
  readonly ignoreErrors?: boolean;
  readonly rules?: Readonly<Partial<Record<RuleName, Level>>>;
}

export interface Override extends Reporting {
  readonly include?: readonly string[];
  /** Dotted names, where `pkg.*` is a package and all below it. */
  readonly modules?: readonly string[];
}

/** A project's settings, as docs/settings.md describes them. Paths and patterns start from the settings file's folder. */
export interface Settings extends Reporting {
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  /** Regular expressions, which only mypy's settings give. */
  readonly excludeMatching?: readonly string[];
  readonly respectGitignore?: boolean;
  readonly python?: string;
  readonly pythonVersion?: PythonVersion;
  readonly pythonPlatform?: string;
  readonly extraPaths?: readonly string[];
  readonly stubPaths?: readonly string[];
  readonly ignoreMissingImports?: readonly string[];
  readonly implicitOptional?: boolean;
  readonly docstringTypes?: boolean;
  readonly baseline?: string;
  readonly overrides?: readonly Override[];
}

export type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

/** A mistake in a settings or baseline file. Its line and columns start at zero. */
export interface SettingsProblem {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly endColumn: number;
  readonly message: string;
}

export interface SettingsFile {
  readonly path: string;
  readonly tool: "taipan" | "pyright" | "mypy";
  readonly settings: Settings;
  readonly problems: readonly SettingsProblem[];
  /** The keys of another tool that were carried over. */
  readonly taken: readonly string[];
  /** The keys of another tool that were not. */
  readonly skipped: readonly string[];
}

export function levelOf(reporting: Reporting, rule: RuleName): Level {
  if (reporting.ignoreErrors && rule !== "internal-error") return "off";
  return reporting.rules?.[rule] ?? (reporting.strict ? rules[rule].strict : undefined) ?? rules[rule].severity;
}

export function applyOverride(base: Reporting, override: Reporting): Reporting {
  return {
    strict: override.strict ?? base.strict,
    ignoreErrors: override.ignoreErrors ?? base.ignoreErrors,
    rules: { ...base.rules, ...override.rules },
  };
}

/** The rules that are off by default, and that some file can be shown. */
export function optionalRulesIn(settings: Settings): Set<RuleName> {
  const reportings = [settings, ...(settings.overrides ?? [])];
  const names = (Object.keys(rules) as RuleName[]).filter((name) => rules[name].severity === "off");
  return new Set(names.filter((name) => reportings.some((reporting) => levelOf(reporting, name) !== "off")));
}
