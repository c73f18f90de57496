/** What the body of a function returns, yields or raises. */

import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { forEachChild } from "../../syntax/walk.ts";
import { ANY, guessed, NEVER, NONE, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { eraseVariables } from "../../types/substitution.ts";
import type { Type } from "../../types/type.ts";
import { filterUnion, union } from "../../types/union.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import { classDetailsOf } from "../classes/details.ts";
import { type Context, contextFor } from "../context.ts";
import { bodyOf, classOfMethod, functionNodeOf, unitOf } from "../definitions.ts";
import { infer } from "../expressions/infer.ts";
import { iterate } from "../expressions/iteration.ts";
import {
  functionFactsOf,
  hasTrivialBody,
  isEllipsisStatement,
  namesakesOf,
  raisesNotImplemented,
} from "../functions/facts.ts";
import { returnTypeOf } from "../functions/returns.ts";
import { coroutineOf, signatureOf } from "../functions/signature.ts";
import { boundedType } from "../inference.ts";
import { isInstanceOf, known } from "../known-types.ts";
import type { Program } from "../program.ts";
import { isNodeReachable, isReachable } from "./reachability.ts";

export function inferResult(ctx: Context): Type {
  const { program, owner, unit } = ctx;
  const { isAsync } = functionNodeOf(program, owner);
  if (functionFactsOf(program, owner).isOverload) return resultOfImplementation(program, owner);
  const returned = isLeftToOverride(program, owner) ? UNKNOWN : boundedType(returnedType(ctx));
  if (unit.yields.length === 0) return isAsync ? coroutineOf(program, returned) : returned;

  const yielded = unit.yields
    .filter((node) => isNodeReachable(ctx, node))
    .map((node) => {
      if (node.kind === "YieldFrom") return iterate(ctx, infer(ctx, node.value), node, false);
      return node.value ? infer(ctx, node.value) : NONE;
    });
  const item = yielded.length > 0 ? widenFreshLiterals(boundedType(union(yielded))) : UNKNOWN;
  return isAsync
    ? known(program, "typing.AsyncGenerator", item, ANY)
    : known(program, "typing.Generator", item, ANY, widenFreshLiterals(returned));
}

/** An overload's body says nothing, and its implementation's result covers the other overloads too. */
function resultOfImplementation(program: Program, overload: Definition): Type {
  const last = namesakesOf(program, overload).at(-1);
  if (!last || functionFactsOf(program, last).isOverload) return UNKNOWN;
  return guessed(eraseVariables(returnTypeOf(program, signatureOf(program, last))));
}

function returnedType(ctx: Context): Type {
  const types = ctx.unit.returns
    .filter((node) => isNodeReachable(ctx, node))
    .map(({ value }) => (value ? infer(ctx, value) : NONE));
  if (isReachable(ctx, ctx.unit.end.control)) types.push(NONE);
  const all = union(types);
  // An operator method returns NotImplemented to the interpreter, not to the expression's user.
  const meant = filterUnion(all, (member) => !isInstanceOf(member, "types.NotImplementedType"));
  return meant === NEVER && all !== NEVER ? UNKNOWN : meant;
}

/** Whether a body is only there to be overridden, and so says nothing of what calls give. */
const isLeftToOverride = defineQuery<Program, Definition, boolean>(
  { name: "left-to-override", seed: false },
  (program, fn) => {
    const { statements } = bodyOf(program, fn);
    const cls = classOfMethod(fn);
    const { returns, yields } = unitOf(program, fn);
    if (returns.length > 0 || yields.length > 0) return false;
    if (functionFactsOf(program, fn).isAbstract || statements.some(containsNotImplemented)) return true;
    if (!hasTrivialBody(program, fn) || !cls || fn.file.origin === "stdlib") return false;
    return statements.some(isEllipsisStatement) || classDetailsOf(program, cls).isProtocol;
  },
);

function containsNotImplemented(node: ast.Node): boolean {
  if (node.kind === "Raise") return raisesNotImplemented(node);
  let found = false;
  if (node.kind === "If" || node.kind === "IfBranch")
    forEachChild(node, (child) => {
      found ||= containsNotImplemented(child);
    });
  return found;
}

/** Whether a function without a return annotation can only raise. This needs its flow, but not its values. */
export const alwaysRaises = defineQuery<Program, Definition, boolean>(
  { name: "always-raises", seed: false },
  (program, fn) => {
    const { returns, yields, end } = unitOf(program, fn);
    if (returns.length > 0 || yields.length > 0 || functionNodeOf(program, fn).isAsync || isLeftToOverride(program, fn))
      return false;
    return !isReachable(contextFor(program, fn), end.control);
  },
);
