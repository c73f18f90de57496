import type * as ast from "../syntax/ast.ts";
import { forEachChild } from "../syntax/walk.ts";
import { type Annotation, type Binder, declare, newScope } from "./binder.ts";
import { DEAD, type FlowState, type Narrowing, originOf, type Reference, UNSET } from "./flow-graph.ts";
import type { Scope, Source } from "./model.ts";
import { narrowedBy } from "./references.ts";
import { staticTruth } from "./static-conditions.ts";

export interface Outcomes {
  readonly whenTrue: FlowState;
  readonly whenFalse: FlowState;
}

export function bindExpression(binder: Binder, node: ast.Expression | undefined): void {
  if (node && binder.unit.hasFlow) visit(binder, node);
}

function visit(binder: Binder, node: ast.Expression): void {
  const { flow } = binder;
  switch (node.kind) {
    case "Number":
    case "String":
    case "Constant":
      return;
    case "Name":
      recordUse(binder, node);
      return;
    case "Attribute":
      visit(binder, node.value);
      recordUse(binder, node);
      return;
    case "Subscript":
      visit(binder, node.value);
      visit(binder, node.index);
      recordUse(binder, node);
      return;
    case "Call":
      visit(binder, node.callee);
      for (const argument of node.args) visit(binder, argument.value);
      return;
    case "Walrus": {
      visit(binder, node.value);
      let home = flow.scope;
      while (home.kind === "comprehension" && home.parent) home = home.parent;
      declare(binder, node.target, { kind: "value", value: node.value, isSoleTarget: false }, undefined, home);
      recordUse(binder, node.target);
      return;
    }
    case "Logical": {
      const fork = flow.control;
      const { whenTrue, whenFalse } = bindLogical(binder, node, false);
      flow.merge(fork, [whenTrue, whenFalse]);
      flow.control = fork;
      return;
    }
    case "Conditional": {
      const fork = flow.control;
      binder.unit.controls.set(node, fork);
      const { whenTrue, whenFalse } = bindCondition(binder, node.test);
      flow.merge(fork, [bindOperand(binder, node.whenTrue, whenTrue), bindOperand(binder, node.whenFalse, whenFalse)]);
      flow.control = fork;
      return;
    }
    case "Lambda":
      bindLambda(binder, node);
      return;
    case "Comprehension":
      bindComprehension(binder, node);
      return;
    case "Yield":
    case "YieldFrom":
      if (!flow.scope.lambda) binder.unit.yields.push(node);
      binder.unit.controls.set(node, flow.control);
      bindExpression(binder, node.value);
      return;
    default:
      forEachChild(node, (child) => visit(binder, child as ast.Expression));
  }
}

function recordUse({ flow, unit }: Binder, node: ast.Expression): void {
  const reference = flow.referenceOf(node, false);
  const value = reference ? flow.valueOf(reference) : UNSET;
  if (value !== UNSET) unit.uses.set(node, value);
}

function bindOperand(binder: Binder, node: ast.Expression, state: FlowState): FlowState {
  binder.flow.restore(state);
  binder.unit.controls.set(node, state.control);
  visit(binder, node);
  return binder.flow.save();
}

/** `isExhaustive` says that no `else` follows, so an attribute with no type left also ends the false branch. */
export function bindCondition(binder: Binder, test: ast.Expression, isExhaustive = false): Outcomes {
  if (test.kind === "Logical") return bindLogical(binder, test, true);
  if (test.kind === "Unary" && test.operator === "not") {
    const { whenTrue, whenFalse } = bindCondition(binder, test.operand);
    return { whenTrue: whenFalse, whenFalse: whenTrue };
  }
  bindExpression(binder, test);
  const before = binder.flow.save();
  const truth = staticTruth(test, binder.target);
  if (truth !== undefined) {
    const dead = { control: DEAD, values: before.values };
    return { whenTrue: truth ? before : dead, whenFalse: truth ? dead : before };
  }
  if (!binder.unit.hasFlow) return { whenTrue: before, whenFalse: before };

  const subjects = [...subjectsOf(binder, test), ...storedConditionSubjects(binder, test)];
  const outcome = (isPositive: boolean): FlowState => {
    binder.flow.restore(before);
    for (const subject of subjects) {
      const value = narrow(binder, subject.reference, subject.node, subject.test, undefined, isPositive);
      if (subject.node.kind === "Name" || (isExhaustive && !isPositive)) binder.flow.gate({ kind: "inhabited", value });
    }
    return binder.flow.save();
  };
  return { whenTrue: outcome(true), whenFalse: outcome(false) };
}

/** A call such as `self.assertIsNotNone(x)` may narrow its first argument. Its library says if it does, and how. */
export function bindAssertion(binder: Binder, call: ast.Call): void {
  const { callee, args } = call;
  if (callee.kind !== "Attribute" || !/^assert[A-Z]/.test(callee.name.text) || !args[0]) return;
  for (const { reference, node } of subjectsOf(binder, args[0].value))
    narrow(binder, reference, node, call, undefined, true);
}

interface TestSubject {
  readonly reference: Reference;
  readonly node: ast.Expression;
  readonly test: ast.Expression;
}

function subjectsOf({ flow }: Binder, test: ast.Expression): TestSubject[] {
  const subjects: TestSubject[] = [];
  for (const node of narrowedBy(test)) {
    const reference = flow.referenceOf(node, true);
    if (reference && !subjects.some((known) => known.reference === reference)) subjects.push({ reference, node, test });
  }
  return subjects;
}

