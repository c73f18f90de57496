import type { Span } from "../../syntax/ast.ts";
import type { ParsedFile } from "../../syntax/parsed-file.ts";

/** It spans from its `#` to the end of `ignore` or of its brackets. */
export interface IgnoreComment extends Span {
  readonly tool: "type" | "taipan" | "pyright" | "ty" | "pyrefly";
  /** The names in its brackets, if it has any. Only a `taipan` comment is strictly limited to them. */
  readonly names: readonly IgnoredName[] | undefined;
  /** Whether it stands above all code, and so holds for the whole file. */
  readonly coversFile: boolean;
  /** An offset in the line that it speaks of: its own, or for some checkers' comments that stand alone, the next code. */
  readonly appliesAt: number;
}

export interface IgnoredName extends Span {
  readonly text: string;
}

const DIRECTIVE = /#[ \t]*(type|taipan|pyright|ty|pyrefly):[ \t]*ignore(?![\w-])(?:[ \t]*\[([^\]#]*)\])?/g;

export function findIgnoreComments({ text, comments }: Pick<ParsedFile, "text" | "comments">): IgnoreComment[] {
  const found: IgnoreComment[] = [];
  let isAboveCode = true;
  let previousEnd = 0;
  for (const comment of comments) {
    isAboveCode &&= text.slice(previousEnd, comment.start).trim() === "";
    previousEnd = comment.end;
    const content = text.slice(comment.start, comment.end);
    if (!content.includes("ignore")) continue;
    for (const match of content.matchAll(DIRECTIVE)) {
      const start = comment.start + match.index;
      const end = start + match[0].length;
      const tool = match[1] as IgnoreComment["tool"];
      const names = match[2] === undefined ? undefined : namesIn(match[2], end - 1 - match[2].length);
      // Prose in a header that only mentions such a comment must not silence the file.
      const coversFile =
        isAboveCode &&
        (tool === "type" || tool === "taipan") &&
        /^(?:#\s*(?:noqa|\w+:)[^#]*)*$/.test(content.slice(0, match.index));
      const speaksOfNext = (tool === "ty" || tool === "pyrefly") && standsAlone(text, comment.start);
      found.push({
        start,
        end,
        tool,
        names,
        coversFile,
        appliesAt: speaksOfNext ? nextCode(text, comment.end) : start,
      });
    }
  }
  return found;
}

function standsAlone(text: string, start: number): boolean {
  return text.slice(text.lastIndexOf("\n", start) + 1, start).trim() === "";
}

function nextCode(text: string, from: number): number {
  const gap = /(?:\s+|#[^\r\n]*)*/y;
  gap.lastIndex = from;
  return from + (gap.exec(text)?.[0].length ?? 0);
}

function namesIn(list: string, offset: number): IgnoredName[] {
  return [...list.matchAll(/[^\s,]+/g)].map(({ 0: text, index }) => ({
    text,
    start: offset + index,
    end: offset + index + text.length,
  }));
}
