import type { FileReport, Finding } from "../../workspace/reporting/report.ts";
import type { FileScope } from "../context/site.ts";
import { insertion, type TextEdit } from "../text-edit.ts";
import { type ActionProvider, editing } from "./action.ts";

const NOT_IGNORABLE = new Set([
  "syntax-error",
  "internal-error",
  "unreadable-file",
  "limit-exceeded",
  "invalid-ignore",
  "unused-ignore",
]);

export function canIgnore({ rule, severity }: Finding): boolean {
  return !NOT_IGNORABLE.has(rule) && severity !== "information";
}

export const addIgnore: ActionProvider = {
  kind: "quickfix",
  *provide({ scope, diagnose }) {
    const { report, findings } = yield* diagnose();
    return findings.filter(canIgnore).flatMap((finding) => {
      const [edit] = ignoreEdits(scope, report, [finding]).edits;
      return edit ? { title: `Ignore "${finding.rule}" on this line`, edits: editing(scope, edit), finding } : [];
    });
  },
};

/** Whether a comment can stand at the end of a line. */
function takesComment(scope: FileScope, lineEnd: number): boolean {
  const isInString = scope.siteAt(lineEnd).lineage.some(({ node }) => {
    return (node.kind === "String" || node.kind === "Interpolated") && lineEnd < node.end;
  });
  // Above all code, it would hold for the whole file.
  const isInHeader = lineEnd < (scope.file.parsed.module.body[0]?.start ?? 0);
  return !isInString && !isInHeader && scope.text[lineEnd - 1] !== "\\";
}

/** Where a finding's rule can be named: in the comment that one of its lines has, or in a new one. */
function placeFor(scope: FileScope, { lines, ignoreComments }: FileReport, finding: Finding) {
  for (let line = lines.lineAt(finding.start); line <= lines.lineAt(finding.end); line++) {
    const listed = ignoreComments
      .find(({ tool, start }) => tool === "taipan" && lines.lineAt(start) === line)
      ?.names?.at(-1);
    if (listed) return { offset: listed.end, opening: ", ", closing: "" };
    const offset = lines.lineStart(line) + lines.lineText(line).trimEnd().length;
    if (takesComment(scope, offset)) return { offset, opening: "  # taipan: ignore[", closing: "]" };
  }
  return undefined;
}

/** The edits, in order, that silence some findings by rule, and the findings that none can. */
export function ignoreEdits(
  scope: FileScope,
  report: FileReport,
  findings: readonly Finding[],
): { edits: TextEdit[]; left: Finding[] } {
  const comments = new Map<number, { opening: string; closing: string; rules: Set<string> }>();
  const left: Finding[] = [];
  for (const finding of findings) {
    const place = placeFor(scope, report, finding);
    if (place)
      comments.set(place.offset, { ...place, rules: new Set(comments.get(place.offset)?.rules).add(finding.rule) });
    else left.push(finding);
  }
  const edits = [...comments].map(([offset, { opening, closing, rules }]) =>
    insertion(offset, opening + [...rules].sort().join(", ") + closing),
  );
  return { edits: edits.sort((a, b) => a.start - b.start), left };
}
