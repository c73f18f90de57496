import type { ClassDef, Expression, FunctionDef, Identifier, Span, Statement, TypeParameter } from "../ast.ts";
import { parseArguments } from "../expressions/brackets.ts";
import { parseParameters, parseTypeParameters } from "../expressions/parameters.ts";
import { END_OF_TEXT } from "../tokens/block-scanner.ts";
import { Allow, type Line } from "../tokens/logical-line.ts";
import { isKeyword } from "../tokens/token.ts";
import { type BlockReader, endOfSuite, type SourceLine, trailingTypeComment } from "./blocks.ts";
import { applyParameterComments, applySignatureComment, looksLikeSignature } from "./type-comments.ts";

const DECORATED = /@|(?:(?:async[\s\\]+)?def|class)(?![\w\x80-\uffff])/y;

/** Parses a function or a class, from its first decorator on. */
export function parseDefinition(reader: BlockReader, first: SourceLine, into: Statement[]): void {
  const decorators: Expression[] = [];
  let header = first;
  let isComplete = true;
  while (isComplete && header.line.kind(0) === "@") {
    decorators.push(header.line.expression(1, header.line.length, Allow.Walrus));
    isComplete = reader.continuesWith(first, DECORATED);
    if (isComplete) header = reader.readLine();
  }
  const { line } = header;
  if (line.kind(0) === "class") {
    into.push(parseClass(reader, first, header, decorators));
  } else if (line.kind(0) === "def" || line.kind(0) === "async") {
    into.push(parseFunction(reader, first, header, decorators));
  } else {
    line.log.error(line.at(0), 'A decorator must be followed by "def" or "class", at the same indentation');
    for (const value of decorators)
      into.push({ kind: "ExpressionStatement", start: value.start, end: value.end, value });
  }
}

/** It follows the colon, on that line or before the first statement. After a body on that line, it may be the body's. */
function findSignatureComment(header: SourceLine, colon: number): Span | undefined {
  const { line } = header;
  if (colon + 1 >= line.length) return header.typeComments.find((comment) => comment.start > line.at(colon).start);
  const comment = trailingTypeComment(header);
  return comment && looksLikeSignature(line.text, comment) ? comment : undefined;
}

interface Heading {
  readonly name: Identifier;
  readonly typeParameters: TypeParameter[];
  /** The index of the token after them. */
  readonly next: number;
}

function parseHeading(line: Line, index: number, what: string): Heading {
  const name = line.identifier(index, line.length, what);
  if (name.text === "__debug__") line.log.error(name, 'Cannot assign to "__debug__"');
  const next = line.kind(index) === "name" || isKeyword(line.at(index)) ? index + 1 : index;
  if (line.kind(next) !== "[") return { name, typeParameters: [], next };
  line.log.since(312, line.span(next, line.after(next)), "A list of type parameters");
  return { name, typeParameters: parseTypeParameters(line, next), next: line.after(next) };
}

/** Checks that the colon comes at `index`, and returns where it really is. */
function expectColon(line: Line, index: number): number {
  if (line.kind(index) !== ":") line.expected('":"', index);
  return line.find(":", index, line.length);
}

function parseClass(reader: BlockReader, first: SourceLine, header: SourceLine, decorators: Expression[]): ClassDef {
  const { line } = header;
  const { name, typeParameters, next } = parseHeading(line, 1, "the name of the class");
  const hasArguments = line.kind(next) === "(";
  const args = hasArguments ? parseArguments(line, next) : [];
  const colon = expectColon(line, hasArguments ? line.after(next) : next);
  const { scope } = reader;
  reader.scope = "class";
  const body = reader.readSuite(header, colon);
  reader.scope = scope;
  const { start } = first.line.at(0);
  return { kind: "ClassDef", start, end: endOfSuite(header, body), name, decorators, typeParameters, args, body };
}

function parseFunction(
  reader: BlockReader,
  first: SourceLine,
  header: SourceLine,
  decorators: Expression[],
): FunctionDef {
  const { line } = header;
  const { scanner, scope, depth } = reader;
  const isAsync = line.kind(0) === "async";
  const { name, typeParameters, next } = parseHeading(line, isAsync ? 2 : 1, "the name of the function");
  const hasParameters = line.kind(next) === "(";
  if (!hasParameters) line.expected('"("', next);
  const arrow = hasParameters ? line.after(next) : next;
  const parameters = hasParameters ? parseParameters(line, next + 1, arrow - 1) : [];
  const afterReturns = line.kind(arrow) === "->" ? line.find(":", arrow, line.length) : arrow;
  const annotated = afterReturns > arrow ? line.expression(arrow + 1, afterReturns) : undefined;
  const colon = expectColon(line, afterReturns);
  const colonOffset = line.at(colon).start;
  const isIsolated = !line.log.lineHasError && scanner.reach <= first.lineStart;

  let commented: Expression | undefined;
  if (header.typeComments.length > 0) {
    const insideParentheses = header.typeComments.filter((comment) => comment.start < line.at(arrow - 1).start);
    applyParameterComments(line, parameters, insideParentheses);
    const signature = findSignatureComment(header, colon);
    if (signature) commented = applySignatureComment(line, signature, parameters, scope === "class");
  }

  const body = reader.readFunctionBody(header, colon);
  const node: FunctionDef = {
    kind: "FunctionDef",
    start: first.line.at(0).start,
    end: body.end,
    name,
    isAsync,
    decorators,
    typeParameters,
    parameters,
    returns: annotated ?? commented,
    returnsIsComment: !annotated && commented !== undefined,
    body,
  };
  if (!reader.isInFunction) {
    const { lineStart } = first;
    const nextLineStart = scanner.indent === END_OF_TEXT ? line.text.length + 1 : scanner.lineStart;
    reader.sites.push({
      node,
      scope,
      depth,
      lineStart,
      colon: colonOffset,
      nextLineStart,
      isIsolated,
    });
  }
  return node;
}
