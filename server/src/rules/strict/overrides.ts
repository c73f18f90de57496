/** Methods that override another without saying so. */

import { type Context, report } from "../../evaluator/surface/context.ts";
import { functionFactsOf, namesakesOf } from "../../evaluator/surface/functions.ts";
import { findInherited } from "../../evaluator/surface/members.ts";
import { classOfMethod } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import { isMangledName } from "../../syntax/name-kinds.ts";
import type { Definition } from "../../types/definition.ts";

export function checkOverrideIsMarked(ctx: Context, fn: Definition, node: ast.FunctionDef): void {
  const { program } = ctx;
  const cls = program.looksFor("missing-override") ? classOfMethod(fn) : undefined;
  if (!cls || fn.name === "__init__" || fn.name === "__new__" || isMangledName(fn.name)) return;
  // One mark does for all the overloads or accessors of a name.
  const namesakes = namesakesOf(program, fn);
  if (fn !== (namesakes.find((each) => !functionFactsOf(program, each).isOverload) ?? namesakes[0])) return;
  if (namesakes.some((each) => functionFactsOf(program, each).isOverride)) return;
  const base = findInherited(program, cls, fn.name)?.owner;
  if (base)
    report(
      ctx,
      "missing-override",
      node.name,
      `"${fn.name}" overrides "${base.name}.${fn.name}", but lacks "@override"`,
    );
}
