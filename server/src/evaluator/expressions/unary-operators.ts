/** `not`, `-`, `+` and `~`. */

import type * as ast from "../../syntax/ast.ts";
import { UNKNOWN } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import { mapUnion } from "../../types/union.ts";
import { callSpecial, succeeded } from "../calls/call.ts";
import type { Context } from "../context.ts";
import { report } from "../context.ts";
import { reportIfDeprecated } from "../deprecation.ts";
import { quote } from "../display.ts";
import { truthOf } from "../flow/truthiness.ts";
import { boolLiteral, intLiteral, known } from "../known-types.ts";
import { checkUse } from "../provenance/verdicts.ts";
import { infer } from "./infer.ts";
import { ruleForMember } from "./optional-values.ts";

const UNARY = { "-": "__neg__", "+": "__pos__", "~": "__invert__" } as const;

export function inferUnary(ctx: Context, node: ast.Unary): Type {
  const type = infer(ctx, node.operand);
  if (node.operator === "not" || type.kind === "literal") return applyUnary(ctx, node, type);
  return checkUse(ctx, [{ node: node.operand, type }], (inner, [operand]) => applyUnary(inner, node, operand));
}

function applyUnary(ctx: Context, node: ast.Unary, operand: Type): Type {
  const { program } = ctx;
  const { operator } = node;
  return mapUnion(operand, (member) => {
    if (operator === "not") {
      const truth = member.kind === "literal" ? truthOf(program, member) : undefined;
      return truth === undefined ? known(program, "bool") : boolLiteral(program, !truth);
    }
    if (member.kind === "literal" && typeof member.value === "bigint")
      return intLiteral(program, applyToInteger(operator, member.value), member.isFresh);
    const result = succeeded(callSpecial(program, member, UNARY[operator], []));
    if (!result && ctx.sink) {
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
