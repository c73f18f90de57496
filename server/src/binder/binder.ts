import type * as ast from "../syntax/ast.ts";
import type { FlowBuilder } from "./flow-builder.ts";
import { DEAD, type FlowState } from "./flow-graph.ts";
import type { Declaration, Scope, Source, Symbols, TargetNode, Unit } from "./model.ts";
import type { Target } from "./target.ts";

export interface Loop {
  readonly breaks: FlowState[];
  readonly continues: FlowState[];
}

/** The state of binding one unit. */
export interface Binder {
  readonly unit: Unit;
  readonly target: Target;
  readonly flow: FlowBuilder;
  /** The name of `self`, in a method and in the functions inside it. */
  readonly receiver: string | undefined;
  loop: Loop | undefined;
  handler: ast.ExceptHandler | undefined;
  /** In a branch that only `TYPE_CHECKING` rules out. */
  isRuntimeOnly: boolean;
}

export interface Annotation {
  readonly expression: ast.Expression;
  readonly isComment: boolean;
}

export function newScope(kind: Scope["kind"], node: Scope["node"], parent: Scope | undefined): Scope {
  const scope: Scope = { kind, node, parent, lambda: parent?.lambda, symbols: new Map(), references: new Map() };
  if (kind === "lambda") scope.lambda = scope;
  return scope;
}

/** Records a declaration in `home`, and makes it the current value of its target. */
export function declare(
  binder: Binder,
  target: TargetNode,
  source: Source,
  annotation?: Annotation,
  home: Scope = binder.flow.scope,
): void {
  const { unit, flow } = binder;
  const name = nameOf(target);
  const table = tableFor(binder, target, name, home);
  const siblings = table?.get(name);
  const declaration: Declaration = {
    kind: "declaration",
    name,
    ordinal: siblings?.length ?? 0,
    target,
    source,
    annotation: annotation?.expression,
    annotationIsComment: annotation?.isComment ?? false,
    scope: flow.scope,
    control: flow.control,
    isDead: flow.control === DEAD,
    isFallback: binder.handler !== undefined,
    replacesImport: namesImportError(binder.handler?.type),
    facts: flow.facts,
    isInLoop: binder.loop !== undefined,
  };
  if (siblings) siblings.push(declaration);
  else table?.set(name, [declaration]);
  unit.declarations.set(target, declaration);
  if (binder.isRuntimeOnly && table === home.symbols) unit.runtimeNames.add(name);

  if (!unit.hasFlow || source.kind === "annotation-only") return;
  const reference = flow.targetReference(target);
  if (reference) flow.assign(reference, declaration);
}

function namesImportError(caught: ast.Expression | undefined): boolean {
  if (caught?.kind === "Tuple") return caught.elements.some(namesImportError);
  return caught?.kind === "Name" && (caught.id === "ImportError" || caught.id === "ModuleNotFoundError");
}

function nameOf(target: TargetNode): string {
  if (target.kind === "Name") return target.id;
  if (target.kind === "Identifier") return target.text;
  return target.kind === "Attribute" ? target.name.text : "";
}

/** `object.__new__(cls)`, whose result plays the part of `self`. */
function allocates(source: Source, receiver: string): boolean {
  const call = source.kind === "value" && source.value.kind === "Call" ? source.value : undefined;
  const made = call?.args[0]?.value;
  return (
    call?.callee.kind === "Attribute" &&
    call.callee.name.text === "__new__" &&
    made?.kind === "Name" &&
    made.id === receiver
  );
}

function tableFor({ unit, receiver }: Binder, target: TargetNode, name: string, home: Scope): Symbols | undefined {
  if (target.kind === "Subscript") return undefined;
  if (target.kind === "Attribute") {
    if (target.value.kind !== "Name" || receiver === undefined) return undefined;
    const { id } = target.value;
    const isOwn = id === receiver || unit.scope.symbols.get(id)?.some(({ source }) => allocates(source, receiver));
    return isOwn ? unit.receiverAttributes : undefined;
  }
  return home === unit.scope && home.kind !== "module" && unit.outerNames.has(name) ? unit.outerWrites : home.symbols;
}
