/** `raise` statements. */

import { callType } from "../evaluator/surface/calls.ts";
import { isInstanceOf, known } from "../evaluator/surface/classes.ts";
import type { Program } from "../evaluator/surface/context.ts";
import { type Context, quote, report } from "../evaluator/surface/context.ts";
import { infer } from "../evaluator/surface/expressions.ts";
import { checkUse } from "../evaluator/surface/provenance.ts";
import { isAssignable } from "../evaluator/surface/relations.ts";
import type * as ast from "../syntax/ast.ts";
import { classObject } from "../types/constructors.ts";
import type { Type } from "../types/type.ts";
import { membersOf } from "../types/union.ts";

export function checkRaise(ctx: Context, { exception, cause }: ast.Raise): void {
  if (exception) checkRaised(ctx, exception, false);
  if (cause) checkRaised(ctx, cause, true);
}

function checkRaised(ctx: Context, node: ast.Expression, mayBeNone: boolean): void {
  checkUse(ctx, [{ node, type: infer(ctx, node) }], (inner, [raised]) => {
    for (const member of membersOf(raised)) {
      const fault = mayBeNone && member.kind === "none" ? undefined : faultInRaising(ctx.program, member);
      if (fault) report(inner, "invalid-exception", node, fault);
    }
  });
}

function faultInRaising(program: Program, type: Type): string | undefined {
  if (isInstanceOf(type, "types.NotImplementedType"))
    return '"NotImplemented" is not an exception; raise "NotImplementedError"';
  const base = known(program, "BaseException");
  if (isAssignable(program, type, base)) return undefined;
  if (!isAssignable(program, type, classObject(base)))
    return `Only an exception can be raised, but got ${quote(program, type)}`;
  // Raising a class calls it. A `type[C]` may be a subclass with other parameters.
  if (type.kind !== "class" || type.form === "declared") return undefined;
  const [problem] = callType(program, type, []).problems;
  return problem && `${quote(program, type)} cannot be raised without arguments\n${problem.message()}`;
}
