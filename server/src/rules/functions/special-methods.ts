/** The special methods whose parameters and results the interpreter fixes. */

import { callType, positional } from "../../evaluator/surface/calls.ts";
import { known } from "../../evaluator/surface/classes.ts";
import { type Context, plural, quote, report, silent } from "../../evaluator/surface/context.ts";
import { infer } from "../../evaluator/surface/expressions.ts";
import { isNodeReachable, isReachable } from "../../evaluator/surface/flow.ts";
import { hasTrivialBody, headerOf } from "../../evaluator/surface/functions.ts";
import { findMember } from "../../evaluator/surface/members.ts";
import { classOfMethod, fullNameOf } from "../../evaluator/surface/names.ts";
import { isAssignable } from "../../evaluator/surface/relations.ts";
import type * as ast from "../../syntax/ast.ts";
import { callable, NONE, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { membersOf } from "../../types/union.ts";
import { typeOf } from "../checked.ts";

/** How many arguments each is called with, besides the object. Those that `object` has are checked as overrides. */
const ARGUMENT_COUNTS: ReadonlyMap<string, number> = new Map([
  ...["len", "bool", "iter", "next", "enter", "aenter", "aiter", "anext"].map((name) => [`__${name}__`, 0] as const),
  ...["getattr", "getitem", "delitem", "contains", "lt", "le", "gt", "ge"].map((name) => [`__${name}__`, 1] as const),
  ["__setitem__", 2],
  ["__exit__", 3],
  ["__aexit__", 3],
]);

/** The number of arguments that Python passes to a special method or to an accessor of a property. */
function argumentCountOf(
  ctx: Context,
  { name, decorators: [decorator, ...others] }: ast.FunctionDef,
): number | undefined {
  if (!decorator) return ARGUMENT_COUNTS.get(name.text);
  if (others.length > 0) return undefined;
  if (fullNameOf(ctx, decorator) === "builtins.property") return 0;
  const isSetter = decorator.kind === "Attribute" && decorator.name.text === "setter";
  return isSetter && infer(silent(ctx), decorator.value).kind === "property" ? 1 : undefined;
}

export function checkImplicitArguments(ctx: Context, fn: Definition, node: ast.FunctionDef): void {
  const count = node.parameters.length > 0 ? argumentCountOf(ctx, node) : undefined;
  if (count === undefined) return;
  const args = Array.from({ length: count + 1 }, () => positional(UNKNOWN));
  const { parameters } = headerOf(ctx.program, fn);
  if (callType(ctx.program, callable(parameters, UNKNOWN), args).problems.length === 0) return;
  const message = `Python calls "${fn.name}" with ${plural(count, "argument")} besides "self", which it does not take`;
  report(ctx, "invalid-signature", node.name, message);
}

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
    if (!isCheckedElsewhere && declared.kind !== "never" && !membersOf(declared).some(isPossible))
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
