/** From a file's report to the plain data that the command line shows. */
import type { Position } from "../syntax/line-index.ts";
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
  const firstLine = cell ? lines.lineAt(cell.start) : 0;
  const positionAt = (offset: number): Position => {
    const { line, character } = lines.positionAt(Math.min(offset, cell?.end ?? offset));
    return { line: line - firstLine, character };
  };
  const range = { start: positionAt(finding.start), end: positionAt(finding.end) };
  const line = range.start.line + firstLine;
  const sourceLine = cell
    ? cell.text.slice(lines.lineStart(line) - cell.start, lines.lineEnd(line) - cell.start)
    : lines.lineText(line);
  return { cell: cell && Number(cell.id), range, severity, rule, message, sourceLine };
}
