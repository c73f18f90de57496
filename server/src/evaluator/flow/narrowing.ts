/** What a condition says about a reference. */

import type * as ast from "../../syntax/ast.ts";
import { NEVER } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import { union } from "../../types/union.ts";
import { signaturesOf } from "../calls/callables.ts";
import type { Context } from "../context.ts";
import { infer } from "../expressions/infer.ts";
import { stringValueOf } from "../known-types.ts";
import { askLibraries } from "../library-dispatch.ts";
import { narrowCallable, narrowHasAttribute } from "./callable-and-hasattr.ts";
import { narrowComparison } from "./comparisons.ts";
import { narrowIsInstance, narrowIsSubclass } from "./isinstance.ts";
import { narrowThrough } from "./tagged-unions.ts";
import { classesIn } from "./tested-classes.ts";
import { narrowTruthiness } from "./truthiness.ts";
import { narrowByGuard } from "./type-guards.ts";

export function narrow(
  ctx: Context,
  type: Type,
  reference: ast.Expression,
  test: ast.Expression,
  isPositive: boolean,
): Type {
  const { program } = ctx;
  if (type.kind === "never") return type;
  const byTruth = narrowThrough(ctx, type, reference, test, (tested) => narrowTruthiness(program, tested, isPositive));
  if (byTruth) return byTruth;
  switch (test.kind) {
    case "Walrus":
      return narrow(ctx, type, reference, test.value, isPositive);
    case "Unary":
      return test.operator === "not" ? narrow(ctx, type, reference, test.operand, !isPositive) : type;
    case "Logical":
      return narrowLogical(ctx, type, reference, test, isPositive);
    case "Comparison":
      return narrowComparison(ctx, type, reference, test, isPositive);
    case "Call": {
      const asserted = assertedBy(ctx, test);
      if (asserted) return narrow(ctx, type, reference, asserted, isPositive);
      const byCall = (tested: Type): Type => narrowCall(ctx, tested, test, isPositive);
      return (test.args[0] && narrowThrough(ctx, type, reference, test.args[0].value, byCall)) ?? type;
    }
    default:
      return type;
  }
}

function assertedBy(ctx: Context, call: ast.Call): ast.Expression | undefined {
  if (call.callee.kind !== "Attribute" || !call.callee.name.text.startsWith("assert")) return undefined;
  const method = signaturesOf(infer(ctx, call.callee))[0]?.definition;
  return method && askLibraries(ctx.program, method, (library) => library.assertion?.(call, method));
}

/** Only a condition that was kept in a variable comes here whole: the binder takes the others apart. */
function narrowLogical(
  ctx: Context,
  type: Type,
  reference: ast.Expression,
  test: ast.Logical,
  isPositive: boolean,
): Type {
  const goesOn = test.operator === "and";
  const shortCuts: Type[] = [];
  let remaining = type;
  for (const operand of test.operands) {
    shortCuts.push(narrow(ctx, remaining, reference, operand, !goesOn));
    remaining = narrow(ctx, remaining, reference, operand, goesOn);
  }
  if (isPositive === goesOn) return remaining;
  return shortCuts.includes(type) ? type : union(shortCuts);
}

function narrowCall(ctx: Context, type: Type, call: ast.Call, isPositive: boolean): Type {
  const { program } = ctx;
  const callee = infer(ctx, call.callee);
  const second = call.args[1]?.value;
  const name =
    callee.kind === "class" && callee.instance.kind === "instance"
      ? callee.instance.cls.fullName
      : signaturesOf(callee)[0]?.definition?.fullName;
  switch (name) {
    case "builtins.isinstance":
    case "builtins.issubclass": {
      const classes = second && classesIn(program, infer(ctx, second));
      if (!classes) return type;
      const narrowByClass = name === "builtins.isinstance" ? narrowIsInstance : narrowIsSubclass;
      return narrowByClass(program, type, classes, isPositive);
    }
    case "builtins.callable":
      return narrowCallable(program, type, isPositive);
    case "builtins.hasattr": {
      const attribute = second && stringValueOf(infer(ctx, second));
      return attribute ? narrowHasAttribute(program, type, attribute, isPositive) : type;
    }
    case "builtins.getattr": {
      // A true result with a false default can only be the attribute.
      const fallback = call.args[2]?.value;
      if (!isPositive || !second || !fallback) return type;
      const attribute = stringValueOf(infer(ctx, second));
      if (!attribute || narrowTruthiness(program, infer(ctx, fallback), true) !== NEVER) return type;
      return narrowHasAttribute(program, type, attribute, true);
    }
    case "builtins.bool":
      return narrowTruthiness(program, type, isPositive);
    default:
      return narrowByGuard(ctx, type, call, callee, isPositive);
  }
}
