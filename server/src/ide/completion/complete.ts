/** Decides what kind of thing is being typed, and gathers and orders the offers. */

import type { Context } from "../../evaluator/surface/context.ts";
import { moduleMember } from "../../evaluator/surface/names.ts";
import type { Span } from "../../syntax/ast.ts";
import { parseExpression } from "../../syntax/quoted.ts";
import type { Type } from "../../types/type.ts";
import { openCallAt } from "../context/calls.ts";
import { expectedArgumentType, expectedTypeAt } from "../context/expected-type.ts";
import { type FileScope, isTypePosition, type Site } from "../context/site.ts";
import { importEdit, importsFor } from "../imports/auto-import.ts";
import { matchRank } from "../index/fuzzy.ts";
import type { SymbolIndex } from "../index/symbol-index.ts";
import { closingParenthesis, indentationAt, lineBefore, textOf } from "../text-edit.ts";
import { importCompletions } from "./imports.ts";
import { type Completion, detailsOf, Rank } from "./item.ts";
import { parameterCompletions, writtenNameCompletions } from "./libraries.ts";
import { memberCompletions } from "./members.ts";
import { keywordArgumentCompletions, keywordCompletions, nameCompletions } from "./names.ts";
import { overrideCompletions } from "./overrides.ts";
import { stringCompletions, valueCompletions } from "./values.ts";

export interface Completions {
  readonly items: readonly Completion[];
  /** The part of a word that stands before the cursor. */
  readonly typed: Span;
  /** Whether a name that is not imported yet could stand here. */
  readonly takesNewNames: boolean;
}

interface Cursor {
  readonly site: Site;
  readonly offset: number;
  readonly word: string;
  /** The line up to the word. */
  readonly before: string;
  readonly isInTypeComment: boolean;
}

const MIN_AUTO_IMPORT_LENGTH = 2;
const MAX_AUTO_IMPORTS = 40;

/** A blank line belongs to no node, so its indentation says which body it is in. */
function contextAt({ site, offset, word, before }: Cursor): Context {
  const { scope } = site;
  if (word !== "" || !/^(?:Module|FunctionDef|ClassDef)$/.test(site.node.kind)) return site.ctx;
  const anchor = scope.text.slice(0, offset).trimEnd().length;
  const indentation = /^\s*/.exec(before)?.[0].length ?? 0;
  const holder = scope.siteAt(anchor).lineage.find(({ node }) => {
    return (
      (node.kind === "FunctionDef" || node.kind === "ClassDef") &&
      indentationAt(scope.text, node.name.start).length < indentation
    );
  });
  return holder?.definition ? scope.contextOf(holder.definition) : site.ctx;
}

function afterDot({ site, before }: Cursor): Completion[] {
  const attribute = site.node.kind === "Identifier" ? site.parent : site;
  if (attribute?.is("Attribute")) return memberCompletions(attribute, attribute.node.value);
  // The statement is too broken to have the attribute in its tree.
  const dotted = /(?<![\p{XID_Continue}.)\]"'])([\p{XID_Start}_][\p{XID_Continue}.]*)\.\s*$/u.exec(before)?.[1];
  const receiver = dotted && parseExpression(dotted);
  return receiver ? memberCompletions(site, receiver) : [];
}

function inExpression(cursor: Cursor): Completion[] {
  const { site, offset, word, before } = cursor;
  const matches = (name: string): boolean => matchRank(word, name) !== undefined;
  if (cursor.isInTypeComment || isTypePosition(site)) {
    return [...nameCompletions(site.ctx, offset, matches, undefined), ...keywordCompletions("type")];
  }
  const open = openCallAt(site.scope, offset);
  const argument = open?.call.node.args[open.index];
  const startsArgument = open !== undefined && (!argument || argument.start >= offset - word.length);
  const expected = startsArgument ? expectedArgumentType(open) : expectedOperandType(site);
  const isStatement = !open && /(?:^|[:;]|\basync)\s*$/.test(before);
  return [
    ...valueCompletions(site, expected),
    ...(startsArgument ? [...keywordArgumentCompletions(open), ...writtenNameCompletions(open.call, offset)] : []),
    ...nameCompletions(startsArgument ? open.call.ctx : contextAt(cursor), offset, matches, expected),
    ...keywordCompletions(isStatement ? "statement" : "expression"),
  ];
}

function expectedOperandType(site: Site): Type | undefined {
  return site.node.kind === "Name" || site.node.kind === "Invalid" ? expectedTypeAt(site) : undefined;
}

