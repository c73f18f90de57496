/** From what the analysis found to what the user sees: versions, severities, ignore comments and the baseline. */

import { isRuleName, type RuleName } from "../../diagnostics/catalog.ts";
import type { Diagnostic, DiagnosticData } from "../../diagnostics/diagnostic.ts";
import type { Severity } from "../../diagnostics/rule.ts";
import type { CheckResult } from "../../rules/check-file.ts";
import type { Span } from "../../syntax/ast.ts";
import { LineIndex } from "../../syntax/line-index.ts";
import type { PythonVersion, SyntaxProblem } from "../../syntax/parsed-file.ts";
import type { Source } from "../files/sources.ts";
import type { Notebook } from "../notebooks/notebook.ts";
import { levelOf } from "../settings/levels.ts";
import { type Fingerprint, matchBaseline } from "./baseline.ts";
import { enclosingStatements } from "./enclosing-statements.ts";
import type { IgnoreComment } from "./ignore-comments.ts";
import { rate } from "./rating.ts";
import { Silencer, type SilencingOptions } from "./silencer.ts";

export interface Finding extends Span {
  readonly rule: RuleName;
  readonly severity: Severity;
  readonly message: string;
  readonly data?: DiagnosticData | undefined;
}

/** All spans are offsets into `text`. For a notebook, `cellAt` tells the cell of each. */
export interface FileReport {
  readonly text: string;
  readonly lines: LineIndex;
  readonly notebook: Notebook | undefined;
  /** Sorted by position. */
  readonly findings: readonly Finding[];
  /** Those that the baseline hides. */
  readonly baselined: readonly Finding[];
  readonly unreachable: readonly Span[];
  readonly ignoreComments: readonly IgnoreComment[];
  /** The comments, and the names in comments, that are known to be of no use, whether or not that is reported. */
  readonly unusedIgnores: readonly Span[];
  isOn(rule: string): boolean;
  /** How the baseline records a finding, unless it never does. */
  fingerprint(finding: Finding): Fingerprint | undefined;
}

export interface ReportOptions extends SilencingOptions {
  /** A stub never runs, so it may use any version's syntax. */
  readonly isStub: boolean;
  readonly version: PythonVersion;
  readonly baseline: readonly Fingerprint[];
}

const MAX_CODE_LENGTH = 200;

export function buildReport(source: Source, results: readonly CheckResult[], options: ReportOptions): FileReport {
  const { text, notebook, failure } = source;
  const lines = new LineIndex(text);
  const silencer = new Silencer(source.parsed, lines, options);
  const unreachable = results.flatMap((result) => result.unreachable).map(({ start, end }) => ({ start, end }));
  const rated = (diagnostic: Diagnostic): Finding[] => {
    const { rule, message, at, data } = diagnostic;
    const severity = rate(options.reporting, options.sites, diagnostic);
    return severity === "off" ? [] : [{ rule, severity, message, data, start: at.start, end: at.end }];
  };

  const syntax = source.parsed.problems
    .filter((problem) => applies(problem, source, options))
    .map((problem): Diagnostic => ({ rule: problem.rule, message: problem.message, at: problem }));
  const shown = (failure ? [failure] : [...syntax, ...results.flatMap((result) => result.diagnostics)])
    .filter(({ at }) => !notebook?.masked.some((span) => span.start <= at.start && at.start < span.end))
    // Cells are run one by one, often define a name anew, and show their last value.
    .filter(({ rule }) => !(notebook && (rule === "redefinition" || rule === "unused-comparison")))
    // A comment that covers a possible failure has its use, whether or not the rule is on.
    .filter((diagnostic) => diagnostic.rule !== "possible-failure" || !silencer.silences(diagnostic))
    .flatMap(rated)
    .filter((finding) => finding.severity === "information" || !silencer.silences({ ...finding, at: finding }));
  const isOn = (rule: string): boolean => isRuleName(rule) && levelOf(options.reporting, rule) !== "off";
  const mistakes = [...silencer.misspelt(), ...(isOn("unused-ignore") ? silencer.unused(unreachable) : [])];
  const all = sortedOnce([...shown, ...mistakes.flatMap(rated)]);

  const fingerprint = (finding: Finding): Fingerprint | undefined => fingerprintOf(source, lines, finding);
  const hidden = hiddenByBaseline(all, options.baseline, fingerprint);
  const findings = all.filter((finding) => !hidden.has(finding));
  const ignoreComments = silencer.comments;
  const baselined = [...hidden];
  return {
    text,
    lines,
    notebook,
    findings,
    baselined,
    unreachable,
    ignoreComments,
    isOn,
    fingerprint,
    get unusedIgnores(): Span[] {
      return silencer.unused(unreachable).map(({ at }) => at);
    },
  };
}

function applies(problem: SyntaxProblem, source: Source, { version, isStub }: ReportOptions): boolean {
  if (problem.validSince !== undefined && (isStub || problem.validSince <= version)) return false;
  // Each cell is compiled by itself, so each may start with a future import.
  return !(source.notebook && (problem.validInNotebook || source.text.startsWith("from __future__", problem.start)));
}

function sortedOnce(findings: Finding[]): Finding[] {
  const compare = (a: Finding, b: Finding): number =>
    a.start - b.start || a.end - b.end || byText(a.rule, b.rule) || byText(a.message, b.message);
  return findings.sort(compare).filter((finding, index) => {
    const previous = findings[index - 1];
    return !previous || compare(previous, finding) !== 0;
  });
}

function byText(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

function hiddenByBaseline(
  findings: readonly Finding[],
  entries: readonly Fingerprint[],
  fingerprint: FileReport["fingerprint"],
): Set<Finding> {
  if (entries.length === 0) return new Set();
  const candidates = findings.flatMap((finding) => {
    const print = fingerprint(finding);
    return print ? [{ finding, print }] : [];
  });
  const matched = matchBaseline(
    entries,
    candidates.map(({ print }) => print),
  );
  return new Set(candidates.filter((_, index) => matched.has(index)).map(({ finding }) => finding));
}

function fingerprintOf(source: Source, lines: LineIndex, finding: Finding): Fingerprint | undefined {
  if (finding.severity === "information" || finding.rule === "internal-error") return undefined;
  const scope = (source.failure ? [] : enclosingStatements(source.parsed.module, finding.start))
    .flatMap((statement) =>
      statement.kind === "FunctionDef" || statement.kind === "ClassDef" ? statement.name.text : [],
    )
    .join(".");
  const code = lines.lineText(lines.lineAt(finding.start)).trim().slice(0, MAX_CODE_LENGTH).replace(/\s+/g, " ");
  // Under its other rule, an entry holds when an annotation turns a possible failure into a sure one, or back.
  const rule = finding.data?.insteadOf ?? finding.rule;
  return { scope, rule, code, message: finding.message.split("\n", 1).join() };
}
