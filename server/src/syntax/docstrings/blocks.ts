/** Reads the structure of a docstring in reST, Google, NumPy, Epytext or Markdown style. Nothing is an error. */

export interface Entry {
  /** Its first line, as it is written. */
  readonly head: string;
  readonly name: string;
  readonly type: string;
  readonly body: readonly Block[];
}

export type SectionStyle = "underlined" | "indented" | "fields";

/** A heading has `heads` if prose hangs below it: the lines of that prose that start at its margin. */
export type Block =
  | { readonly kind: "paragraph"; readonly lines: readonly string[] }
  | { readonly kind: "heading"; readonly title: string; readonly heads?: readonly string[] }
  | { readonly kind: "code"; readonly isPython: boolean; readonly lines: readonly string[] }
  | { readonly kind: "item"; readonly marker: string; readonly body: readonly Block[] }
  | {
      readonly kind: "entries";
      readonly style: SectionStyle;
      readonly title: string;
      readonly entries: readonly Entry[];
    };

const MAX_NESTING = 8;

const NAMED_SECTIONS =
  /^(?:(?:(?:Other|Keyword|Optional) )?(?:Args|Arguments|Params|Parameters)|Attributes|Methods|Raises|Warns)$/i;
const RESULT_SECTIONS = /^(?:Returns?|Yields?|Receives)$/i;
const PROSE_SECTIONS = /^(?:Examples?|Notes?|References|See Also|Todo|Usage|Warnings?)$/i;

const UNDERLINE = /^([-=~^])\1{2,}$/;
const FENCE = /^(```+|~~~+)\s*([\w-]*)[^`]*$/;
const TABLE = /^(?:\+[-=+]{3,}|=+ +=[= ]*|\|.*\|)$/;
const ITEM = /^([-*+\u2022]|\d{1,3}[.)]) +(?=\S)/;
const FIELD = /^[:@](\w+)((?: (?:(?::\w+)+:`[^`]*`|[^:])+)?):(?: +|$)/;
const DIRECTIVE = /^\.\. +([\w:-]+?):: *(.*)/;

const ADMONITION = /^!!! (\w+)(?: "(.*)")?/;

const FIELD_TITLES: readonly (readonly [RegExp, string])[] = [
  [/^(?:param(?:eter)?|arg(?:ument)?|key(?:word)?|kwarg|type)$/, "Parameters"],
  [/^(?:[ic]?var|vartype)$/, "Attributes"],
  [/^(?:returns?|rtype|returntype)$/, "Returns"],
  [/^(?:yields?|ytype|yieldtype)$/, "Yields"],
  [/^(?:raises?|except(?:ion)?)$/, "Raises"],
];

const DIRECTIVE_TITLES = new Map([
  ["versionadded", "Added in version"],
  ["versionchanged", "Changed in version"],
  ["deprecated", "Deprecated since version"],
  ["seealso", "See also"],
]);

const capitalize = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
const isIndented = (line: string): boolean => line.startsWith(" ");

function dedent(lines: readonly string[]): string[] {
  const margin = lines.reduce((least, line) => (line ? Math.min(least, line.search(/[^ ]/)) : least), Infinity);
  return lines.map((line) => line.slice(margin));
}

/** Splits at the first colon that is outside brackets and belongs to no role such as `:class:`. */
export function splitAtColon(text: string): [string, string] | undefined {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/(?::\w+)+:`[^`]*`|[()[\]{}:]/g)) {
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    else if (token === ":" && depth <= 0) return [text.slice(0, index).trim(), text.slice(index + 1).trim()];
  }
  return undefined;
}

class Reader {
  private index = 0;

  constructor(
    private readonly lines: readonly string[],
    readonly depth: number,
  ) {}

  get isDone(): boolean {
    return this.index >= this.lines.length;
  }

  peek(ahead = 0): string {
    return this.lines[this.index + ahead] ?? "";
  }

  take(): string {
    return this.lines[this.index++] ?? "";
  }

  /** The lines that pass the test, without blank ones at either end. */
  takeWhile(test: (line: string) => boolean): string[] {
    const taken: string[] = [];
    while (!this.isDone && test(this.peek())) taken.push(this.take());
    return taken.slice(Math.max(0, taken.findIndex(Boolean)), taken.findLastIndex(Boolean) + 1);
  }

