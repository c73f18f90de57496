/** The fixes that are safe to make unseen: none changes what the program does. */
import type { Span } from "../../syntax/ast.ts";
import type { FileReport } from "../../workspace/reporting/report.ts";
import type { Refusal } from "../annotate/change.ts";
import type { FileScope } from "../context/site.ts";
import type { TextEdit } from "../text-edit.ts";
import { type ActionProvider, editing } from "./action.ts";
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

export function safeFixes(_scope: FileScope, report: FileReport): Fixes {
  const ignores = report.unusedIgnores.filter((span) => report.isOn("unused-ignore") || isOnlyOurs(report, span));
  return {
    edits: ignoreRemovals(report, ignores),
    count: ignores.length,
    refusals: [],
    leftIgnores: report.unusedIgnores.length - ignores.length,
  };
}

export const fixAll: ActionProvider = {
  kind: "source.fixAll",
  *provide({ scope, isForFile, diagnose }) {
    if (!isForFile || scope.file.notebook) return [];
    const { edits } = safeFixes(scope, (yield* diagnose()).report);
    return edits.length > 0 ? [{ title: "Apply all safe fixes", edits: editing(scope, ...edits) }] : [];
  },
};
