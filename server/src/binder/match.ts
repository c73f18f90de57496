/** The `match` statement. */

import type * as ast from "../syntax/ast.ts";
import { isIrrefutable } from "../syntax/expressions/patterns.ts";
import { forEachChild } from "../syntax/walk.ts";
import { type Binder, declare } from "./binder.ts";
import { bindCondition, bindExpression } from "./expressions.ts";
import { DEAD, type FlowState, type FlowValue, type Reference } from "./flow-graph.ts";
import { narrow, patternSubjects } from "./tested-references.ts";

export function bindMatch(
  binder: Binder,
  node: ast.Match,
  bindBlock: (binder: Binder, statements: readonly ast.Statement[]) => void,
): void {
  const { flow, unit } = binder;
  bindExpression(binder, node.subject);
  const fork = flow.control;
  // The subject is tracked on its own, since it need not be a reference.
  const subject = flow.newReference();
  flow.set(subject, { kind: "subject", expression: node.subject, scope: flow.scope });
  const ends: FlowState[] = [];
  const partial = node.cases
    .filter(({ pattern, guard }) => !guard && looksInside(pattern))
    .map(({ pattern }) => pattern);
  for (const matchCase of node.cases) {
    const { pattern, guard } = matchCase;
    const before = flow.save();
    const remaining = flow.valueOf(subject);
    unit.matchSubjects.set(matchCase, remaining);
    unit.controls.set(matchCase, flow.control);
    narrowByPattern(binder, subject, node.subject, pattern, false, pattern === partial.at(-1) ? partial : undefined);
    if (isIrrefutable(pattern)) flow.control = DEAD;
    const misses = [flow.save()];

    flow.restore(before);
    narrowByPattern(binder, subject, node.subject, pattern, true);
    bindPattern(binder, pattern, pattern, remaining);
    if (guard) {
      const { whenTrue, whenFalse } = bindCondition(binder, guard);
      misses.push(whenFalse);
      flow.restore(whenTrue);
    }
    bindBlock(binder, matchCase.body);
    ends.push(flow.save());
    flow.merge(before.control, misses);
  }
  unit.matchSubjects.set(node, flow.valueOf(subject));
  flow.merge(fork, [...ends, flow.save()]);
}

/** Whether a pattern tests the parts of a value, and so may take only some values of a type. */
function looksInside(pattern: ast.Pattern): boolean {
  if (pattern.kind === "OrPattern") return pattern.patterns.some(looksInside);
  if (pattern.kind === "CapturePattern") return pattern.pattern !== undefined && looksInside(pattern.pattern);
  if (pattern.kind === "ClassPattern") return !pattern.args.every((argument) => isIrrefutable(argument.pattern));
  return pattern.kind === "SequencePattern" || pattern.kind === "MappingPattern";
}

function narrowByPattern(
  binder: Binder,
  reference: Reference,
  node: ast.Expression,
  pattern: ast.Pattern,
  isPositive: boolean,
  failed?: readonly ast.Pattern[],
): void {
  const { flow } = binder;
  const subject = { reference, node, test: pattern, subject: node, isByStoredTag: false };
  const value = narrow(flow, subject, isPositive, undefined, failed);
  flow.gate({ kind: "inhabited", value });
  const whole = node.kind === "Tuple" ? value : undefined;
  const parts = patternSubjects(binder, node, pattern).map((part) => narrow(flow, part, isPositive, whole, failed));
  flow.learn(pattern, isPositive, [value, ...parts]);
}

function bindPattern(binder: Binder, node: ast.Node, pattern: ast.Pattern, subject: FlowValue): void {
  const target = capturedName(node);
  forEachChild(node, (child) => {
    if (target && child === target) declare(binder, target, { kind: "pattern", pattern, subject });
    else if (child.kind.endsWith("Pattern")) bindPattern(binder, child, pattern, subject);
    else if (child.kind !== "Identifier") bindExpression(binder, child as ast.Expression);
  });
}

function capturedName(node: ast.Node): ast.Name | undefined {
  if (node.kind === "CapturePattern" || node.kind === "StarPattern") return node.target;
  return node.kind === "MappingPattern" ? node.rest : undefined;
}
