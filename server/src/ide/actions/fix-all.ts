/** The fixes that are safe to make unseen: none changes what the program does. */
import type { Span } from "../../syntax/ast.ts";
import type { FileReport } from "../../workspace/reporting/report.ts";
import type { Refusal } from "../annotate/change.ts";
import type { FileScope } from "../context/site.ts";
import { isRefactorable } from "../refactor/analysis/selection.ts";
import { importItemAt, importRemovals, reasonToKeep } from "../refactor/remove-unused-imports.ts";
import { actionOn, rewritten } from "../refactor/writing/rewrite.ts";
import type { TextEdit } from "../text-edit.ts";
import type { ActionProvider } from "./action.ts";
import { ignoreRemovals } from "./remove-ignore.ts";

export interface Fixes {
  /** In order. */
  readonly edits: readonly TextEdit[];
  readonly count: number;
  readonly refusals: readonly Refusal[];
  /** How many unused ignore comments stay, because they are not reported. */
  readonly leftIgnores: number;
}

/** Even while `unused-ignore` is off, an ignore is of no use if it speaks to Taipan alone, about rules that are on. */
function isOnlyOurs({ ignoreComments, isOn }: FileReport, unused: Span): boolean {
  const comment = ignoreComments.find(({ start, end }) => start <= unused.start && unused.end <= end);
  const names = comment?.names?.filter(({ start, end }) => unused.start <= start && end <= unused.end) ?? [];
  return comment?.tool === "taipan" && names.every(({ text }) => isOn(text));
}

export function safeFixes(scope: FileScope, report: FileReport): Fixes {
  const ignores = report.unusedIgnores.filter((span) => report.isOn("unused-ignore") || isOnlyOurs(report, span));
  const unused = report.findings.flatMap(
    ({ rule, start }) => (rule === "unused-import" && importItemAt(scope, start)) || [],
  );
  const refusals = unused.flatMap((item) => {
    const reason = reasonToKeep(item);
    return reason ? { at: item.node, reason } : [];
  });
  const imports = unused.filter(({ node }) => !refusals.some(({ at }) => at === node));
  const removals = importRemovals(scope, imports);
  // An ignore comment goes with the import on its line.
  const comments = ignoreRemovals(report, ignores).filter(
    (edit) => !removals.some(({ start, end }) => start < edit.end && edit.start < end),
  );
  const count = ignores.length + imports.length;
  const edits = count > 0 ? rewritten(scope, { edits: [...removals, ...comments] }) : [];
  return { edits, count, refusals, leftIgnores: report.unusedIgnores.length - ignores.length };
}

export const fixAll: ActionProvider = {
  kind: "source.fixAll",
  *provide({ scope, isForFile, diagnose }) {
    if (!isForFile || !isRefactorable(scope)) return [];
    const { report } = yield* diagnose();
    const isWanted = report.unusedIgnores.length > 0 || report.findings.some(({ rule }) => rule === "unused-import");
    return isWanted
      ? [{ ...actionOn(scope, "Apply all safe fixes", () => safeFixes(scope, report)), isCostly: true }]
      : [];
  },
};
