import type { Span } from "../../syntax/ast.ts";
import type { FileReport, Finding } from "../../workspace/reporting/report.ts";
import { replacement, textOf } from "../text-edit.ts";
import { type ActionProvider, editing } from "./action.ts";

export const removeIgnore: ActionProvider = {
  kind: "quickfix",
  *provide({ scope, diagnose }) {
    const { report, findings } = yield* diagnose();
    return findings
      .filter(({ rule }) => rule === "unused-ignore")
      .map((finding) => ({
        title: "Remove the unused ignore",
        edits: editing(scope, replacement(spanToRemove(report, finding), "")),
        finding,
        isPreferred: true,
      }));
  },
};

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
