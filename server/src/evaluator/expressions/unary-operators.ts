/** `not`, `-`, `+` and `~`. */

import type * as ast from "../../syntax/ast.ts";
import { UNKNOWN } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import { hasUnknownMember, mapUnion } from "../../types/union.ts";
import { callSpecial, succeeded } from "../calls/call.ts";
import type { Context } from "../context.ts";
import { report } from "../context.ts";
import { reportIfDeprecated } from "../deprecation.ts";
import { quote } from "../display.ts";
import { truthOf } from "../flow/truthiness.ts";
import { boolLiteral, intLiteral, known } from "../known-types.ts";
import { infer } from "./infer.ts";
import { ruleForMember } from "./optional-values.ts";

const UNARY = { "-": "__neg__", "+": "__pos__", "~": "__invert__" } as const;

export function inferUnary(ctx: Context, node: ast.Unary): Type {
  const { program } = ctx;
  const { operator } = node;
  const operand = infer(ctx, node.operand);
  return mapUnion(operand, (member) => {
    if (operator === "not") {
      const truth = member.kind === "literal" ? truthOf(program, member) : undefined;
      return truth === undefined ? known(program, "bool") : boolLiteral(program, !truth);
    }
    if (member.kind === "literal" && typeof member.value === "bigint")
      return intLiteral(program, applyToInteger(operator, member.value), member.isFresh);
    const result = succeeded(callSpecial(program, member, UNARY[operator], []));
    if (!result && ctx.sink && !hasUnknownMember(operand)) {
      const message = `Operator "${operator}" is not supported for ${quote(program, member)}`;
      report(ctx, ruleForMember(member, operand, "unsupported-operator"), node, message);
    }
    reportIfDeprecated(ctx, node, result?.signature?.definition);
    return result?.type ?? UNKNOWN;
  });
}

function applyToInteger(operator: keyof typeof UNARY, value: bigint): bigint {
  if (operator === "+") return value;
  return operator === "-" ? -value : ~value;
}
