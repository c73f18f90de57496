/** What is made of an expression that does not parse. */

import type { Expression } from "../ast.ts";
import { Allow, type Line } from "../tokens/logical-line.ts";
import {
  endsOperand,
  isAtom,
  isCloser,
  isKeyword,
  isOpener,
  makeToken,
  startsOperand,
  type Token,
  type TokenKind,
} from "../tokens/token.ts";
import { parseCallArguments } from "./brackets.ts";

const ANYTHING = Allow.Tuple | Allow.Star | Allow.Walrus | Allow.Yield;

/** The same tokens with a `missing` one wherever an operand is not typed yet, or nothing if there is no such place. */
export function withMissingOperands(line: Line, from: number, to: number): Line | undefined {
  const tokens: Token[] = [];
  const open: number[] = [];
  let firstGap = -1;
  for (let index = from; index <= to; index++) {
    const token = line.at(index);
    const previous = tokens.at(-1);
    const opener = tokens[open.at(-1) ?? tokens.length];
    const next = index < to ? token : makeToken("end", token.start, token.start);
    if (previous?.kind === "." && isKeyword(next) && previous.end === next.start) {
      // `word.in` is `word.index` half typed.
      line.identifier(index, to);
      tokens.push(makeToken("name", token.start, token.end, token.text));
      if (firstGap < 0) firstGap = index;
      continue;
    }
    if (lacksOperand(previous, next, opener)) {
      const offset = previous?.kind === "." ? previous.end : token.start;
      tokens.push(makeToken("missing", offset, offset));
      if (firstGap < 0) firstGap = index;
    }
    if (isOpener(next.kind)) open.push(tokens.length);
    if (isCloser(next.kind) && opener) opener.width = tokens.length - (open.pop() as number);
    tokens.push({ ...next });
  }
  if (firstGap < 0) return undefined;
  line.expected(firstGap > from && line.kind(firstGap - 1) === "." ? "a name" : "an expression", firstGap);
  return line.withTokens(tokens);
}

function lacksOperand(previous: Token | undefined, { kind }: Token, opener: Token | undefined): boolean {
  const before = previous?.kind ?? ",";
  if (before === ".") return kind !== "name";
  if (endsOperand(before)) return false;
  if (kind === "not") return false;
  if (startsOperand(kind) || kind === "yield") return false;
  if (before === "lambda" || before === "yield" || before === "async") return false;
  if (before === "not" && kind === "in") return false;
  const isListed = before === "," || isOpener(before);
  if (kind === "*" || kind === "**") return !isListed && before !== "for";
  if (before === "," && (kind === "in" || kind === "/" || kind === ":")) return false;
  if ((before === "*" || before === "/") && (kind === "," || kind === ":")) return false;
  if (opener?.kind === "[" && (before === ":" || (isListed && kind === ":"))) return false;
  return !(isListed && (isCloser(kind) || kind === "end"));
}

/** Saves each name with its calls, attributes and subscripts, and reports the innermost fault. */
export function salvage(line: Line, from: number, to: number): Expression {
  const parts: Expression[] = [];
  for (let index = from; index < to; ) {
    const end = endOfPrimary(line, index, to);
    if (index === from && end === to) return salvagePrimary(line, from, to);
    if (end > index) parts.push(line.expression(index, end));
    index = Math.max(end, index + 1);
  }
  explain(line, from, to);
  return { kind: "Invalid", start: line.at(from).start, end: line.endBefore(to), parts };
}

function endOfPrimary(line: Line, from: number, to: number): number {
  if (!isAtom(line.kind(from)) && !isOpener(line.kind(from))) return from;
  let index = line.after(from);
  while (index < to) {
    const kind = line.kind(index);
    if (kind === "(" || kind === "[") index = line.after(index);
    else if (kind !== ".") break;
    else index += index + 1 < to && isAttributeName(line.kind(index + 1)) ? 2 : 1;
  }
  return index;
}

/** The longest chain of calls, attributes and subscripts that is kept of a broken expression. */
const MAX_TRAILERS = 50;

