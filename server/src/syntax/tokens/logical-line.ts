import type { Expression, Identifier, Invalid, Span } from "../ast.ts";
import type { ProblemLog } from "../problem-log.ts";
import { isKeyword, type Token, type TokenKind } from "./token.ts";

/** What a place in the grammar takes without parentheses, beyond a plain expression. Flags. */
export const Allow = {
  Plain: 0,
  Tuple: 1,
  /** `*x`, alone or in a tuple. */
  Star: 2,
  Walrus: 4,
  Yield: 8,
  /** `*x` only in a tuple. */
  StarInTuple: 16,
  /** What `return` takes. */
  Values: 1 | 16,
  /** The right side of an assignment. */
  Assigned: 1 | 16 | 8,
} as const;

/** Tokens from index `from` up to, but without, index `to`. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

export type ExpressionParser = (line: Line, from: number, to: number, allow: number) => Expression;

/** The tokens of a logical line, with the ways to cut them into pieces. Brackets balance, and `end` comes last. */
export class Line {
  /** The index of the `end` token. */
  readonly length: number;

  constructor(
    readonly text: string,
    readonly tokens: readonly Token[],
    readonly log: ProblemLog,
    private readonly parser: ExpressionParser,
    /** How deep in an expression these tokens lie. */
    public depth = 0,
  ) {
    this.length = tokens.length - 1;
  }

  withTokens(tokens: readonly Token[]): Line {
    return new Line(this.text, tokens, this.log, this.parser, this.depth);
  }

  at(index: number): Token {
    if (index > this.length) return this.tokens[this.length] as Token;
    return this.tokens[index] as Token;
  }

  kind(index: number): TokenKind {
    return index < this.length ? (this.tokens[index] as Token).kind : "end";
  }

  isWord(index: number, word: string): boolean {
    const token = this.at(index);
    return token.kind === "name" && token.text === word;
  }

  /** The index after this token, and after all that it encloses. */
  after(index: number): number {
    return index + this.at(index).width + 1;
  }

  /** The end of the tokens before `to`. In a broken line, a node for what is missing may follow them. */
  endBefore(to: number): number {
    return this.log.lineHasError ? this.at(to).start : this.at(to - 1).end;
  }

  span(from: number, to: number): Span {
    return { start: this.at(from).start, end: this.at(Math.max(from, to - 1)).end };
  }

  /** The first such token outside brackets and the parameters of a lambda, or else `to`. */
  find(kind: TokenKind, from: number, to: number): number {
    let openLambdas = 0;
    for (let index = from; index < to; ) {
      const token = this.tokens[index] as Token;
      if (token.kind === kind && openLambdas === 0) return index;
      if (token.kind === "lambda") openLambdas++;
      else if (token.kind === ":" && openLambdas > 0) openLambdas--;
      index += token.width + 1;
    }
    return to;
  }

  /** The pieces between separators. There is always one, and any may be empty. */
  split(separator: TokenKind, from: number, to: number): Range[] {
    const pieces: Range[] = [];
    for (let start = from; start <= to; ) {
      const end = this.find(separator, start, to);
      pieces.push({ from: start, to: end });
      start = end + 1;
    }
    return pieces;
  }

  /** The items of a list that may be empty, and may end in a comma. */
  items(from: number, to: number): Range[] {
    const pieces = this.split(",", from, to);
    if ((pieces[pieces.length - 1] as Range).from === to) pieces.pop();
    return pieces;
  }

  expression(from: number, to: number, allow: number = Allow.Plain): Expression {
    return from < to ? this.parser(this, from, to, allow) : this.missingExpression(to);
  }

  missingExpression(index: number): Invalid {
    this.expected("an expression", index);
    const { start } = this.at(index);
    return { kind: "Invalid", start, end: start, parts: [] };
  }

  /** The name at `index`, or an empty one when the piece ends before it. */
  identifier(index: number, to: number, what = "a name"): Identifier {
    const token = this.at(index);
    if (index < to && (token.kind === "name" || isKeyword(token))) {
      if (token.kind !== "name") this.log.error(token, `"${token.text}" is a keyword, and cannot be used as a name`);
      return { kind: "Identifier", start: token.start, end: token.end, text: token.text };
    }
    this.expected(what, index);
    const start = index > 0 && this.kind(index - 1) === "." ? this.at(index - 1).end : token.start;
    return { kind: "Identifier", start, end: start, text: "" };
  }

  /** Reports that `what` should stand at `index`. */
  expected(what: string, index: number): void {
    if (this.log.lineHasError) return;
    const token = this.at(index);
    if (index > 0 && (token.start === token.end || !this.isOnSameLine(index))) {
      this.log.error(this.at(index - 1), `Expected ${what} after ${this.describe(index - 1)}`);
    } else {
      this.log.error(
        token,
        token.kind === "end" ? `Expected ${what}` : `Expected ${what}, but found ${this.describe(index)}`,
      );
    }
  }

  /** Reports any tokens that are left of a piece. */
  expectEnd(index: number, to: number): void {
    if (index < to) this.log.error(this.at(index), `Did not expect ${this.describe(index)} here`);
  }

  describe(index: number): string {
    const token = this.at(index);
    return token.kind === "string" ? "a string" : `"${token.text.slice(0, 60) || token.kind}"`;
  }

  private isOnSameLine(index: number): boolean {
    return !/[\r\n]/.test(this.text.slice(this.at(index - 1).end, this.at(index).start));
  }
}
