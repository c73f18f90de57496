import type { Span } from "../../syntax/ast.ts";
import type { ParsedFile } from "../../syntax/parsed-file.ts";

/** It spans from its `#` to the end of `ignore` or of its brackets. */
export interface IgnoreComment extends Span {
  readonly tool: "type" | "pyright" | "taipan";
  /** The names in its brackets, if it has any. Only a `taipan` comment is limited to them. */
  readonly names: readonly IgnoredName[] | undefined;
  /** Whether it stands above all code, and so holds for the whole file. */
  readonly coversFile: boolean;
}

export interface IgnoredName extends Span {
  readonly text: string;
}

const DIRECTIVE = /#[ \t]*(type|pyright|taipan):[ \t]*ignore(?![\w-])(?:[ \t]*\[([^\]#]*)\])?/g;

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
        isAboveCode && tool !== "pyright" && /^(?:#\s*(?:noqa|\w+:)[^#]*)*$/.test(content.slice(0, match.index));
      found.push({ start, end, tool, names, coversFile });
    }
  }
  return found;
}

function namesIn(list: string, offset: number): IgnoredName[] {
  return [...list.matchAll(/[^\s,]+/g)].map(({ 0: text, index }) => ({
    text,
    start: offset + index,
    end: offset + index + text.length,
  }));
}
