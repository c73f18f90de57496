import type { Span } from "../../syntax/ast.ts";
import type { FileReport } from "../../workspace/reporting/report.ts";
import { replacement, type TextEdit } from "../text-edit.ts";
import { type ActionProvider, editing } from "./action.ts";

export const removeIgnore: ActionProvider = {
  kind: "quickfix",
  *provide({ scope, diagnose }) {
    const { report, findings } = yield* diagnose();
    return findings
      .filter(({ rule }) => rule === "unused-ignore")
      .map((finding) => ({
        title: "Remove the unused ignore",
        edits: editing(scope, ...ignoreRemovals(report, [finding])),
        finding,
        isPreferred: true,
      }));
  },
};

/** A line without one name and its comma, or without a whole directive. */
function without(line: string, start: number, end: number): string {
  const [before, after] = [line.slice(0, start), line.slice(end)];
  if (line[start] !== "#")
    return /^[\s,]*\]/.test(after) ? before.replace(/[\s,]*$/, "") + after : before + after.replace(/^[\s,]*/, "");
  // Words after the directive stay a comment.
  if (/^\s*[^\s#]/.test(after)) return `${before}#${after}`;
  return after.trim() === "" ? before.replace(/[ \t]+$/, "") : before + after.trimStart();
}

/** One edit for each line that has some of these directives or names. A line that is left empty goes too. */
export function ignoreRemovals({ lines }: FileReport, unused: readonly Span[]): TextEdit[] {
  const texts = new Map<number, string>();
  for (const { start, end } of unused.toSorted((a, b) => b.start - a.start)) {
    const line = lines.lineAt(start);
    const base = lines.lineStart(line);
    texts.set(line, without(texts.get(line) ?? lines.lineText(line), start - base, end - base));
  }
  return [...texts].reverse().map(([line, text]) => {
    const end = text === "" ? lines.lineStart(line + 1) : lines.lineEnd(line);
    return replacement({ start: lines.lineStart(line), end }, text);
  });
}
