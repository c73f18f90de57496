/** Replaces IPython's syntax in a cell with Python of the same length, so that offsets hold. */
import type { Span } from "../../syntax/ast.ts";

export interface MaskedCell {
  readonly text: string;
  readonly spans: readonly Span[];
  /** Lines to put before the cell: they define the names that its magics do, or open a block for an indented cell. */
  readonly prologue: string;
}

/** Cell magics whose body is Python that runs in the notebook's own namespace. */
const PYTHON_CELL = /^%%(?:time|timeit|capture|prun|debug|px|memit|ipytest)\b/;
/** Magics that work without their `%`, in a form that is not Python. */
const AUTOMAGIC =
  /(?:pip|conda|uv|cd|ls|cat|mkdir|matplotlib|load_ext|autoreload|run)[ \t]+(?!(?:if|in|is|not|and|or)\b)[\w~"'][^\r\n]*/y;
/** In a cell of one line, these are magics in any form, unless the notebook has a variable of the name. */
const LONE_AUTOMAGIC =
  /^\s*(cat|cd|clear|conda|cp|dirs|env|hist|history|less|ll|ls|lsmagic|man|matplotlib|mkdir|more|mv|pip|popd|pushd|pwd|pylab|reset|rm|rmdir|run|store|time|timeit|uv|who|whos)(?:[ \t]+(?!(?:if|in|is|and|or)\b)[^\s=(,][^\r\n]*)?\s*$/;
const LINE_MAGIC = /(?:[%!?]|[\w.*]+\?+[ \t]*(?![^\r\n]))(?:\\\r?\n|[^\r\n])*/y;
const ASSIGNMENT = /(?:[\w.,()[\]*: \t-]|"[^"\r\n]*"|'[^'\r\n]*')+=[ \t]*(?=[%!])/y;
/** What stands before a statement that runs in the notebook's namespace, or that sets up the cell. */
const BEFORE_STATEMENT = /(?:%time|%%timeit(?:[ \t]+-(?:[nrpv][ \t]*\w+|[tcqo]+))*)[ \t]+(?=[^\s%!#-])/y;
const COMPOUND_STATEMENT = /(?:for|while|if|with|async|def|class)\b/y;
const PROMPT = /^[ \t]*(?:>>>|\.\.\.:?|In \[\d+\]:)(?: |$)/gm;
/** A comment, a string, a bracket, a line continuation or a line end. */
const TOKEN =
  /#[^\r\n]*|("""|''')(?:\\[\s\S]|[^\\])*?(?:\1|$)|(["'])(?:\\[\s\S]|[^\\\r\n])*?\2|[()[\]{}]|\\\r?\n|\r\n?|\n/g;

/** An undefined name: it has no known type, and its error falls in a masked span. */
const STAND_IN = "____";

export function maskMagics(written: string, isVariable: (name: string) => boolean = () => false): MaskedCell {
  const header = /^\s*(%%[^\r\n]*)/.exec(written)?.[1];
  const automagic = LONE_AUTOMAGIC.exec(written)?.[1];
  const isAutomagic = automagic !== undefined && !isVariable(automagic);
  if (isAutomagic || (header !== undefined && !PYTHON_CELL.test(header))) {
    const prologue = definitionsBy(header ?? `%${written.trim()}`);
    return { text: written.replace(/[^\r\n]/g, " "), spans: [{ start: 0, end: written.length }], prologue };
  }

  const source = /^\s*(?:>>>|In \[\d+\]:) /.test(written) ? written.replace(PROMPT, asLineBreak) : written;
  const spans: Span[] = [];
  let [text, prologue] = ["", ""];
  for (let line = 0; line < source.length; ) {
    const magic = magicAt(source, line);
    if (magic) {
      text += source.slice(text.length, magic.start) + magic.replacement;
      spans.push({ start: magic.start, end: text.length });
      prologue += definitionsBy(source.slice(magic.start, text.length));
    }
    line = endOfLogicalLine(source, Math.max(line, text.length));
  }
  text += source.slice(text.length);
  const isIndented = /^[ \t]*(?=[^\s#])/m.exec(text)?.[0];
  return { text, spans, prologue: isIndented ? `${prologue}if True:\n` : prologue };
}

/** What follows then starts a line, at the offset that it had. */
function asLineBreak(prefix: string): string {
  return "\n".padStart(prefix.length);
}

function magicAt(source: string, line: number): { start: number; replacement: string } | undefined {
  const indent = matchAt(/[ \t]*/y, source, line) ?? "";
  const at = line + indent.length;
  const timed = matchAt(BEFORE_STATEMENT, source, at);
  if (timed && matchAt(COMPOUND_STATEMENT, source, at + timed.length))
    return { start: line, replacement: asLineBreak(timed) + indent };
  if (timed) return { start: at, replacement: `${STAND_IN};`.padEnd(timed.length) };

  const start = at + (matchAt(ASSIGNMENT, source, at)?.length ?? 0);
  const magic = matchAt(LINE_MAGIC, source, start) ?? matchAt(AUTOMAGIC, source, start);
  if (magic === undefined) return undefined;
  const standIn = STAND_IN.slice(0, magic.search(/[\r\n]|$/));
  return { start, replacement: standIn + magic.slice(standIn.length).replace(/[^\r\n]/g, " ") };
}

/** Python that defines the names that a magic does. An import with `*` that is not found may bring any name. */
function definitionsBy(magic: string): string {
  if (/^%?(?:run|load|pylab)\b|^%%(?:cython|cython_inline|fortran)\b|^%store\s+-r\s*$/.test(magic)) {
    const script = /^%?run\s+(?:-i\s+)?(?:\.\/)?([A-Za-z_]\w*)\.py\b/.exec(magic)?.[1];
    return `from ${script ?? STAND_IN} import *\n`;
  }
  const listed = /^%%capture\b.*\s(\w+)\s*$|^%store\s+-r\s(.*)|^%%sql\s+(\w+)\s*<</.exec(magic)?.slice(1).join(" ");
  const options = magic.matchAll(/\s(?:--(?:out|err|proc)[\s=]|-o\s)\s*([\w,]+)/g);
  const named = /^%(?:%|R\b)/.test(magic) ? [...options].map(([, name]) => name).join(" ") : "";
  const names = `${listed ?? ""} ${named}`.match(/\b[A-Za-z_]\w*/g) ?? [];
  return names.map((name) => `${name} = ${STAND_IN}\n`).join("");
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
