import type { Span } from "../ast.ts";
import { MAX_BRACKET_DEPTH } from "../limits.ts";
import type { ProblemLog } from "../problem-log.ts";
import {
  afterLineBreak,
  BACKSLASH,
  CLOSE_BRACE,
  COLON,
  codeAt,
  DOT,
  EQUALS,
  EXCLAMATION,
  endOfLine,
  HASH,
  isBlank,
  isDigit,
  isLetter,
  isLineBreak,
  isQuote,
  matchEnd,
  matchesAt,
} from "./characters.ts";
import { findClosingQuote, type StringHost, scanString } from "./scan-string.ts";
import { isCloser, isOpener, KEYWORDS, makeToken, OPERATORS, type Token, type TokenKind } from "./token.ts";

const KEYWORD_KINDS: ReadonlyMap<string, TokenKind> = new Map(KEYWORDS.map((word) => [word, word]));
const OPERATORS_BY_FIRST_CODE = Array.from({ length: 128 }, (_, code) =>
  OPERATORS.filter((operator) => operator.charCodeAt(0) === code),
);
const STRING_PREFIX = /^(?:[rubft]|r[bft]|[bft]r|ur)$/i;
const ASCII_NAME = /\w+/y;
const UNICODE_NAME = /[\p{XID_Start}_]\p{XID_Continue}*/uy;
const NAME_TAIL = /\p{XID_Continue}*/uy;
const NUMBER = /0x[\da-f_]+|0o[\d_]+|0b[\d_]+|[\d_]*(?:\.(?:\d[\d_]*)?)?(?:e[+-]?\d[\d_]*)?j?/iy;
const KEYWORD_AFTER_NUMBER = /and|else|for|i[fns]|not|or/y;
const TYPE_COMMENT = /#[ \t]*type:[ \t]*(?![ \t]|ignore(?!\w))/y;

/** Thrown to give up on a line whose brackets nest too deeply. */
export class NestingLimit extends Error {}

/** Turns text into tokens whose brackets always balance. A subclass says where a line ends. */
export abstract class Tokenizer implements StringHost {
  position = 0;
  reach = 0;
  fieldDepth = 0;
  readonly comments: Span[] = [];
  /** What follows `# type:` in each such comment since the current logical line began. */
  typeComments: Span[] = [];
  /** Whether a bracket or a field had to be closed for want of its closer. */
  protected leftOpen = false;
  /** Brackets and fields that are open around the field being read. */
  protected outerDepth = 0;

  constructor(
    readonly text: string,
    readonly log: ProblemLog,
  ) {}

  /** Whether the tokens go on after the line break at `position`. */
  protected abstract continuesAfterBreak(tokens: readonly Token[], opener: Token | undefined, quote: string): boolean;

  readField(quote: string): Token[] {
    const commentCount = this.comments.length;
    this.fieldDepth++;
    const tokens = this.readTokens(quote);
    this.fieldDepth--;
    const comment = this.comments[commentCount];
    if (comment && !this.log.lineHasError) this.log.since(312, comment, "A comment inside an f-string's braces");
    return tokens;
  }

  /** Reads a logical line or, given the quote of an f-string, one of its fields. The last token is `end`. */
  protected readTokens(quote: string): Token[] {
    const { text } = this;
    const tokens: Token[] = [];
    const open: number[] = [];
    const outerDepth = this.outerDepth;
    let commentStart = -1;
    while (this.position < text.length) {
      if (outerDepth + open.length > MAX_BRACKET_DEPTH) throw new NestingLimit();
      const code = text.charCodeAt(this.position);
      if (isBlank(code)) {
        this.position++;
      } else if (isLetter(code) || code > 127) {
        this.outerDepth = outerDepth + open.length + 1;
        this.readWord(tokens);
      } else if (isLineBreak(code)) {
        const opener = open.length > 0 ? tokens[open[open.length - 1] as number] : undefined;
        if (!this.continuesAfterBreak(tokens, opener, quote)) break;
        commentStart = -1;
      } else if (isQuote(code)) {
        if (quote !== "" && this.closesEnclosingString(quote)) break;
        this.readString(tokens, this.position, "");
      } else if (isDigit(code) || (code === DOT && isDigit(codeAt(text, this.position + 1)))) {
        this.readNumber(tokens);
      } else if (code === HASH) {
        commentStart = this.position;
        this.readComment();
      } else if (code === BACKSLASH) {
        this.readBackslash();
      } else if (quote !== "" && open.length === 0 && this.endsField(code)) {
        break;
      } else {
        this.readOperator(tokens, open, code);
      }
    }
    this.outerDepth = outerDepth;
    const end = commentStart < 0 ? this.position : commentStart;
    if (open.length > 0) this.closeMissing(tokens, open, 0, end);
    tokens.push(makeToken("end", end, end));
    return tokens;
  }

  protected readComment(): void {
    const start = this.position;
    const end = endOfLine(this.text, start);
    this.comments.push({ start, end });
    const typeStart = matchEnd(TYPE_COMMENT, this.text, start);
    if (typeStart > start) this.typeComments.push({ start: typeStart, end });
    this.position = end;
  }

  private endsField(code: number): boolean {
    if (code === CLOSE_BRACE || code === COLON) return true;
    return (code === EXCLAMATION || code === EQUALS) && codeAt(this.text, this.position + 1) !== EQUALS;
  }

