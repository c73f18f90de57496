import type { Assign, FunctionBody, FunctionDef, Span, Statement } from "../ast.ts";
import { makeLine } from "../expressions/expression.ts";
import type { Mutable } from "../expressions/parameters.ts";
import { MAX_BLOCK_DEPTH } from "../limits.ts";
import { ProblemLog } from "../problem-log.ts";
import { BlockScanner, END_OF_TEXT } from "../tokens/block-scanner.ts";
import { endOfLine } from "../tokens/characters.ts";
import type { Line } from "../tokens/logical-line.ts";
import { LazyBody } from "./lazy-body.ts";
import { parseSimpleStatements } from "./simple-statements.ts";
import { looksLikeSignature, parseTypeComment } from "./type-comments.ts";

export type ScopeKind = "module" | "class" | "function";

/** A logical line, with what the scanner knew of it. */
export interface SourceLine {
  readonly line: Line;
  readonly lineStart: number;
  readonly indent: number;
  readonly narrowIndent: number;
  /** Its own, and those between it and the next line. */
  readonly typeComments: readonly Span[];
}

/** What it takes to parse an outermost function again by itself. */
export interface FunctionSite {
  node: FunctionDef;
  readonly scope: ScopeKind;
  readonly depth: number;
  /** The start of the line of its first decorator. */
  lineStart: number;
  /** The offset of the colon that ends the header. */
  colon: number;
  /** The start of the line of the next statement. With none, one past the end of the text. */
  nextLineStart: number;
  /** False when an error in or before the header made the scanner look into the body. */
  isIsolated: boolean;
}

/** Parses a statement that begins with this line, if it is a compound one. */
export type CompoundParser = (reader: BlockReader, first: SourceLine, into: Statement[]) => boolean;

/** Groups logical lines into blocks by their indentation. */
export class BlockReader {
  readonly log = new ProblemLog();
  readonly scanner: BlockScanner;
  readonly sites: FunctionSite[] = [];
  scope: ScopeKind = "module";
  /** Whether any scope around the current one, or that one itself, is a function. */
  isInFunction = false;
  depth = 0;

  constructor(
    readonly text: string,
    lineStart: number,
    private readonly defersBodies: boolean,
    private readonly parseCompound: CompoundParser,
  ) {
    this.scanner = new BlockScanner(text, this.log);
    this.scanner.position = lineStart;
    this.scanner.skipToLine();
  }

  readLine(): SourceLine {
    const { scanner } = this;
    const { lineStart, indent, narrowIndent } = scanner;
    const line = makeLine(this.text, scanner.readLine(), this.log);
    const typeComments = scanner.typeComments.length > 0 ? scanner.typeComments : NO_COMMENTS;
    return { line, lineStart, indent, narrowIndent, typeComments };
  }

  /** Whether the next line is a clause of the statement that began with `first`. */
  continuesWith(first: SourceLine, keyword: RegExp): boolean {
    const { scanner } = this;
    if (scanner.indent !== first.indent || !scanner.lineStartsWith(keyword)) return false;
    if (scanner.narrowIndent !== first.narrowIndent) this.reportIndentation(MIXED_TABS);
    return true;
  }

  readModule(): Statement[] {
    const statements: Statement[] = [];
    this.forEachLine(END_OF_TEXT, 0, 0, () => this.readStatement(statements));
    return statements;
  }

  /** Reads the statements after a header's colon, or else the indented block below it. */
  readSuite(header: SourceLine, colon: number): Statement[] {
    const statements: Statement[] = [];
    const isInline = colon + 1 < header.line.length;
    if (isInline) this.readSimpleLine(header, colon + 1, statements);
    // Junk after the colon does not cost the header its block.
    if (!isInline || (this.log.lineHasError && this.scanner.indent > header.indent)) {
      this.readBlock(header, colon, () => this.readStatement(statements));
    }
    // An array that has grown keeps spare room, and a copy does not.
    return statements.slice();
  }

  /** Calls `read` for each statement of the block below a header. It returns whether that was a simple one. */
  readBlock(header: SourceLine, colon: number, read: () => boolean): void {
    const { scanner, log } = this;
    if (scanner.indent <= header.indent) {
      const keyword = header.line.describe(header.line.kind(0) === "async" ? 1 : 0);
      log.error(header.line.at(colon), `Expected an indented block after ${keyword}`);
    } else if (this.depth >= MAX_BLOCK_DEPTH) {
      const message = `Blocks are nested more than ${MAX_BLOCK_DEPTH} deep, so this one is not checked`;
      log.error(header.line.at(colon), message, "limit-exceeded");
      scanner.skipBlock(header.indent);
    } else {
      if (scanner.narrowIndent <= header.narrowIndent) this.reportIndentation(MIXED_TABS);
      this.depth++;
      this.forEachLine(header.indent, scanner.indent, scanner.narrowIndent, read);
      this.depth--;
    }
  }

