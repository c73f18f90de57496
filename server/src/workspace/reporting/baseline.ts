/** The errors that a project has accepted for now. docs/baseline.md gives the format and the matching. */
import type { SettingsProblem } from "../settings/settings.ts";
import { valueAt } from "../settings/values.ts";

export const BASELINE_NAME = "taipan-baseline.jsonl";
const FORMAT_KEY = "taipan-baseline";
const FORMAT_VERSION = 1;

/** What identifies a diagnostic within its file. It has no position, so it holds when lines move. */
export interface Fingerprint {
  /** The dotted name of the function or class around it. */
  readonly scope: string;
  readonly rule: string;
  /** Its line of source, with each run of spaces made one. */
  readonly code: string;
  /** The first line of its message. */
  readonly message: string;
}

/** Entries by the file's path from the baseline's folder, with forward slashes. */
export type Baseline = ReadonlyMap<string, readonly Fingerprint[]>;

const FIELDS = ["file", "scope", "rule", "code", "message"] as const;

/** From exact to loose: unchanged, then reworded, then in a renamed function, then on a reformatted line. */
const MATCHES: readonly (readonly (keyof Fingerprint)[])[] = [
  ["rule", "scope", "code", "message"],
  ["rule", "scope", "code"],
  ["rule", "code"],
  ["rule", "scope", "message"],
];

export function parseBaseline(path: string, text: string): Baseline | SettingsProblem {
  const lines = text.split("\n");
  const problem = (line: number, message: string): SettingsProblem => {
    return { path, line, column: 0, endColumn: lines[line]?.length ?? 0, message };
  };
  const damaged = (line: number, expected: string): SettingsProblem =>
    /^(?:<{7}|={7}|>{7}|\|{7})/.test(lines[line] ?? "")
      ? problem(line, "The baseline has a merge conflict. Delete the markers, keeping the lines of both sides.")
      : problem(
          line,
          `The baseline is damaged: ${expected}. Restore it, or delete it and run \`taipan check --write-baseline\`.`,
        );

  const version = valueAt(parseLine(lines[0] ?? ""), FORMAT_KEY);
  if (typeof version === "number" && version > FORMAT_VERSION) {
    return problem(
      0,
      `The baseline has format ${version}, and this Taipan reads format ${FORMAT_VERSION}. Upgrade Taipan.`,
    );
  }
  if (version !== FORMAT_VERSION) return damaged(0, `its first line must be ${header()}`);

  const baseline = new Map<string, Fingerprint[]>();
  for (const [index, line] of lines.entries()) {
    if (index === 0 || line.trim() === "") continue;
    const value = parseLine(line);
    if (!FIELDS.every((field) => typeof valueAt(value, field) === "string"))
      return damaged(index, "this is not an entry");
    const { file, ...entry } = value as Fingerprint & { file: string };
    const entries = baseline.get(file) ?? [];
    baseline.set(file, entries);
    entries.push(entry);
  }
  return baseline;
}

export function formatBaseline(baseline: Baseline): string {
  const lines = [...baseline].flatMap(([file, entries]) =>
    entries.map((entry) => JSON.stringify({ file, ...entry }, [...FIELDS])),
  );
  return `${[header(), ...lines.sort()].join("\n")}\n`;
}

/** The indexes of the findings that the entries account for. Each entry accounts for at most one. */
export function matchBaseline(entries: readonly Fingerprint[], findings: readonly Fingerprint[]): Set<number> {
  const matched = new Set<number>();
  let unmatched = entries;
  for (const fields of MATCHES) {
    const keyOf = (print: Fingerprint): string => fields.map((field) => print[field]).join("\n");
    const waiting = new Map<string, Fingerprint[]>();
    for (const entry of unmatched) {
      const same = waiting.get(keyOf(entry)) ?? [];
      waiting.set(keyOf(entry), same);
      same.push(entry);
    }
    for (const [index, finding] of findings.entries()) {
      if (!matched.has(index) && waiting.get(keyOf(finding))?.pop()) matched.add(index);
    }
    unmatched = [...waiting.values()].flat();
  }
  return matched;
}

function header(): string {
  return JSON.stringify({ [FORMAT_KEY]: FORMAT_VERSION });
}

function parseLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