/** Undefined where an expression or a statement can start. */
function inSpecialPlace(cursor: Cursor): Completion[] | undefined {
  const { site, offset, word, before } = cursor;
  const { node, parent, scope } = site;
  const wordStart = offset - word.length;
  const statement = site.lineage.find((each) => each.is("Import") || each.is("ImportFrom"));
  if (statement && statement.node.start < wordStart) {
    return importCompletions(statement, scope.text.slice(statement.node.start, wordStart), offset);
  }
  const isInString = site.is("String") || parent?.is("String");
  const written = isInString ? writtenNameCompletions(site, offset) : [];
  if (written.length > 0) return written;
  if (site.is("String") && offset > node.start && !isTypePosition(site)) return stringCompletions(site, offset);
  const isTemplateText = node.kind === "Interpolated" && !/\{\s*$/.test(before);
  if (isTemplateText || (node.kind === "Number" && offset > node.start)) return [];
  if (/\.\s*$/.test(before)) return afterDot(cursor);
  if (node.kind === "Identifier" && parent?.is("FunctionDef")) return overrideCompletions(parent);
  const fn = parent?.is("Parameter") && node === parent.node.name ? parent.parent : site;
  if (
    fn?.is("FunctionDef") &&
    offset > fn.node.name.end &&
    offset <= (closingParenthesis(scope.text, fn.node) ?? fn.node.body.start)
  )
    return parameterCompletions(fn, offset);
  const isNewName =
    node.kind === "Identifier" && /^(?:ClassDef|Parameter|TypeAlias|TypeParameter)$/.test(parent?.node.kind ?? "");
  return isNewName || /\bas\s+$/.test(before) ? [] : undefined;
}

/** Values and keyword arguments keep the order in which they were declared. */
function compareLabels(a: Completion, b: Completion): number {
  if (a.rank === Rank.KeywordArgument) return 0;
  if (a.kind === "value" || b.kind === "value") return Number(b.kind === "value") - Number(a.kind === "value");
  const [left, right] = [a.label.toLowerCase(), b.label.toLowerCase()];
  return left < right ? -1 : Number(left > right);
}

/** Of two with one label, the first counts. What starts with the word comes before what only holds its letters. */
function ordered(items: readonly Completion[], word: string): Completion[] {
  const kept = new Map<string, { item: Completion; closeness: number }>();
  for (const item of items) {
    const closeness = item.kind === "value" && item.edit ? 0 : matchRank(word, item.label);
    if (closeness !== undefined && !kept.has(item.label)) kept.set(item.label, { item, closeness });
  }
  const sorted = [...kept.values()].sort(
    (a, b) =>
      Number(a.closeness > 2) - Number(b.closeness > 2) ||
      a.item.rank - b.item.rank ||
      a.closeness - b.closeness ||
      compareLabels(a.item, b.item),
  );
  return sorted.map(({ item }) => item);
}

export function complete(scope: FileScope, offset: number): Completions {
  const line = lineBefore(scope.text, offset);
  const word = /(?<!\p{XID_Continue})\p{XID_Continue}*$/u.exec(line)?.[0] ?? "";
  const typed = { start: offset - word.length, end: offset };
  const comment = scope.file.parsed.comments.find(({ start, end }) => start < offset && offset <= end);
  const isInTypeComment =
    comment !== undefined && /^#\s*type:(?!\s*ignore\b)[^#]*$/.test(scope.text.slice(comment.start, offset));
  if (comment && !isInTypeComment) return { items: [], typed, takesNewNames: false };
  const cursor = {
    site: scope.siteAt(offset),
    offset,
    word,
    before: line.slice(0, line.length - word.length),
    isInTypeComment,
  };
  const special = inSpecialPlace(cursor);
  return { items: ordered(special ?? inExpression(cursor), word), typed, takesNewNames: !special };
}

export function wantsAutoImports({ typed, takesNewNames }: Completions): boolean {
  return takesNewNames && typed.end - typed.start >= MIN_AUTO_IMPORT_LENGTH;
}

export function autoImportCompletions(
  scope: FileScope,
  index: SymbolIndex,
  { items, typed }: Completions,
): Completion[] {
  const { program, file } = scope;
  const word = textOf(scope.text, typed);
  const lowered = word.toLowerCase();
  const taken = new Set(items.map(({ label }) => label));
  const found = importsFor(index, file, (name) => name.toLowerCase().startsWith(lowered) && !taken.has(name));
  found.sort((a, b) => (matchRank(word, a.bound) ?? 0) - (matchRank(word, b.bound) ?? 0));
  return found.slice(0, MAX_AUTO_IMPORTS).map((importing) => ({
    label: importing.bound,
    kind: importing.kind,
    rank: Rank.AutoImport,
    importing,
    extraEdit: importEdit(file, importing),
    details(format) {
      const module = program.moduleOf(importing.file);
      const entity = importing.kind === "module" ? module : moduleMember(program, module, importing.bound);
      return entity && detailsOf(program, entity, format);
    },
  }));
}
