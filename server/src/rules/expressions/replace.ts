/** `dataclasses.replace` and `copy.replace`, whose keywords are the fields of their first argument. */

import { callType } from "../../evaluator/surface/calls.ts";
import { classDetailsOf, dataclassFieldsOf, nominalOf, substitutionFor } from "../../evaluator/surface/classes.ts";
import { type Context, type Program, reportProblems, silent } from "../../evaluator/surface/context.ts";
import { buildArguments } from "../../evaluator/surface/expressions.ts";
import { specialMethod } from "../../evaluator/surface/members.ts";
import type * as ast from "../../syntax/ast.ts";
import { callable, parameter } from "../../types/constructors.ts";
import { substitute } from "../../types/substitution.ts";
import type { Type } from "../../types/type.ts";
import { membersOf } from "../../types/union.ts";
import { functionCalledBy, typeOf } from "../checked.ts";

export function checkReplace(ctx: Context, node: ast.Call): void {
  const { program } = ctx;
  const [original, ...changes] = node.args;
  if (!original || original.name || original.star || changes.some(({ name, star }) => !name && star !== "**")) return;
  const isCopy = functionCalledBy(ctx, node)?.module.name === "copy";
  const args = buildArguments(silent(ctx), changes);
  for (const member of membersOf(typeOf(ctx, original.value))) {
    const replacer = isCopy ? specialMethod(program, member, "__replace__") : dataclassReplacer(program, member);
    if (replacer) reportProblems(ctx, callType(program, replacer, args).problems, node);
  }
}

function dataclassReplacer(program: Program, type: Type): Type | undefined {
  const nominal = nominalOf(program, type);
  if (!nominal || classDetailsOf(program, nominal.cls).hasUnknownBase) return undefined;
  const fields = dataclassFieldsOf(program, nominal.cls);
  if (fields.length === 0) return undefined;
  const parameters = fields
    .filter(({ isInInit }) => isInInit)
    .map(({ name, parameterType, form, hasDefault }) => {
      const accepted = substitute(parameterType, substitutionFor(program, nominal));
      // An `InitVar` is not kept, so it must be given again.
      return parameter(name, "keyword-only", accepted, hasDefault || form !== "InitVar");
    });
  return callable(parameters, type, { name: "replace" });
}