/** `ok = x is not None` ... `if ok:` narrows `x`, unless `x` was assigned in between. */
function storedConditionSubjects(binder: Binder, test: ast.Expression): TestSubject[] {
  const { flow, unit } = binder;
  const stored = test.kind === "Name" ? originOf(unit.uses.get(test) ?? UNSET) : UNSET;
  if (stored.kind !== "declaration" || stored.source.kind !== "value" || stored.scope !== flow.scope) return [];
  const condition = stored.source.value;
  if (condition.kind === "Name" || condition.kind === "Attribute" || condition.kind === "Subscript") return [];
  const isUnchanged = (node: ast.Expression): boolean => {
    const reference = flow.referenceOf(node, true);
    if (!reference || originOf(flow.valueOf(reference)) !== originOf(unit.uses.get(node) ?? UNSET)) return false;
    return (node.kind !== "Attribute" && node.kind !== "Subscript") || isUnchanged(node.value);
  };
  return subjectsOf(binder, condition).filter((subject) => isUnchanged(subject.node));
}

export function narrow(
  { flow }: Binder,
  reference: Reference,
  node: ast.Expression,
  test: ast.Expression | ast.Pattern,
  subject: ast.Expression | undefined,
  isPositive: boolean,
): Narrowing {
  const previous = flow.valueOf(reference);
  const origin = originOf(previous);
  const value: Narrowing = {
    kind: "narrowing",
    previous,
    origin,
    reference: node,
    test,
    subject,
    isPositive,
    scope: flow.scope,
  };
  flow.set(reference, value);
  return value;
}

function bindLogical(binder: Binder, node: ast.Logical, isCondition: boolean): Outcomes {
  const { flow } = binder;
  const fork = flow.control;
  const isAnd = node.operator === "and";
  const shortCuts: FlowState[] = [];
  for (const operand of node.operands) {
    binder.unit.controls.set(operand, flow.control);
    if (!isCondition && operand === node.operands.at(-1)) {
      bindExpression(binder, operand);
      break;
    }
    const { whenTrue, whenFalse } = bindCondition(binder, operand);
    shortCuts.push(isAnd ? whenFalse : whenTrue);
    flow.restore(isAnd ? whenTrue : whenFalse);
  }
  const completed = flow.save();
  flow.merge(fork, shortCuts);
  const cut = flow.save();
  return isAnd ? { whenTrue: completed, whenFalse: cut } : { whenTrue: cut, whenFalse: completed };
}

function enterScope(binder: Binder, kind: "lambda" | "comprehension", node: ast.Lambda | ast.Comprehension): Scope {
  const outer = binder.flow.scope;
  binder.flow.scope = newScope(kind, node, outer);
  binder.unit.innerScopes.set(node, binder.flow.scope);
  return outer;
}

function bindLambda(binder: Binder, node: ast.Lambda): void {
  for (const parameter of node.parameters) bindExpression(binder, parameter.defaultValue);
  const before = binder.flow.save();
  // An attribute may have changed by the time the lambda runs.
  binder.flow.forgetParts();
  const outer = enterScope(binder, "lambda", node);
  declareParameters(binder, node.parameters);
  visit(binder, node.body);
  binder.flow.scope = outer;
  binder.flow.restore(before);
}

export function declareParameters(binder: Binder, parameters: readonly ast.Parameter[]): void {
  for (const [index, node] of parameters.entries()) declare(binder, node.name, { kind: "parameter", node, index });
}

function bindComprehension(binder: Binder, node: ast.Comprehension): void {
  const { flow, unit } = binder;
  // The first iterable is evaluated outside the comprehension's scope.
  bindExpression(binder, node.clauses[0]?.iterable);
  const before = flow.save();
  unit.controls.set(node, before.control);
  const outer = enterScope(binder, "comprehension", node);
  for (const [index, { iterable, isAsync, target, conditions }] of node.clauses.entries()) {
    if (index > 0) visit(binder, iterable);
    bindTarget(binder, target, { kind: "iteration", iterable, isAsync, scope: index === 0 ? outer : flow.scope });
    for (const condition of conditions) flow.restore(bindCondition(binder, condition).whenTrue);
  }
  unit.controls.set(node.element, flow.control);
  bindExpression(binder, node.key);
  visit(binder, node.element);
  flow.scope = outer;

  // Only what a walrus assigned outlives the comprehension.
  const after = flow.save();
  flow.restore(before);
  for (const reference of outer.references.values()) {
    const origin = originOf(after.values[reference.index] ?? UNSET);
    if (origin !== originOf(flow.valueOf(reference))) flow.assign(reference, origin);
  }
}

export function bindTarget(binder: Binder, target: ast.Expression, source: Source, annotation?: Annotation): void {
  switch (target.kind) {
    case "Name":
      declare(binder, target, source, annotation);
      return;
    case "Attribute":
    case "Subscript":
      bindExpression(binder, target.value);
      if (target.kind === "Subscript") bindExpression(binder, target.index);
      declare(binder, target, source, annotation);
      return;
    case "Starred":
      bindTarget(binder, target.value, source, annotation);
      return;
    case "Tuple":
    case "List": {
      const comment = annotation?.expression;
      for (const [index, element] of target.elements.entries()) {
        const part = comment?.kind === "Tuple" ? comment.elements[index] : undefined;
        const expression = part?.kind === "Starred" ? part.value : part;
        const partAnnotation = expression && { expression, isComment: true };
        bindTarget(binder, element, { kind: "unpacked", whole: source, target, index }, partAnnotation);
      }
      return;
    }
    default:
      bindExpression(binder, target);
  }
}
