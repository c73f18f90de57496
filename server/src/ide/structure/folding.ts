import type * as ast from "../../syntax/ast.ts";
import type { ParsedFile } from "../../syntax/parsed-file.ts";
import { forEachChild } from "../../syntax/walk.ts";
import { lineBefore, textOf } from "../text-edit.ts";

/** The line of `start` stays in sight. Many folds lie within one line, and are of no use. */
export interface Fold extends Readonly<ast.Span> {
  readonly kind?: "comment" | "imports" | "region";
}

function* runs<Item>(
  items: readonly Item[],
  continues: (previous: Item, next: Item) => boolean,
): Generator<[Item, Item]> {
  let first: Item | undefined;
  for (const [index, item] of items.entries()) {
    first ??= item;
    const next = items[index + 1];
    if (next && continues(item, next)) continue;
    yield [first, item];
    first = undefined;
  }
}

function commentFolds({ text, comments }: ParsedFile): Fold[] {
  const folds: Fold[] = [];
  const openRegions: number[] = [];
  const prose: ast.Span[] = [];
  for (const comment of comments) {
    if (lineBefore(text, comment.start).trim() !== "") continue;
    const marker = /^# *(region|endregion)\b/.exec(textOf(text, comment))?.[1];
    if (!marker) prose.push(comment);
    else if (marker === "region") openRegions.push(comment.start);
    else folds.push({ start: openRegions.pop() ?? comment.start, end: comment.end, kind: "region" });
  }
  for (const [first, last] of runs(prose, (above, below) =>
    /^\r?\n?[ \t]*$/.test(text.slice(above.end, below.start)),
  )) {
    folds.push({ start: first.start, end: last.end, kind: "comment" });
  }
  return folds;
}

const isImport = (node: ast.Node): boolean => node.kind === "Import" || node.kind === "ImportFrom";

export function folds(parsed: ParsedFile): Fold[] {
  const { text, module } = parsed;
  const found = commentFolds(parsed);

  function addBlock(start: number, body: readonly ast.Span[]): void {
    found.push({ start, end: body.at(-1)?.end ?? start });
  }

  /** An `else` or `finally` has no node, so its keyword is looked for after what comes before it. */
  function addClause(after: ast.Span | undefined, body: readonly ast.Statement[]): void {
    if (!after || !body[0]) return;
    const keyword = text.slice(after.end, body[0].start).search(/^[ \t]*(?:else|finally)\b/m);
    if (keyword >= 0) addBlock(after.end + keyword, body);
  }

  /** A closing bracket on a line of its own stays in sight. */
  function addBrackets({ start, end }: ast.Span): void {
    const before = text.slice(start, end - 1);
    found.push({ start, end: /[)\]}]/.test(text.charAt(end - 1)) ? start + before.trimEnd().length : end });
  }

  function visit(node: ast.Node): void {
    switch (node.kind) {
      case "FunctionDef":
      case "ClassDef":
        found.push({ start: node.name.start, end: node.end });
        break;
      case "IfBranch":
      case "ExceptHandler":
      case "With":
      case "Match":
      case "MatchCase":
      case "String":
      case "Interpolated":
        found.push({ start: node.start, end: node.end });
        break;
      case "If":
        addClause(node.branches.at(-1), node.orElse);
        break;
      case "For":
      case "While":
        addBlock(node.start, node.body);
        addClause(node.body.at(-1), node.orElse);
        break;
      case "Try":
        addBlock(node.start, node.body);
        addClause(node.handlers.at(-1), node.orElse);
        addClause(node.orElse.at(-1) ?? node.handlers.at(-1) ?? node.body.at(-1), node.finalBody);
        break;
      case "Call":
        addBrackets({ start: node.callee.end, end: node.end });
        break;
      case "ImportFrom":
      case "List":
      case "Tuple":
      case "Set":
      case "Dict":
      case "Comprehension":
        addBrackets(node);
        break;
    }
    forEachChild(node, visit);
  }

  for (const [first, last] of runs(module.body, (above, below) => isImport(above) && isImport(below))) {
    if (first !== last) found.push({ start: first.start, end: last.end, kind: "imports" });
  }
  visit(module);
  return found;
}
