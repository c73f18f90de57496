/** Values that no `case` handles, and statements that no value reaches. */

import { DEAD } from "../../binder/flow-graph.ts";
import { staticTruth } from "../../binder/static-conditions.ts";
import { type Context, display, report, silent } from "../../evaluator/surface/context.ts";
import { infer } from "../../evaluator/surface/expressions.ts";
import { flowType } from "../../evaluator/surface/flow.ts";
import type * as ast from "../../syntax/ast.ts";
import { isIrrefutable } from "../../syntax/expressions/patterns.ts";
import { forEachChild } from "../../syntax/walk.ts";
import { NEVER } from "../../types/constructors.ts";
import { isOrHasAny } from "../../types/union.ts";
import { trustsTypes } from "./needless.ts";

export function checkMatchIsExhaustive(ctx: Context, node: ast.Match): void {
  const { program, unit } = ctx;
  const unmatched = program.looksFor("non-exhaustive-match") ? unit.matchSubjects.get(node) : undefined;
  if (!unmatched || node.cases.some(({ pattern, guard }) => !guard && isIrrefutable(pattern))) return;
  const rest = flowType(ctx, unmatched);
  if (rest.kind === "never" || isOrHasAny(rest)) return;
  const message = `No case handles "${display(program, rest)}"\nAdd one, or "case _: pass"`;
  report(ctx, "non-exhaustive-match", node.subject, message);
}

/** `statement` is the first of its block that cannot run. */
export function checkUnreachable(ctx: Context, statement: ast.Statement, previous: ast.Statement | undefined): void {
  if (!ctx.program.looksFor("unreachable-code") || ctx.owner.isInStub || isMeantToBeDead(ctx, statement)) return;
  const isRuledOutByTypes = ctx.unit.controls.get(statement) !== DEAD;
  if (isRuledOutByTypes ? !trustsTypes(ctx) : !previous) return;
  if (!previous || !dependsOnTarget(ctx, previous)) report(ctx, "unreachable-code", statement, "This code never runs");
}

/** A guard against what the types rule out, or the `yield` that makes a generator of a function. */
function isMeantToBeDead(ctx: Context, statement: ast.Statement): boolean {
  if (statement.kind === "Raise" || statement.kind === "Pass") return true;
  if (statement.kind === "Assert") return staticTruth(statement.test, ctx.program.host.options.target) === false;
  const value = statement.kind === "ExpressionStatement" || statement.kind === "Return" ? statement.value : undefined;
  if (value?.kind === "Name") return value.id === "NotImplemented";
  if (value?.kind !== "Call") return value?.kind === "Yield";
  const callee = infer(silent(ctx), value.callee);
  return callee.kind === "function" && callee.returns === NEVER;
}

function dependsOnTarget(ctx: Context, node: ast.Node): boolean {
  const isTest =
    node.kind === "Comparison" || node.kind === "Call" || node.kind === "Name" || node.kind === "Attribute";
  let found = isTest && staticTruth(node, ctx.program.host.options.target) !== undefined;
  forEachChild(node, (child) => {
    found ||= dependsOnTarget(ctx, child);
  });
  return found;
}
