/** Picks the texts that give types out of a docstring's sections. */

import { type Block, type Entry, parseDocstring, splitAtColon } from "../../syntax/docstrings/blocks.ts";
import { withoutMargin } from "../../syntax/docstrings/docstring.ts";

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

export function readSections(docstring: string): DocumentedTexts {
  const found: DocumentedTexts = {
    parameters: new Map(),
    attributes: new Map(),
    returns: [],
    yields: [],
    own: undefined,
  };
  const blocks = parseDocstring(withoutMargin(docstring));
  for (const block of blocks) readBlock(found, block);
  const [first] = blocks;
  if (first?.kind === "paragraph") found.own ??= splitAtColon(shortened(first.lines[0] ?? ""))?.[0];
  return found;
}

function shortened(line: string): string {
  return line.trim().slice(0, LONGEST_LINE);
}

function readBlock(found: DocumentedTexts, block: Block): void {
  if (block.kind !== "entries" && block.kind !== "heading") return;
  const section = SECTIONS.find(([pattern]) => pattern.test(block.title))?.[1];
  if (!section) return;
  if (block.kind === "heading") {
    if (block.heads) readGoogleSection(found, section, block.heads.map(shortened));
  } else if (block.style === "fields") {
    for (const entry of block.entries) readField(found, section, entry);
  } else {
    const heads = block.entries
      .map(({ head }) => shortened(head))
      .filter((head) => head !== "" && !head.startsWith(".. "));
    (block.style === "underlined" ? readNumPySection : readGoogleSection)(found, section, heads);
  }
}

function record(table: Map<string, string>, names: string, type: string): void {
  const plain = names.split(",").map((name) => name.replace(/[\\*`]/g, "").trim());
  if (type === "" || !plain.every((name) => /^[\p{XID_Continue}]+$/u.test(name))) return;
  for (const name of plain) table.set(name.normalize("NFKC"), type);
}

/** `:type size: int`, `:param int size:`, `:rtype: int`, and the same with `@`. */
function readField(found: DocumentedTexts, section: Section, entry: Entry): void {
  const type = shortened(entry.type);
  if (type === "") return;
  if (section === "returns" || section === "yields") found[section] = [type];
  else if (entry.name === "") found.own = type;
  else {
    record(found[section], entry.name, type);
    // `:type` serves variables as well as parameters.
    if (entry.head.startsWith("type", 1)) record(found.attributes, entry.name, type);
  }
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

function readGoogleSection(found: DocumentedTexts, section: Section, entries: readonly string[]): void {
  const heads = entries.map((entry) => splitAtColon(entry)?.[0] ?? entry);
  const named = heads.map((head) => /^([\\*]*[\p{XID_Continue}]+) ?\((.+)\)$/u.exec(head));
  if (section === "returns" || section === "yields") {
    const isNamed = named.length > 0 && named.every((match, i) => match && heads[i]?.includes(" ("));
    found[section] = isNamed ? named.map((match) => match?.[2] ?? "") : heads.slice(0, 1);
  } else for (const match of named) if (match) record(found[section], match[1] ?? "", match[2] ?? "");
}
