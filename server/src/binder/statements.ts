import type * as ast from "../syntax/ast.ts";
import { type Annotation, type Binder, declare, type Loop } from "./binder.ts";
import { bindAssertion, bindCondition, bindExpression, bindIterable, bindTarget } from "./expressions.ts";
import { DEAD, type FlowState, UNSET } from "./flow-graph.ts";
import { referencesAssignedIn } from "./loop-assignments.ts";
import { bindMatch } from "./match.ts";
import { testsTypeChecking } from "./static-conditions.ts";

export function bindBlock(binder: Binder, statements: readonly ast.Statement[]): void {
  for (const statement of statements) {
    if (binder.unit.hasFlow || binder.flow.control === DEAD) binder.unit.controls.set(statement, binder.flow.control);
    bindStatement(binder, statement);
  }
}

function bindStatement(binder: Binder, node: ast.Statement): void {
  const { flow, unit } = binder;
  switch (node.kind) {
    case "ExpressionStatement":
      bindExpression(binder, node.value);
      if (node.value.kind === "Call") recordExportCall(binder, node.value);
      if (node.value.kind === "Call") bindAssertion(binder, node.value);
      if (node.value.kind === "Call" || node.value.kind === "Await")
        flow.gate({ kind: "call-returns", call: node.value });
      break;
    case "Assign":
      bindExpression(binder, node.value);
      for (const target of node.targets) {
        const source = { kind: "value", value: node.value, isSoleTarget: node.targets.length === 1 } as const;
        bindTarget(binder, target, source, commentAnnotation(node.typeComment));
        recordExportEdit(binder, target, "set", node.value);
      }
      break;
    case "AnnotatedAssign":
      bindAnnotatedAssign(binder, node);
      break;
    case "AugmentedAssign":
      bindExpression(binder, node.target);
      bindExpression(binder, node.value);
      bindTarget(binder, node.target, { kind: "augmented", node });
      recordExportEdit(binder, node.target, "add", node.value);
      break;
    case "FunctionDef":
    case "ClassDef":
      bindDefinition(binder, node);
      break;
    case "TypeAlias":
      declare(binder, node.name, { kind: "type-alias", node });
      break;
    case "Return":
      bindExpression(binder, node.value);
      unit.returns.push(node);
      flow.control = DEAD;
      break;
    case "Raise":
      bindExpression(binder, node.exception);
      bindExpression(binder, node.cause);
      flow.control = DEAD;
      break;
    case "Assert": {
      const { whenTrue, whenFalse } = bindCondition(binder, node.test);
      flow.restore(whenFalse);
      if (node.message) unit.controls.set(node.message, flow.control);
      bindExpression(binder, node.message);
      flow.restore(whenTrue);
      break;
    }
    case "Delete":
      for (const target of node.targets) bindDeletion(binder, target);
      break;
    case "Break":
    case "Continue":
      if (!binder.loop) break;
      binder.loop[node.kind === "Break" ? "breaks" : "continues"].push(flow.save());
      flow.control = DEAD;
      break;
    case "Global":
    case "Nonlocal":
      for (const name of node.names) unit.outerNames.set(name.text, node.kind);
      break;
    case "If":
      bindIf(binder, node);
      break;
    case "While":
    case "For":
      bindLoop(binder, node);
      break;
    case "With":
      bindWith(binder, node);
      break;
    case "Try":
      bindTry(binder, node);
      break;
    case "Match":
      bindMatch(binder, node, bindBlock);
      break;
    case "Import":
      for (const module of node.modules) {
        const name = module.alias ?? module.path[0];
        if (name) declare(binder, name, { kind: "import", node: module });
      }
      break;
    case "ImportFrom":
      bindImportFrom(binder, node);
      break;
  }
}

function commentAnnotation(expression: ast.Expression | undefined): Annotation | undefined {
  return expression && { expression, isComment: true };
}

function bindAnnotatedAssign(binder: Binder, { target, annotation, value }: ast.AnnotatedAssign): void {
  bindExpression(binder, value);
  bindExpression(binder, annotation);
  const source = value
    ? ({ kind: "value", value, isSoleTarget: true } as const)
    : ({ kind: "annotation-only" } as const);
  bindTarget(binder, target, source, { expression: annotation, isComment: false });
  if (value) recordExportEdit(binder, target, "set", value);
}

function bindDefinition(binder: Binder, node: ast.FunctionDef | ast.ClassDef): void {
  const { unit, flow } = binder;
  for (const decorator of node.decorators) bindExpression(binder, decorator);
  if (node.kind === "ClassDef") {
    for (const argument of node.args) bindExpression(binder, argument.value);
  } else if (unit.hasFlow) {
    for (const parameter of node.parameters) {
      bindExpression(binder, parameter.defaultValue);
      bindExpression(binder, parameter.annotation);
    }
    bindExpression(binder, node.returns);
  }
  if (unit.hasFlow && !flow.isHuge && (node.kind === "ClassDef" || unit.scope.kind === "function")) {
    unit.captures.set(node.name, flow.save());
  }
  declare(binder, node.name, node.kind === "ClassDef" ? { kind: "class", node } : { kind: "function", node });
}

function bindDeletion(binder: Binder, target: ast.Expression): void {
  if (target.kind === "Tuple" || target.kind === "List") {
    for (const element of target.elements) bindDeletion(binder, element);
    return;
  }
  bindExpression(binder, target);
  const reference = binder.flow.referenceOf(target, false);
  if (reference) binder.flow.assign(reference, UNSET);
}