  /** What hangs below the line just taken. A blank line before it is kept. */
  takeIndented(): string[] {
    const gap = this.peek() === "" ? [""] : [];
    const lines = dedent(this.takeWhile((line) => line === "" || isIndented(line)));
    return lines.length > 0 ? [...gap, ...lines] : [];
  }

  get atHeading(): boolean {
    return /^\w/.test(this.peek()) && UNDERLINE.test(this.peek(1));
  }

  nested(lines: readonly string[]): Block[] {
    if (this.depth >= MAX_NESTING) return [{ kind: "code", isPython: false, lines }];
    return readBlocks(new Reader(lines, this.depth + 1));
  }
}

function code(lines: readonly string[], language: string): Block[] {
  const isPython = /^(?:py\w*)?$/.test(language);
  return lines.some(Boolean) ? [{ kind: "code", isPython, lines: lines.slice(lines.findIndex(Boolean)) }] : [];
}

/** Entries that start at the margin: `split` gives the name, the type and the start of the description. */
function readEntries(reader: Reader, lines: readonly string[], split: (line: string) => string[]): Entry[] {
  const section = new Reader(lines, reader.depth);
  const entries: Entry[] = [];
  while (!section.isDone) {
    const head = section.take();
    const [name = "", type = "", text = ""] = split(head);
    entries.push({ head, name, type, body: reader.nested([text.trim(), ...section.takeIndented()]) });
  }
  return entries;
}

function readUnderlinedSection(reader: Reader): Block[] {
  const title = reader.take().replace(/ ?:$/, "");
  reader.take();
  const isResult = RESULT_SECTIONS.test(title);
  if (!isResult && !NAMED_SECTIONS.test(title)) return [{ kind: "heading", title }];
  const lines = dedent(reader.takeWhile(() => !reader.atHeading));
  const entries = readEntries(reader, lines, (line) => {
    const named = /^(\*{0,2}[\w.]+(?:, \*{0,2}\w+)*) ?:(.*)/.exec(line);
    if (named) return named.slice(1);
    if (!/^[^ ]+(?:(?:,| of| or| \|) [^ ]+)*$/.test(line)) return ["", "", line];
    return isResult ? ["", line] : [line];
  });
  return [{ kind: "entries", style: "underlined", title, entries }];
}

function readGoogleSection(reader: Reader, title: string): Block[] {
  reader.take();
  const lines = reader.takeIndented();
  const heads = lines.filter((line) => line !== "" && !isIndented(line));
  if (!NAMED_SECTIONS.test(title)) return [{ kind: "heading", title, heads }, ...reader.nested(lines)];
  const entries = readEntries(reader, lines.slice(lines.findIndex(Boolean)), (line) => {
    return /^(\*{0,2}[\w.]+) ?(?:\((.*?)\))?:(.*)/.exec(line)?.slice(1) ?? ["", "", line];
  });
  return [{ kind: "entries", style: "indented", title, entries }];
}

/** `:param x:` and `:type x:` make one entry, and the entries are grouped under titles. */
function readFields(reader: Reader): Block[] {
  const sections = new Map<string, Map<string, Entry>>();
  for (let match = FIELD.exec(reader.peek()); match; match = FIELD.exec(reader.peek())) {
    const [marker, field = "", argument = ""] = match;
    const lines = [reader.take().slice(marker.length), ...reader.takeIndented()];
    const title = FIELD_TITLES.find(([pattern]) => pattern.test(field))?.[1] ?? capitalize(field);
    const words = argument.trim().split(" ");
    const name = (words.pop() ?? "").replaceAll("\\", "");
    const section = sections.get(title) ?? new Map<string, Entry>();
    const entry = section.get(name) ?? { head: marker, name, type: words.join(" "), body: [] };
    const detail = field.endsWith("type")
      ? { type: lines.join(" ") }
      : { body: [...entry.body, ...reader.nested(lines)] };
    sections.set(title, section.set(name, { ...entry, ...detail }));
  }
  return [...sections].map(([title, entries]) => ({
    kind: "entries",
    style: "fields",
    title,
    entries: [...entries.values()],
  }));
}

