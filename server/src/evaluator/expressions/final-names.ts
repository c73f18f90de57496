/** Assignments to a name that is `Final`. */

import type { Declaration } from "../../binder/flow-graph.ts";
import type { Definition } from "../../types/definition.ts";
import { Qualifier } from "../annotations/annotated.ts";
import type { Context } from "../context.ts";
import { report } from "../context.ts";
import { symbolAssignedBy } from "../flow/declaration-types.ts";
import { declaredTypeOf } from "../names/declared-types.ts";
import { importTarget, wildcardSymbol } from "../names/imports.ts";
import type { Program } from "../program.ts";

export function checkNotFinal(ctx: Context, declaration: Declaration): void {
  if (replacesFinal(ctx, declaration) || replacesImportedFinal(ctx, declaration))
    report(ctx, "read-only", declaration.target, `"${declaration.name}" is Final, and cannot be assigned again`);
}

function replacesFinal(ctx: Context, declaration: Declaration): boolean {
  const { unit, owner } = ctx;
  const namesakes = unit.scope.symbols.get(declaration.name) ?? [];
  if (namesakes.length < 2 && !unit.outerNames.has(declaration.name)) return false;
  const symbol = symbolAssignedBy(ctx, declaration);
  if (!symbol || !isFinal(ctx.program, symbol)) return false;
  // A bare `x: Final[int]` may get its one value later, though in a class only from `__init__`.
  const firstValue = namesakes.find(({ source }) => source.kind !== "annotation-only");
  return declaration !== firstValue || declaration.isInLoop || owner.kind === "class";
}

/** A library's constant may be replaced under the name that it was imported as. */
function replacesImportedFinal(ctx: Context, declaration: Declaration): boolean {
  const { program, owner, unit } = ctx;
  if (declaration.isFallback) return false;
  if (owner.kind === "module" && isFinalInProject(program, wildcardSymbol(program, owner, declaration.name)))
    return true;
  for (const other of unit.scope.symbols.get(declaration.name) ?? []) {
    if (other.source.kind === "import-from" && isFinalInProject(program, importTarget(program, owner, other)))
      return symbolAssignedBy(ctx, declaration) !== undefined;
  }
  return false;
}

function isFinal(program: Program, symbol: Definition): boolean {
  return (declaredTypeOf(program, symbol).qualifiers & Qualifier.Final) !== 0;
}

function isFinalInProject(program: Program, target: Definition | undefined): boolean {
  return target?.kind === "symbol" && target.file.origin === "project" && isFinal(program, target);
}
