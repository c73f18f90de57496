import type { Span } from "./ast.ts";

/** Zero-based, in UTF-16 units. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

/** Converts between offsets and positions. A line ends at LF, CRLF or CR. */
export class LineIndex {
  private readonly starts: number[] = [0];

  constructor(readonly text: string) {
    const lineBreak = /\r\n?|\n/g;
    while (lineBreak.test(text)) this.starts.push(lineBreak.lastIndex);
  }

  get lineCount(): number {
    return this.starts.length;
  }

  lineAt(offset: number): number {
    let low = 0;
    let high = this.starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.lineStart(middle) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  lineStart(line: number): number {
    return this.starts[Math.max(line, 0)] ?? this.text.length;
  }

  /** The offset before the line's break. */
  lineEnd(line: number): number {
    const next = this.starts[Math.max(line, 0) + 1];
    if (next === undefined) return this.text.length;
    return next >= 2 && this.text.startsWith("\r\n", next - 2) ? next - 2 : next - 1;
  }

  lineText(line: number): string {
    return this.text.slice(this.lineStart(line), this.lineEnd(line));
  }

  positionAt(offset: number): Position {
    const clamped = Math.max(0, Math.min(offset, this.text.length));
    const line = this.lineAt(clamped);
    return { line, character: clamped - this.lineStart(line) };
  }

  /** A position past the end of its line means that end. */
  offsetAt({ line, character }: Position): number {
    return Math.min(this.lineStart(line) + Math.max(character, 0), this.lineEnd(line));
  }

  rangeOf(span: Span): { readonly start: Position; readonly end: Position } {
    return { start: this.positionAt(span.start), end: this.positionAt(span.end) };
  }
}
