/** The special method that an operator calls. */
import { callSpecial, positional, solvedSignature } from "../../evaluator/surface/calls.ts";
import type * as ast from "../../syntax/ast.ts";
import type { FunctionType } from "../../types/type.ts";
import { membersOf } from "../../types/union.ts";
import { type Site, typeAt } from "../context/site.ts";

const ARITHMETIC = "+ add - sub * mul / truediv // floordiv % mod ** pow @ matmul << lshift >> rshift & and | or ^ xor";
const COMPARISONS = "== eq eq != ne ne < lt gt <= le ge > gt lt >= ge le";
const UNARY = new Map([
  ["+", "pos"],
  ["-", "neg"],
  ["~", "invert"],
]);

/** The words that follow an operator in one of the lists above. */
function namesOf(list: string, operator: string): string[] {
  const words = list.split(" ");
  const index = words.indexOf(operator);
  return index < 0 ? [] : words.slice(index + 1, index + 3);
}

/** A method, its receiver and its argument. */
type Attempt = readonly [string | undefined, ast.Expression, ast.Expression?];

interface Operation {
  /** The operator is in this span, with any brackets and spaces around it. */
  readonly gap: ast.Span;
  /** In the order in which Python tries them. */
  readonly attempts: readonly Attempt[];
}

function between(left: ast.Expression, right: ast.Expression, ...attempts: Attempt[]): Operation {
  return { gap: { start: left.end, end: right.start }, attempts };
}

function arithmetic(operator: string, left: ast.Expression, right: ast.Expression, isInPlace: boolean): Operation {
  const [name] = namesOf(ARITHMETIC, operator);
  const inPlace: Attempt[] = isInPlace ? [[`i${name}`, left, right]] : [];
  return between(left, right, ...inPlace, [name, left, right], [`r${name}`, right, left]);
}

function operationsOf({ node, parent }: Site): Operation[] {
  switch (node.kind) {
    case "Binary":
      return [arithmetic(node.operator, node.left, node.right, false)];
    case "AugmentedAssign":
      return [arithmetic(node.operator, node.target, node.value, true)];
    case "Unary":
      return [
        { gap: { start: node.start, end: node.operand.start }, attempts: [[UNARY.get(node.operator), node.operand]] },
      ];
    case "Comparison":
      return node.links.map(({ operator, right }, index) => {
        const left = node.links[index - 1]?.right ?? node.left;
        if (operator.endsWith("in")) return between(left, right, ["contains", right, left]);
        const [name, reflected] = namesOf(COMPARISONS, operator);
        return between(left, right, [name, left, right], [reflected, right, left]);
      });
    case "Subscript": {
      const outer = parent?.node;
      const stored = outer?.kind === "Assign" && outer.targets.includes(node) ? "setitem" : "getitem";
      const attempts: Attempt[] = [[outer?.kind === "Delete" ? "delitem" : stored, node.value, node.index]];
      return [
        between(node.value, node.index, ...attempts),
        { gap: { start: node.index.end, end: node.end }, attempts },
      ];
    }
    default:
      return [];
  }
}

export interface OperatorCall {
  readonly span: ast.Span;
  /** One for each thing that the operand may be. */
  readonly signatures: readonly FunctionType[];
}

function signaturesFor(site: Site, [name, receiver, argument]: Attempt, mustFit: boolean): FunctionType[] {
  const args = argument ? [positional(typeAt(site, argument))] : [];
  return membersOf(typeAt(site, receiver)).flatMap((member) => {
    const result = name ? callSpecial(site.program, member, `__${name}__`, args) : undefined;
    return (result && (!mustFit || result.problems.length === 0) && solvedSignature(result)) || [];
  });
}

/** For the operator or the square bracket that starts at an offset, or that the offset is in. */
export function operatorAt(innermost: Site, offset: number): OperatorCall | undefined {
  const { text } = innermost.scope;
  for (const site of innermost.lineage) {
    const operation = operationsOf(site).find(({ gap }) => gap.start <= offset && offset < gap.end);
    if (!operation) continue;
    const { gap, attempts } = operation;
    const written = /^([\s()\\]*)(not\s+in|[^\s()#\\]+)/.exec(text.slice(gap.start, gap.end));
    const start = gap.start + (written?.[1]?.length ?? 0);
    const span = { start, end: start + (written?.[2]?.length ?? 0) };
    if (offset < span.start || offset > span.end) return undefined;
    const tried = [true, false].flatMap((mustFit) => attempts.map((attempt) => signaturesFor(site, attempt, mustFit)));
    const signatures = tried.find(({ length }) => length > 0);
    return signatures && { span, signatures };
  }
  return undefined;
}
