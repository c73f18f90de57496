import { nearestName } from "../modules/spelling.ts";
import type { Span } from "../syntax/ast.ts";
import type { FileReport, Finding } from "../workspace/reporting/report.ts";
import { complete } from "./completion/complete.ts";
import type { FileScope, Site } from "./context/site.ts";
import { printImport } from "./imports/add-import.ts";
import { importEdit, importsFor } from "./imports/auto-import.ts";
import type { Importable, SymbolIndex } from "./index/symbol-index.ts";
import { nameAt, nameSpanAt } from "./names/resolve.ts";
import type { Task } from "./task.ts";
import { insertion, replacement, type TextEdit, textOf } from "./text-edit.ts";

export interface QuickFix {
  readonly title: string;
  readonly edit: TextEdit;
  readonly isPreferred?: boolean;
}

const MAX_IMPORT_FIXES = 6;

const MISSPELLABLE = new Set([
  "undefined-name",
  "unknown-attribute",
  "unknown-import-name",
  "unresolved-import",
  "call-arguments",
  "typed-dict-key",
]);
const NOT_IGNORABLE = new Set([
  "syntax-error",
  "internal-error",
  "unreadable-file",
  "limit-exceeded",
  "invalid-ignore",
  "unused-ignore",
]);

/** The name that a finding is about: its message quotes it, and it is at an end of the span, or is its argument's keyword. */
function subjectOf(scope: FileScope, { start, end, message }: Finding): Site | undefined {
  const argument = scope.siteAt(start).lineage.find((site) => site.is("Argument"));
  return [end, start, end - 1, argument?.node.start ?? start]
    .map((offset) => scope.siteAt(offset))
    .find((site) => {
      const name = nameAt(site);
      return name && (message.includes(`"${name}"`) || message.includes(`.${name}"`));
    });
}

/** Reading the other installed packages takes a while, so that is done only for a name that is found nowhere else. */
function* importsOf(name: string, { file }: FileScope, index: SymbolIndex): Task<Importable[]> {
  for (const reach of ["near", "far"] as const) {
    yield* index.update(file, reach);
    const found = importsFor(index, file, (candidate) => candidate === name);
    if (found.length > 0) return found;
  }
  return [];
}

export function* importFixes(scope: FileScope, index: SymbolIndex, finding: Finding): Task<QuickFix[]> {
  const site = finding.rule === "undefined-name" ? subjectOf(scope, finding) : undefined;
  const found = site?.is("Name") ? yield* importsOf(site.node.id, scope, index) : [];
  return found.slice(0, MAX_IMPORT_FIXES).map((wanted, place) => ({
    title: `Add "${printImport(wanted)}"`,
    edit: importEdit(scope.file, wanted),
    isPreferred: place === 0,
  }));
}

/** The right spelling is the nearest of what completion offers at the start of the name. */
export function spellingFixes(scope: FileScope, finding: Finding): QuickFix[] {
  const site = MISSPELLABLE.has(finding.rule) ? subjectOf(scope, finding) : undefined;
  const name = site && nameAt(site);
  const isKeyword = site?.parent?.is("Argument") === true && site.is("Identifier");
  if (!site || !name || isKeyword !== (finding.rule === "call-arguments")) return [];
  const span = nameSpanAt(site);
  const labels = complete(scope, span.start).items.map(({ label }) => label);
  const names = labels.filter((label) => label.endsWith("=") === isKeyword).map((label) => label.replace(/=$/, ""));
  const nearest = nearestName(name, names, name.length < 4 ? 1 : Math.max(2, Math.floor(name.length / 3)));
  return nearest ? [{ title: `Did you mean "${nearest}"?`, edit: replacement(span, nearest) }] : [];
}

/** Whether a comment can stand at the end of a line. */
function takesComment(scope: FileScope, lineEnd: number): boolean {
  const isInString = scope.siteAt(lineEnd).lineage.some(({ node }) => {
    return (node.kind === "String" || node.kind === "Interpolated") && lineEnd < node.end;
  });
  return !isInString && scope.text[lineEnd - 1] !== "\\";
}

function addIgnore(scope: FileScope, { lines, ignoreComments }: FileReport, finding: Finding): QuickFix[] {
  const title = `Ignore "${finding.rule}" on this line`;
  for (let line = lines.lineAt(finding.start); line <= lines.lineAt(finding.end); line++) {
    const listed = ignoreComments
      .find(({ tool, start }) => tool === "taipan" && lines.lineAt(start) === line)
      ?.names?.at(-1);
    if (listed) return [{ title, edit: insertion(listed.end, `, ${finding.rule}`) }];
    const end = lines.lineStart(line) + lines.lineText(line).trimEnd().length;
    if (takesComment(scope, end)) return [{ title, edit: insertion(end, `  # taipan: ignore[${finding.rule}]`) }];
  }
  return [];
}

/** One name with its comma, or the whole directive with the space or the line that it leaves empty. */
function spanToRemove({ text, lines, ignoreComments }: FileReport, finding: Finding): Span {
  const names = ignoreComments.find(({ start, end }) => start < finding.start && finding.end < end)?.names ?? [];
  const index = names.findIndex(({ start }) => start === finding.start);
  const [previous, next] = [names[index - 1], names[index + 1]];
  if (next) return { start: finding.start, end: next.start };
  if (previous) return { start: previous.end, end: finding.end };
  const line = lines.lineAt(finding.start);
  const after = text.slice(finding.end, lines.lineEnd(line));
  // Words after the directive stay a comment.
  if (/^\s*[^\s#]/.test(after)) return { start: finding.start + 1, end: finding.end };
  if (after.trim() !== "") return { start: finding.start, end: finding.end + after.indexOf("#") };
  const code = textOf(text, { start: lines.lineStart(line), end: finding.start }).trimEnd();
  return {
    start: lines.lineStart(line) + code.length,
    end: code === "" ? lines.lineStart(line + 1) : lines.lineEnd(line),
  };
}

export function ignoreFixes(scope: FileScope, report: FileReport, finding: Finding): QuickFix[] {
  if (finding.rule === "unused-ignore") {
    return [
      { title: "Remove the unused ignore", edit: replacement(spanToRemove(report, finding), ""), isPreferred: true },
    ];
  }
  return NOT_IGNORABLE.has(finding.rule) || finding.severity === "information" ? [] : addIgnore(scope, report, finding);
}
