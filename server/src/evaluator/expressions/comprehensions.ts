/** Comprehensions and generator expressions. */

import type * as ast from "../../syntax/ast.ts";
import { forEachChild } from "../../syntax/walk.ts";
import { ANY, NONE, UNKNOWN } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import type { Context } from "../context.ts";
import { isOperandReachable } from "../flow/reachability.ts";
import { known, knownClass } from "../known-types.ts";
import type { Program } from "../program.ts";
import type { Contents } from "./containers.ts";
import { inferContainer } from "./containers.ts";
import { inferElement, unpackedItems } from "./displays.ts";
import { infer } from "./infer.ts";
import { iterate } from "./iteration.ts";
import { recordTargetTypes, unpackInto } from "./unpacking.ts";

export function inferComprehension(outer: Context, node: ast.Comprehension, expected: Type | undefined): Type {
  const { program, unit } = outer;
  const scope = unit.innerScopes.get(node);
  if (!scope) return UNKNOWN;
  const ctx = { ...outer, scope };
  if (ctx.sink) checkClauses(outer, ctx, node);
  const contents: Contents = (inner, wanted) => {
    const parts = node.key ? [node.key, node.element] : [node.element];
    const isRun = isOperandReachable(inner, node.element, node);
    if (node.form === "dict" && !node.key) {
      const items = isRun ? unpackedItems(inner, node.element, wanted[0], wanted[1]) : undefined;
      return items ? [[items.key], [items.value]] : [[], []];
    }
    return parts.map((part, i) => (isRun ? [inferElement(inner, part, wanted[i])] : []));
  };
  if (node.form !== "generator") return inferContainer(ctx, knownClass(program, node.form), expected, contents);

  const isAsync = isAsyncGenerator(node);
  const iterator = knownClass(program, isAsync ? "typing.AsyncIterator" : "typing.Iterator");
  const [item = ANY] = inferContainer(ctx, iterator, iteratorHint(program, expected), contents).args;
  return isAsync
    ? known(program, "typing.AsyncGenerator", item, NONE)
    : known(program, "typing.Generator", item, NONE, NONE);
}

/** The first iterable is evaluated outside the comprehension's scope. */
function checkClauses(outer: Context, inner: Context, { clauses }: ast.Comprehension): void {
  for (const [i, { iterable, target, isAsync, conditions }] of clauses.entries()) {
    const item = iterate(inner, infer(i === 0 ? outer : inner, iterable), iterable, isAsync);
    unpackInto(inner, target, item, recordTargetTypes);
    for (const condition of conditions) infer(inner, condition);
  }
}

function isAsyncGenerator({ element, clauses }: ast.Comprehension): boolean {
  if (containsAwait(element)) return true;
  return clauses.some(
    ({ isAsync, iterable, conditions }, i) =>
      isAsync || (i > 0 && containsAwait(iterable)) || conditions.some(containsAwait),
  );
}

/** A generator's first type argument is what an iterator's is. */
function iteratorHint(program: Program, expected: Type | undefined): Type | undefined {
  if (expected?.kind !== "instance") return expected;
  const [item = UNKNOWN] = expected.args;
  if (expected.cls.fullName === "typing.Generator") return known(program, "typing.Iterator", item);
  if (expected.cls.fullName === "typing.AsyncGenerator") return known(program, "typing.AsyncIterator", item);
  return expected;
}

function containsAwait(node: ast.Node): boolean {
  let found = node.kind === "Await";
  if (node.kind !== "Lambda")
    forEachChild(node, (child) => {
      found ||= containsAwait(child);
    });
  return found;
}
