/** A checker learns from tests and assignments only within one function, and only about what they spell. */
import type { FlowValue } from "../../../binder/flow-graph.ts";
import { infer } from "../../../evaluator/surface/expressions.ts";
import { isAssignable } from "../../../evaluator/surface/relations.ts";
import type * as ast from "../../../syntax/ast.ts";
import { widenFreshLiterals } from "../../../types/widening.ts";
import { refuse } from "../../actions/action.ts";
import type { FileScope, Site } from "../../context/site.ts";
import { textOf } from "../../text-edit.ts";
import { describePlace, isAnnotated, ownerOf } from "./statements.ts";

/** Whether a refactoring parts a use from the place where the same reference is tested or assigned. */
type IsParted = (use: ast.Expression, source: ast.Expression) => boolean;

export function siteOfNode(scope: FileScope, node: ast.Node): Site {
  const site = scope.siteAt(node.end);
  return [...site.lineage, ...scope.siteAt(node.start).lineage].find((each) => each.node === node) ?? site;
}

function partedSource(use: ast.Expression, start: FlowValue, isParted: IsParted): ast.Expression | undefined {
  const values = new Set([start]);
  for (const value of values) {
    if (value.kind === "merge") for (const edge of value.edges) values.add(edge.value);
    if (value.kind === "narrowing") {
      if (isParted(use, value.reference)) return value.reference;
      values.add(value.previous);
    }
    const target = value.kind === "declaration" ? value.target : undefined;
    if ((target?.kind === "Attribute" || target?.kind === "Subscript") && isParted(use, target)) return target;
  }
  return undefined;
}

/** The uses, in the body around a site, whose type would become wider. */
export function widenedUses(site: Site, isParted: IsParted): Site[] {
  const { scope, program, ctx } = site;
  const { node: owner } = ownerOf(site);
  return [...ctx.unit.uses].flatMap(([node, value]) => {
    const use = node as ast.Expression;
    const source = partedSource(use, value, isParted);
    if (!source) return [];
    const at = siteOfNode(scope, use);
    // The flow knows nothing of a copy.
    const wide = use.kind === "Name" ? infer(siteOfNode(scope, source).ctx, source) : infer(at.ctx, { ...use });
    const narrow = widenFreshLiterals(infer(at.ctx, use));
    const isExcused = wide.kind === "union" && owner.kind === "FunctionDef" && !isAnnotated(owner);
    return isExcused || narrow.kind === "never" || isAssignable(program, wide, narrow) ? [] : [at];
  });
}

export function refuseIfAny([use]: readonly Site[]): void {
  if (use)
    refuse(
      `At ${describePlace(use)}, a checker would no longer know the narrowed type of "${textOf(use.scope.text, use.node)}".`,
    );
}
