/** How far to indent the line that is being typed. It reads the text alone, which does not parse at that moment. */
import { endOfLine } from "../../syntax/tokens/characters.ts";
import { indentationAt, lineBefore, replacement, startOfLine, type TextEdit } from "../text-edit.ts";

interface Statement {
  readonly indentation: string;
  readonly keyword: string;
  readonly start: number;
  /** Its last character that is code. */
  last: string;
}

interface Reading {
  readonly statements: readonly Statement[];
  /** The offsets of the brackets that are still open. */
  readonly brackets: readonly number[];
  readonly isInString: boolean;
}

const TOKEN =
  /#[^\r\n]*|("""|''')(?:\\[\s\S]|[^\\])*?(\1|\\?$)|"(?:\\[\s\S]|[^"\\\r\n])*"?|'(?:\\[\s\S]|[^'\\\r\n])*'?|\\\r?\n|\w+|[\r\n]|\S/g;

/** The statements whose block each keyword may follow. */
const CONTINUES: Partial<Record<string, readonly string[]>> = {
  elif: ["if", "elif"],
  else: ["if", "elif", "for", "while", "except", "async"],
  except: ["try", "except"],
  finally: ["try", "except", "else"],
  case: ["case", "match"],
};

function read(text: string): Reading {
  const statements: Statement[] = [];
  const brackets: number[] = [];
  let current: Statement | undefined;
  let isInString = false;
  for (const { 0: token, 1: opening, 2: closing, index } of text.matchAll(TOKEN)) {
    if (token.startsWith("#")) continue;
    if (token === "\n" || token === "\r") {
      if (brackets.length === 0) current = undefined;
      continue;
    }
    // A bracket that was left open further up must not swallow the rest of the file.
    const startsAfresh = (token === "def" || token === "class") && brackets.length > 0;
    if (startsAfresh) brackets.length = 0;
    if (!current || startsAfresh) {
      current = { indentation: indentationAt(text, index), keyword: token, start: index, last: "" };
      statements.push(current);
    }
    current.last = token.startsWith("\\") ? "\\" : token.slice(-1);
    isInString = opening !== undefined && closing !== opening;
    if (/^[([{]$/.test(token)) brackets.push(index);
    else if (/^[)\]}]$/.test(token)) brackets.pop();
  }
  return { statements, brackets, isInString };
}

function insideBracket(text: string, bracket: number, lineStart: number, unit: string): string | undefined {
  const margin = indentationAt(text, bracket);
  const lineEnd = endOfLine(text, bracket);
  const hangs = /^\s*(?:#.*)?$/.test(text.slice(bracket + 1, lineEnd));
  if (!hangs) return margin + " ".repeat(lineBefore(text, bracket + 1).length - margin.length);
  if (/^\s*[)\]}]/.test(text.slice(lineStart, endOfLine(text, lineStart)))) return margin;
  const previous = text.slice(0, lineStart).trimEnd().length;
  const isFirst = previous <= lineEnd;
  const closesInner = /[)\]}],?$/.test(lineBefore(text, previous));
  if (isFirst) return margin + unit;
  // The first item says how far the others go, even after one that took several lines.
  return closesInner
    ? (/\n([ \t]*)\S/.exec(text.slice(lineEnd, lineStart))?.[1] ?? margin + unit)
    : indentationAt(text, previous);
}

function afterLineBreak(text: string, lineStart: number, unit: string): string | undefined {
  const { statements, brackets, isInString } = read(text.slice(0, lineStart));
  const [statement, bracket] = [statements.at(-1), brackets.at(-1)];
  if (isInString || !statement) return undefined;
  if (bracket !== undefined) return insideBracket(text, bracket, lineStart, unit);
  const { indentation, keyword, last, start } = statement;
  const lineAbove = lineBefore(text, lineStart - (text.endsWith("\r\n", lineStart) ? 2 : 1));
  if (last === ":") return indentation + unit;
  if (last === "\\") return start >= lineStart - lineAbove.length - 2 ? indentation + unit : undefined;
  // After a blank line or a comment, the user has chosen already.
  if (/^\s*(?:#|$)/.test(lineAbove)) return undefined;
  if (!/^(?:return|raise|pass|break|continue)$/.test(keyword)) return indentation;
  return statements.findLast((each) => each.indentation.length < indentation.length)?.indentation ?? indentation;
}

/** Lines `else:` and its like up with the nearest statement that they can continue. */
function afterColon(text: string, offset: number, unit: string): string | undefined {
  const { statements, brackets, isInString } = read(text.slice(0, offset));
  const clause = statements.at(-1);
  const isOneLine = clause && clause.start >= startOfLine(text, offset);
  if (!isOneLine || clause.last !== ":" || isInString || brackets.length > 0) return undefined;
  const partners = CONTINUES[clause.keyword] ?? [];
  let limit = clause.indentation.length;
  for (const { indentation, keyword } of statements.slice(0, -1).reverse()) {
    if (indentation.length > limit) continue;
    if (partners.includes(keyword)) return keyword === "match" ? indentation + unit : indentation;
    if (indentation.length < clause.indentation.length && /^(?:def|class)$/.test(keyword)) break;
    limit = indentation.length - 1;
  }
  return undefined;
}

/** `offset` is just after what was typed, and `unit` is one step of indentation. */
export function indentAsTyped(text: string, offset: number, typed: string, unit: string): TextEdit | undefined {
  const start = startOfLine(text, offset);
  const wanted = typed === ":" ? afterColon(text, offset, unit) : afterLineBreak(text, start, unit);
  const present = indentationAt(text, endOfLine(text, start));
  return wanted === undefined || wanted === present
    ? undefined
    : replacement({ start, end: start + present.length }, wanted);
}
