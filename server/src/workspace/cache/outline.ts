/** Cuts a file into an outline and function bodies, and notes which of them the analysis reads. */
import type { Basis } from "../../queries/basis-graph.ts";
import type { Ledger } from "../../queries/ledger.ts";
import type { FunctionBody, Span, Statement } from "../../syntax/ast.ts";
import { outermostFunctions } from "../../syntax/editing/document.ts";
import type { ParsedFile } from "../../syntax/parsed-file.ts";
import { Hasher } from "./hash.ts";
import { Kind, labelOf } from "./labels.ts";

/** Takes the place of a body in the tree, so that no way of reaching into it goes unseen. */
class WatchedBody implements FunctionBody {
  basis: Basis | undefined = undefined;

  constructor(
    private readonly outline: Outline,
    readonly index: number,
    readonly inner: FunctionBody,
  ) {}

  get start(): number {
    return this.read().start;
  }

  get end(): number {
    return this.read().end;
  }

  get statements(): readonly Statement[] {
    return this.read().statements;
  }

  read(): FunctionBody {
    this.outline.noteBody(this);
    return this.inner;
  }
}

export class Outline {
  readonly basis: Basis;
  private readonly bodies: readonly WatchedBody[];
  /** The start of the file, and the start and end of each body. */
  private readonly anchors: number[] = [0];
  private readonly text: string;

  constructor(
    private readonly ledger: Ledger,
    private readonly path: string,
    private readonly wholeText: Basis,
    { text, module }: ParsedFile,
  ) {
    this.text = text;
    const hasher = new Hasher();
    this.bodies = outermostFunctions(module.body).map((node, index) => {
      const { start, end } = node.body;
      hasher.text(text, this.anchors.at(-1), start);
      this.anchors.push(start, end);
      const body = new WatchedBody(this, index, node.body);
      node.body = body;
      return body;
    });
    const fingerprint = hasher.text(text, this.anchors.at(-1)).digest();
    this.basis = ledger.add(path, labelOf(Kind.Outline, "", fingerprint), [wholeText]);
  }

  readBody(index: number): void {
    this.bodies[index]?.read();
  }

  noteBody(body: WatchedBody): void {
    if (body.basis === undefined) {
      const fingerprint = new Hasher().text(this.text, body.inner.start, body.inner.end).digest();
      body.basis = this.ledger.add(this.path, labelOf(Kind.Body, `${body.index}`, fingerprint), [this.wholeText], true);
    }
    this.ledger.note(body.basis);
  }

  /** A span in terms that hold when other bodies grow or shrink. */
  anchored({ start, end }: Span): number[] {
    return [start, end].flatMap((offset) => {
      const anchor = this.anchors.findLastIndex((place) => place <= offset);
      return [anchor, offset - (this.anchors[anchor] as number)];
    });
  }

  spanAt([first = 0, afterFirst = 0, last = 0, afterLast = 0]: readonly number[]): Span {
    return { start: (this.anchors[first] as number) + afterFirst, end: (this.anchors[last] as number) + afterLast };
  }
}
