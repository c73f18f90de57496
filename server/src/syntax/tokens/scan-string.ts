import type { Span } from "../ast.ts";
import type { ProblemLog } from "../problem-log.ts";
import {
  afterLineBreak,
  BACKSLASH,
  CLOSE_BRACE,
  COLON,
  codeAt,
  EQUALS,
  EXCLAMATION,
  endOfLine,
  isBlank,
  isLineBreak,
  matchEnd,
  matchesAt,
  OPEN_BRACE,
} from "./characters.ts";
import type { StringPart, Token } from "./token.ts";

/** What reading a string needs from the tokenizer. */
export interface StringHost {
  readonly text: string;
  readonly log: ProblemLog;
  readonly comments: Span[];
  /** The number of fields around the position. */
  readonly fieldDepth: number;
  position: number;
  /** The furthest offset that an error made us look at before going back. */
  reach: number;
  /** Reads the expression after `{`, up to its `}`, `!`, `:` or `=`. */
  readField(quote: string): Token[];
}

const NO_FIELDS: readonly Token[][] = [];
const NAMED_ESCAPE = /\\N\{[\w -]*\}/y;
const SPACING = /(?:\s|#[^\r\n]*[\r\n])*/y;
const BLANK_LINES = /\s*[\r\n]/y;
const CODE_LINE = /[ \t]*(?:@|(?:async|class|def|from|import|return)\b)/y;
const WORD = /\w*/y;
const MAX_FORMAT_DEPTH = 2;

/** The string's content up to the next quote, backslash or character that needs a closer look. */
const PLAIN_RUN = /[^'"\\\r\n]*/y;
const PLAIN_LINES = /[^'"\\\r]*/y;

export function quoteAt(text: string, offset: number): string {
  if (text.startsWith('"', offset)) return text.startsWith('"""', offset) ? '"""' : '"';
  return text.startsWith("'''", offset) ? "'''" : "'";
}

/** Where a string without fields closes, given the start of its content: at its quote, or -1. */
export function findClosingQuote(text: string, offset: number, quote: string): number {
  const run = quote.length === 3 ? PLAIN_LINES : PLAIN_RUN;
  for (let at = matchEnd(run, text, offset); at < text.length; at = matchEnd(run, text, at)) {
    const code = text.charCodeAt(at);
    if (code === BACKSLASH) at = afterLineBreak(text, at + 1);
    else if (text.startsWith(quote, at)) return at;
    else if (quote.length === 1 && isLineBreak(code)) return -1;
    else at++;
  }
  return -1;
}

/** Reads the string whose prefix begins at `start`, and whose quote is at the host's position. */
export function scanString(host: StringHost, start: number, prefix: string): StringPart {
  const { text } = host;
  const quote = quoteAt(text, host.position);
  const contentStart = host.position + quote.length;
  let fields = NO_FIELDS;
  let contentEnd: number;
  if (prefix !== "" && (prefix.includes("f") || prefix.includes("t"))) {
    const reader = new InterpolationReader(host, quote, prefix.includes("r"));
    host.position = contentStart;
    reader.readText(0);
    contentEnd = text.startsWith(quote, host.position) ? host.position : -1;
    fields = reader.fields;
  } else {
    contentEnd = findClosingQuote(text, contentStart, quote);
  }
  if (contentEnd >= 0) {
    host.position = contentEnd + quote.length;
  } else {
    contentEnd = endUnclosedString(host, start, prefix, quote);
    fields = fields.filter((field) => (field.at(-1)?.end ?? 0) <= contentEnd);
  }
  const content = text.slice(contentStart, contentEnd);
  const needsDecoding = content.includes("\\") || content.includes("\r");
  return { start, end: host.position, prefix, contentStart, contentEnd, needsDecoding, fields };
}

/** Ends the string early, so that the code after it is still read. */
function endUnclosedString(host: StringHost, start: number, prefix: string, quote: string): number {
  const { text, comments } = host;
  const lineEnd = endOfLine(text, start);

  const isOneLine = quote.length === 1 && host.position <= lineEnd && codeAt(text, lineEnd - 1) !== BACKSLASH;
  if (!isOneLine) host.reach = text.length;
  // Only the outermost string goes back, or the text would be read again for each level.
  if (host.fieldDepth > 0) host.position = Math.max(host.position, lineEnd);
  else host.position = quote.length === 3 && prefix === "" ? endOfDocstring(text, start, lineEnd) : lineEnd;
  while ((comments.at(-1)?.start ?? -1) >= host.position) comments.pop();
  host.log.forgetAfter(host.position);
  host.log.error({ start, end: lineEnd }, `This string is never closed: add ${quote}`);
  return host.position;
}

/** Where an unclosed string that begins its line was meant to end: before a definition, an import or a dedent. */
function endOfDocstring(text: string, start: number, lineEnd: number): number {
  let lineStart = start;
  while (lineStart > 0 && isBlank(text.charCodeAt(lineStart - 1))) lineStart--;
  if (lineStart > 0 && !isLineBreak(text.charCodeAt(lineStart - 1))) return lineEnd;
  const indentation = text.slice(lineStart, start);
  for (let end = lineEnd; ; ) {
    const next = matchEnd(BLANK_LINES, text, end);
    if (next >= text.length || !text.startsWith(indentation, next) || matchesAt(CODE_LINE, text, next)) return end;
    end = endOfLine(text, next);
  }
}

/** Reads the inside of an f-string or a t-string. */
class InterpolationReader {
  readonly fields: Token[][] = [];

  constructor(
    private readonly host: StringHost,
    private readonly quote: string,
    private readonly isRaw: boolean,
  ) {}

  /** Reads literal text and fields up to the closing quote or, in a format specification, up to its `}`. */
  readText(formatDepth: number): void {
    const { host, quote } = this;
    const { text } = host;
    while (host.position < text.length) {
      const at = host.position;
      const code = text.charCodeAt(at);
      if (code === quote.charCodeAt(0) && text.startsWith(quote, at)) return;
      if (quote.length === 1 && isLineBreak(code)) return;
      if (code === BACKSLASH) {
        host.position = this.afterEscape(at);
      } else if (code !== OPEN_BRACE && code !== CLOSE_BRACE) {
        host.position++;
      } else if (formatDepth === 0 && codeAt(text, at + 1) === code) {
        host.position += 2;
      } else if (code === OPEN_BRACE) {
        this.readField(formatDepth);
      } else if (formatDepth > 0) {
        return;
      } else {
        host.log.error({ start: at, end: ++host.position }, 'A single "}" is not allowed in an f-string: write "}}"');
      }
    }
  }

  private afterEscape(at: number): number {
    const { text } = this.host;
    const next = codeAt(text, at + 1);
    if (next === OPEN_BRACE || next === CLOSE_BRACE || next < 0) return at + 1;
    return Math.max(afterLineBreak(text, at + 1), this.isRaw ? at : matchEnd(NAMED_ESCAPE, text, at));
  }

  private readField(formatDepth: number): void {
    const { host } = this;
    const { text, log } = host;
    const brace = { start: host.position, end: ++host.position };
    if (formatDepth > MAX_FORMAT_DEPTH) {
      log.error(brace, "Format specifications are nested too deeply");
      return;
    }
    const tokens = host.readField(this.quote);
    this.fields.push(tokens);
    this.noteNewSyntax(brace.end, host.position);
    if (codeAt(text, host.position) === EQUALS) this.skipSpacing(host.position + 1);
    if (codeAt(text, host.position) === EXCLAMATION) {
      const conversion = { start: host.position, end: matchEnd(WORD, text, host.position + 1) };
      if (!/^![sra]$/.test(text.slice(conversion.start, conversion.end))) {
        log.error(conversion, 'A conversion must be "!s", "!r" or "!a"');
      }
      this.skipSpacing(conversion.end);
    }
    if (codeAt(text, host.position) === COLON) {
      host.position++;
      this.readText(formatDepth + 1);
      this.skipSpacing(host.position);
    }
    if (codeAt(text, host.position) === CLOSE_BRACE) host.position++;
    else log.error(brace, 'This "{" is never closed: add "}", or write "{{" for a brace');
  }

  /** Moves to `offset`, and past any spacing there if the field goes on after it. */
  private skipSpacing(offset: number): void {
    const { host } = this;
    const end = matchEnd(SPACING, host.text, offset);
    const code = codeAt(host.text, end);
    host.position = code === CLOSE_BRACE || code === COLON || code === EXCLAMATION ? end : offset;
  }

  private noteNewSyntax(start: number, end: number): void {
    const { text, log } = this.host;
    if (log.lineHasError) return;
    const source = text.slice(start, end);
    const span = { start, end };
    if (source.includes(this.quote)) log.since(312, span, "Using an f-string's own quote inside its braces");
    else if (source.includes("\\")) log.since(312, span, "A backslash inside an f-string's braces");
    else if (this.quote.length === 1 && /[\r\n]/.test(source)) {
      log.since(312, span, "A line break inside the braces of a single-quoted f-string");
    }
  }
}