  /** A line with the wrong indentation stays in the block, and those that follow it at that indentation pass. */
  private forEachLine(outerIndent: number, indent: number, narrowIndent: number, read: () => boolean): void {
    const { scanner } = this;
    let tolerated = indent;
    let followsSimpleLine = true;
    let followsError = false;
    while (scanner.indent > outerIndent) {
      if (scanner.indent === indent) {
        if (scanner.narrowIndent !== narrowIndent) this.reportIndentation(MIXED_TABS);
        tolerated = indent;
      } else if (scanner.indent !== tolerated) {
        const isDeeper = followsSimpleLine && scanner.indent > tolerated;
        if (!followsError) this.reportIndentation(isDeeper ? UNEXPECTED_INDENT : UNEVEN_DEDENT);
        tolerated = scanner.indent;
      }
      followsSimpleLine = read();
      followsError = followsSimpleLine && this.log.lineHasError;
    }
  }

  private reportIndentation(message: string): void {
    const start = this.scanner.position;
    this.log.add({ start, end: endOfLine(this.text, start) }, message);
  }

  /** Returns whether the statement was a simple one. */
  readStatement(into: Statement[]): boolean {
    const first = this.readLine();
    if (this.parseCompound(this, first, into)) return false;
    this.readSimpleLine(first, 0, into);
    return true;
  }

  private readSimpleLine(source: SourceLine, from: number, into: Statement[]): void {
    const count = into.length;
    parseSimpleStatements(source.line, from, into);
    if (source.typeComments.length === 0 || into.length === count) return;
    const last = into[into.length - 1] as Statement;
    const comment = trailingTypeComment(source);
    if (last.kind === "Assign" && comment) {
      (last as Mutable<Assign>).typeComment = parseTypeComment(this.text, this.log, comment);
    } else if (count === 0 && this.scope === "function" && last.kind === "ExpressionStatement") {
      const signature = source.typeComments.find((candidate) => looksLikeSignature(this.text, candidate));
      if (signature && last.value.kind === "String") this.log.add(signature, BELOW_DOCSTRING, "misplaced-type-comment");
    }
  }

  readFunctionBody(header: SourceLine, colon: number): FunctionBody {
    const { scanner, text, scope, isInFunction, depth, parseCompound } = this;
    const isBlock = colon + 1 >= header.line.length && scanner.indent > header.indent;
    if (this.defersBodies && isBlock) {
      const { position: start, lineStart } = scanner;
      const { indent } = header;
      const end = scanner.skipBlock(indent);
      return new LazyBody(start, end, endOfLine(text, end), () => {
        const reader = new BlockReader(text, lineStart, false, parseCompound);
        reader.scope = "function";
        reader.isInFunction = true;
        reader.depth = depth + 1;
        const statements: Statement[] = [];
        reader.forEachLine(indent, reader.scanner.indent, reader.scanner.narrowIndent, () =>
          reader.readStatement(statements),
        );
        return statements;
      });
    }
    this.scope = "function";
    this.isInFunction = true;
    const statements = this.readSuite(header, colon);
    this.scope = scope;
    this.isInFunction = isInFunction;
    const end = endOfSuite(header, statements);
    return { start: statements[0]?.start ?? end, end, statements };
  }
}

const NO_COMMENTS: readonly Span[] = [];
const UNEXPECTED_INDENT = "This line is indented, but no block starts before it";
const UNEVEN_DEDENT = "This line's indentation does not match any enclosing block";
const MIXED_TABS = "Tabs and spaces are mixed in this block's indentation: use only one of them";
const BELOW_DOCSTRING = "This signature comment is not applied: move it above the docstring";

/** The type comment at the end of the logical line itself. */
export function trailingTypeComment({ line, typeComments }: SourceLine): Span | undefined {
  if (typeComments.length === 0) return undefined;
  const { start } = line.at(line.length);
  return typeComments.find((comment) => comment.start > start && comment.start <= endOfLine(line.text, start));
}

export function endOfSuite({ line }: SourceLine, body: readonly Span[]): number {
  return body.length > 0 ? (body[body.length - 1] as Span).end : line.at(line.length).start;
}

/** The index of a header's colon. Without one, this reports that and gives the end of the line. */
export function findColon(line: Line, from: number): number {
  const colon = line.find(":", from, line.length);
  if (colon === line.length) line.expected('":"', colon);
  return colon;
}
