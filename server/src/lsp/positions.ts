import type { Position, Range, TextDocumentContentChangeEvent } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Span } from "../syntax/ast.ts";
import { endOfLine } from "../syntax/tokens/characters.ts";

export type PositionEncoding = "utf-8" | "utf-16" | "utf-32";

/** A text as the client sees it: by lines, and columns that count units of the client's encoding. */
export class ClientText {
  private readonly document: TextDocument;

  constructor(
    text: string,
    private readonly encoding: PositionEncoding,
  ) {
    this.document = TextDocument.create("", "python", 0, text);
  }

  get text(): string {
    return this.document.getText();
  }

  apply(changes: readonly TextDocumentContentChangeEvent[]): void {
    for (const change of changes) {
      if (typeof change.text !== "string") throw new TypeError("A change has no text");
      const span = "range" in change && change.range ? this.spanOf(change.range) : undefined;
      const range = span && { start: this.document.positionAt(span.start), end: this.document.positionAt(span.end) };
      TextDocument.update(this.document, [range ? { range, text: change.text } : { text: change.text }], 0);
    }
  }

  positionAt(offset: number): Position {
    const position = this.document.positionAt(offset);
    if (this.encoding === "utf-16") return position;
    const before = this.document.getText({ start: { line: position.line, character: 0 }, end: position });
    return { line: position.line, character: this.unitsIn(before) };
  }

  offsetAt(position: Position): number {
    if (this.encoding === "utf-16") return this.document.offsetAt(position);
    let offset = this.document.offsetAt({ line: position.line, character: 0 });
    let unitsLeft = position.character;
    for (const character of this.text.slice(offset, endOfLine(this.text, offset))) {
      unitsLeft -= this.unitsIn(character);
      if (unitsLeft < 0) break;
      offset += character.length;
    }
    return offset;
  }

  spanOf(range: Range): Span {
    const [start, end] = [this.offsetAt(range.start), this.offsetAt(range.end)];
    return { start: Math.min(start, end), end: Math.max(start, end) };
  }

  private unitsIn(text: string): number {
    return this.encoding === "utf-8" ? Buffer.byteLength(text) : [...text].length;
  }
}

/** One of the client's documents. A notebook's cell is only a part of its module, and starts at `base`. */
export class DocumentView {
  base = 0;

  constructor(
    readonly uri: string,
    readonly path: string,
    readonly content: ClientText,
    /** Null for a file that is not open. */
    public version: number | null,
  ) {}

  get span(): Span {
    return { start: this.base, end: this.base + this.content.text.length };
  }

  contains(offset: number): boolean {
    return this.base <= offset && offset <= this.base + this.content.text.length;
  }

  offsetAt(position: Position): number {
    return this.base + this.content.offsetAt(position);
  }

  positionAt(offset: number): Position {
    return this.content.positionAt(offset - this.base);
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }

  spanOf(range: Range): Span {
    const { start, end } = this.content.spanOf(range);
    return { start: this.base + start, end: this.base + end };
  }
}
