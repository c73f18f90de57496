import type { Line } from "../tokens/logical-line.ts";
import { endsOperand, isAtom, startsOperand, type Token, type TokenKind } from "../tokens/token.ts";

/** An expression as the grammar is shown it. */
export interface Shape {
  /** Words that each end in one space. */
  readonly text: string;
  /** For each word, the index of its token in the line. */
  readonly indexes: readonly number[];
}

/**
 * Every atom is spelt `a`, and the items of calls and displays are left out, to be parsed one by one. So nearly every
 * expression has the shape of an earlier one, and needs no parse. Where the grammar is not Python's, a token is spelt
 * as another that it handles right; lowering reads the real tokens.
 */
export function shapeOf(line: Line, from: number, to: number): Shape {
  const { tokens } = line;
  const indexes: number[] = [];
  let text = "";
  let previous: TokenKind = ",";
  for (let index = from; index < to; index++) {
    const { kind, width } = tokens[index] as Token;
    indexes.push(index);
    text += spell(previous, kind, index + 1 < to ? (tokens[index + 1] as Token).kind : "end");
    if (width > 1) {
      const isSubscript = kind === "[" && endsOperand(previous);
      const isWhole = index === from && index + width + 1 === to;
      if (!isSubscript && !(isWhole && isComprehension(line, index))) index += width - 1;
    }
    previous = kind;
  }
  return { text, indexes };
}

export function isComprehension(line: Line, open: number): boolean {
  const close = line.after(open) - 1;
  return line.find("for", open + 1, close) < close;
}

function spell(previous: TokenKind, kind: TokenKind, next: TokenKind): string {
  switch (kind) {
    // The grammar binds `x := a if b else c` too tightly. `lambda: a if b else c` has the right precedence.
    case "name":
      return next === ":=" && previous !== "." ? "lambda " : "a ";
    case ":=":
      return previous === "name" ? ": " : ":= ";
    // It reads `*a.b` as `(*a).b`, so it is shown no star.
    case "*":
      return startsElement(previous) && startsOperand(next) ? " " : "* ";
    // It knows no `{**a for ...}`, so it is shown a set.
    case "**":
      return previous === "{" && startsOperand(next) ? " " : "** ";
    // It has the precedences of these two the wrong way round.
    case "&":
      return "^ ";
    case "^":
      return "& ";
    // It takes `await (x)` for a call.
    case "await":
      return "~ ";
    default:
      return isAtom(kind) ? "a " : `${kind} `;
  }
}

function startsElement(previous: TokenKind): boolean {
  switch (previous) {
    case ",":
    case "(":
    case "[":
    case "{":
    case "for":
    case "yield":
    case "lambda":
      return true;
    default:
      return false;
  }
}
