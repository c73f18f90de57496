/** Decides what kind of thing is being typed, and gathers and orders the offers. */

import type { Context } from "../../evaluator/surface/context.ts";
import type * as ast from "../../syntax/ast.ts";
import { shiftNode } from "../../syntax/editing/shift.ts";
import { parseExpression } from "../../syntax/quoted.ts";
import type { Type } from "../../types/type.ts";
import { union } from "../../types/union.ts";
import { openCallAt } from "../context/calls.ts";
import { expectedArgumentTypes, expectedTypeAt } from "../context/expected-type.ts";
import { type FileScope, isTypePosition, type Site } from "../context/site.ts";
import type { Guesser } from "../guesses/guesser.ts";
import { matchRank } from "../index/fuzzy.ts";
import { closingParenthesis, indentationAt, lineBefore, wordAt } from "../text-edit.ts";
import { isOpenEnded, undefinedOnSelf, withGuessedMembers } from "./guessed-members.ts";
import { importCompletions } from "./imports.ts";
import type { Completion } from "./item.ts";
import { parameterCompletions, writtenNameCompletions } from "./libraries.ts";
import { weighImports, weighMembers, weighNames } from "./likelihood.ts";
import { memberCompletions, ownMemberCompletions, type Wishes } from "./members.ts";
import { keywordArgumentCompletions, keywordCompletions, nameCompletions } from "./names.ts";
import { ordered } from "./order.ts";
import { overrideCompletions, specialMethodCompletions } from "./overrides.ts";
import { stringCompletions, valueCompletions } from "./values.ts";
import { exceptionsSuit, suitsType, wantsException } from "./wanted.ts";

export interface Completions {
  readonly items: readonly Completion[];
  /** The part of a word that stands before the cursor. */
  readonly typed: ast.Span;
  /** Whether a name that is not imported yet could stand here. */
  readonly takesNewNames: boolean;
  /** Whether more typing may bring offers that are not among these. */
  readonly isPartial: boolean;
  /** Whether a function that is chosen here is about to be called, and has no brackets yet. */
  readonly startsCall: boolean;
}

interface Offers {
  readonly items: readonly Completion[];
  readonly hasGuesses?: boolean;
}

interface Cursor {
  readonly site: Site;
  readonly offset: number;
  readonly word: string;
  /** The line up to the word. */
  readonly before: string;
  readonly isInTypeComment: boolean;
  readonly guesser: Guesser | undefined;
}

const MIN_OWN_MEMBER_LENGTH = 2;
const MAX_GUESSES = 200;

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

function wishesAt({ site, word, before }: Cursor, expected: Type | undefined): Wishes {
  const { program } = site;
  const suits = wantsException(before) ? exceptionsSuit(program) : suitsType(program, expected);
  return { matches: (name) => matchRank(word, name) !== undefined, suits };
}

/** For a statement that is too broken to have the attribute in its tree. */
function receiverInText({ offset, word, before }: Cursor): ast.Expression | undefined {
  const dotted = /(?<![\p{XID_Continue}.)\]"'])([\p{XID_Start}_][\p{XID_Continue}.]*)\.\s*$/u.exec(before);
  const receiver = dotted ? parseExpression(dotted[1] ?? "") : undefined;
  if (receiver && dotted) shiftNode(receiver, offset - word.length - dotted[0].length);
  return receiver;
}

/** Of those with one label, the first. */
function distinct(items: readonly Completion[]): Completion[] {
  return [...new Map(items.toReversed().map((item) => [item.label, item])).values()];
}

function isFollowedByCall(text: string, offset: number): boolean {
  return text[wordAt(text, offset).end] === "(";
}

function afterDot(cursor: Cursor): Offers {
  const { guesser, offset, word, before } = cursor;
  const attribute = cursor.site.node.kind === "Identifier" ? cursor.site.parent : cursor.site;
  const [site, receiver] = attribute?.is("Attribute")
    ? [attribute, attribute.node.value]
    : [cursor.site, receiverInText(cursor)];
  if (!receiver) return { items: [] };
  const wishes = wishesAt(cursor, site === attribute ? expectedTypeAt(site) : undefined);
  const members = memberCompletions(site, receiver, wishes);
  if (!guesser) return { items: members };
  const isOpen = isOpenEnded(site, receiver);
  const all = isOpen
    ? withGuessedMembers(guesser, site, receiver, members, wishes)
    : [...members, ...undefinedOnSelf(guesser, site, receiver)];
  const dot = offset - word.length - (before.length - before.lastIndexOf("."));
  const isCalled = isFollowedByCall(site.scope.text, offset);
  return { items: weighMembers(guesser.usage, distinct(all), dot, isCalled), hasGuesses: isOpen };
}

