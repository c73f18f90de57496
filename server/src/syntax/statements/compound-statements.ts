import type { ExceptHandler, Expression, IfBranch, MatchCase, Name, Statement, WithItem } from "../ast.ts";
import { checkBindings, isIrrefutable, parseCasePattern } from "../expressions/patterns.ts";
import { checkTarget } from "../expressions/targets.ts";
import { Allow, type Line, type Range } from "../tokens/logical-line.ts";
import { isAtom, startsOperand } from "../tokens/token.ts";
import { type BlockReader, endOfSuite, findColon, type SourceLine, trailingTypeComment } from "./blocks.ts";
import { parseDefinition } from "./definitions.ts";
import { parseTypeComment } from "./type-comments.ts";

const keywordPattern = (word: string): RegExp => new RegExp(`${word}(?![\\w\\x80-\\uffff])`, "y");
const ELIF = keywordPattern("elif");
const ELSE = keywordPattern("else");
const EXCEPT = keywordPattern("except");
const FINALLY = keywordPattern("finally");
const CASE = keywordPattern("case");

/** Parses the statement that begins with this line if it is a compound one, and says whether it was. */
export function parseCompoundStatement(reader: BlockReader, first: SourceLine, into: Statement[]): boolean {
  const { line } = first;
  const keyword = line.kind(0) === "async" ? 1 : 0;
  const kind = line.kind(keyword);
  if (line.kind(1) === "=" || (keyword === 1 && kind !== "def" && kind !== "for" && kind !== "with")) return false;
  switch (kind) {
    case "name":
      if (!startsMatch(reader, first)) return false;
      into.push(parseMatch(reader, first));
      return true;
    case "@":
    case "def":
    case "class":
      parseDefinition(reader, first, into);
      return true;
    case "elif":
    case "if":
      if (kind === "elif") line.log.error(line.at(0), 'This "elif" follows no "if" at the same indentation');
      into.push(parseIf(reader, first));
      return true;
    case "while":
      into.push(parseWhile(reader, first));
      return true;
    case "for":
      into.push(parseFor(reader, first, keyword));
      return true;
    case "with":
      into.push(parseWith(reader, first, keyword));
      return true;
    case "try":
      into.push(parseTry(reader, first));
      return true;
    case "else":
    case "except":
    case "finally":
      into.push(parseStrayClause(reader, first));
      return true;
    default:
      return false;
  }
}

/** The index of the header's colon, or the end of the line. Its absence is reported after the header's own faults. */
function colonOf(line: Line): number {
  return line.find(":", 1, line.length);
}

function readSuite(reader: BlockReader, header: SourceLine): Statement[] {
  return reader.readSuite(header, findColon(header.line, 1));
}

/** Reads the suite of `else`, `try` or `finally`. */
function readBareSuite(reader: BlockReader, header: SourceLine): Statement[] {
  const { line } = header;
  if (line.kind(0) === "else" && line.kind(1) === "if") line.log.error(line.span(0, 2), 'Write "elif" for "else if"');
  if (line.kind(1) !== ":") line.expected('":"', 1);
  return readSuite(reader, header);
}

interface Clause {
  readonly body: Statement[];
  readonly end: number;
}

/** Reads an `else` or `finally` clause if one comes next. Without one, the statement ends at `end`. */
function readClause(reader: BlockReader, first: SourceLine, keyword: RegExp, end: number): Clause {
  if (!reader.continuesWith(first, keyword)) return { body: [], end };
  const header = reader.readLine();
  const body = readBareSuite(reader, header);
  return { body, end: endOfSuite(header, body) };
}

function parseIf(reader: BlockReader, first: SourceLine): Statement {
  const branches: IfBranch[] = [];
  for (let header = first; ; header = reader.readLine()) {
    const { line } = header;
    const test = line.expression(1, colonOf(line), Allow.Walrus);
    const body = readSuite(reader, header);
    const end = endOfSuite(header, body);
    branches.push({ kind: "IfBranch", start: line.at(0).start, end, test, body });
    if (reader.continuesWith(first, ELIF)) continue;
    const orElse = readClause(reader, first, ELSE, end);
    return { kind: "If", start: first.line.at(0).start, end: orElse.end, branches, orElse: orElse.body };
  }
}

function parseWhile(reader: BlockReader, header: SourceLine): Statement {
  const { line } = header;
  const test = line.expression(1, colonOf(line), Allow.Walrus);
  const body = readSuite(reader, header);
  const orElse = readClause(reader, header, ELSE, endOfSuite(header, body));
  return { kind: "While", start: line.at(0).start, end: orElse.end, test, body, orElse: orElse.body };
}