function bindImportFrom(binder: Binder, statement: ast.ImportFrom): void {
  const { unit } = binder;
  const first = statement.path[0]?.text;
  if (binder.flow.control !== DEAD) {
    if (statement.isWildcard) unit.wildcardImports.push(statement);
    if (statement.level === 1 && first) unit.implicitSubmodules.add(first);
  }
  for (const node of statement.names) {
    if (first === "__future__" && node.name.text === "annotations") unit.hasFutureAnnotations = true;
    declare(binder, node.alias ?? node.name, { kind: "import-from", node, statement });
  }
}

function recordExportEdit(
  binder: Binder,
  target: ast.Expression,
  action: "set" | "add" | "remove",
  value: ast.Expression,
): void {
  if (target.kind === "Name" && target.id === "__all__" && binder.flow.control !== DEAD) {
    binder.unit.exportEdits.push({ action, value });
  }
}

function recordExportCall(binder: Binder, { callee, args }: ast.Call): void {
  if (callee.kind !== "Attribute" || !args[0]) return;
  const method = callee.name.text;
  if (method === "append" || method === "extend") recordExportEdit(binder, callee.value, "add", args[0].value);
  else if (method === "remove") recordExportEdit(binder, callee.value, "remove", args[0].value);
}

function bindIf(binder: Binder, node: ast.If): void {
  const { flow } = binder;
  const fork = flow.control;
  const ends: FlowState[] = [];
  const wasRuntimeOnly = binder.isRuntimeOnly;
  const mayBeRuntimeOnly = fork !== DEAD && node.branches.some(({ test }) => testsTypeChecking(test));
  const bindBranch = (body: readonly ast.Statement[]): void => {
    binder.isRuntimeOnly = wasRuntimeOnly || (mayBeRuntimeOnly && flow.control === DEAD);
    bindBlock(binder, body);
    binder.isRuntimeOnly = wasRuntimeOnly;
  };
  for (const branch of node.branches) {
    binder.unit.controls.set(branch, flow.control);
    const isLast = branch === node.branches.at(-1) && node.orElse.length === 0;
    const { whenTrue, whenFalse } = bindCondition(binder, branch.test, isLast && node.branches.length > 1);
    flow.restore(whenTrue);
    bindBranch(branch.body);
    ends.push(flow.save());
    flow.restore(whenFalse);
  }
  bindBranch(node.orElse);
  flow.merge(fork, [...ends, flow.save()]);
}

function bindLoop(binder: Binder, node: ast.While | ast.For): void {
  const { flow } = binder;
  if (node.kind === "For") bindIterable(binder, node.iterable);
  const fork = flow.control;
  const { all, names } = referencesAssignedIn(flow, node);
  const comeBack = flow.openLoop(node, all, names);

  const outerLoop = binder.loop;
  const loop: Loop = { breaks: [], continues: [] };
  binder.loop = loop;
  let finished = flow.save();
  if (node.kind === "While") {
    const { whenTrue, whenFalse } = bindCondition(binder, node.test);
    finished = whenFalse;
    flow.restore(whenTrue);
  } else {
    const source = { kind: "iteration", iterable: node.iterable, isAsync: node.isAsync, scope: flow.scope } as const;
    bindTarget(binder, node.target, source, commentAnnotation(node.typeComment));
  }
  bindBlock(binder, node.body);
  binder.loop = outerLoop;

  const roundEnds = [...loop.continues, flow.save()];
  roundEnds.forEach(comeBack);
  if (node.kind === "For" && isNonEmptyDisplay(node.iterable)) flow.merge(fork, roundEnds);
  else flow.restore(finished);
  bindBlock(binder, node.orElse);
  flow.merge(fork, [flow.save(), ...loop.breaks]);
}

function isNonEmptyDisplay(node: ast.Expression): boolean {
  return (node.kind === "Tuple" || node.kind === "List") && node.elements.some((element) => element.kind !== "Starred");
}

function bindWith(binder: Binder, node: ast.With): void {
  const { flow } = binder;
  const comment = node.typeComment;
  const types = comment?.kind === "Tuple" && node.items.length > 1 ? [...comment.elements] : [comment];
  for (const { manager, target } of node.items) {
    bindExpression(binder, manager);
    if (target)
      bindTarget(binder, target, { kind: "with", manager, isAsync: node.isAsync }, commentAnnotation(types.shift()));
  }
  const fork = flow.control;
  const interrupted = flow.interruptible(() => bindBlock(binder, node.body));
  const completed = flow.save();
  flow.restore(interrupted);
  flow.gate({ kind: "swallows", statement: node });
  flow.merge(fork, [completed, flow.save()]);
}

function bindTry(binder: Binder, node: ast.Try): void {
  const { flow } = binder;
  if (node.finalBody.length === 0) {
    bindTryClauses(binder, node);
    return;
  }
  const fork = flow.control;
  const interrupted = flow.interruptible(() => bindTryClauses(binder, node));
  const normalExit = flow.save();
  flow.merge(fork, [normalExit, interrupted]);
  const entry = flow.save();
  bindBlock(binder, node.finalBody);
  flow.resumeAfterFinally(entry, normalExit);
}

function bindTryClauses(binder: Binder, node: ast.Try): void {
  const { flow } = binder;
  const fork = flow.control;
  const interrupted = flow.interruptible(() => bindBlock(binder, node.body));
  bindBlock(binder, node.orElse);
  const ends = [flow.save()];
  const outerHandler = binder.handler;
  for (const handler of node.handlers) {
    binder.handler = handler;
    flow.restore(interrupted);
    bindExpression(binder, handler.type);
    if (handler.target) declare(binder, handler.target, { kind: "except", node: handler });
    bindBlock(binder, handler.body);
    const caught = handler.target && flow.referenceOf(handler.target, false);
    if (caught) flow.assign(caught, UNSET);
    ends.push(flow.save());
  }
  binder.handler = outerHandler;
  flow.merge(fork, ends);
}