function salvagePrimary(line: Line, from: number, to: number): Expression {
  const { start } = line.at(from);
  // Brackets alone fail only as a comprehension.
  if (line.after(from) === to) {
    return { kind: "Invalid", start, end: line.at(to - 1).end, parts: [salvage(line, from + 1, to - 1)] };
  }
  const { depth } = line;
  line.depth += MAX_TRAILERS;
  let value = line.expression(from, line.after(from));
  for (let index = line.after(from), count = 0; index < to && count < MAX_TRAILERS; count++) {
    let next = line.after(index);
    const { end } = line.at(next - 1);
    if (line.kind(index) === "(") {
      value = { kind: "Call", start, end, callee: value, args: parseCallArguments(line, index) };
    } else if (line.kind(index) === "[") {
      value = { kind: "Subscript", start, end, value, index: salvageIndex(line, index) };
    } else {
      const name = line.identifier(next, line.kind(next) === "name" ? to : next);
      if (next < to && isAttributeName(line.kind(next))) next++;
      value = { kind: "Attribute", start, end: name.end, value, name };
    }
    index = next;
  }
  line.depth = depth;
  line.log.error(line.span(from, to), "This is not a valid expression");
  return value;
}

function isAttributeName(kind: TokenKind): boolean {
  return kind === "name" || kind === "missing";
}

function salvageIndex(line: Line, open: number): Expression {
  const close = line.after(open) - 1;
  if (line.find(":", open + 1, close) === close) return line.expression(open + 1, close, ANYTHING);
  const bounds = line.split(":", open + 1, close).filter(({ from, to }) => from < to);
  const parts = bounds.map(({ from, to }) => line.expression(from, to, ANYTHING));
  return { kind: "Invalid", start: line.at(open).end, end: line.at(close).start, parts };
}

/** Reports why tokens whose bracketed parts are all valid are no expression. */
function explain(line: Line, from: number, to: number): void {
  const { log } = line;
  const isComprehension = line.find("for", from, to) < to && from > 0 && isOpener(line.kind(from - 1));
  for (let index = from; index < to && !log.lineHasError; index = line.after(index)) {
    const token = line.at(index);
    const previous = index > from ? line.kind(index - 1) : ",";
    if (endsOperand(previous) && (isAtom(token.kind) || token.kind === "{" || token.kind === "lambda")) {
      const span = { start: line.at(index - 1).start, end: token.end };
      log.error(span, `Expected a comma or an operator before ${line.describe(index)}`);
    } else if (token.kind === "=" && line.find("=", from, to) === index) {
      log.error(token, 'Cannot assign here: did you mean "=="?');
    } else if (token.kind === ":=" && (previous !== "name" || (index > from + 1 && line.kind(index - 2) === "."))) {
      log.error(token, 'Only a plain name can stand before ":="');
    } else if (token.kind === "if" && !isComprehension && line.find("else", index, to) === to) {
      log.error(token, 'This conditional expression needs an "else"');
    } else if (token.kind === "for" && !isComprehension) {
      log.error(token, "A generator needs parentheses here");
    } else if (token.kind === "for" && line.find("in", index, to) === to) {
      log.error(token, 'Expected "in" after the targets of "for"');
    } else if (token.kind === "for" && line.find(",", from, index) < index) {
      log.error(line.span(from, index), 'Put the generator, or the tuple before "for", in parentheses');
    } else if (token.kind === "lambda" && line.find(":", index + 1, to) === to) {
      log.error(token, 'Expected ":" and a body after the parameters of "lambda"');
    } else if (token.kind === "yield" && index > from) {
      log.error(token, '"yield" needs parentheses here');
    } else if (token.kind === ":" ? line.find(":", from, to) === index && !isComprehension : isForeign(token)) {
      line.expectEnd(index, to);
    } else if (
      !canFollow(previous, token.kind, line.kind(index + 1)) ||
      (token.kind === "else" && line.find("if", from, index) === index)
    ) {
      line.expectEnd(index, to);
    }
  }
  log.error(line.span(from, to), "This is not a valid expression");
}

function canFollow(previous: TokenKind, kind: TokenKind, next: TokenKind): boolean {
  if (kind === "async") return next === "for";
  if (kind === "from") return previous === "yield";
  if (kind === "not" && endsOperand(previous)) return next === "in";
  return kind === "await" || kind === "~" ? !endsOperand(previous) : true;
}

const FOREIGN =
  /^(?:assert|break|class|continue|def|del|elif|except|finally|global|import|nonlocal|pass|raise|return|try|while|with|->|;|(?:[-+*/%@&|^]|\*\*|\/\/|<<|>>)=)$/;

/** Whether a token has no place in any expression. */
function isForeign(token: Token): boolean {
  return FOREIGN.test(token.kind);
}
