/** Replaces IPython's syntax in a cell with Python of the same length, so that offsets hold. */
import type { Span } from "../../syntax/ast.ts";

export interface MaskedCell {
  readonly text: string;
  readonly spans: readonly Span[];
}

/** Cell magics whose body is Python that runs in the notebook's own namespace. */
const PYTHON_CELL = /^%%(?:time|timeit|capture|prun|debug|px|memit|ipytest)\b/;
/** Magics that work without their `%`. */
const AUTOMAGIC =
  /(?:pip|conda|uv|cd|ls|cat|mkdir|matplotlib|load_ext|autoreload|run)[ \t]+(?!(?:if|in|is|not|and|or)\b)[\w~"'][^\r\n]*/y;
const LINE_MAGIC = /(?:[%!?]|[\w.*]+\?+[ \t]*(?![^\r\n]))(?:\\\r?\n|[^\r\n])*/y;
const ASSIGNMENT = /[\w.,()[\]* \t]+=[ \t]*(?=[%!])/y;
const TIMED_STATEMENT = /%time[ \t]+(?=[\w.,]+[\w., \t]*=)/y;
/** A comment, a string, a bracket, a line continuation or a line end. */
const TOKEN =
  /#[^\r\n]*|("""|''')(?:\\[\s\S]|[^\\])*?(?:\1|$)|(["'])(?:\\[\s\S]|[^\\\r\n])*?\2|[()[\]{}]|\\\r?\n|\r\n?|\n/g;

export function maskMagics(source: string): MaskedCell {
  const header = /^(\s*)(%%[^\r\n]*)/.exec(source);
  if (header && !PYTHON_CELL.test(header[2] ?? "")) {
    return { text: source.replace(/[^\r\n]/g, " "), spans: [{ start: 0, end: source.length }] };
  }

  const spans: Span[] = [];
  let text = "";
  for (let at = 0; at < source.length; ) {
    at += matchAt(/[ \t]*/y, source, at)?.length ?? 0;
    const magic = magicAt(source, at);
    if (magic) {
      text += source.slice(text.length, magic.start) + magic.replacement;
      spans.push({ start: magic.start, end: text.length });
      at = text.length;
    }
    at = endOfLogicalLine(source, at);
  }
  return { text: text + source.slice(text.length), spans };
}

function magicAt(source: string, at: number): { start: number; replacement: string } | undefined {
  const timed = matchAt(TIMED_STATEMENT, source, at);
  if (timed) return { start: at, replacement: "____;".padEnd(timed.length) };

  const start = at + (matchAt(ASSIGNMENT, source, at)?.length ?? 0);
  const magic = matchAt(LINE_MAGIC, source, start) ?? matchAt(AUTOMAGIC, source, start);
  if (magic === undefined) return undefined;
  const captured = /^%%capture\b.*[ \t]([A-Za-z_]\w*)[ \t]*$/.exec(magic)?.[1];
  // An undefined name stands in: it has no known type, and its error falls in the masked span.
  const standIn = captured === undefined ? "____".slice(0, magic.search(/[\r\n]|$/)) : `${captured} = ____`;
  return { start, replacement: standIn + magic.slice(standIn.length).replace(/[^\r\n]/g, " ") };
}

function matchAt(sticky: RegExp, source: string, at: number): string | undefined {
  sticky.lastIndex = at;
  return sticky.exec(source)?.[0];
}

function endOfLogicalLine(source: string, from: number): number {
  let depth = 0;
  TOKEN.lastIndex = from;
  for (let token = TOKEN.exec(source); token; token = TOKEN.exec(source)) {
    const first = token[0].charAt(0);
    if ("([{".includes(first)) depth++;
    else if (")]}".includes(first)) depth--;
    else if ("\r\n".includes(first) && depth <= 0) return TOKEN.lastIndex;
  }
  return source.length;
}
