import { MAX_BRACKET_DEPTH } from "../limits.ts";
import {
  afterLineBreak,
  BACKSLASH,
  codeAt,
  endOfLine,
  FORM_FEED,
  HASH,
  isBlank,
  isLineBreak,
  matchEnd,
  matchesAt,
  SPACE,
  TAB,
} from "./characters.ts";
import { endsOperand, makeToken, type Token } from "./token.ts";
import { NestingLimit, Tokenizer } from "./tokenizer.ts";

/** The indentation at the end of the text: less than any block's. */
export const END_OF_TEXT = -1;

const STATEMENT_START =
  /(?:assert|break|class|continue|def|del|elif|except|finally|global|import|nonlocal|pass|raise|return|try|while|with|async[ \t]+(?:def|with))(?![\w\x80-\uffff])/y;
const BLOCK_HEADER = /(?:if|for|else|async)\b[^\r\n#]*:[ \t]*(?:[#\r\n]|$)/y;
const OPERAND_START = /(?!(?:and|as|async|else|for|from|if|in|is|not|or)\b)(?![a-zA-Z]{1,2}["'])[a-zA-Z_]/y;
const CLOSER = /[)\]}]/y;
const HEADER_KEYWORDS: ReadonlySet<string> = new Set("async class def elif except for if while with".split(" "));

/** Reads a file as logical lines, each with its indentation. */
export class BlockScanner extends Tokenizer {
  /** The column of the next line's first token, with tab stops 8 apart. */
  indent = 0;
  /** The same with tabs 1 wide. Python demands that both measures agree on the structure. */
  narrowIndent = 0;
  /** Where the next line's indentation begins. */
  lineStart = 0;
  /** Set for a second reading, which guesses where a line with an unclosed bracket was meant to end. */
  private isRecovering = false;
  private statementIndent = 0;

  /** Moves from the start or end of a line to the next token, past blank lines and comments. */
  skipToLine(): void {
    const { text } = this;
    let indent = 0;
    let narrowIndent = 0;
    let continuedIndent = 0;
    this.lineStart = this.position;
    for (; this.position < text.length; this.position++) {
      const code = text.charCodeAt(this.position);
      if (code === SPACE || code === TAB) {
        indent += code === SPACE ? 1 : 8 - (indent % 8);
        narrowIndent++;
      } else if (code === FORM_FEED) {
        indent = narrowIndent = 0;
      } else if (isLineBreak(code)) {
        indent = narrowIndent = continuedIndent = 0;
        this.lineStart = this.position + 1;
      } else if (code === HASH) {
        this.readComment();
        this.position--;
      } else if (code === BACKSLASH && this.continuesOntoText()) {
        continuedIndent ||= indent;
        this.position = afterLineBreak(text, this.position + 1) - 1;
      } else {
        this.indent = continuedIndent || indent;
        this.narrowIndent = continuedIndent || narrowIndent;
        return;
      }
    }
    this.indent = END_OF_TEXT;
  }

  private continuesOntoText(): boolean {
    const { text, position } = this;
    return isLineBreak(codeAt(text, position + 1)) && afterLineBreak(text, position + 1) < text.length;
  }

  /** Whether a sticky pattern matches at the start of the next line. */
  lineStartsWith(pattern: RegExp): boolean {
    return matchesAt(pattern, this.text, this.position);
  }

  /** Reads the next logical line, and moves to the one after it. */
  readLine(): Token[] {
    const { position, log, comments } = this;
    const problemCount = log.problems.length;
    const commentCount = comments.length;
    this.statementIndent = this.indent;
    let tokens = this.tryLine(false);
    if (this.leftOpen) {
      this.reach = Math.max(this.reach, this.position);
      this.position = position;
      log.problems.length = problemCount;
      comments.length = commentCount;
      tokens = this.tryLine(true);
    }
    this.skipToLine();
    return tokens;
  }

  private tryLine(isRecovering: boolean): Token[] {
    const start = this.position;
    this.isRecovering = isRecovering;
    this.leftOpen = this.log.lineHasError = false;
    this.outerDepth = this.fieldDepth = 0;
    if (this.typeComments.length > 0) this.typeComments = [];
    try {
      return this.readTokens("");
    } catch (error) {
      if (!(error instanceof NestingLimit)) throw error;
      const message = `Brackets are nested more than ${MAX_BRACKET_DEPTH} deep, so this statement is not checked`;
      this.log.error({ start: this.position - 1, end: this.position }, message, "limit-exceeded");
      this.skipRestOfStatement();
      return [makeToken("missing", start, this.position), makeToken("end", this.position, this.position)];
    }
  }

  private skipRestOfStatement(): void {
    for (;;) {
      this.position = endOfLine(this.text, this.position);
      const next = this.peekLine();
      if (next.indent <= this.statementIndent && !matchesAt(CLOSER, this.text, next.start)) return;
      this.position = next.start;
    }
  }

