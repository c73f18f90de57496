/** The types of `==`, `<`, `is`, `in` and the like. What they narrow is in `flow/`. */

import type * as ast from "../../syntax/ast.ts";
import type { Type } from "../../types/type.ts";
import { everyMember, mapUnion, union } from "../../types/union.ts";
import { widenAllLiterals } from "../../types/widening.ts";
import { positional } from "../calls/arguments.ts";
import { callSpecial } from "../calls/call.ts";
import type { Context } from "../context.ts";
import { known } from "../known-types.ts";
import type { Program } from "../program.ts";
import type { Operand } from "../provenance/possibilities.ts";
import { infer } from "./infer.ts";
import { itemTypeOf } from "./iteration.ts";
import { alternativesOf, applyOperation, refuseOperation, reportUnsupported } from "./operators.ts";

const COMPARISONS: Partial<Record<ast.ComparisonOperator, readonly [string, string]>> = {
  "==": ["__eq__", "__eq__"],
  "!=": ["__ne__", "__ne__"],
  "<": ["__lt__", "__gt__"],
  "<=": ["__le__", "__ge__"],
  ">": ["__gt__", "__lt__"],
  ">=": ["__ge__", "__le__"],
};

export function inferComparison(ctx: Context, node: ast.Comparison): Type {
  const { program } = ctx;
  const bool = known(program, "bool");
  const isAlwaysBool = node.links.every(({ operator }) => !COMPARISONS[operator]);
  if (isAlwaysBool && !ctx.sink) return bool;
  let left: Operand = { node: node.left, type: infer(ctx, node.left) };
  const results = node.links.map(({ operator, right: operand }) => {
    const right = { node: operand, type: infer(ctx, operand) };
    const result = compare(ctx, operator, left, right, node);
    left = right;
    return result;
  });
  return union(results);
}

function compare(ctx: Context, operator: ast.ComparisonOperator, one: Operand, other: Operand, at: ast.Span): Type {
  const [left, right] = [one.type, other.type];
  const { program } = ctx;
  const bool = known(program, "bool");
  const methods = COMPARISONS[operator];
  if (!methods) {
    // As with any operator, an Unknown operand causes no error.
    const isUnknown = left.kind === "any" && left.isUnknown;
    if (ctx.sink && (operator === "in" || operator === "not in") && !isUnknown) {
      const isSupported = (item: Type, whole: Type): boolean =>
        alternativesOf(program, whole).every((container) => canContain(program, container, item));
      if (!isSupported(left, right)) reportUnsupported(ctx, at, operator, [one, other], isSupported);
    }
    return bool;
  }
  const isEquality = operator === "==" || operator === "!=";
  if (isEquality && everyMember(left, equatesToBool) && everyMember(right, equatesToBool)) return bool;
  const [method, reflected] = methods;
  // The methods of `tuple[Literal[1]]` would take no other numbers.
  const plain = (type: Type): Type => mapUnion(type, (each) => (each.kind === "tuple" ? widenAllLiterals(each) : each));
  const operation = { symbol: operator, method, reflected };
  const result = applyOperation(ctx, operation, plain(left), positional(plain(right)), at, undefined);
  return result ?? (isEquality ? bool : refuseOperation(ctx, operation, at, one, other));
}

/** Only classes outside the standard library, such as arrays, give anything but a bool for `==`. */
function equatesToBool(type: Type): boolean {
  return type.kind === "instance" ? type.cls.file.origin === "stdlib" : type.kind !== "any";
}

function canContain(program: Program, container: Type, item: Type): boolean {
  // Asking any container for None is how code spares a test of its own.
  const isAbstract = container.kind === "instance" && container.cls.module.name === "typing";
  return alternativesOf(program, item).every((member) => {
    if (member.kind === "none" && isAbstract && item !== member) return true;
    const result = callSpecial(program, container, "__contains__", [positional(member)]);
    return result ? result.problems.length === 0 : itemTypeOf(program, container) !== undefined;
  });
}
