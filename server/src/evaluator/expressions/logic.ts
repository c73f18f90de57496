/** `and`, `or` and `a if c else b`, whose operands run only on a condition. */

import type * as ast from "../../syntax/ast.ts";
import { NEVER } from "../../types/constructors.ts";
import { Contains, type Type } from "../../types/type.ts";
import { union } from "../../types/union.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import type { Context } from "../context.ts";
import { isOperandReachable } from "../flow/reachability.ts";
import { narrowTruthiness, truthOf } from "../flow/truthiness.ts";
import type { Program } from "../program.ts";
import { isAssignable } from "../relations/assignable.ts";
import { infer } from "./infer.ts";

/** Whether the expression says too little to have a full type of its own, as `[]`, `set()` and a lambda do. */
function needsContext(node: ast.Expression): boolean {
  switch (node.kind) {
    case "List":
      return node.elements.length === 0;
    case "Dict":
      return node.entries.length === 0;
    case "Call":
      return node.args.length === 0;
    default:
      return node.kind === "Lambda";
  }
}

/** The values that an expression may have, and those of them that are true and false. */
interface Outcomes {
  readonly all: Type;
  when(isTrue: boolean): Type;
}

export function inferLogical(ctx: Context, node: ast.Logical, expected: Type | undefined): Type {
  return logicalOutcomes(ctx, node, expected).all;
}

function logicalOutcomes(ctx: Context, { operator, operands }: ast.Logical, expected: Type | undefined): Outcomes {
  const first = operands[0] as ast.Expression;
  const stopsWhen = operator === "or";
  const shortCuts: Type[] = [];
  let last: Outcomes | undefined;
  for (const operand of operands) {
    if (!isOperandReachable(ctx, operand, first)) break;
    // In `items or []`, the empty list is of the type of `items`.
    const isFallback = operator === "or" && shortCuts.length > 0 && needsContext(operand);
    const isFullyExpected = expected && !(expected.contains & Contains.Unknown);
    const wanted = isFallback && !isFullyExpected ? widenFreshLiterals(union(shortCuts)) : expected;
    const outcomes = operandOutcomes(ctx, operand, wanted);
    if (operand === operands.at(-1)) last = outcomes;
    else shortCuts.push(outcomes.when(stopsWhen));
  }
  return {
    all: union([...shortCuts, last?.all ?? NEVER]),
    when: (isTrue) => union([...(isTrue === stopsWhen ? shortCuts : []), last?.when(isTrue) ?? NEVER]),
  };
}

/** The type of `a and b` does not say that its `a` is false, so `a and b or c` must look inside. */
function operandOutcomes(ctx: Context, node: ast.Expression, expected: Type | undefined): Outcomes {
  if (node.kind === "Logical") {
    const outcomes = logicalOutcomes(ctx, node, expected);
    ctx.sink?.recordType?.(node, outcomes.all, expected);
    return outcomes;
  }
  const all = infer(ctx, node, expected);
  const when = (isTrue: boolean): Type =>
    truthOf(ctx.program, all) === !isTrue ? NEVER : narrowTruthiness(ctx.program, all, isTrue);
  return { all, when };
}

export function inferConditional(ctx: Context, node: ast.Conditional, expected: Type | undefined): Type {
  if (ctx.sink) infer(ctx, node.test);
  const types = [node.whenTrue, node.whenFalse]
    .filter((branch) => isOperandReachable(ctx, branch, node))
    .map((branch) => infer(ctx, branch, expected));
  return union(types.filter((type) => !types.some((other) => fillsIn(ctx.program, other, type))));
}

/** `[] if c else names` is a list of what `names` holds. */
function fillsIn(program: Program, full: Type, vague: Type): boolean {
  if (vague.kind !== "instance" || full.kind !== "instance" || full.cls !== vague.cls) return false;
  if (!(vague.contains & Contains.Unknown) || full.contains & Contains.Unknown) return false;
  return isAssignable(program, vague, full);
}