  /** In `f"{x"`, the second quote could open a string, but nothing would close that one. */
  private closesEnclosingString(quote: string): boolean {
    if (!this.text.startsWith(quote, this.position)) return false;
    if (quote.length === 3) this.reach = this.text.length;
    return findClosingQuote(this.text, this.position + quote.length, quote) < 0;
  }

  private readWord(tokens: Token[]): void {
    const { text } = this;
    const start = this.position;
    let end = matchEnd(ASCII_NAME, text, start);
    const code = codeAt(text, end);
    if (code > 127) {
      end = matchEnd(UNICODE_NAME, text, start);
      if (end === start) {
        this.skipInvalidCharacter();
        return;
      }
      this.position = end;
      tokens.push(makeToken("name", start, end, text.slice(start, end).normalize("NFKC")));
      return;
    }
    const word = text.slice(start, end);
    this.position = end;
    if (isQuote(code) && STRING_PREFIX.test(word)) this.readString(tokens, start, word.toLowerCase());
    else tokens.push(makeToken((word.length <= 8 && KEYWORD_KINDS.get(word)) || "name", start, end, word));
  }

  private readString(tokens: Token[], start: number, prefix: string): void {
    const part = scanString(this, start, prefix);
    const previous = tokens.length > 0 ? tokens[tokens.length - 1] : undefined;
    if (previous?.parts) {
      previous.parts.push(part);
      previous.end = part.end;
    } else {
      tokens.push(makeToken("string", start, part.end, "", [part]));
    }
  }

  /** Takes any letters that follow too. The literal's form is checked when it is lowered. */
  private readNumber(tokens: Token[]): void {
    const { text } = this;
    const start = this.position;
    let end = matchEnd(NUMBER, text, start);
    const next = codeAt(text, end);
    if ((isLetter(next) || next > 127) && !matchesAt(KEYWORD_AFTER_NUMBER, text, end)) {
      end = matchEnd(NAME_TAIL, text, end);
    }
    this.position = end;
    tokens.push(makeToken("number", start, end, text.slice(start, end)));
  }

  private readBackslash(): void {
    const { text } = this;
    const span = { start: this.position, end: ++this.position };
    if (isLineBreak(codeAt(text, span.end))) this.position = afterLineBreak(text, span.end);
    else if (span.end < text.length) this.log.error(span, 'Nothing may follow the "\\" that continues a line');
    if (this.position === text.length) this.log.error(span, 'The file ends after "\\", which continues a line');
  }

  private readOperator(tokens: Token[], open: number[], code: number): void {
    const start = this.position;
    const kind = operatorAt(this.text, start, code);
    if (!kind) {
      this.skipInvalidCharacter();
      return;
    }
    this.position += kind.length;
    const token = makeToken(kind, start, this.position);
    if (isOpener(kind)) open.push(tokens.length);
    if (isCloser(kind)) this.close(tokens, open, token);
    else tokens.push(token);
  }

  private close(tokens: Token[], open: number[], closer: Token): void {
    let depth = open.length;
    while (depth > 0 && closerOf(tokens[open[depth - 1] as number] as Token) !== closer.kind) depth--;
    if (depth > 0) {
      if (depth < open.length) this.closeMissing(tokens, open, depth, closer.start);
      pushCloser(tokens, open, closer);
    } else if (open.length === 0) {
      this.log.error(closer, `This "${closer.kind}" closes nothing`);
    } else {
      const opener = tokens[open[open.length - 1] as number] as Token;
      this.log.error(closer, `Expected "${closerOf(opener)}" to close "${opener.kind}", but found "${closer.kind}"`);
      pushCloser(tokens, open, makeToken(closerOf(opener), closer.start, closer.end));
    }
  }

  /** Closes the brackets above `depth` with tokens of no width. */
  private closeMissing(tokens: Token[], open: number[], depth: number, offset: number): void {
    if (depth === 0) this.leftOpen = true;
    while (open.length > depth) {
      const opener = tokens[open[open.length - 1] as number] as Token;
      this.log.error(opener, `This "${opener.kind}" is never closed: add "${closerOf(opener)}"`);
      pushCloser(tokens, open, makeToken(closerOf(opener), offset, offset));
    }
  }

  private skipInvalidCharacter(): void {
    const start = this.position;
    const character = String.fromCodePoint(this.text.codePointAt(start) ?? 0);
    this.position += character.length;
    if (!this.log.lineHasError) this.log.error({ start, end: this.position }, describeInvalidCharacter(character));
  }
}

function operatorAt(text: string, offset: number, code: number): TokenKind | undefined {
  const candidates = OPERATORS_BY_FIRST_CODE[code] as TokenKind[];
  const next = codeAt(text, offset + 1);
  for (let index = 0; index < candidates.length; index++) {
    const kind = candidates[index] as TokenKind;
    if (kind.length === 1 || (kind.charCodeAt(1) === next && text.startsWith(kind, offset))) return kind;
  }
  return undefined;
}

function closerOf(opener: Token): TokenKind {
  if (opener.kind === "(") return ")";
  return opener.kind === "[" ? "]" : "}";
}

function pushCloser(tokens: Token[], open: number[], closer: Token): void {
  const index = open.pop() as number;
  (tokens[index] as Token).width = tokens.length - index;
  tokens.push(closer);
}

function describeInvalidCharacter(character: string): string {
  if (character === "`") return "Backticks are Python 2 syntax: call repr(...)";
  if (character === "!") return 'Python has no "!" operator: write "not"';
  const code = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
  if (/[\p{C}\p{Z}]/u.test(character)) return `The invisible character ${code} is not allowed outside a string`;
  return `The character "${character}" (${code}) is not allowed outside a string`;
}
