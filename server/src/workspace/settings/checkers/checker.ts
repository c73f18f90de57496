/** What Taipan knows of another checker, and how that checker's choices become severities of our rules. */
import { type RuleName, rules } from "../../../diagnostics/catalog.ts";
import { type Check, highest, type Level, lowest, mildSwitches, type Reporting, ruleOf } from "../levels.ts";
import type { CheckerName, Scalars, SettingsFile } from "../settings.ts";
import type { SettingsFolder } from "./reading.ts";

/** Why a rule of another checker has no counterpart. */
export const REASONS = {
  taste: "A matter of style, or a linter's work.",
  needsHelp: "The other checker asks for help that Taipan's inference does not need.",
  ownSyntax: "About the other checker's own comments, extensions or limits.",
  untyped: "Taipan reads the source of a package without types.",
  allowed: "The typing specification allows this, and it works at run time.",
  anyTracking: "`unknown-type`, `return-any` and `taipan coverage` show where types are lost.",
  library: "About a library that Taipan has no special knowledge of.",
  values: "Needs the values of expressions, not only their types.",
  missing: "Taipan has no such check.",
} as const;

/** For each rule of a checker: the checks of ours that find what it finds, or why there are none. */
export type Counterparts = Readonly<Record<string, readonly Check[] | keyof typeof REASONS>>;

/** What a checker would do in one file. */
export interface Verdict extends Reporting {
  /** The level that the options choose for one of its rules, if they do. */
  chosen(name: string): Level | undefined;
  usual(name: string): Level;
}

export interface Checker {
  readonly name: CheckerName;
  readonly counterparts: Counterparts;
  read(folder: SettingsFolder): SettingsFile | undefined;
  /** The options that a file's comments set for the whole file. */
  optionsIn(text: string): Scalars | undefined;
  /** Later options stand above earlier ones. */
  interpret(layers: readonly Scalars[]): Verdict;
}

/** These are about reading a file at all, so they hold whatever another checker says. */
const ALWAYS: ReadonlySet<RuleName> = new Set([
  "syntax-error",
  "limit-exceeded",
  "internal-error",
  "unreadable-file",
  "invalid-settings",
  "invalid-ignore",
  "reveal-type",
]);

/** For each check of ours, the checker's rules that stand for it. */
function namesByCheck({ counterparts }: Checker): Map<Check, string[]> {
  const names = new Map<Check, string[]>();
  for (const [name, checks] of Object.entries(counterparts)) {
    for (const check of typeof checks === "string" ? [] : checks) names.set(check, [...(names.get(check) ?? []), name]);
  }
  return names;
}

/** The severities under which Taipan reports what the checker would. */
export function reportingOf(checker: Checker, layers: readonly Scalars[]): Reporting {
  const { chosen, usual, strict: _, rules: given, ...switches } = checker.interpret(layers);
  const levelOf = (name: string): Level => chosen(name) ?? usual(name);
  const names = namesByCheck(checker);
  const levels: Partial<Record<Check, Level>> = {};
  for (const [check, own] of names) {
    // One of ours may stand for several of theirs. Whoever turns one down has code that breaks it.
    const lowered = own.map(levelOf).filter((level, i) => highest([level, usual(own[i] as string)]) !== level);
    const level = lowered.length > 0 ? lowest(lowered) : highest(own.map(levelOf));
    const isOurDefault = check === ruleOf(check) && level === rules[check].severity;
    if (!isOurDefault || own.some(chosen)) levels[check] = level;
  }
  // What only Taipan finds is shown, but fails no run.
  const ceiling = [...names.values()].flat().some((name) => usual(name) === "error") ? "warning" : "off";
  for (const rule of Object.keys(rules) as RuleName[]) {
    const level = lowest([ceiling, rules[rule].severity]);
    if (!names.has(rule) && !ALWAYS.has(rule) && level !== rules[rule].severity) levels[rule] = level;
  }
  // Nor do they ask whether a name that they can resolve exists when the code runs.
  if ((levels["unbound-name"] ?? rules["unbound-name"].severity) === "error") levels["unbound-name:resolved"] = ceiling;
  return { ...switches, rules: { ...levels, ...given } };
}

/** What a file's comments turn off, for a project whose settings are not this checker's. */
export function turnedOffBy(checker: Checker, options: Scalars): Reporting {
  const verdict = checker.interpret([options]);
  const isOff = (name: string): boolean => verdict.chosen(name) === "off";
  const checks = [...namesByCheck(checker)].filter(([, names]) => names.some(isOff));
  const usual = mildSwitches([checker.interpret([])]);
  const switches = Object.entries(mildSwitches([verdict])).filter(([name]) => !(name in usual));
  return {
    ...Object.fromEntries(switches),
    ...(verdict.strict === false && { strict: false }),
    rules: Object.fromEntries(checks.map(([check]) => [check, "off"])),
  };
}

/** Whether a checker has a rule of this name that one of ours stands for. */
export function hasCounterpart(counterparts: Counterparts, name: string): boolean {
  return Object.hasOwn(counterparts, name) && typeof counterparts[name] !== "string";
}

export function merged(layers: readonly Scalars[]): Scalars {
  return Object.assign({}, ...layers);
}

/** The comment lines above a file's code. */
export function headerOf(text: string): string {
  return /^(?:[ \t]*(?:#[^\r\n]*)?(?:\r\n?|\n))*/.exec(text)?.[0] ?? "";
}

/** Turns off the rules that a file-wide comment lists, or without a list all. */
export function ignoring(comments: readonly RegExpExecArray[], off: string | boolean): Scalars | undefined {
  if (comments.length === 0) return undefined;
  const entries = comments.flatMap(([, list]) =>
    list === undefined ? [["ignore-errors", true]] : (list.match(/[\w-]+/g) ?? []).map((name) => [name, off]),
  );
  return Object.fromEntries(entries);
}
