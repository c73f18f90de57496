/** Calls and displays. Each item is parsed by itself, so a broken one spoils no other. */
import type { Argument, Dict, Expression } from "../ast.ts";
import type { ProblemLog } from "../problem-log.ts";
import { Allow, type Line, type Range } from "../tokens/logical-line.ts";
import { isKeyword } from "../tokens/token.ts";
import { isComprehension } from "./shape.ts";

/** Parses the arguments of a call, whose `(` is at `open`. A lone generator shares the call's parentheses. */
export function parseCallArguments(line: Line, open: number): Argument[] {
  if (!isComprehension(line, open)) return parseArguments(line, open);
  const value = line.expression(open, line.after(open));
  return [{ kind: "Argument", start: value.start, end: value.end, name: undefined, star: "", value }];
}

export function parseArguments(line: Line, open: number): Argument[] {
  const args = line.items(open + 1, line.after(open) - 1).map((item) => parseArgument(line, item));
  checkArgumentOrder(line.log, args);
  return args;
}

function parseArgument(line: Line, { from, to }: Range): Argument {
  const first = line.at(from);
  const star = first.kind === "*" || first.kind === "**" ? first.kind : "";
  const isNamed = from + 1 < to && line.kind(from + 1) === "=" && (first.kind === "name" || isKeyword(first));
  const name = isNamed ? line.identifier(from, to) : undefined;
  const value = line.expression(from + (name ? 2 : 0) + (star ? 1 : 0), to, name || star ? Allow.Plain : Allow.Walrus);
  return { kind: "Argument", start: first.start, end: line.endBefore(to), name, star, value };
}

function checkArgumentOrder(log: ProblemLog, args: readonly Argument[]): void {
  let keywords: Set<string> | undefined;
  let hasDoubleStar = false;
  for (const argument of args) {
    const { name, star } = argument;
    if (name) {
      keywords ??= new Set();
      if (keywords.has(name.text)) log.error(name, `The keyword argument "${name.text}" is given twice`);
      if (name.text === "__debug__") log.error(name, 'Cannot assign to "__debug__"');
      keywords.add(name.text);
    } else if (star === "**") {
      hasDoubleStar = true;
    } else if (hasDoubleStar) {
      log.error(argument, 'A positional argument cannot follow a "**" argument');
    } else if (keywords && star === "") {
      log.error(argument, "A positional argument cannot follow a keyword argument");
    }
  }
}

/** Parses a tuple, list, set, dict, comprehension or parenthesised expression, whose bracket is at `open`. */
export function parseDisplay(line: Line, open: number): Expression {
  const { kind, start, width } = line.at(open);
  const close = open + width;
  const { end } = line.at(close);
  if (isComprehension(line, open)) return line.expression(open, close + 1);
  const items = line.items(open + 1, close);
  const first = items[0];
  if (kind === "(" && first && (first.to === close || line.kind(first.from) === "yield")) {
    return line.expression(open + 1, close, Allow.Walrus | Allow.Yield);
  }
  if (kind === "{" && (!first || items.some((item) => isEntry(line, item)))) {
    return { kind: "Dict", start, end, entries: items.map((item) => parseEntry(line, item)) };
  }
  const elements = items.map(({ from, to }) => line.expression(from, to, Allow.Star | Allow.Walrus));
  if (kind === "(") return { kind: "Tuple", start, end, elements, isParenthesized: true };
  return { kind: kind === "[" ? "List" : "Set", start, end, elements };
}

function isEntry(line: Line, { from, to }: Range): boolean {
  return line.kind(from) === "**" || line.find(":", from, to) < to;
}

function parseEntry(line: Line, { from, to }: Range): Dict["entries"][number] {
  if (line.kind(from) === "**") {
    const value = line.expression(from + 1, to);
    if (value.start === line.at(from + 1).start) checkUnpacked(line.log, value, "**");
    return { key: undefined, value };
  }
  const colon = line.find(":", from, to);
  const key = line.expression(from, colon);
  if (colon === to) line.log.error(key, 'Expected ":" and a value after this key');
  return { key, value: line.expression(Math.min(colon + 1, to), to) };
}

/** Checks an unparenthesised operand of a star in a display, which may bind no more loosely than `|`. */
export function checkUnpacked(log: ProblemLog, value: Expression, star: string): void {
  const { kind } = value;
  const isNegation = kind === "Unary" && value.operator === "not";
  if (isNegation || kind === "Lambda" || kind === "Conditional" || kind === "Logical" || kind === "Comparison") {
    log.error(value, `Put the expression after "${star}" in parentheses`);
  }
}
