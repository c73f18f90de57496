/** The calls whose results depend on the project: those that find a model, and those that make a manager. */

import type { Context } from "../../evaluator/context.ts";
import { keywordArgument, positionalArguments } from "../../evaluator/definitions.ts";
import { definitionOf } from "../../evaluator/names/meaning.ts";
import type * as ast from "../../syntax/ast.ts";
import { UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { instanceNamed, instanceOf, textOf } from "../common/definitions.ts";
import { BASE_MANAGER, MANAGER, QUERY_SET } from "./classes.ts";
import { managerWith } from "./managers.ts";
import { modelLabelled } from "./registry.ts";
import { userType } from "./values.ts";

/** The class that an expression names, or that `from_queryset` makes there. Nothing is inferred, since bases need this. */
function classIn(ctx: Context, node: ast.Expression | undefined): Type {
  const named = node?.kind === "Subscript" ? node.value : node;
  return instanceOf(ctx.program, named && definitionOf(ctx, named));
}

/** An instance of the class that a call returns. */
export function classMadeBy(
  ctx: Context,
  { callee, args }: ast.Call,
  fn: Definition,
  attribute?: string,
): Type | undefined {
  const { program } = ctx;
  if (attribute !== undefined) return undefined;
  const operands = positionalArguments(args);
  switch (fn.fullName) {
    case "django.contrib.auth.get_user_model":
      return userType(program);
    case "django.apps.registry.Apps.get_model": {
      // A migration's `apps` holds the models as they once were.
      const isCurrent =
        callee.kind === "Attribute" && definitionOf(ctx, callee.value)?.module.name === "django.apps.registry";
      const parts = [
        operands[0] ?? keywordArgument(args, "app_label"),
        operands[1] ?? keywordArgument(args, "model_name"),
      ];
      const label = parts.flatMap((part) => (part ? (textOf(part) ?? "") : [])).join(".");
      return isCurrent ? instanceOf(program, modelLabelled(program, label)) : UNKNOWN;
    }
    case `${BASE_MANAGER}.from_queryset`:
      return callee.kind === "Attribute"
        ? managerWith(program, classIn(ctx, callee.value), classIn(ctx, operands[0]))
        : UNKNOWN;
    default:
      return undefined;
  }
}

export function managerMadeBy(ctx: Context, { callee }: ast.Call, fn: Definition): Type | undefined {
  if (fn.fullName !== `${QUERY_SET}.as_manager` || callee.kind !== "Attribute") return undefined;
  return managerWith(ctx.program, instanceNamed(ctx.program, MANAGER), classIn(ctx, callee.value));
}
