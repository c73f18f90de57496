/** What decides the severities in one file. */
import { type RuleName, rules } from "../../diagnostics/catalog.ts";
import type { Severity } from "../../diagnostics/rule.ts";

export type Level = Severity | "off";

/** Where other checkers divide the findings of one of our rules between several of theirs. The first that fits counts. */
export const FACETS = [
  "list-item",
  "dict-item",
  "method",
  "attribute",
  "default",
  "subscript",
  "iteration",
  "context",
  "operator-module",
  "call",
  "f-string",
  "operand",
  "function",
  "union",
  "variable",
  "partly-annotated",
  "empty-body",
  "typed-library",
  "resolved",
] as const;

export type Facet = (typeof FACETS)[number];

/** A rule, or those of its findings that have a facet. */
export type Check = RuleName | `${RuleName}:${Facet}`;

export type Levels = Readonly<Partial<Record<Check, Level>>>;

export interface Reporting {
  readonly strict?: boolean;
  readonly ignoreErrors?: boolean;
  readonly checkUnannotated?: boolean;
  readonly strictOptional?: boolean;
  readonly implicitOptional?: boolean;
  readonly typeIgnoreComments?: boolean;
  readonly rules?: Levels;
}

/** The value of each switch that makes the check milder. The other one is the default. */
export const MILD = {
  ignoreErrors: true,
  checkUnannotated: false,
  strictOptional: false,
  implicitOptional: true,
} as const;

const ORDER: readonly Level[] = ["off", "information", "warning", "error"];

export function lowest(levels: readonly Level[]): Level {
  return ORDER.find((level) => levels.includes(level)) ?? "error";
}

export function highest(levels: readonly Level[]): Level {
  return ORDER.findLast((level) => levels.includes(level)) ?? "off";
}

export function ruleOf(check: Check): RuleName {
  return check.split(":")[0] as RuleName;
}

export function checksIn({ rules: levels = {} }: Reporting): Check[] {
  return Object.keys(levels) as Check[];
}

export function levelOf(reporting: Reporting, check: Check): Level {
  if (reporting.ignoreErrors && check !== "internal-error") return "off";
  const chosen = reporting.rules?.[check];
  if (chosen) return chosen;
  const rule = ruleOf(check);
  return reporting.rules?.[rule] ?? (reporting.strict ? rules[rule].strict : undefined) ?? rules[rule].severity;
}

export function applyOverride(base: Reporting, override: Reporting): Reporting {
  return {
    strict: override.strict ?? base.strict,
    ignoreErrors: override.ignoreErrors ?? base.ignoreErrors,
    checkUnannotated: override.checkUnannotated ?? base.checkUnannotated,
    strictOptional: override.strictOptional ?? base.strictOptional,
    implicitOptional: override.implicitOptional ?? base.implicitOptional,
    typeIgnoreComments: override.typeIgnoreComments ?? base.typeIgnoreComments,
    rules: { ...base.rules, ...override.rules },
  };
}

/** The switches that any of these sets to its milder value. */
export function mildSwitches(all: readonly Reporting[]): Reporting {
  const names = Object.keys(MILD) as (keyof typeof MILD)[];
  const mild = names.filter((name) => all.some((each) => each[name] === MILD[name]));
  return Object.fromEntries(mild.map((name) => [name, MILD[name]]));
}

/** Reports only what all of these do. */
export function mildest(all: readonly Reporting[]): Reporting {
  if (all.length <= 1) return all[0] ?? {};
  const checks = [...new Set(all.flatMap(checksIn))];
  const levelIn = (each: Reporting, check: Check): Level => levelOf({ ...each, ignoreErrors: false }, check);
  return {
    ...mildSwitches(all),
    ...(all.every((each) => each.strict) && { strict: true }),
    ...(all.every((each) => each.typeIgnoreComments === false) && { typeIgnoreComments: false }),
    rules: Object.fromEntries(checks.map((check) => [check, lowest(all.map((each) => levelIn(each, check)))])),
  };
}

const OPTIONAL_RULES = (Object.keys(rules) as RuleName[]).filter((name) => rules[name].severity === "off");

/** The rules that are off by default, and that can be shown under these settings. */
export function optionalRulesIn(reporting: Reporting): RuleName[] {
  const checks = [...OPTIONAL_RULES, ...checksIn(reporting)].filter((check) => levelOf(reporting, check) !== "off");
  return checks.map(ruleOf).filter((name) => rules[name].severity === "off");
}
