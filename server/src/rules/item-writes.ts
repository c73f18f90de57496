/** Assigning to an item, and deleting one. */

import type { CallArgument, CallResult } from "../evaluator/surface/calls.ts";
import { callSpecial, positional } from "../evaluator/surface/calls.ts";
import {
  isLikeDict,
  itemFor,
  known,
  type TypedDictItem,
  type TypedDictShape,
  typedDictOf,
} from "../evaluator/surface/classes.ts";
import { type Context, quote, report, silent, withTrials } from "../evaluator/surface/context.ts";
import {
  checkIndexing,
  finishArguments,
  infer,
  literalKeys,
  mismatchOf,
  reportNotSubscriptable,
  reportUnknownKey,
  reportWrongIndex,
  WrittenArgument,
} from "../evaluator/surface/expressions.ts";
import { checkUse } from "../evaluator/surface/provenance.ts";
import { isAssignable } from "../evaluator/surface/relations.ts";
import type * as ast from "../syntax/ast.ts";
import { UNKNOWN } from "../types/constructors.ts";
import type { Type } from "../types/type.ts";
import { membersOf } from "../types/union.ts";

export function checkItemWrite(
  ctx: Context,
  partsCtx: Context,
  node: ast.Subscript,
  type: Type,
  value: ast.Expression | undefined,
): void {
  const written: CallArgument = {
    ...positional(type, value ?? node),
    inferAs: value && ((expected) => infer(silent(ctx), value, expected)),
  };
  const place = placeOf(partsCtx, node);
  checkUse(ctx, [{ node: value ?? node, type }], (outer, [given]) => {
    const argument = given === type ? written : positional(given, written.at);
    checkItemChange(outer, place, [argument], (inner, key, item) => {
      const mismatch = mismatchOf(inner, given, item.type, value);
      if (!mismatch) return;
      const message = `Key "${key}" must be ${mismatch.expected}, but is given ${mismatch.came}`;
      report(mismatch.ctx, "assignment-type", value ?? node, message + mismatch.reason);
    });
  });
}

export function checkItemDeletion(ctx: Context, node: ast.Subscript): void {
  checkItemChange(ctx, placeOf(ctx, node), [], (inner, key, item) => {
    if (item.isRequired) report(inner, "typed-dict-key", node.index, `Key "${key}" is required, and cannot be deleted`);
  });
}

type ItemCheck = (ctx: Context, key: string, item: TypedDictItem) => void;

interface Place {
  readonly node: ast.Subscript;
  readonly receiver: Type;
  readonly index: CallArgument;
}

function placeOf(ctx: Context, node: ast.Subscript): Place {
  const receiver = infer(ctx, node.value);
  const index = new WrittenArgument(withTrials(ctx), node.index);
  finishArguments(ctx, [index], {});
  return { node, receiver, index };
}

/** `values` holds the assigned value, or nothing for a deletion. */
function checkItemChange(ctx: Context, place: Place, values: readonly CallArgument[], checkItem: ItemCheck): void {
  const { node } = place;
  checkIndexing(ctx, node, place.receiver, place.index, (inner, receiver, index) =>
    checkEachContainer(inner, { node, receiver, index }, values, checkItem),
  );
}

function checkEachContainer(
  ctx: Context,
  { node, receiver, index }: Place,
  values: readonly CallArgument[],
  checkItem: ItemCheck,
): void {
  const { program } = ctx;
  for (const member of membersOf(receiver)) {
    const shape = typedDictOf(program, member);
    if (shape) {
      checkTypedDictChange(ctx, node, member, shape, index.type, checkItem);
      continue;
    }
    const result = callSpecial(program, member, values.length > 0 ? "__setitem__" : "__delitem__", [index, ...values]);
    if (!result) {
      const verb = values.length > 0 ? "assigned to by index" : "deleted from by index";
      reportNotSubscriptable(ctx, node, member, receiver, verb);
    } else if (result.problems.length > 0) reportRefusal(ctx, node, member, index, values[0], result);
  }
}

/** Blames the index if no value at all could be stored under it, and else the value. */
function reportRefusal(
  ctx: Context,
  node: ast.Subscript,
  container: Type,
  index: CallArgument,
  value: CallArgument | undefined,
  refused: CallResult,
): void {
  const { program } = ctx;
  const anyValue = positional(UNKNOWN);
  const withAnyValue = value ? (callSpecial(program, container, "__setitem__", [index, anyValue]) ?? refused) : refused;
  if (!value || withAnyValue.problems.length > 0) {
    reportWrongIndex(ctx, node, container, index, withAnyValue);
    return;
  }
  const wanted = withAnyValue.expectedTypes?.get(anyValue);
  const mismatch = wanted && mismatchOf(ctx, value.inferAs?.(wanted) ?? value.type, wanted);
  const part = node.index.kind === "Slice" ? "A slice" : "An item";
  const message = mismatch
    ? `${part} of ${quote(program, container)} must be ${mismatch.expected}, but is given ${mismatch.came}${mismatch.reason}`
    : `${part} of ${quote(program, container)} cannot be given ${quote(program, value.type)}`;
  report(ctx, "assignment-type", refused.problems[0]?.at ?? node, message);
}

function checkTypedDictChange(
  ctx: Context,
  node: ast.Subscript,
  owner: Type,
  shape: TypedDictShape,
  index: Type,
  checkItem: ItemCheck,
): void {
  const { program } = ctx;
  const keys = literalKeys(index);
  // Code that builds a TypedDict often computes its keys. Only one that limits its other keys can object.
  const mayBeComputed = isAssignable(program, index, known(program, "str")) && (!shape.extra || isLikeDict(shape));
  if (!keys && index.kind !== "any" && !mayBeComputed) {
    const message = `A key of ${quote(program, owner)} must be a string literal, but got ${quote(program, index)}`;
    report(ctx, "typed-dict-key", node.index, message);
  }
  for (const key of keys ?? []) {
    const item = itemFor(shape, key);
    if (!item) reportUnknownKey(ctx, node, owner, key);
    else if (item.isReadOnly)
      report(ctx, "read-only", node.index, `Key "${key}" of ${quote(ctx.program, owner)} is read-only`);
    else checkItem(ctx, key, item);
  }
}