  protected continuesAfterBreak(tokens: readonly Token[], opener: Token | undefined, quote: string): boolean {
    if (!opener && quote === "") return false;
    const next = this.peekLine();
    if (next.indent === END_OF_TEXT || !this.belongsToLine(next, tokens, opener, quote)) {
      this.leftOpen = true;
      return false;
    }
    while (this.position < next.start) {
      if (this.text.charCodeAt(this.position) === HASH) this.readComment();
      else this.position++;
    }
    return true;
  }

  /** On the first reading, this refuses only a line that cannot be valid inside brackets. */
  private belongsToLine(next: PeekedLine, tokens: readonly Token[], opener: Token | undefined, quote: string): boolean {
    const { text } = this;
    if (matchesAt(STATEMENT_START, text, next.start)) return false;
    const isShallow = next.indent <= this.statementIndent;
    if (!isShallow && !this.isRecovering) return true;
    const last = tokens.at(-1)?.kind ?? "end";
    const joinsOperands = endsOperand(last) && matchesAt(OPERAND_START, text, next.start);
    if (!this.isRecovering) return !joinsOperands;
    if (quote !== "") return quote.length === 3;
    if (isShallow) return next.indent === this.statementIndent && matchesAt(CLOSER, text, next.start);
    if (!HEADER_KEYWORDS.has(tokens[0]?.kind ?? "")) return true;
    // The line below a header is indented, whether it continues the header or begins the body.
    const endsHeader = last === ":" && opener?.kind !== "{";
    return !(endsHeader || joinsOperands || last === "." || matchesAt(BLOCK_HEADER, text, next.start));
  }

  /** The next line that has a token, seen from a line break. */
  private peekLine(): PeekedLine {
    const { text } = this;
    let indent = 0;
    for (let at = this.position; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === SPACE) indent++;
      else if (code === TAB) indent += 8 - (indent % 8);
      else if (isLineBreak(code) || code === FORM_FEED) indent = 0;
      else if (code === HASH) at = endOfLine(text, at) - 1;
      else return { start: at, indent };
    }
    return { start: text.length, indent: END_OF_TEXT };
  }

  /** Passes over the lines indented more than `outerIndent`, and returns the end of their last token. */
  skipBlock(outerIndent: number): number {
    let end = this.position;
    while (this.indent > outerIndent) {
      const plainEnd = matchEnd(PLAIN_LINE, this.text, this.position);
      if (plainEnd > this.position) {
        this.position = end = plainEnd;
        while (isBlank(this.text.charCodeAt(end - 1))) end--;
        this.skipToLine();
      } else {
        end = this.readLine().at(-2)?.end ?? end;
      }
    }
    return end;
  }
}

interface PeekedLine {
  readonly start: number;
  readonly indent: number;
}

/**
 * A whole logical line that needs no tokenizer: its brackets balance, and no string could be an f-string that holds
 * its own quote. No two alternatives match the same text, so a failure costs no more than a match.
 */
const PLAIN_LINE = ((): RegExp => {
  const runWithout = (characters: string): string => `[^${characters}]+(?![^${characters}])`;
  const stringIn = (quote: string): string => {
    const braces = String.raw`\{\{|\{[^${quote}{}\r\n#]*\}|\\[^{\r\n]`;
    const short = `${runWithout(String.raw`${quote}{\\\r\n`)}|${braces}`;
    const long = `${runWithout(String.raw`${quote}{\\`)}|${braces}|${quote}(?!${quote}{2})`;
    return `${quote}{3}(?:${long}){0,100}${quote}{3}|${quote}(?!${quote}{2})(?:${short}){0,100}${quote}`;
  };
  const flat = `${runWithout(String.raw`\r\n#'"\\()[\]{}`)}|${stringIn('"')}|${stringIn("'")}`;
  // A line that `belongsToLine` might refuse is left to the tokenizer.
  const restOfLine = String.raw`(?:#[^\r\n]*)?[\r\n]`;
  const gap = String.raw`(?:[ \t\f]*${restOfLine})+[ \t\f]*`;
  const joinsOperands = String.raw`(?<=[\w)\]}'".\x80-\uffff][ \t]*)${gap}${OPERAND_START.source}`;
  const lineBreak = String.raw`(?=[#\r\n])(?!${joinsOperands})${restOfLine}(?![ \t]*${STATEMENT_START.source})`;
  const orBracketed = (inner: string): string => String.raw`${flat}|[([{](?:${lineBreak}|${inner}){0,100}[)\]}]`;
  return new RegExp(String.raw`(?:${orBracketed(orBracketed(orBracketed(flat)))}){1,100}(?=[#\r\n])`, "y");
})();

/** Reads a whole text as if it stood in parentheses: a quoted annotation, or the inside of a type comment. */
export class FragmentScanner extends Tokenizer {
  /** Returns nothing when the brackets nest too deeply. */
  readAll(): Token[] | undefined {
    try {
      return this.readTokens("");
    } catch (error) {
      if (error instanceof NestingLimit) return undefined;
      throw error;
    }
  }

  protected continuesAfterBreak(): boolean {
    this.position++;
    return true;
  }
}
