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

export const addIgnore: ActionProvider = {
  kind: "quickfix",
  *provide({ scope, diagnose }) {
    const { report, findings } = yield* diagnose();
    return findings.flatMap((finding) => {
      const canIgnore = !NOT_IGNORABLE.has(finding.rule) && finding.severity !== "information";
      const edit = canIgnore && ignoreEdit(scope, report, finding);
      return edit ? { title: `Ignore "${finding.rule}" on this line`, edits: editing(scope, edit), finding } : [];
    });
  },
};

/** Whether a comment can stand at the end of a line. */
function takesComment(scope: FileScope, lineEnd: number): boolean {
  const isInString = scope.siteAt(lineEnd).lineage.some(({ node }) => {
    return (node.kind === "String" || node.kind === "Interpolated") && lineEnd < node.end;
  });
  return !isInString && scope.text[lineEnd - 1] !== "\\";
}

function ignoreEdit(scope: FileScope, { lines, ignoreComments }: FileReport, finding: Finding): TextEdit | undefined {
  for (let line = lines.lineAt(finding.start); line <= lines.lineAt(finding.end); line++) {
    const listed = ignoreComments
      .find(({ tool, start }) => tool === "taipan" && lines.lineAt(start) === line)
      ?.names?.at(-1);
    if (listed) return insertion(listed.end, `, ${finding.rule}`);
    const end = lines.lineStart(line) + lines.lineText(line).trimEnd().length;
    if (takesComment(scope, end)) return insertion(end, `  # taipan: ignore[${finding.rule}]`);
  }
  return undefined;
}
