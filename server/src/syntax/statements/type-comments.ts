/** PEP 484's `# type:` comments. Each span here covers what follows `type:`. */
import type { Expression, Parameter, Span } from "../ast.ts";
import { shiftNode } from "../editing/shift.ts";
import { fragmentLine } from "../expressions/expression.ts";
import type { Mutable } from "../expressions/parameters.ts";
import { ProblemLog } from "../problem-log.ts";
import { Allow, type Line } from "../tokens/logical-line.ts";

/** Gives `read` the comment's tokens, and reports the first error that it meets. */
function readComment<T>(text: string, log: ProblemLog, comment: Span, read: (line: Line) => T): T | undefined {
  const innerLog = new ProblemLog();
  const line = fragmentLine(text.slice(comment.start, comment.end), innerLog);
  const result = line && read(line);
  const error = innerLog.problems.find((problem) => problem.validSince === undefined);
  if (error || !line) {
    const reason = error?.message ?? "Its brackets are nested too deeply";
    const span = { start: Math.min(comment.start, comment.end - 1), end: comment.end };
    log.add(span, `This type comment is not valid. ${reason}`, "invalid-type-comment");
  }
  return result;
}

function typeAt(line: Line, comment: Span, from: number, to: number, allow: number): Expression {
  const type = line.expression(from, to, allow);
  shiftNode(type, comment.start);
  return type;
}

/** The type of a variable, or a tuple of types for several. */
export function parseTypeComment(text: string, log: ProblemLog, comment: Span): Expression | undefined {
  return readComment(text, log, comment, (line) => typeAt(line, comment, 0, line.length, Allow.Values));
}

/** Applies each comment inside a parameter list to the parameter that it follows. */
export function applyParameterComments(line: Line, parameters: readonly Parameter[], comments: readonly Span[]): void {
  let next = 0;
  for (const comment of comments) {
    while ((parameters[next]?.end ?? Number.POSITIVE_INFINITY) < comment.start) next++;
    const parameter = parameters[next - 1];
    const isInsideNext = (parameters[next]?.start ?? Number.POSITIVE_INFINITY) < comment.start;
    if (!parameter || parameter.annotation || isInsideNext) continue;
    const type = readComment(line.text, line.log, comment, (inner) => parameterType(inner, comment, 0, inner.length));
    if (type) annotate(parameter, type);
  }
}

/** The type of `*args` may be written with its stars or without. */
function parameterType(line: Line, comment: Span, from: number, to: number): Expression {
  const hasStars = line.kind(from) === "*" || line.kind(from) === "**";
  return typeAt(line, comment, hasStars ? from + 1 : from, to, Allow.Plain);
}

function annotate(parameter: Mutable<Parameter>, type: Expression): void {
  parameter.annotation = type;
  parameter.annotationIsComment = true;
}

export function looksLikeSignature(text: string, comment: Span): boolean {
  return /^\(.*\)\s*->/.test(text.slice(comment.start, comment.end));
}

/** Applies `(int, str) -> bool` to the parameters that have no annotation, and returns the return type. */
export function applySignatureComment(
  { text, log }: Line,
  comment: Span,
  parameters: readonly Parameter[],
  mayOmitFirst: boolean,
): Expression | undefined {
  return readComment(text, log, comment, (line) => {
    if (line.kind(0) !== "(") {
      line.log.error(line.at(0), "A signature has the form (int, str) -> bool");
      return undefined;
    }
    const arrow = line.after(0);
    if (line.kind(1) !== "..." || arrow !== 3) {
      const types = line.items(1, arrow - 1).map(({ from, to }) => parameterType(line, comment, from, to));
      const omitted = mayOmitFirst && types.length === parameters.length - 1 ? 1 : 0;
      if (types.length + omitted === parameters.length) {
        for (const [index, type] of types.entries()) {
          const parameter = parameters[index + omitted] as Parameter;
          if (!parameter.annotation) annotate(parameter, type);
        }
      } else {
        const counts = `${count(types.length, "type")} for ${count(parameters.length, "parameter")}`;
        line.log.error(line.at(0), `It gives ${counts}`);
      }
    }
    if (line.kind(arrow) === "->") return typeAt(line, comment, arrow + 1, line.length, Allow.Plain);
    line.expected('"->" and a return type', arrow);
    return undefined;
  });
}

function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}
