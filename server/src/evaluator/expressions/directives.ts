/** `reveal_type` and `assert_type`. */

import type * as ast from "../../syntax/ast.ts";
import { ANY, callable, formType, instance, parameterList, UNKNOWN } from "../../types/constructors.ts";
import { isSameType } from "../../types/equality.ts";
import { mapParts } from "../../types/transform.ts";
import type { Type } from "../../types/type.ts";
import { Contains, type Parameter } from "../../types/type.ts";
import { classOf } from "../../types/union.ts";
import { unfold } from "../annotations/aliases.ts";
import { evaluateType } from "../annotations/type-expression.ts";
import type { Context } from "../context.ts";
import { report } from "../context.ts";
import { display, displayInMessage } from "../display.ts";
import { resolveReturn } from "../functions/returns.ts";
import type { Program } from "../program.ts";
import { isSubtype } from "../relations/assignable.ts";
import { applyConstraints, infer } from "./infer.ts";

export function revealType(ctx: Context, node: ast.Expression, expected: Type | undefined): Type {
  const type = infer(ctx, node, expected);
  if (ctx.sink) report(ctx, "reveal-type", node, `Revealed type is "${display(ctx.program, type)}"`);
  return type;
}

export function assertType(ctx: Context, value: ast.Expression, annotation: ast.Expression): Type {
  const { program } = ctx;
  const type = infer(ctx, value);
  if (!ctx.sink) return type;
  const stated = applyConstraints(ctx, evaluateType(ctx, annotation));
  const wanted = asSpelt(program, unfold(program, stated));
  const readings = [type, withPlainStrings(type)];
  if (stated === UNKNOWN || readings.some((each) => isEquivalent(program, asSpelt(program, each), wanted))) return type;
  const looksAlike = displayInMessage(program, stated) === displayInMessage(program, type);
  const [expected, came] = [stated, type].map((each) => displayInMessage(program, each, looksAlike));
  report(ctx, "assert-type", value, `Expected type "${expected}", but got "${came}"`);
  return type;
}

/** A `LiteralString` that was only inferred, as for `"-" * 3`, is as rightly called a `str`. */
function withPlainStrings(type: Type): Type {
  return type.kind === "literal-string" && type.isFresh ? type.base : mapParts(type, withPlainStrings);
}

/** Whether two types that `asSpelt` has made are one type. `Any` is the same only as `Any`. */
function isEquivalent(program: Program, a: Type, b: Type): boolean {
  if (isSameType(a, b)) return true;
  if ((a.contains | b.contains) & Contains.Any) return false;
  // Two protocols with the same members are still two types.
  if (a.kind === "instance" && b.kind === "instance" && a.cls !== b.cls) return false;
  return isSubtype(program, a, b) && isSubtype(program, b, a);
}

/** Drops what a type expression cannot spell: Unknown as apart from Any, guesses, and where a value came from. */
function asSpelt(program: Program, type: Type): Type {
  const spell = (part: Type): Type => asSpelt(program, part);
  switch (type.kind) {
    case "any":
      return ANY;
    case "inferred-return":
      return spell(resolveReturn(program, type));
    case "class":
      return classOf(spell(type.instance));
    case "form":
      return formType(spell(type.denoted));
    case "instance":
      return instance(type.cls, type.args.map(spell));
    case "parameters":
      return parameterList(type.parameters.map((each) => speltParameter(program, each)));
    case "function":
      return callable(
        type.parameters.map((each) => speltParameter(program, each)),
        spell(type.returns),
      );
    default:
      return mapParts(type, spell);
  }
}

/** Only a parameter that takes a keyword has a name that counts. */
function speltParameter(program: Program, each: Parameter): Parameter {
  const name = each.kind === "standard" || each.kind === "keyword-only" ? each.name : "";
  return { ...each, name, type: asSpelt(program, each.type) };
}
