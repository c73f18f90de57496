/** From a file's report to the plain data that the command line shows. */
import { LineIndex, type Position } from "../syntax/line-index.ts";
import { cellAt } from "../workspace/notebooks/notebook.ts";
import type { BaselineUse, FileResult, ShownDiagnostic } from "../workspace/reporting/file-result.ts";
import type { FileReport, Finding } from "../workspace/reporting/report.ts";
import { finish, type Workspace } from "../workspace/workspace.ts";

export type { BaselineUse, FileResult, ShownDiagnostic };

export function checkOne(workspace: Workspace, path: string, use: BaselineUse): FileResult {
  const report = finish(workspace.diagnose(path));
  const all = [...report.findings, ...report.baselined].sort((a, b) => a.start - b.start);
  const fingerprints = use === "write" ? all.flatMap((finding) => report.fingerprint(finding) ?? []) : [];
  const shown = findingsToShow(report, all, use);
  return {
    path,
    diagnostics: shown.map((finding) => show(report, finding)),
    baselined: all.length - shown.length,
    fingerprints,
  };
}

function findingsToShow(report: FileReport, all: readonly Finding[], use: BaselineUse): readonly Finding[] {
  switch (use) {
    case "apply":
      return report.findings;
    case "ignore":
      return all;
    case "write":
      return all.filter((finding) => !report.fingerprint(finding));
  }
}

function show({ lines, notebook }: FileReport, finding: Finding): ShownDiagnostic {
  const { severity, rule, message } = finding;
  const cell = notebook && cellAt(notebook, finding.start);
  // What stands in for IPython's syntax may have other lines than the cell.
  const own = cell ? new LineIndex(cell.text) : lines;
  const positionAt = (offset: number): Position =>
    own.positionAt(cell ? Math.min(offset, cell.end) - cell.start : offset);
  const range = { start: positionAt(finding.start), end: positionAt(finding.end) };
  const sourceLine = own.lineText(range.start.line);
  return { cell: cell && Number(cell.id), range, severity, rule, message, sourceLine };
}
