/** Names that stand in strings and keywords, as checks and editors need them. */

import { type Context, report } from "../../evaluator/context.ts";
import type { LibraryCall, OfferedName, WrittenName } from "../../evaluator/library.ts";
import { nearestName } from "../../modules/spelling.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";

/** The text of a string or a keyword. */
export interface Spelling {
  readonly node: ast.Span;
  readonly text: string;
  /** Where the text starts; absent if escapes or joined strings make it differ from the source. */
  readonly start: number | undefined;
}

export function spellingOf(node: ast.StringLiteral | ast.Identifier | ast.Name): Spelling {
  if (node.kind !== "String") return { node, text: node.kind === "Name" ? node.id : node.text, start: node.start };
  const start = node.start + node.openingLength;
  const closingLength = node.end - start - node.value.length;
  const isVerbatim = !node.isConcatenated && closingLength <= node.openingLength;
  return { node, text: node.value, start: isVerbatim ? start : undefined };
}

export function stringsIn(nodes: readonly (ast.Expression | undefined)[]): Spelling[] {
  return nodes.flatMap((node) => (node?.kind === "String" && !node.isBytes ? spellingOf(node) : []));
}

export interface Keyword extends Spelling {
  readonly value: ast.Expression | undefined;
}

/** A call's keywords. At the cursor, a bare name or an empty place is a keyword that has no `=` yet. */
export function keywordsOf({ callee, args, end }: ast.Call, cursor?: number): Keyword[] {
  const keywords = args.flatMap(({ name, value }) => (name ? { ...spellingOf(name), value } : []));
  if (cursor === undefined || cursor <= callee.end) return keywords;
  const typed = args.find((argument) => argument.start <= cursor && cursor <= argument.end);
  if (typed?.value.kind === "Name" && !typed.name)
    return [...keywords, { ...spellingOf(typed.value), value: undefined }];
  if (typed || cursor > end) return keywords;
  return [...keywords, { node: { start: cursor, end: cursor }, text: "", start: cursor, value: undefined }];
}

/** The name that takes up `text`, `offset` characters into a spelling. */
export function writtenName(
  { start }: Spelling,
  offset: number,
  text: string,
  meaning: Definition | undefined,
  options: () => readonly OfferedName[],
): WrittenName[] {
  if (start === undefined) return [];
  return [{ kind: "Identifier", text, start: start + offset, end: start + offset + text.length, meaning, options }];
}

/** The right name that a wrong one is most likely a slip for. */
export function slipFor(name: string, names: Iterable<string>): string | undefined {
  return nearestName(name, [...names], name.length > 3 ? 2 : 1);
}

export function reportUnknownField(
  ctx: Context,
  at: ast.Span,
  message: string,
  name: string,
  names: Iterable<string>,
): void {
  const suggestion = slipFor(name, names);
  const advice = suggestion === undefined ? "" : `\nDid you mean "${suggestion}"?`;
  report(ctx, "unknown-field", at, message + advice, { unknownName: name, suggestion });
}

/** A call's syntax. The arguments that were unpacked from a tuple or a TypedDict stand as the `*` or `**` that they were. */
export function syntaxOf({ calleeNode: callee, args }: LibraryCall): ast.Call {
  const written = args.flatMap(({ form, at, nameAt }): ast.Argument[] => {
    if (!at || !("kind" in at)) return [];
    const unpacked = form === "keyword" && !nameAt ? "**" : "";
    const star = form === "*" || form === "**" ? form : unpacked;
    const { start, end } = at;
    return [
      { kind: "Argument", name: nameAt as ast.Identifier | undefined, star, value: at as ast.Expression, start, end },
    ];
  });
  return { kind: "Call", callee, args: written, start: callee.start, end: written.at(-1)?.end ?? callee.end };
}
