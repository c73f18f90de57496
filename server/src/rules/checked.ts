/** What rules know of the code that the walk has checked. */

import type { RuleName } from "../diagnostics/catalog.ts";
import { type Context, report } from "../evaluator/surface/context.ts";
import { nodeOf } from "../evaluator/surface/names.ts";
import { weighed } from "../evaluator/surface/provenance.ts";
import type * as ast from "../syntax/ast.ts";
import { pathTo } from "../syntax/walk.ts";
import { UNKNOWN } from "../types/constructors.ts";
import type { Definition } from "../types/definition.ts";
import type { Type } from "../types/type.ts";
import { membersOf } from "../types/union.ts";

/** The type that an expression was checked with, at no cost. Unknown if it was not checked, as when it cannot run. */
export function typeOf(ctx: Context, node: ast.Expression): Type {
  return ctx.sink?.watcher?.types.get(node) ?? UNKNOWN;
}

/** The function that a call's callee is, or the first of its overloads. */
export function functionCalledBy(ctx: Context, { callee }: ast.Call): Definition | undefined {
  const type = typeOf(ctx, callee);
  if (type.kind === "overloaded") return type.overloads[0]?.definition;
  return type.kind === "function" ? type.definition : undefined;
}

export interface Value {
  readonly node: ast.Expression;
  readonly type: Type;
}

export function valueAt(ctx: Context, node: ast.Expression): Value {
  return { node, type: typeOf(ctx, node) };
}

/** Reports the first member of a value's type that has a fault. An inferred value is spared if it may work. */
export function checkMembers(
  ctx: Context,
  rule: RuleName,
  value: Value,
  faultOf: (member: Type) => string | undefined,
): void {
  const fault = firstFault(value.type, faultOf);
  if (fault)
    report(
      weighed(ctx, [value], ([type]) => !firstFault(type, faultOf)),
      rule,
      value.node,
      fault,
    );
}

function firstFault(type: Type, faultOf: (member: Type) => string | undefined): string | undefined {
  for (const member of membersOf(type)) {
    const fault = member.kind === "any" || member.kind === "never" ? undefined : faultOf(member);
    if (fault) return fault;
  }
  return undefined;
}

/** The nodes around `node`, outermost first. This searches the file, so ask only when about to report. */
export function nodesAround({ program, owner }: Context, node: ast.Span): ast.Node[] {
  const path = pathTo(nodeOf(program, owner.module) as ast.Module, node.start);
  return path.filter((outer) => outer !== node && outer.start <= node.start && node.end <= outer.end);
}

/** Whether `node` is in the body of a `try` with a handler, in its own function. */
export function isTried(ctx: Context, node: ast.Span): boolean {
  return ownNodesAround(ctx, node).some(
    (outer) => outer.kind === "Try" && node.end <= (outer.handlers[0]?.start ?? -1),
  );
}

/** As `nodesAround`, but no further out than the function that holds `node`. */
export function ownNodesAround(ctx: Context, node: ast.Span): ast.Node[] {
  const around = nodesAround(ctx, node);
  return around.slice(around.findLastIndex(({ kind }) => kind === "FunctionDef") + 1);
}

/** A node's source. A node is replaced when its text changes, so this needs no dependency of its own. */
export function textOf({ program, owner }: Context, { start, end }: ast.Span): string {
  return program.host.load(owner.file).text.slice(start, end);
}
