import type { FunctionDef, Span } from "../syntax/ast.ts";

export interface TextEdit extends Readonly<Span> {
  readonly text: string;
  /** It may be wrong, so the user should confirm it. */
  readonly isUncertain?: boolean;
}

/** By path. */
export type FileEdits = ReadonlyMap<string, readonly TextEdit[]>;

export interface Place extends Readonly<Span> {
  readonly path: string;
}

export function placeOf(path: string, { start, end }: Span): Place {
  return { path, start, end };
}

export function insertion(offset: number, text: string): TextEdit {
  return { start: offset, end: offset, text };
}

export function replacement({ start, end }: Span, text: string): TextEdit {
  return { start, end, text };
}

export function textOf(text: string, { start, end }: Span): string {
  return text.slice(start, end);
}

/** The edits must be in order. `undefined` if two overlap. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string | undefined {
  let edited = "";
  let copied = 0;
  for (const edit of edits) {
    if (edit.start < copied) return undefined;
    edited += text.slice(copied, edit.start) + edit.text;
    copied = edit.end;
  }
  return edited + text.slice(copied);
}

/** The line break that a text uses. */
export function lineBreakOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? "\n";
}

export function startOfLine(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
  return start === 0 && text.startsWith("\ufeff") ? Math.min(1, offset) : start;
}

/** What stands on the line before the offset. */
export function lineBefore(text: string, offset: number): string {
  return text.slice(startOfLine(text, offset), offset);
}

export function indentationAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(lineBefore(text, offset))?.[0] ?? "";
}

/** The offset of the `)` that ends a function's parameters, if it is typed yet. */
export function closingParenthesis(text: string, { name, parameters, body }: FunctionDef): number | undefined {
  const start = (parameters.at(-1) ?? name).end;
  const rest = text.slice(start, body.start + 1).replace(/#.*/g, (comment) => " ".repeat(comment.length));
  const index = rest.search(/\)(?![\s,]*\))/);
  return index < 0 ? undefined : start + index;
}

/** The whole name that an offset is in or next to. It is empty where there is none. */
export function wordAt(text: string, offset: number): Span {
  const isLetter = (at: number): boolean => /[\w\u0080-\uffff]/.test(text.charAt(at));
  let [start, end] = [offset, offset];
  while (isLetter(start - 1)) start--;
  while (isLetter(end)) end++;
  return { start, end };
}
