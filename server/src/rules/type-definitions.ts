/** Assignments that define a type: aliases, type variables, sentinels, and classes made by a call. */
import type { Declaration } from "../binder/model.ts";
import { typeDefinedBy, typeVariableValue, valueOfTypeDefinition } from "../evaluator/surface/annotations.ts";
import type { Context } from "../evaluator/surface/context.ts";
import { infer } from "../evaluator/surface/expressions.ts";
import { fullNameOf, roleOf } from "../evaluator/surface/names.ts";
import { checkFunctionalClass } from "./classes/functional-forms.ts";
import { checkAliasAssignment } from "./type-definitions/aliases.ts";
import { checkNewType } from "./type-definitions/new-types.ts";
import { checkTypeVariableCall } from "./type-definitions/type-variables.ts";

export { checkTypeAliasStatement } from "./type-definitions/aliases.ts";

/** Checks an assignment that defines a type, and says whether it was one. */
export function checkTypeDefinition(ctx: Context, declaration: Declaration | undefined): boolean {
  const definition = declaration && typeDefinedBy(ctx, declaration);
  if (!definition || declaration.source.kind !== "value") return false;
  const { value } = declaration.source;
  const role = roleOf(ctx.program, definition);
  if (role === "alias") checkAliasAssignment(ctx, definition, value);
  else if (role === "sentinel") infer(ctx, value);
  else if (value.kind === "Call") {
    if (role === "type-variable") checkTypeVariableCall(ctx, definition, value);
    else if (fullNameOf(ctx, value.callee) === "typing.NewType") checkNewType(ctx, definition, value);
    else checkFunctionalClass(ctx, value, definition.name);
  }
  ctx.sink?.recordType?.(
    declaration.target,
    valueOfTypeDefinition(ctx, declaration) ?? typeVariableValue(ctx.program, definition),
    undefined,
  );
  return true;
}
