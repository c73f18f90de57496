/** Imports, and `global` and `nonlocal`, which also bring in a name from elsewhere. */

import { reportIfWithdrawn } from "../evaluator/surface/annotations.ts";
import { type Context, report, reportIfDeprecated } from "../evaluator/surface/context.ts";
import { functionFactsOf } from "../evaluator/surface/functions.ts";
import { moduleFallbackType } from "../evaluator/surface/members.ts";
import {
  dottedName,
  importedModule,
  importTarget,
  lookupOuter,
  meaningOf,
  ownSymbol,
} from "../evaluator/surface/names.ts";
import type * as ast from "../syntax/ast.ts";
import type { Definition } from "../types/definition.ts";
import { isTried, nodesAround } from "./checked.ts";
import { testsForChecker } from "./expressions/early-names.ts";
import { checkNameIsOffered } from "./strict/interfaces.ts";

function resolveOrReport(
  ctx: Context,
  level: number,
  path: readonly ast.Identifier[],
  whole: ast.Span,
): Definition | undefined {
  const { program, owner } = ctx;
  if (path.some((part) => part.text === "") || (level === 0 && path.length === 0)) return undefined;
  const module = importedModule(program, owner, level, path);
  if (module && level === 0) checkIsInstalled(ctx, module, path[0] as ast.Identifier);
  if (module) return module;
  const name = dottedName(path);
  const { reason, suggestion } = program.resolverFor(owner.file).explainMissing(owner.file, level, name);
  const part = path.find((_, i) => !importedModule(program, owner, level, path.slice(0, i + 1))) ?? path.at(-1);
  report(ctx, "unresolved-import", part ?? whole, `Cannot find module "${".".repeat(level)}${name}"\n${reason}`, {
    unknownName: part?.text,
    suggestion,
  });
  return undefined;
}

function checkIsInstalled(ctx: Context, { file }: Definition, top: ast.Identifier): void {
  const { program, owner } = ctx;
  if (file.origin !== "bundled-stub" || owner.isInStub || !program.resolverFor(owner.file).lacksSource(file)) return;
  if (isTried(ctx, top) || nodesAround(ctx, top).some(testsForChecker)) return;
  const message = `"${top.text}" is not installed, so this import fails\nIts types come from a stub that Taipan carries`;
  report(ctx, "missing-source", top, message);
}

export function checkImport(ctx: Context, node: ast.Import): void {
  for (const module of node.modules) resolveOrReport(ctx, 0, module.path, module);
}

export function checkImportFrom(ctx: Context, node: ast.ImportFrom): void {
  const { program, owner, unit } = ctx;
  const module = resolveOrReport(ctx, node.level, node.path, node);
  // Which module `__main__` is depends on how the program is started.
  if (!module || module.name === "__main__") return;
  for (const { name, alias } of node.names) {
    const declaration = unit.declarations.get(alias ?? name);
    if (!declaration || name.text === "") continue;
    const target = importTarget(program, owner, declaration);
    checkNameIsOffered(ctx, module, name);
    if (target) reportImportOfDeprecated(ctx, name, meaningOf(program, target));
    else if (!moduleFallbackType(program, module, name.text) && !reportIfWithdrawn(ctx, module, name)) {
      const fault = ownSymbol(program, module, name.text) ? "does not export" : "has no attribute";
      report(ctx, "unknown-import-name", name, `Module "${module.name}" ${fault} "${name.text}"`, {
        unknownName: name.text,
      });
    }
  }
}

export function checkScopeStatement(ctx: Context, node: ast.ScopeStatement): void {
  if (node.kind !== "Nonlocal" || ctx.owner.kind === "module") return;
  for (const name of node.names) {
    if (lookupOuter(ctx, name.text)?.parent?.kind !== "function" && name.text !== "__class__") {
      report(ctx, "undefined-name", name, `No enclosing function binds "${name.text}", so it cannot be "nonlocal"`, {
        unknownName: name.text,
      });
    }
  }
}

/** A deprecated overload is reported when a call chooses it. */
function reportImportOfDeprecated(ctx: Context, name: ast.Identifier, definition: Definition | undefined): void {
  if (definition?.kind !== "function" || !functionFactsOf(ctx.program, definition).isOverload)
    reportIfDeprecated(ctx, name, definition);
}
