import type { BinaryOperator, Expression, Identifier, Statement, TypeAlias } from "../ast.ts";
import { parseTypeParameters } from "../expressions/parameters.ts";
import { checkSingleTarget, checkTarget } from "../expressions/targets.ts";
import { Allow, type Line } from "../tokens/logical-line.ts";
import { isAtom, isKeyword, OPERATORS } from "../tokens/token.ts";
import { parseImport, parseImportFrom, parseLazyImport } from "./imports.ts";

const AUGMENTED: ReadonlyMap<string, BinaryOperator> = new Map(
  (["+", "-", "*", "/", "//", "%", "**", "@", "<<", ">>", "&", "|", "^"] as const).map((sign) => [`${sign}=`, sign]),
);
const ASSIGNMENT_SIGNS: ReadonlySet<string> = new Set(
  OPERATORS.filter((sign) => sign === "=" || sign === ":" || AUGMENTED.has(sign)),
);

/** Parses the statements from `from` to the end of the line, with semicolons between them. */
export function parseSimpleStatements(line: Line, from: number, into: Statement[]): void {
  for (let start = from; start < line.length; ) {
    const end = line.find(";", start, line.length);
    if (end === start) line.expected("a statement", start);
    else into.push(parseSimpleStatement(line, start, end));
    start = end + 1;
  }
}

function parseSimpleStatement(line: Line, from: number, to: number): Statement {
  const first = line.at(from);
  const { start } = first;
  if (first.kind !== "name" && isKeyword(first) && !isAtom(first.kind) && line.kind(from + 1) === "=") {
    line.identifier(from, to);
    const value = line.expression(from + 2, to, Allow.Assigned);
    return { kind: "ExpressionStatement", start, end: line.endBefore(to), value };
  }
  switch (first.kind) {
    case "return": {
      const value = from + 1 < to ? line.expression(from + 1, to, Allow.Values) : undefined;
      return { kind: "Return", start, end: line.endBefore(to), value };
    }
    case "import":
      return parseImport(line, from, to);
    case "from":
      return parseImportFrom(line, from, to);
    case "raise":
      return parseRaise(line, from, to);
    case "assert": {
      const comma = line.find(",", from + 1, to);
      const test = line.expression(from + 1, comma);
      const message = comma < to ? line.expression(comma + 1, to) : undefined;
      return { kind: "Assert", start, end: line.endBefore(to), test, message };
    }
    case "pass":
      line.expectEnd(from + 1, to);
      return { kind: "Pass", start, end: first.end };
    case "break":
    case "continue":
      line.expectEnd(from + 1, to);
      return { kind: first.kind === "break" ? "Break" : "Continue", start, end: first.end };
    case "del": {
      const items = from + 1 < to ? line.items(from + 1, to) : [{ from: to, to }];
      const targets = items.map((item) => checkTarget(line.log, line.expression(item.from, item.to), "delete"));
      return { kind: "Delete", start, end: line.endBefore(to), targets };
    }
    case "global":
    case "nonlocal": {
      const names = line.split(",", from + 1, to).map((item): Identifier => {
        const name = line.identifier(item.from, item.to);
        line.expectEnd(item.from + 1, item.to);
        return name;
      });
      return { kind: first.kind === "global" ? "Global" : "Nonlocal", start, end: line.endBefore(to), names };
    }
    default:
      if (line.isWord(from, "type") && line.kind(from + 1) === "name") return parseTypeAlias(line, from, to);
      if (line.isWord(from, "lazy") && from + 1 < to && ["import", "from"].includes(line.kind(from + 1)))
        return parseLazyImport(line, from, to);
      return parseAssignmentOrExpression(line, from, to);
  }
}

function parseRaise(line: Line, from: number, to: number): Statement {
  const comma = line.find(",", from + 1, to);
  if (comma < to) line.log.error(line.at(comma), '"raise Error, value" is Python 2 syntax: write raise Error(value)');
  const keyword = line.find("from", from + 1, to);
  const exception = from + 1 < to ? line.expression(from + 1, Math.min(comma, keyword)) : undefined;
  const cause = keyword < to ? line.expression(keyword + 1, to) : undefined;
  return { kind: "Raise", start: line.at(from).start, end: line.endBefore(to), exception, cause };
}

function parseTypeAlias(line: Line, from: number, to: number): TypeAlias {
  line.log.since(312, line.at(from), 'The "type" statement');
  const name = line.identifier(from + 1, to);
  const isGeneric = line.kind(from + 2) === "[";
  const typeParameters = isGeneric ? parseTypeParameters(line, from + 2) : [];
  const equals = isGeneric ? line.after(from + 2) : from + 2;
  if (line.kind(equals) !== "=") line.expected('"="', equals);
  const value = line.expression(Math.min(equals + 1, to), to);
  return { kind: "TypeAlias", start: line.at(from).start, end: line.endBefore(to), name, typeParameters, value };
}

function parseAssignmentOrExpression(line: Line, from: number, to: number): Statement {
  const { log } = line;
  const { start } = line.at(from);
  const sign = findAssignmentSign(line, from, to);
  if (sign === to || isPython2Statement(line, from)) {
    const value = parseExpressionStatement(line, from, to);
    return { kind: "ExpressionStatement", start, end: line.endBefore(to), value };
  }
  const first = line.expression(from, sign, Allow.Assigned | Allow.Star);
  if (line.kind(sign) === "=") {
    const targets = [checkTarget(log, first)];
    let valueStart = sign + 1;
    for (let next = line.find("=", valueStart, to); next < to; next = line.find("=", valueStart, to)) {
      targets.push(checkTarget(log, line.expression(valueStart, next, Allow.Assigned | Allow.Star)));
      valueStart = next + 1;
    }
    const value = line.expression(valueStart, to, Allow.Assigned);
    return { kind: "Assign", start, end: line.endBefore(to), targets, value, typeComment: undefined };
  }
  const operator = AUGMENTED.get(line.kind(sign));
  if (operator) {
    const target = checkSingleTarget(log, first, "assign to");
    const value = line.expression(sign + 1, to, Allow.Assigned);
    return { kind: "AugmentedAssign", start, end: line.endBefore(to), target, operator, value };
  }
  const target = checkSingleTarget(log, first, "annotate");
  const equals = line.find("=", sign + 1, to);
  const annotation = line.expression(sign + 1, equals);
  const value = equals < to ? line.expression(equals + 1, to, Allow.Assigned) : undefined;
  return { kind: "AnnotatedAssign", start, end: line.endBefore(to), target, annotation, value };
}

function findAssignmentSign(line: Line, from: number, to: number): number {
  for (let index = from; index < to; index = line.after(index)) {
    const kind = line.kind(index);
    if (kind === "lambda") return to;
    if (kind !== "name" && kind !== "." && ASSIGNMENT_SIGNS.has(kind)) return index;
  }
  return to;
}

function isPython2Statement(line: Line, from: number): boolean {
  const next = line.kind(from + 1);
  return (isAtom(next) || next === "{") && (line.isWord(from, "print") || line.isWord(from, "exec"));
}

function parseExpressionStatement(line: Line, from: number, to: number): Expression {
  if (!isPython2Statement(line, from)) return line.expression(from, to, Allow.Assigned);
  const word = line.at(from).text;
  const { start, end } = line.span(from, to);
  line.log.error({ start, end }, `The "${word}" statement is Python 2 syntax: write ${word}(...)`);
  return { kind: "Invalid", start, end: line.at(to).start, parts: [line.expression(from + 1, to, Allow.Tuple)] };
}
