import type { Span } from "../ast.ts";

// biome-ignore format: a table
export const KEYWORDS = [
  "False", "None", "True", "and", "as", "assert", "async", "await", "break", "class", "continue", "def", "del",
  "elif", "else", "except", "finally", "for", "from", "global", "if", "import", "in", "is", "lambda", "nonlocal",
  "not", "or", "pass", "raise", "return", "try", "while", "with", "yield",
] as const;

// biome-ignore format: a table, longest first
export const OPERATORS = [
  "...", "**=", "//=", "<<=", ">>=",
  "**", "//", "<<", ">>", "<=", ">=", "==", "!=", "<>", "->", ":=",
  "+=", "-=", "*=", "/=", "%=", "@=", "&=", "|=", "^=",
  "+", "-", "*", "/", "%", "@", "&", "|", "^", "~", "<", ">", "=", ".", ",", ":", ";", "(", ")", "[", "]", "{", "}",
] as const;

/** `missing` stands for an operand that is not typed yet, and `end` follows the last token of a line. */
export type TokenKind =
  "name" | "number" | "string" | "missing" | "end" | (typeof KEYWORDS)[number] | (typeof OPERATORS)[number];

export interface Token extends Span {
  readonly kind: TokenKind;
  /** The text of a name (normalised), a keyword or a number. */
  readonly text: string;
  /** For an opening bracket, how many tokens later it closes. Otherwise 0. */
  width: number;
  /** Adjacent strings are one token. */
  readonly parts: StringPart[] | undefined;
}

export interface StringPart extends Span {
  /** In lower case. */
  readonly prefix: string;
  readonly contentStart: number;
  readonly contentEnd: number;
  /** Whether the content has a backslash or a carriage return, and so may differ from its value. */
  readonly needsDecoding: boolean;
  /** The tokens of each `{expression}`, those in format specifications too. */
  readonly fields: readonly Token[][];
}

export function makeToken(kind: TokenKind, start: number, end: number, text = "", parts?: StringPart[]): Token {
  return { kind, start, end, text, width: 0, parts };
}

export function isKeyword(token: Token): boolean {
  return token.kind === token.text && token.kind !== "name";
}

export function isAtom(kind: TokenKind): boolean {
  switch (kind) {
    case "name":
    case "string":
    case "number":
    case "None":
    case "True":
    case "False":
    case "...":
    case "missing":
      return true;
    default:
      return false;
  }
}

export function isOpener(kind: TokenKind): boolean {
  return kind === "(" || kind === "[" || kind === "{";
}

export function isCloser(kind: TokenKind): boolean {
  return kind === ")" || kind === "]" || kind === "}";
}

export function endsOperand(kind: TokenKind): boolean {
  return isAtom(kind) || isCloser(kind);
}

export function startsOperand(kind: TokenKind): boolean {
  if (isAtom(kind) || isOpener(kind)) return true;
  return kind === "-" || kind === "+" || kind === "~" || kind === "not" || kind === "lambda" || kind === "await";
}
