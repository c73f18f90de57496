import { type Block, type Entry, parseDocstring } from "../../syntax/docstrings/blocks.ts";
import { renderInline, stripInline } from "./inline.ts";
import { codeBlock, escapeLineStart, escapeText, inlineCode, printable } from "./markdown.ts";

export type TextFormat = "markdown" | "plaintext";

/** Longer than any docstring that is read in a pop-up. */
const MAX_LENGTH = 30_000;

function readable(docstring: string): string {
  return printable(docstring.length > MAX_LENGTH ? `${docstring.slice(0, MAX_LENGTH)}…` : docstring).trim();
}

/** Wrapped prose flows together. Lines laid out by hand, like the call forms of built-ins, keep their breaks. */
function renderParagraph(lines: readonly string[]): string {
  const startsAfresh = (line: string): boolean => line.startsWith(" ") || /^\S+(?:\(.*\) ->| --) /.test(line);
  const flowed = lines.map((line, index) => (index > 0 && startsAfresh(line) ? `\n${line}` : ` ${line}`)).join("");
  return flowed
    .split("\n")
    .map((line) => escapeLineStart(renderInline(line.trim())))
    .filter(Boolean)
    .join("  \n");
}

/** The built-ins list each parameter as a lone name, with its description indented below. */
function termsIn(lines: readonly string[]): Entry[] | undefined {
  const terms = [...lines.join("\n").matchAll(/^(\*{0,2}\w+)((?:\n +.*)+)/gm)];
  if (terms.reduce((length, [whole]) => length + whole.length + 1, 0) <= lines.join("\n").length) return undefined;
  return terms.map(([, name = "", text = ""]) => ({
    head: name,
    name,
    type: "",
    body: [{ kind: "paragraph", lines: text.trim().split(/\n +/) }],
  }));
}

function renderItem(marker: string, content: string): string {
  return `${marker} ${content.replace(/\n(?!\n)/g, `\n${" ".repeat(marker.length + 1)}`)}`;
}

function renderEntry({ name, type, body }: Entry): string {
  const typeCode = inlineCode(stripInline(type));
  const term = name && typeCode ? `${inlineCode(name)} (${typeCode})` : inlineCode(name) || typeCode;
  const startsWithProse = body[0]?.kind === "paragraph" && renderBlock(body[0]) !== "";
  const separator = startsWithProse ? ": " : "\n\n";
  return renderItem("-", [escapeLineStart(term), renderBlocks(body)].filter(Boolean).join(separator));
}

function renderBlock(block: Block): string {
  switch (block.kind) {
    case "paragraph":
      return termsIn(block.lines)?.map(renderEntry).join("\n") ?? renderParagraph(block.lines);
    case "heading":
      return `**${escapeText(stripInline(block.title).trim())}**`;
    case "code":
      return codeBlock(block.lines.join("\n"), block.isPython ? "python" : "text");
    case "item":
      return renderItem(block.marker, renderBlocks(block.body));
    case "entries":
      return `**${escapeText(block.title)}**\n\n${block.entries.map(renderEntry).join("\n")}`;
  }
}

function renderBlocks(blocks: readonly Block[]): string {
  const rendered = blocks.map((block, index) => {
    const continuesList = block.kind === "item" && blocks[index - 1]?.kind === "item";
    return (continuesList ? "\n" : "\n\n") + renderBlock(block);
  });
  return rendered.join("").trim();
}

export function renderDocstring(docstring: string, format: TextFormat): string {
  return format === "markdown" ? renderBlocks(parseDocstring(readable(docstring))) : readable(docstring);
}

/** What a docstring says about one parameter. */
export function renderParameterDoc(docstring: string, parameter: string, format: TextFormat): string | undefined {
  const entry = parseDocstring(readable(docstring))
    .flatMap((block) => {
      if (block.kind === "paragraph") return termsIn(block.lines) ?? [];
      return block.kind === "entries" && /param|arg/i.test(block.title) ? block.entries : [];
    })
    .find(({ name }) => name.replaceAll("*", "").split(", ").includes(parameter));
  if (!entry) return undefined;
  if (format === "markdown") return renderBlocks(entry.body);
  return entry.body
    .flatMap((block) => ("lines" in block ? block.lines : []))
    .join(" ")
    .trim();
}
