import type { Expression, Node, StringLiteral } from "./ast.ts";
import { quotedExpressions, shiftNode } from "./editing/shift.ts";
import { fragmentLine } from "./expressions/expression.ts";
import { ProblemLog } from "./problem-log.ts";
import { Allow } from "./tokens/logical-line.ts";
import { forEachChild } from "./walk.ts";

/**
 * The expression in a quoted annotation, with offsets in the file (after an escape, they are a little early).
 * A half-typed `"os."` counts as one, for completion: its Attribute has an empty name.
 */
export function quotedExpression(node: StringLiteral): Expression | undefined {
  if (quotedExpressions.has(node)) return quotedExpressions.get(node);
  const { expression, isValid } = parseFragment(node.isBytes ? "" : sourceOf(node));
  const kept = expression && (isValid || hasEmptyName(expression)) ? expression : undefined;
  if (kept) shiftNode(kept, node.start + node.openingLength);
  quotedExpressions.set(node, kept);
  return kept;
}

/** A string's value has LF for each CRLF of the file. Putting those back keeps the offsets true. */
function sourceOf({ start, end, value, openingLength }: StringLiteral): string {
  if (openingLength < 3) return value;
  const withCrlf = value.replaceAll("\n", "\r\n");
  return withCrlf.length === end - start - openingLength - 3 ? withCrlf : value;
}

/** Parses a text as if it stood in parentheses. Offsets count from its start. */
export function parseExpression(text: string): Expression | undefined {
  const { expression, isValid } = parseFragment(text);
  return isValid ? expression : undefined;
}

function parseFragment(text: string): { expression: Expression | undefined; isValid: boolean } {
  const log = new ProblemLog();
  const line = fragmentLine(text, log);
  const expression = line?.expression(0, line.length, Allow.Tuple | Allow.Star);
  return { expression, isValid: !log.lineHasError };
}

function hasEmptyName(node: Node): boolean {
  // Prose that ends in a full stop is no half-typed type.
  if (node.kind === "Invalid") return false;
  let found = node.kind === "Attribute" && node.name.text === "";
  forEachChild(node, (child) => {
    found ||= hasEmptyName(child);
  });
  return found;
}
