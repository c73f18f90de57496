import type * as ast from "../syntax/ast.ts";
import { forEachChild } from "../syntax/walk.ts";
import { type Annotation, type Binder, declare, newScope } from "./binder.ts";
import { DEAD, type FlowState, type FlowValue, type Narrowing, originOf, type Reference, UNSET } from "./flow-graph.ts";
import type { Scope, Source } from "./model.ts";
import { staticTruth } from "./static-conditions.ts";
import { conditionSubjects, narrow } from "./tested-references.ts";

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
    case "Attribute":
    case "Subscript":
      visitReference(binder, node);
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
      visitReference(binder, node.target);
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

/** Hands the reference up, so that a long chain is not walked again for each of its links. */
function visitReference(binder: Binder, node: ast.Expression): Reference | undefined {
  const { flow, unit } = binder;
  let reference: Reference | undefined;
  if (node.kind === "Attribute" || node.kind === "Subscript") {
    const whole = visitReference(binder, node.value);
    if (node.kind === "Subscript") visit(binder, node.index);
    reference = flow.partOf(whole, node, false);
  } else {
    if (node.kind !== "Name") visit(binder, node);
    reference = flow.referenceOf(node, false);
  }
  const value = reference && node.kind !== "Walrus" ? flow.valueOf(reference) : UNSET;
  if (value !== UNSET) unit.uses.set(node, value);
  if (flow.facts && mayDependOnPath(value)) unit.factsAt.set(node, flow.facts);
  return reference;
}

function mayDependOnPath(value: FlowValue): boolean {
  const origin = originOf(value);
  if (value.kind === "merge" || origin.kind === "merge") return true;
  if (value.kind === "narrowing" && value.previous.kind === "merge") return true;
  return origin.kind === "declaration" && origin.source.kind === "unpacked";
}

/** Binds what a `for` statement or clause iterates over. */
export function bindIterable(binder: Binder, node: ast.Expression): void {
  if (node.kind === "List" || node.kind === "Set") binder.unit.iteratedDisplays.add(node);
  bindExpression(binder, node);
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
    const dead = { ...before, control: DEAD };
    return { whenTrue: truth ? before : dead, whenFalse: truth ? dead : before };
  }
  if (!binder.unit.hasFlow) return { whenTrue: before, whenFalse: before };

  const { flow } = binder;
  const subjects = conditionSubjects(binder, test);
  const outcome = (isPositive: boolean): FlowState => {
    flow.restore(before);
    const narrowings: Narrowing[] = [];
    for (const subject of subjects) {
      const value = narrow(flow, subject, isPositive);
      narrowings.push(value);
      const mayEndBranch = subject.node.kind === "Name" || (isExhaustive && !isPositive);
      if (mayEndBranch && !subject.isByStoredTag) flow.gate({ kind: "inhabited", value });
    }
    flow.learn(test, isPositive, narrowings);
    return flow.save();
  };
  return { whenTrue: outcome(true), whenFalse: outcome(false) };
}

/** A call such as `self.assertIsNotNone(x)` may narrow its first argument. Its library says if it does, and how. */
export function bindAssertion(binder: Binder, call: ast.Call): void {
  const { callee, args } = call;
  if (callee.kind !== "Attribute" || !/^assert[A-Z]/.test(callee.name.text) || !args[0]) return;
  for (const tested of conditionSubjects(binder, args[0].value)) narrow(binder.flow, { ...tested, test: call }, true);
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
  // Which operand cut it short is lost in the merge, but that one did is worth knowing.
  if (isCondition) flow.learn(node, !isAnd, []);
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
  if (node.clauses[0]) bindIterable(binder, node.clauses[0].iterable);
  const before = flow.save();
  unit.controls.set(node, before.control);
  const outer = enterScope(binder, "comprehension", node);
  for (const [index, { iterable, isAsync, target, conditions }] of node.clauses.entries()) {
    if (index > 0) bindIterable(binder, iterable);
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
