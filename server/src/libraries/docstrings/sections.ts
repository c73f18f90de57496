/** Finds the places in a docstring that give types, in the Google, NumPy, Sphinx and Epytext styles. */

/** Each text is where a type would stand, and may still turn out to be prose. */
export interface DocumentedTexts {
  /** By name, without stars. */
  readonly parameters: Map<string, string>;
  readonly attributes: Map<string, string>;
  /** Several values make a tuple. */
  returns: readonly string[];
  yields: readonly string[];
  /** What a property's docstring says of the property itself. */
  own: string | undefined;
}

type Section = "parameters" | "attributes" | "returns" | "yields";

const SECTIONS: readonly (readonly [RegExp, Section])[] = [
  [/^(?:(?:other|keyword|optional) )?(?:args|arguments|params|parameters)$/i, "parameters"],
  [/^attributes$/i, "attributes"],
  [/^returns?$/i, "returns"],
  [/^yields?$/i, "yields"],
];

/** A longer line is prose. The limit also keeps every pattern here quick. */
const LONGEST_LINE = 300;

interface Line {
  readonly indent: number;
  readonly text: string;
}

export function readSections(docstring: string): DocumentedTexts {
  const found: DocumentedTexts = {
    parameters: new Map(),
    attributes: new Map(),
    returns: [],
    yields: [],
    own: undefined,
  };
  const lines = linesOf(docstring);
  for (const [i, { text }] of lines.entries()) {
    if (text.startsWith(":") || text.startsWith("@")) readField(found, text, lines[i + 1]?.text ?? "");
    const title = text.replace(/ ?:$/, "");
    const section = SECTIONS.find(([pattern]) => pattern.test(title))?.[1];
    if (section && isUnderline(lines[i + 1])) readNumPySection(found, section, numPyEntries(lines, i));
    else if (section && title !== text) readGoogleSection(found, section, googleEntries(lines, i));
  }
  found.own ??= lines[0] && splitAtColon(lines[0].text)?.[0];
  return found;
}

/** The lines that are not blank. The first has no indentation of its own, so it gets the least of the others. */
function linesOf(docstring: string): Line[] {
  const lines = docstring.split(/\r\n?|\n/).flatMap((line) => {
    const text = line.trim().slice(0, LONGEST_LINE);
    return text === "" ? [] : { indent: line.search(/\S/), text };
  });
  const [first] = lines;
  if (first && !/^[ \t]*[\r\n]/.test(docstring)) lines[0] = { indent: -1, text: first.text };
  return lines;
}

function isUnderline(line: Line | undefined): boolean {
  return line !== undefined && /^(?:-{3,}|={3,})$/.test(line.text);
}

/** Splits at the first colon that is outside brackets and belongs to no role such as `:class:`. */
function splitAtColon(text: string): [string, string] | undefined {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/(?::\w+)+:`[^`]*`|[()[\]{}:]/g)) {
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    else if (token === ":" && depth <= 0) return [text.slice(0, index).trim(), text.slice(index + 1).trim()];
  }
  return undefined;
}

function record(table: Map<string, string>, names: string, type: string): void {
  const plain = names.split(",").map((name) => name.replace(/[\\*`]/g, "").trim());
  if (type === "" || !plain.every((name) => /^[\p{XID_Continue}]+$/u.test(name))) return;
  for (const name of plain) table.set(name.normalize("NFKC"), type);
}

/** `:type size: int`, `:param int size:`, `:rtype: int`, and the same with `@`. */
function readField(found: DocumentedTexts, line: string, nextLine: string): void {
  const [head = "", value = ""] = splitAtColon(line.slice(1)) ?? [];
  const [tag, ...words] = head.split(/\s+/);
  const name = words.pop();
  const type = value || (/^[:@]\w+[^`]*:(?:\s|$)/.test(nextLine) ? "" : nextLine);
  switch (tag) {
    case "rtype":
    case "returntype":
      found.returns = [type];
      break;
    case "ytype":
    case "yieldtype":
      found.yields = [type];
      break;
    case "type":
      if (name === undefined) found.own = type;
      // It serves variables as well as parameters.
      else for (const table of [found.parameters, found.attributes]) record(table, name, type);
      break;
    case "vartype":
      record(found.attributes, name ?? "", type);
      break;
    case "ivar":
    case "cvar":
    case "var":
      record(found.attributes, name ?? "", words.join(" "));
      break;
    default:
      if (/^(?:param|parameter|arg|argument|key|keyword|kwarg)$/.test(tag ?? ""))
        record(found.parameters, name ?? "", words.join(" "));
  }
}

/** The entries stand level with the title, and their descriptions deeper. */
function numPyEntries(lines: readonly Line[], title: number): string[] {
  const level = lines[title + 2]?.indent ?? 0;
  const entries: string[] = [];
  for (let i = title + 2; i < lines.length && !isUnderline(lines[i + 1]); i++) {
    const { indent, text } = lines[i] as Line;
    if (indent < level) break;
    if (indent === level && !text.startsWith(".. ")) entries.push(text);
  }
  return entries;
}

function readNumPySection(found: DocumentedTexts, section: Section, entries: readonly string[]): void {
  if (section === "returns" || section === "yields") {
    const types = entries.flatMap((entry) => {
      const [names, type] = splitAtColon(entry) ?? [];
      if (names === undefined) return entry;
      // `x, y : int` is two values.
      return type ? names.split(",").map(() => type) : names;
    });
    // What follows the values at their level is most often a closing remark.
    found[section] = types.length > 1 && entries.some((entry) => /[.,]$/.test(entry)) ? [] : types;
    return;
  }
  for (const entry of entries) {
    const [names = "", type = ""] = splitAtColon(entry) ?? [];
    record(found[section], names, type);
  }
}

/** The entries stand one level deeper than the title. */
function googleEntries(lines: readonly Line[], title: number): string[] {
  const level = lines[title + 1]?.indent ?? 0;
  const entries: string[] = [];
  if (level <= (lines[title] as Line).indent) return entries;
  for (let i = title + 1; i < lines.length; i++) {
    const { indent, text } = lines[i] as Line;
    if (indent < level || (/^\w[\w ]*:$/.test(text) && SECTIONS.some(([pattern]) => pattern.test(text.slice(0, -1)))))
      break;
    if (indent === level) entries.push(text);
  }
  return entries;
}

function readGoogleSection(found: DocumentedTexts, section: Section, entries: readonly string[]): void {
  const heads = entries.map((entry) => splitAtColon(entry)?.[0] ?? entry);
  const named = heads.map((head) => /^([\\*]*[\p{XID_Continue}]+) ?\((.+)\)$/u.exec(head));
  if (section === "returns" || section === "yields") {
    const isNamed = named.length > 0 && named.every((match, i) => match && heads[i]?.includes(" ("));
    found[section] = isNamed ? named.map((match) => match?.[2] ?? "") : heads.slice(0, 1);
  } else for (const match of named) if (match) record(found[section], match[1] ?? "", match[2] ?? "");
}