function inExpression(cursor: Cursor): Completion[] {
  const { site, offset, word, before, guesser } = cursor;
  const names = (ctx: Context, expected: Type | undefined): Completion[] => {
    const found = nameCompletions(ctx, offset, wishesAt(cursor, expected), site.isRuledOut);
    return guesser ? weighNames(guesser.usage, found, offset) : found;
  };
  if (cursor.isInTypeComment || isTypePosition(site))
    return [...names(site.ctx, undefined), ...keywordCompletions("type")];
  const open = openCallAt(site.scope, offset);
  const argument = open?.call.node.args[open.index];
  const startsArgument = open !== undefined && (!argument || argument.start >= offset - word.length);
  const expected = startsArgument ? expectedArgumentTypes(open) : [expectedOperandType(site) ?? []].flat();
  const isStatement = !open && /(?:^|[:;]|\basync)\s*$/.test(before);
  return [
    ...valueCompletions(site, expected),
    ...(startsArgument ? [...keywordArgumentCompletions(open), ...writtenNameCompletions(open.call, offset)] : []),
    ...names(startsArgument ? open.call.ctx : contextAt(cursor), union(expected)),
    ...(word.length >= MIN_OWN_MEMBER_LENGTH ? ownMemberCompletions(site.ctx, wishesAt(cursor, undefined)) : []),
    ...keywordCompletions(isStatement ? "statement" : "expression"),
  ];
}

function expectedOperandType(site: Site): Type | undefined {
  return site.node.kind === "Name" || site.node.kind === "Invalid" ? expectedTypeAt(site) : undefined;
}

function isAfterDot({ before }: Cursor): boolean {
  return /\.\s*$/.test(before);
}

/** Undefined in an expression, and where a statement can start. */
function inSpecialPlace(cursor: Cursor): Completion[] | undefined {
  const { site, offset, word, before, guesser } = cursor;
  const { node, parent, scope } = site;
  const wordStart = offset - word.length;
  const statement = site.lineage.find((each) => each.is("Import") || each.is("ImportFrom"));
  if (statement && statement.node.start < wordStart) {
    const items = importCompletions(statement, scope.text.slice(statement.node.start, wordStart), offset);
    return guesser ? weighImports(guesser.usage, items) : items;
  }
  const isInString = site.is("String") || parent?.is("String");
  const written = isInString ? writtenNameCompletions(site, offset) : [];
  if (written.length > 0) return written;
  if (site.is("String") && offset > node.start && !isTypePosition(site)) return stringCompletions(site, offset);
  const isTemplateText = node.kind === "Interpolated" && !/\{\s*$/.test(before);
  if (isTemplateText || (node.kind === "Number" && offset > node.start)) return [];
  if (isAfterDot(cursor)) return undefined;
  if (node.kind === "Identifier" && parent?.is("FunctionDef"))
    return [...overrideCompletions(parent), ...specialMethodCompletions(parent)];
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

/** With a guesser, whose scope must be the one given, the offers include guesses and are ordered by use. */
export function complete(scope: FileScope, offset: number, guesser?: Guesser): Completions {
  const line = lineBefore(scope.text, offset);
  const word = /(?<!\p{XID_Continue})\p{XID_Continue}*$/u.exec(line)?.[0] ?? "";
  const typed = { start: offset - word.length, end: offset };
  const comment = scope.file.parsed.comments.find(({ start, end }) => start < offset && offset <= end);
  const isInTypeComment =
    comment !== undefined && /^#\s*type:(?!\s*ignore\b)[^#]*$/.test(scope.text.slice(comment.start, offset));
  if (comment && !isInTypeComment)
    return { items: [], typed, takesNewNames: false, isPartial: false, startsCall: false };
  const cursor = {
    site: scope.siteAt(offset),
    offset,
    word,
    before: line.slice(0, line.length - word.length),
    isInTypeComment,
    guesser,
  };
  const special = inSpecialPlace(cursor);
  const takesNewNames = !special && !isAfterDot(cursor);
  const { items, hasGuesses = false }: Offers =
    special || takesNewNames ? { items: special ?? inExpression(cursor) } : afterDot(cursor);
  const sorted = ordered(items, word);
  const shown = hasGuesses ? sorted.filter(({ trust }, place) => trust === undefined || place < MAX_GUESSES) : sorted;
  // Some names and special methods wait for their first letters.
  const isPartial =
    hasGuesses || (word.length < MIN_OWN_MEMBER_LENGTH && (takesNewNames || /\bdef\s+$/.test(cursor.before)));
  const isNamed = isInTypeComment || isTypePosition(cursor.site) || /^\s*@[\w.]*$/.test(line);
  const startsCall = !special && !isNamed && !isFollowedByCall(scope.text, offset);
  return { items: shown, typed, takesNewNames, isPartial, startsCall };
}
