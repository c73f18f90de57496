/** Names that the scope rules find, but that have no value yet, or none at all, when the code runs. */

import type { Declaration } from "../../binder/model.ts";
import { type Context, type Program, report } from "../../evaluator/surface/context.ts";
import {
  builtinSymbol,
  hasOpaqueWildcard,
  localScopeOf,
  lookupOuter,
  nodeOf,
  outerWritesOf,
  typeParameterNamed,
  unitOf,
  wildcardSymbol,
} from "../../evaluator/surface/names.ts";
import { definePairQuery, defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { forEachChild } from "../../syntax/walk.ts";
import type { Definition } from "../../types/definition.ts";
import { isTried, nodesAround } from "../checked.ts";

export function checkNameExists(ctx: Context, node: ast.Name, rule: "forward-reference" | "unbound-name"): void {
  const { program, owner } = ctx;
  const { id } = node;
  if (owner.isInStub || ctx.isDeferred) return;
  const advice = rule === "forward-reference" ? '\nQuote it, or add "from __future__ import annotations"' : "";
  if (owner.kind === "class" && !ctx.scope.lambda && isOuterName(ctx, id) && isBoundAfter(program, owner, id)) {
    report(ctx, rule, node, `"${id}" is not defined yet when the body of "${owner.name}" runs${advice}`);
  } else if (namesForCheckers(program, owner.module).has(id) && isGlobalName(ctx, id)) {
    if (nodesAround(ctx, node).some(testsForChecker) || isTried(ctx, node)) return;
    report(ctx, rule, node, `"${id}" is defined only under "TYPE_CHECKING", but is needed when this runs${advice}`);
  }
}

function isOuterName(ctx: Context, name: string): boolean {
  return !localScopeOf(ctx, name) && !typeParameterNamed(ctx.program, ctx.header, name);
}

function isGlobalName(ctx: Context, name: string): boolean {
  if (ctx.owner.kind === "module" && localScopeOf(ctx, name) === ctx.unit.scope) return true;
  return isOuterName(ctx, name) && lookupOuter(ctx, name)?.parent === ctx.owner.module;
}

/** Whether nothing but the declarations in a body can give one of its names a value. */
function hasNoOtherSource(program: Program, body: Definition, name: string): boolean {
  if (outerWritesOf(program, body).has(name)) return false;
  if (body.kind !== "module") return true;
  return !builtinSymbol(program, name) && !wildcardSymbol(program, body, name) && !hasOpaqueWildcard(program, body);
}

/** A class body runs at once, so it cannot see what the body around it binds later, such as the class itself. */
const isBoundAfter = definePairQuery<Program, Definition, string, boolean>(
  { name: "bound-after", seed: false },
  (program, cls, name) => {
    let outermost = cls;
    for (; outermost.parent?.kind === "class"; outermost = outermost.parent) {
      if (typeParameterNamed(program, outermost, name)) return false;
    }
    const body = outermost.parent as Definition;
    const declarations = unitOf(program, body).scope.symbols.get(name);
    if (!declarations || typeParameterNamed(program, outermost, name)) return false;
    const { start } = nodeOf(program, outermost);
    const isLater = ({ target, isInLoop }: Declaration): boolean => target.start > start && !isInLoop;
    return declarations.every(isLater) && hasNoOtherSource(program, body, name);
  },
);

function isCheckerFlag(test: ast.Expression): boolean {
  return lastName(test) === "TYPE_CHECKING";
}

/** Whether a branch or an operand may be taken only by type checkers. */
export function testsForChecker(node: ast.Node): boolean {
  const mentionsFlag = (test: ast.Node): boolean => {
    let found = (test.kind === "Name" || test.kind === "Attribute") && isCheckerFlag(test);
    forEachChild(test, (child) => {
      found ||= mentionsFlag(child);
    });
    return found;
  };
  if (node.kind === "If") return node.branches.some(({ test }) => mentionsFlag(test));
  return (node.kind === "Conditional" || node.kind === "Logical") && mentionsFlag(node);
}

const NO_NAMES: ReadonlySet<string> = new Set();

/** The names that a module binds only under `if TYPE_CHECKING:`. */
const namesForCheckers = defineQuery<Program, Definition, ReadonlySet<string>>(
  { name: "names-for-checkers", seed: NO_NAMES },
  (program, module) => {
    const blocks = (nodeOf(program, module) as ast.Module).body.flatMap((statement) =>
      statement.kind === "If" ? statement.branches.filter(({ test }) => isCheckerFlag(test)) : [],
    );
    if (blocks.length === 0 || /\bglobals\(\)|\bsys\.modules\b/.test(program.read(module.file).text)) return NO_NAMES;
    const isInBlock = ({ target }: Declaration): boolean =>
      blocks.some(({ start, end }) => start <= target.start && target.end <= end);
    const names = [...unitOf(program, module).scope.symbols]
      .filter(([name, declarations]) => declarations.every(isInBlock) && hasNoOtherSource(program, module, name))
      .map(([name]) => name);
    return new Set(names);
  },
);