function headerTypeComment(header: SourceLine, colon: number): Expression | undefined {
  const { line } = header;
  const comment = colon + 1 === line.length ? trailingTypeComment(header) : undefined;
  return comment && parseTypeComment(line.text, line.log, comment);
}

function parseFor(reader: BlockReader, header: SourceLine, keyword: number): Statement {
  const { line } = header;
  const colon = colonOf(line);
  const inIndex = line.find("in", keyword + 1, colon);
  const target = checkTarget(line.log, line.expression(keyword + 1, inIndex, Allow.Tuple | Allow.Star));
  if (inIndex === colon) line.expected('"in"', colon);
  const iterable = line.expression(Math.min(inIndex + 1, colon), colon, Allow.Values);
  const typeComment = headerTypeComment(header, colon);
  const body = readSuite(reader, header);
  const { body: orElse, end } = readClause(reader, header, ELSE, endOfSuite(header, body));
  return {
    kind: "For",
    start: line.at(0).start,
    end,
    isAsync: keyword > 0,
    target,
    iterable,
    typeComment,
    body,
    orElse,
  };
}

function parseWith(reader: BlockReader, header: SourceLine, keyword: number): Statement {
  const { line } = header;
  const colon = colonOf(line);
  const items = withItemRanges(line, keyword + 1, colon).map(({ from, to }): WithItem => {
    const as = line.find("as", from, to);
    const manager = line.expression(from, as);
    const target = as < to ? checkTarget(line.log, line.expression(as + 1, to, Allow.Star)) : undefined;
    return { kind: "WithItem", start: line.at(from).start, end: line.endBefore(to), manager, target };
  });
  const typeComment = headerTypeComment(header, colon);
  const body = readSuite(reader, header);
  const end = endOfSuite(header, body);
  return { kind: "With", start: line.at(0).start, end, isAsync: keyword > 0, items, typeComment, body };
}

/** Parentheses around the whole header group its items, unless what they hold can only be one expression. */
function withItemRanges(line: Line, from: number, to: number): Range[] {
  const has = (kind: ":=" | "for" | "yield"): boolean => line.find(kind, from + 1, to - 1) < to - 1;
  if (line.kind(from) === "(" && line.after(from) === to && !has(":=") && !has("for") && !has("yield")) {
    const items = line.items(from + 1, to - 1);
    if (items.length > 0 && items.every((item) => line.kind(item.from) !== "*")) return items;
  }
  return line.split(",", from, to);
}

function parseTry(reader: BlockReader, first: SourceLine): Statement {
  const keyword = first.line.at(0);
  const errorCount = reader.log.problems.length;
  const body = readBareSuite(reader, first);
  const isWhole = body.length > 0 || reader.log.problems.length === errorCount;
  const handlers = readHandlers(reader, first, []);
  const orElse = readClause(reader, first, ELSE, handlers.at(-1)?.end ?? endOfSuite(first, body));
  const hasFinally = reader.scanner.indent === first.indent && reader.scanner.lineStartsWith(FINALLY);
  const { body: finalBody, end } = readClause(reader, first, FINALLY, orElse.end);
  if (handlers.length === 0 && isWhole && (!hasFinally || orElse.body.length > 0)) {
    reader.log.add(
      keyword,
      `This "try" needs an "except" ${orElse.body.length > 0 ? "before its else" : 'or a "finally"'}`,
    );
  }
  return { kind: "Try", start: keyword.start, end, body, handlers, orElse: orElse.body, finalBody };
}

function readHandlers(reader: BlockReader, first: SourceLine, handlers: ExceptHandler[]): ExceptHandler[] {
  while (reader.continuesWith(first, EXCEPT)) {
    const previous = handlers.at(-1);
    if (previous && !previous.type && !previous.isGroup) {
      reader.log.add(
        { start: previous.start, end: previous.start + "except".length },
        'A bare "except" must come last',
      );
    }
    handlers.push(parseHandler(reader, reader.readLine(), handlers[0]));
  }
  return handlers;
}