function readDirective(reader: Reader, name: string, argument: string): Block[] {
  reader.take();
  const lines = reader.takeIndented();
  if (/^(?:code|code-block|sourcecode|doctest|testcode|math)$/.test(name)) {
    const content = lines.filter((line) => !/^:[\w-]+:/.test(line));
    return name === "math" ? code([argument, ...content], "text") : code(content, argument);
  }
  const title = DIRECTIVE_TITLES.get(name) ?? capitalize(name);
  if (!title.endsWith("version")) return [{ kind: "heading", title }, ...reader.nested([argument, ...lines])];
  const [version = "", ...words] = argument.split(" ");
  return [{ kind: "heading", title: `${title} ${version}` }, ...reader.nested([words.join(" "), ...lines])];
}

function titleIn(line: string): string | undefined {
  const title = /^([\w ]+?) ?:$/.exec(line)?.[1] ?? "";
  return NAMED_SECTIONS.test(title) || RESULT_SECTIONS.test(title) || PROSE_SECTIONS.test(title) ? title : undefined;
}

function googleTitle(reader: Reader): string | undefined {
  return isIndented(reader.peek(1) || reader.peek(2)) ? titleIn(reader.peek()) : undefined;
}

function startsBlock(reader: Reader): boolean {
  const line = reader.peek().trimStart();
  const isMarked = [FENCE, FIELD, ITEM, DIRECTIVE].some((pattern) => pattern.test(line));
  return line === "" || isMarked || line.startsWith(">>>") || reader.atHeading || googleTitle(reader) !== undefined;
}

function readParagraph(reader: Reader): Block[] {
  let last = reader.take();
  const lines: string[] = [];
  while (!last.endsWith("::") && !startsBlock(reader)) {
    lines.push(last);
    last = reader.take();
  }
  if (!last.endsWith("::")) return [{ kind: "paragraph", lines: [...lines, last] }];
  lines.push(last.replace(/(?:^| )::$|:$/, ""));
  return [{ kind: "paragraph", lines }, ...code(reader.takeIndented(), "")];
}

function readBlock(reader: Reader): Block[] {
  const line = reader.peek();
  if (isIndented(line)) return reader.nested(reader.takeIndented());
  const [, fence, language = ""] = FENCE.exec(line) ?? [];
  if (fence) {
    reader.take();
    const lines = reader.takeWhile((next) => !next.startsWith(fence));
    reader.take();
    return code(lines, language);
  }
  if (line.startsWith(">>>")) return code(reader.takeWhile(Boolean), "python");
  if (TABLE.test(line)) return code(reader.takeWhile(Boolean), "text");
  if (reader.atHeading) return readUnderlinedSection(reader);
  if (/^#{1,6} /.test(line)) return [{ kind: "heading", title: reader.take().replace(/^#+ /, "") }];
  if (FIELD.test(line)) return readFields(reader);
  const [, directive, argument = ""] = DIRECTIVE.exec(line) ?? [];
  if (directive) return readDirective(reader, directive, argument);
  const [, kind, caption] = ADMONITION.exec(line) ?? [];
  if (kind) return readDirective(reader, kind, caption ?? "");
  const title = googleTitle(reader);
  if (title) return readGoogleSection(reader, title);
  const [start, marker] = ITEM.exec(line) ?? [];
  if (!start || !marker) return readParagraph(reader);
  const body = reader.nested([reader.take().slice(start.length), ...reader.takeIndented()]);
  return [{ kind: "item", marker: /\d/.test(marker) ? marker : "-", body }];
}

function readBlocks(reader: Reader): Block[] {
  const blocks: Block[] = [];
  while (!reader.isDone) {
    if (reader.peek() === "" || (UNDERLINE.test(reader.peek()) && !FENCE.test(reader.peek()))) reader.take();
    else blocks.push(...readBlock(reader));
  }
  return blocks;
}

/** `text` has lost its margin already, as by `inspect.cleandoc`. */
export function parseDocstring(text: string): Block[] {
  const lines = text.split("\n").map((line) => line.replaceAll("\t", "    ").trimEnd());
  // Below a title on the line of the quotes, it was the entries that set the margin.
  const hangs = titleIn(lines[0] ?? "") !== undefined && /^[\w*]/.test(lines[1] ?? "");
  for (let i = 1; hangs && lines[i] && !titleIn(lines[i] ?? ""); i++) lines[i] = `    ${lines[i]}`;
  return readBlocks(new Reader(lines, 0));
}
