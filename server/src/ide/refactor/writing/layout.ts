/** Edits that keep a file's layout. New text has LF for its line ends, and `rewritten` gives it the file's own. */
import type * as ast from "../../../syntax/ast.ts";
import { afterLineBreak, endOfLine } from "../../../syntax/tokens/characters.ts";
import type { Site } from "../../context/site.ts";
import {
  indentationAt,
  insertion,
  lineBefore,
  replacement,
  startOfLine,
  type TextEdit,
  textOf,
} from "../../text-edit.ts";
import { blockOf, nodesIn } from "../analysis/statements.ts";

export function startsLine(text: string, offset: number): boolean {
  return lineBefore(text, offset).trim() === "";
}

export function restOfLine(text: string, offset: number): string {
  return text.slice(offset, endOfLine(text, offset));
}

/** Whether nothing but a comment follows. */
export function endsLine(text: string, offset: number): boolean {
  return /^[\s;]*(?:#|$)/.test(restOfLine(text, offset));
}

export function startOfNextLine(text: string, offset: number): number {
  return Math.min(afterLineBreak(text, endOfLine(text, offset)), text.length);
}

function startOfPreviousLine(text: string, lineStart: number): number {
  return startOfLine(text, lineStart - (text.startsWith("\r\n", lineStart - 2) ? 2 : 1));
}

/** What the file indents a block by. */
export function indentStep(text: string): string {
  const first = /^(?:\)|[a-z]+\b).*:[ \t]*(?:#.*)?[\r\n]+([ \t]+)\S/m.exec(text)?.[1];
  return first ?? (/^\t/m.test(text) ? "\t" : "    ");
}

/** The text of a span, whose later lines move from one indentation to another. Those inside a string stay. */
export function reindented(text: string, span: ast.Span, nodes: readonly ast.Node[], from: string, to: string): string {
  const strings = nodesIn(nodes).filter(
    (node) => (node.kind === "String" || node.kind === "Interpolated") && /"""|'''|\\[\r\n]/.test(textOf(text, node)),
  );
  return textOf(text, span).replace(/(?<=[\r\n])[ \t]*(?=\S)/g, (space: string, index: number) => {
    const offset = span.start + index;
    const stays = !space.startsWith(from) || strings.some(({ start, end }) => start < offset && offset < end);
    return stays ? space : to + space.slice(from.length);
  });
}

const FILE_COMMENT = /^#!|coding[:=]|^# *(?:type|taipan|pyright|mypy|ruff|flake8|isort|fmt):/;

/** A statement's lines, with the comments just above it and those that end its body. The last line break is left out. */
export function linesOf(site: Site<ast.Statement>): ast.Span {
  const { text } = site.scope;
  const block = blockOf(site);
  const previous = block[block.indexOf(site.node) - 1];
  const indentation = indentationAt(text, site.node.start);
  let start = startOfLine(text, site.node.start);
  while (start > (previous?.end ?? 1)) {
    const above = startOfPreviousLine(text, start);
    const line = restOfLine(text, above);
    if (above < (previous?.end ?? 0) || !line.startsWith(`${indentation}#`) || FILE_COMMENT.test(line)) break;
    start = above;
  }
  // Comments that open the file are about the file.
  if (start <= 1 && text[start] === "#") start = startOfLine(text, site.node.start);
  const deeperComments = new RegExp(`(?:[\\r\\n]+${indentation}[ \\t]+#.*)*`, "y");
  deeperComments.lastIndex = endOfLine(text, site.node.end);
  deeperComments.test(text);
  return { start, end: deeperComments.lastIndex };
}

/** Writes a definition for an indentation. Its first line is indented too. */
export type Writer = (indentation: string) => string;

function gapFor(indentation: string): string {
  return indentation === "" ? "\n\n\n" : "\n\n";
}

export function definitionBefore(site: Site<ast.Statement>, write: Writer): TextEdit {
  const { text } = site.scope;
  const indentation = indentationAt(text, site.node.start);
  const { start } = linesOf(site);
  const blank = /[ \t]*(?:(?:\r\n?|\n)[ \t]*)*$/.exec(text.slice(Math.max(0, start - 20), start))?.[0] ?? "";
  const missing = gapFor(indentation).length - blank.split(/\r\n?|\n/).length + 1;
  const lead = blockOf(site)[0] === site.node ? "" : "\n".repeat(Math.max(0, missing));
  return insertion(start, lead + write(indentation) + gapFor(indentation));
}

export function definitionAfter(site: Site<ast.Statement>, write: Writer): TextEdit {
  const indentation = indentationAt(site.scope.text, site.node.start);
  return insertion(linesOf(site).end, gapFor(indentation) + write(indentation));
}

/** At the end of a module, but before the code that runs it as a script. */
export function definitionAtEnd(root: Site, write: Writer): TextEdit {
  const { text, file } = root.scope;
  const script = file.parsed.module.body.find((node) => /^if\s+__name__\s*==/.test(restOfLine(text, node.start)));
  if (script) return definitionBefore(root.child(script), write);
  const end = text.trimEnd().length;
  return replacement({ start: end, end: text.length }, `${end > 0 ? gapFor("") : ""}${write("")}\n`);
}

/** Puts lines first in a body that may stand on its header's line. */
export function linesFirstIn(owner: Site, first: ast.Statement, write: Writer): TextEdit {
  const { text } = owner.scope;
  if (startsLine(text, first.start)) {
    const { start } = linesOf(owner.child(first));
    return insertion(start, `${write(indentationAt(text, first.start))}\n`);
  }
  const indentation = indentationAt(text, owner.node.start) + indentStep(text);
  const start = text.slice(0, first.start).trimEnd().length;
  return replacement({ start, end: first.start }, `\n${write(indentation)}\n${indentation}`);
}

/** At the end of a class. They take the place of a lone `pass` or `...`. */
export function membersAtEnd(cls: Site<ast.ClassDef>, write: Writer): TextEdit[] {
  const { text } = cls.scope;
  const last = cls.node.body.at(-1) as ast.Statement;
  const first = cls.node.body.find((node) => startsLine(text, node.start));
  const indentation = first ? indentationAt(text, first.start) : indentationAt(text, cls.node.start) + indentStep(text);
  const isFiller = last.kind === "Pass" || textOf(text, last) === "...";
  if (!isFiller && first) return [insertion(linesOf(cls.child(last)).end, `\n\n${write(indentation)}`)];
  const gap = isFiller && cls.node.body.length === 1 ? "\n" : "\n\n";
  const added = insertion(endOfLine(text, last.end), gap + write(indentation));
  const from = (cls.node.body[0] as ast.Statement).start;
  if (!isFiller)
    return [replacement({ start: text.slice(0, from).trimEnd().length, end: from }, `\n${indentation}`), added];
  return [replacement({ start: text.slice(0, last.start).trimEnd().length, end: last.end }, ""), added];
}

/** Takes statements out, with their lines where they have those to themselves. A block never ends up empty. */
export function removals(sites: readonly Site<ast.Statement>[]): TextEdit[] {
  const removed = new Set(sites.map(({ node }) => node));
  return sites.map((site) => {
    const { node, parent, scope } = site;
    const { text } = scope;
    const block = blockOf(site);
    const index = block.indexOf(node);
    if (index === 0 && !parent?.is("Module") && block.every((each) => removed.has(each)))
      return replacement(node, "pass");
    const [isFirst, isLast] = [startsLine(text, node.start), endsLine(text, node.end)];
    if (isFirst && isLast)
      return replacement({ start: startOfLine(text, node.start), end: startOfNextLine(text, node.end) }, "");
    const neighbour = block[isLast ? index - 1 : index + 1];
    if (!neighbour || removed.has(neighbour)) return replacement(node, "pass");
    return replacement(
      isLast ? { start: neighbour.end, end: node.end } : { start: node.start, end: neighbour.start },
      "",
    );
  });
}

/** Where whole lines go, the blank lines above and below them come together. The longer run stays. */
export function closingGaps(text: string, edits: readonly TextEdit[]): TextEdit[] {
  const joined: TextEdit[] = [];
  const isLines = (edit: TextEdit): boolean => edit.text === "" && startOfLine(text, edit.start) === edit.start;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    const continues = last && isLines(last) && isLines(edit) && text.slice(last.end, edit.start).trim() === "";
    if (continues) joined[joined.length - 1] = { ...last, end: edit.end };
    else joined.push(edit);
  }
  return joined.map((edit) => {
    if (!isLines(edit)) return edit;
    const before = text.slice(0, edit.start).trimEnd().length;
    const above = before === 0 ? edit.start : startOfNextLine(text, before);
    const next = edit.end + text.slice(edit.end).search(/\S|$/);
    const below = next === text.length ? next : startOfLine(text, next);
    if (before === 0) return { ...edit, end: below };
    const keepsAbove = next < text.length && edit.start - above > below - edit.end;
    if (keepsAbove) return { ...edit, end: below };
    return { ...edit, start: above, end: next === text.length ? next : edit.end };
  });
}

/** Puts an atom in an expression's place, without the parentheses that only grouped the expression. */
export function substitution({ node, parent, scope: { text } }: Site, atom: string): TextEdit {
  const call = parent?.is("Argument") ? parent.parent?.node : undefined;
  // A lone generator shares its call's parentheses.
  if (call?.end === node.end) return replacement(node, `(${atom})`);
  const limit = parent?.is("Argument") ? parent.node.start : (parent?.node.start ?? 0);
  const opening = /\(\s*$/.exec(text.slice(Math.max(limit, node.start - 200), node.start))?.[0].length;
  const closing = /^\s*\)/.exec(text.slice(node.end, node.end + 200))?.[0].length;
  const span = opening && closing ? { start: node.start - opening, end: node.end + closing } : node;
  return spaced(text, span, atom);
}

/** As in `return(x)`, where the new text must not run into a keyword. */
export function spaced(text: string, span: ast.Span, code: string): TextEdit {
  const gap = (neighbour: string): string => (/\w/.test(neighbour) ? " " : "");
  return replacement(span, gap(text.charAt(span.start - 1)) + code + gap(text.charAt(span.end)));
}

/** An expression's text as the whole of a line's value, at a new indentation. */
export function standingAlone({ node, scope: { text } }: Site<ast.Expression>, indentation: string): string {
  const code = reindented(text, node, [node], indentationAt(text, node.start), indentation);
  return breaksOutsideBrackets(text, node) ? `(${code})` : code;
}

export function breaksOutsideBrackets(text: string, node: ast.Expression): boolean {
  let depth = 0;
  for (const [token] of textOf(text, node).matchAll(/("""|'''|"|')(?:\\[\s\S]|[\s\S])*?\1|#.*|[()[\]{}\r\n]/g)) {
    if (/^[([{]/.test(token)) depth++;
    else if (/^[)\]}]/.test(token)) depth--;
    else if (depth === 0 && /^[\r\n]/.test(token)) return true;
  }
  return false;
}

/** The ignore comments on the lines of a span. What they silenced there, they must silence where the code goes. */
export function ignoresOn({ scope: { text, file } }: Site, span: ast.Span): string {
  const end = endOfLine(text, span.end);
  const comments = file.parsed.comments.filter(({ start }) => span.end <= start && start < end);
  const directives = comments.flatMap(
    (each) => textOf(text, each).match(/#\s*(?:type|taipan|pyright):\s*ignore(?:\[[^\]]*\])?/g) ?? [],
  );
  return directives.map((directive) => `  ${directive}`).join("");
}
