import type { Expression } from "../ast.ts";
import { MAX_EXPRESSION_DEPTH } from "../limits.ts";
import type { ProblemLog } from "../problem-log.ts";
import { FragmentScanner } from "../tokens/block-scanner.ts";
import { Line } from "../tokens/logical-line.ts";
import { isAtom, type Token } from "../tokens/token.ts";
import { parseShape } from "./grammar.ts";
import { lowerAtom } from "./literals.ts";
import { Lowering } from "./lower.ts";
import { salvage, withMissingOperands } from "./recovery.ts";
import { shapeOf } from "./shape.ts";

/** Each level of recovery parses its tokens again, so it counts for several levels of depth. */
const RECOVERY_COST = 25;

export function makeLine(text: string, tokens: readonly Token[], log: ProblemLog): Line {
  return new Line(text, tokens, log, parsePiece);
}

/** The tokens of a text that stands by itself, with offsets from its start. */
export function fragmentLine(text: string, log: ProblemLog): Line | undefined {
  const tokens = new FragmentScanner(text, log).readAll();
  return tokens && makeLine(text, tokens, log);
}

function parsePiece(line: Line, from: number, to: number, allow: number): Expression {
  if (to === from + 1 && isAtom(line.kind(from))) return lowerAtom(line, from);
  const parsed = tryPiece(line, from, to, allow);
  if (parsed) return parsed;
  const mended = withMissingOperands(line, from, to);
  const completed = mended && tryPiece(mended, 0, mended.length, allow);
  if (completed) return completed;
  line.depth += RECOVERY_COST;
  const saved = salvage(line, from, to);
  line.depth -= RECOVERY_COST;
  return saved;
}

function tryPiece(line: Line, from: number, to: number, allow: number): Expression | undefined {
  const shape = shapeOf(line, from, to);
  const tree = line.depth > MAX_EXPRESSION_DEPTH ? "too-complex" : parseShape(shape.text);
  if (tree === "invalid") return undefined;
  if (tree === "too-complex" || line.depth + tree.height > MAX_EXPRESSION_DEPTH) {
    const { start, end } = line.span(from, to);
    const message = `This expression is too long, or more than ${MAX_EXPRESSION_DEPTH} operations deep, so it is not checked`;
    line.log.error(line.at(from), message, "limit-exceeded");
    return { kind: "Invalid", start, end, parts: [] };
  }
  line.depth += tree.height;
  const lowered = new Lowering(line, shape).element(tree, allow);
  line.depth -= tree.height;
  return lowered;
}
