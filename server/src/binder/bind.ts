import type * as ast from "../syntax/ast.ts";
import { type Binder, newScope } from "./binder.ts";
import { declareParameters } from "./expressions.ts";
import { FlowBuilder } from "./flow-builder.ts";
import type { Unit } from "./model.ts";
import { bindBlock } from "./statements.ts";
import type { Target } from "./target.ts";

const SCOPE_KINDS = { Module: "module", ClassDef: "class", FunctionDef: "function" } as const;

/** Binds one body, and none nested in it. A stub has no order of execution, so it gets no flow graph. */
export function bindUnit(
  node: ast.Module | ast.ClassDef | ast.FunctionDef,
  target: Target,
  isStub: boolean,
  receiver?: string,
): Unit {
  const scope = newScope(SCOPE_KINDS[node.kind], node, undefined);
  const flow = new FlowBuilder(scope);
  const unit: Unit = {
    scope,
    hasFlow: !isStub,
    innerScopes: new Map(),
    declarations: new Map(),
    uses: new Map(),
    factsAt: new Map(),
    iteratedDisplays: new Set(),
    runtimeNames: new Set(),
    controls: new Map(),
    matchSubjects: new Map(),
    captures: new Map(),
    receiverAttributes: new Map(),
    outerNames: new Map(),
    outerWrites: new Map(),
    returns: [],
    yields: [],
    wildcardImports: [],
    implicitSubmodules: new Set(),
    exportEdits: [],
    hasFutureAnnotations: false,
    end: flow.save(),
  };
  const isFunction = node.kind === "FunctionDef";
  const binder: Binder = { unit, target, flow, receiver, loop: undefined, handler: undefined, isRuntimeOnly: false };
  if (isFunction) declareParameters(binder, node.parameters);
  bindBlock(binder, isFunction ? node.body.statements : node.body);
  unit.end = flow.save();
  return unit;
}
