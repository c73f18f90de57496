/** The edits for several new imports at once. */

import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { parseFile } from "../../syntax/parse.ts";
import type { ParsedFile } from "../../syntax/parsed-file.ts";
import { endOfLine } from "../../syntax/tokens/characters.ts";
import { addImport, type GroupOf, type NewImport, printImport } from "../imports/add-import.ts";
import { insertion, lineBefore, lineBreakOf, type TextEdit } from "../text-edit.ts";
import type { NeededImport } from "./change.ts";

/** The first statement under a module's `if TYPE_CHECKING:`. */
function checkingBlock({ module, text }: ParsedFile): ast.Statement | undefined {
  for (const statement of module.body) {
    const branch = statement.kind === "If" ? statement.branches[0] : undefined;
    const [test, first] = [branch?.test, branch?.body[0]];
    const name = test && lastName(test);
    if (name === "TYPE_CHECKING" && first && lineBefore(text, first.start).trim() === "") return first;
  }
  return undefined;
}

function isImport({ kind }: ast.Statement): boolean {
  return kind === "Import" || kind === "ImportFrom";
}

/** The docstring and the imports at the top. */
function preamble({ module: { body } }: ParsedFile): readonly ast.Statement[] {
  const end = body.findIndex(
    (statement, i) => !isImport(statement) && !(i === 0 && statement.kind === "ExpressionStatement"),
  );
  return end < 0 ? body : body.slice(0, end);
}

function importLines(imports: readonly NewImport[]): string[] {
  const modules = [...new Set(imports.flatMap(({ module, name }) => (name ? module : [])))].sort();
  const namesFrom = (from: string): string =>
    imports
      .flatMap(({ module, name, alias }) => (module === from && name ? name + (alias ? ` as ${alias}` : "") : []))
      .sort()
      .join(", ");
  return [
    ...imports
      .filter(({ name }) => !name)
      .map(printImport)
      .sort(),
    ...modules.map((module) => printImport({ module, name: namesFrom(module) })),
  ];
}

export function importEdits(parsed: ParsedFile, needed: readonly NeededImport[], groupOf: GroupOf): TextEdit[] {
  const imports = [...new Map(needed.map((each) => [printImport(each), each])).values()];
  const plain: NewImport[] = imports.filter(({ isForChecking }) => !isForChecking);
  const guarded = importLines(imports.filter(({ isForChecking }) => isForChecking));
  const newline = lineBreakOf(parsed.text);
  const steps = plain.map(
    (wanted) =>
      (current: ParsedFile): TextEdit =>
        addImport(current, wanted, groupOf),
  );
  const existing = guarded.length > 0 ? checkingBlock(parsed) : undefined;
  if (existing) {
    const separator = newline + lineBefore(parsed.text, existing.start);
    return [...inTurn(parsed, steps), insertion(existing.start, guarded.join(separator) + separator)];
  }
  if (guarded.length > 0) {
    const hasFlag = preamble(parsed).some(
      (statement) =>
        statement.kind === "ImportFrom" &&
        statement.names.some(({ name, alias }) => (alias ?? name).text === "TYPE_CHECKING"),
    );
    if (!hasFlag) steps.push((current) => addImport(current, { module: "typing", name: "TYPE_CHECKING" }, groupOf));
    const indentation = /^\t/m.test(parsed.text) ? "\t" : "    ";
    const block = ["", "", "if TYPE_CHECKING:", ...guarded.map((line) => indentation + line)].join(newline);
    steps.push((current) => insertion(endOfLine(current.text, preamble(current).findLast(isImport)?.end ?? 0), block));
  }
  return inTurn(parsed, steps);
}

/** Each insertion depends on those before it, so they are made one by one and joined into one edit. */
function inTurn(parsed: ParsedFile, steps: readonly ((current: ParsedFile) => TextEdit)[]): TextEdit[] {
  if (steps.length === 0) return [];
  let { text } = parsed;
  let [keptBefore, keptAfter] = [text.length, text.length];
  for (const step of steps) {
    const edit = step(text === parsed.text ? parsed : parseFile(text, "checked"));
    keptBefore = Math.min(keptBefore, edit.start);
    keptAfter = Math.min(keptAfter, text.length - edit.end);
    text = text.slice(0, edit.start) + edit.text + text.slice(edit.end);
  }
  return [
    { start: keptBefore, end: parsed.text.length - keptAfter, text: text.slice(keptBefore, text.length - keptAfter) },
  ];
}
