/** The special methods whose results the interpreter itself checks. */

import { known } from "../../evaluator/surface/classes.ts";
import { type Context, quote, report } from "../../evaluator/surface/context.ts";
import { isNodeReachable, isReachable } from "../../evaluator/surface/flow.ts";
import { hasTrivialBody, headerOf } from "../../evaluator/surface/functions.ts";
import { findMember } from "../../evaluator/surface/members.ts";
import { classOfMethod } from "../../evaluator/surface/names.ts";
import { isAssignable } from "../../evaluator/surface/relations.ts";
import type * as ast from "../../syntax/ast.ts";
import { NONE } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import { membersOf } from "../../types/union.ts";
import { typeOf } from "../checked.ts";

const RESULTS: ReadonlyMap<string, string> = new Map([
  ["__init__", "None"],
  ["__repr__", "str"],
  ["__str__", "str"],
  ["__format__", "str"],
  ["__bytes__", "bytes"],
  ["__bool__", "bool"],
  ["__len__", "int"],
  ["__hash__", "int"],
  ["__index__", "int"],
  ["__int__", "int"],
  ["__float__", "float"],
  ["__iter__", "_typeshed.SupportsNext"],
]);

export function checkSpecialResult(ctx: Context, node: ast.FunctionDef): void {
  const { program, owner: fn, unit } = ctx;
  const name = RESULTS.get(fn.name);
  if (!name || !classOfMethod(fn) || fn.isInStub || node.decorators.length > 0 || hasTrivialBody(program, fn)) return;
  const wanted = name === "None" ? NONE : known(program, name);
  const promise = `"${fn.name}" must return ${fn.name === "__iter__" ? "an iterator" : `"${name}"`}`;
  const declared = headerOf(program, fn).returns;
  if (node.isAsync && unit.yields.length === 0) {
    report(ctx, "invalid-signature", node.name, `${promise}, so it cannot be "async"`);
  } else if (unit.yields.length > 0) {
    if (fn.name !== "__iter__") report(ctx, "invalid-signature", node.name, `${promise}, so it cannot yield`);
  } else if (declared) {
    // What `object` declares is checked as an override, and `Iterable` often stands for an iterator.
    const isCheckedElsewhere = findMember(program, known(program, "object").cls, fn.name);
    const isPossible = (type: Type): boolean =>
      isAssignable(program, type, wanted) || isAssignable(program, known(program, "typing.Iterator"), type);
    if (!isCheckedElsewhere && !membersOf(declared).some(isPossible))
      report(ctx, "invalid-signature", node.returns ?? node.name, `${promise}, not ${quote(program, declared)}`);
  } else {
    checkReturned(ctx, node, wanted, promise);
  }
}

function checkReturned(ctx: Context, node: ast.FunctionDef, wanted: Type, promise: string): void {
  const { program, unit } = ctx;
  const mayFit = (type: Type): boolean => membersOf(type).some((member) => isAssignable(program, member, wanted));
  const returns = unit.returns.filter((statement) => isNodeReachable(ctx, statement));
  const types = returns.map(({ value }) => (value ? typeOf(ctx, value) : NONE));
  for (const [i, type] of types.entries()) {
    const { value } = returns[i] as ast.Return;
    if (value && type.kind !== "never" && !mayFit(type))
      report(ctx, "return-type", value, `${promise}, but returns ${quote(program, type)}`);
  }
  const canEnd = isReachable(ctx, unit.end.control) || returns.some(({ value }) => !value);
  if (wanted !== NONE && canEnd && !returns.some(({ value }) => value))
    report(ctx, "missing-return", node.name, `${promise}, but returns nothing`);
}
