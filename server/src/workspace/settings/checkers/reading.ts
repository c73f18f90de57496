/** What the readers of other checkers' settings share. */
import { parse as parseToml, TomlError } from "smol-toml";
import type { EnvironmentContext } from "../../../modules/environment/machine.ts";
import type { CheckerName, Scalars, Section, Settings, SettingsFile, SettingsProblem, Writable } from "../settings.ts";
import { isStrings, isTable, type Table, valueAt } from "../values.ts";

/** A folder that may hold settings. */
export class SettingsFolder {
  private document: Table | undefined;

  constructor(
    readonly context: EnvironmentContext,
    readonly path: string,
  ) {}

  at(name: string): string {
    return this.context.disk.normalize(this.path, name);
  }

  text(name: string): string | undefined {
    return this.context.disk.text(this.at(name));
  }

  /** `[tool.NAME]` of its pyproject.toml. */
  tool(name: string): Table | undefined {
    this.document ??= tomlOrNothing(this.text("pyproject.toml"));
    const table = valueAt(this.document, "tool", name);
    return isTable(table) ? table : undefined;
  }

  /** Reads NAME.toml, or else `[tool.NAME]`. */
  readToml(tool: CheckerName, read: (draft: Draft, table: Table) => void): SettingsFile | undefined {
    const text = this.text(`${tool}.toml`);
    const draft = new Draft(this.at(text === undefined ? "pyproject.toml" : `${tool}.toml`), tool);
    try {
      const table = text === undefined ? this.tool(tool) : parseToml(text);
      if (!table) return undefined;
      read(draft, table);
    } catch (error) {
      draft.problems.push(tomlProblem(draft.path, error));
    }
    return draft.finish();
  }
}

export function tomlOrNothing(text: string | undefined): Table {
  try {
    return parseToml(text ?? "");
  } catch {
    return {};
  }
}

export function problemAt(path: string, line: number, column: number, message: string): SettingsProblem {
  return { path, line, column, endColumn: column + 1, message };
}

/** Throws any other error on. */
export function tomlProblem(path: string, error: unknown): SettingsProblem {
  if (!(error instanceof TomlError)) throw error;
  return problemAt(path, error.line - 1, error.column - 1, `${error.message.split("\n")[0]}.`);
}

type ListField = { [Key in keyof Settings]-?: Settings[Key] extends readonly string[] | undefined ? Key : never };

export type Options = Writable<Scalars>;

/** Another checker's settings while they are read. Each method that takes a value tells whether there was one. */
export class Draft {
  readonly settings: Writable<Settings> = {};
  readonly options: Options = {};
  readonly sections: Section[] = [];
  readonly problems: SettingsProblem[] = [];
  private readonly taken = new Set<string>();
  private readonly skipped = new Set<string>();

  constructor(
    readonly path: string,
    private readonly tool: CheckerName,
  ) {}

  set<Key extends keyof Settings>(field: Key, content: Settings[Key]): boolean {
    if (content !== undefined) this.settings[field] = content;
    return content !== undefined;
  }

  add(field: ListField[keyof Settings], items: readonly string[] | undefined): boolean {
    return items !== undefined && this.set(field, [...(this.settings[field] ?? []), ...items]);
  }

  /** Offers each entry of a table to `take`, and notes for `taipan env` whether it was taken. */
  each(table: unknown, take: (key: string, value: unknown) => boolean, scope = ""): true {
    for (const [key, value] of isTable(table) ? Object.entries(table) : []) {
      (take(key, value) ? this.taken : this.skipped).add(scope ? `${key} for ${scope}` : key);
    }
    return true;
  }

  finish(): SettingsFile {
    const { path, tool, settings, options, sections, problems } = this;
    return { path, tool, settings, options, sections, problems, taken: [...this.taken], skipped: [...this.skipped] };
  }
}

export function setOption(options: Options, key: string, value: unknown): boolean {
  const isScalar = typeof value === "string" || typeof value === "boolean";
  if (isScalar) options[key] = value;
  return isScalar;
}

export function stringsOf(value: unknown): string[] | undefined {
  if (typeof value === "string") return [value];
  return isStrings(value) ? value : undefined;
}

export function textOf(value: unknown): string | undefined {
  return typeof value === "string" && value !== "" ? value : undefined;
}

export function booleanOf(value: unknown): boolean | undefined {
  return typeof value === "boolean" ? value : undefined;
}

export function tablesOf(value: unknown): Table[] {
  return Array.isArray(value) ? value.filter(isTable) : [];
}