function parseHandler(reader: BlockReader, header: SourceLine, first: ExceptHandler | undefined): ExceptHandler {
  const { line } = header;
  const { log } = line;
  const isGroup = line.kind(1) === "*";
  if (isGroup) log.since(311, line.span(0, 2), '"except*"');
  if (first && first.isGroup !== isGroup) log.error(line.at(0), 'One "try" cannot have both "except" and "except*"');
  const from = isGroup ? 2 : 1;
  const colon = colonOf(line);
  const as = line.find("as", from, colon);
  const type = isGroup || from < colon ? line.expression(from, as, Allow.Tuple) : undefined;
  if (type?.kind === "Tuple" && !type.isParenthesized) {
    const advice = '. Add parentheses; or, if this is the Python 2 form "except Error, name", write "as name"';
    if (as < colon) log.error(type, 'Several exception types need parentheses before "as"');
    else log.since(314, type, "Listing exception types without parentheses", advice);
  }
  let target: Name | undefined;
  if (as < colon) {
    const { start, end, text } = line.identifier(as + 1, colon);
    line.expectEnd(as + 2, colon);
    if (text !== "") target = checkTarget(log, { kind: "Name", start, end, id: text }) as Name;
  }
  const body = readSuite(reader, header);
  return { kind: "ExceptHandler", start: line.at(0).start, end: endOfSuite(header, body), isGroup, type, target, body };
}

/** A clause without its statement becomes part of an empty `try`, so that its body is still checked. */
function parseStrayClause(reader: BlockReader, header: SourceLine): Statement {
  const { line } = header;
  const { start, kind } = line.at(0);
  const owner = kind === "else" ? '"if", "for", "while" or "try"' : '"try"';
  line.log.error(line.at(0), `This "${kind}" follows no ${owner} at the same indentation`);
  const handlers = kind === "except" ? readHandlers(reader, header, [parseHandler(reader, header, undefined)]) : [];
  const own = kind === "except" ? [] : readBareSuite(reader, header);
  if (kind === "else") {
    const end = endOfSuite(header, own);
    const test: Expression = { kind: "Invalid", start, end: start, parts: [] };
    return { kind: "If", start, end, branches: [{ kind: "IfBranch", start, end, test, body: own }], orElse: [] };
  }
  const orElse = readClause(reader, header, ELSE, handlers.at(-1)?.end ?? endOfSuite(header, own));
  const { body: finalBody, end } = readClause(reader, header, FINALLY, orElse.end);
  return { kind: "Try", start, end, body: own, handlers, orElse: orElse.body, finalBody };
}

/** `match` is also a name, so a statement is known by its last colon, or by what could not follow a name. */
function startsMatch(reader: BlockReader, { line, indent }: SourceLine): boolean {
  const next = line.kind(1);
  if (!line.isWord(0, "match") || !(startsOperand(next) || next === "*")) return false;
  if (isAtom(next) || line.kind(line.length - 1) === ":") return true;
  return reader.scanner.indent > indent && reader.scanner.lineStartsWith(CASE);
}

function parseMatch(reader: BlockReader, header: SourceLine): Statement {
  const { line } = header;
  line.log.since(310, line.at(0), 'The "match" statement');
  const subject = line.expression(1, colonOf(line), Allow.Values | Allow.Walrus);
  const colon = findColon(line, 1);
  line.expectEnd(colon + 1, line.length);
  const cases: MatchCase[] = [];
  reader.readBlock(header, colon, () => {
    const previous = cases.at(-1);
    const next = reader.scanner.lineStartsWith(CASE) ? parseCase(reader, reader.readLine()) : parseNonCase(reader);
    if (previous && !previous.guard && isIrrefutable(previous.pattern)) {
      reader.log.add(previous.pattern, "This pattern matches anything, so the cases after it are never tried");
    }
    cases.push(next);
    return false;
  });
  return { kind: "Match", start: line.at(0).start, end: endOfSuite(header, cases), subject, cases };
}

function parseCase(reader: BlockReader, header: SourceLine): MatchCase {
  const { line } = header;
  const colon = colonOf(line);
  const ifIndex = line.find("if", 1, colon);
  const pattern = parseCasePattern(line, 1, ifIndex);
  checkBindings(line, pattern);
  const guard = ifIndex < colon ? line.expression(ifIndex + 1, colon, Allow.Walrus) : undefined;
  const body = readSuite(reader, header);
  return { kind: "MatchCase", start: line.at(0).start, end: endOfSuite(header, body), pattern, guard, body };
}

/** Keeps a statement that stands where a case should, as a case with no pattern. */
function parseNonCase(reader: BlockReader): MatchCase {
  const start = reader.scanner.position;
  const body: Statement[] = [];
  if (!reader.readStatement(body)) reader.log.lineHasError = false;
  const end = body.at(-1)?.end ?? start;
  reader.log.error({ start, end: start + 1 }, 'Expected "case": a "match" holds nothing else');
  const value: Expression = { kind: "Invalid", start, end: start, parts: [] };
  return {
    kind: "MatchCase",
    start,
    end,
    pattern: { kind: "ValuePattern", start, end: start, value },
    guard: undefined,
    body,
  };
}
