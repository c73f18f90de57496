/** Reading `value[index]`. */

import type { FlowValue } from "../../binder/flow-graph.ts";
import type * as ast from "../../syntax/ast.ts";
import { NONE, tuple, UNKNOWN } from "../../types/constructors.ts";
import { elementAt, isFixedLength, variadicIndex } from "../../types/tuples.ts";
import type { TupleType, Type } from "../../types/type.ts";
import { everyMember, mapUnion, membersOf, union } from "../../types/union.ts";
import { positional } from "../calls/arguments.ts";
import { callSpecial, callType, resultOfType, UNKNOWN_RESULT } from "../calls/call.ts";
import type { CallArgument, CallResult } from "../calls/model.ts";
import { classBehind, nominalOf, tupleOf } from "../classes/hierarchy.ts";
import { typeParametersOf } from "../classes/type-parameters.ts";
import { allItemsOf, itemFor, type TypedDictShape, typedDictOf } from "../classes/typed-dicts.ts";
import { type Context, report, silent, withTrials } from "../context.ts";
import { reportIfDeprecated } from "../deprecation.ts";
import { plural, quote, quotePair } from "../display.ts";
import { intValueOf, known, stringValueOf } from "../known-types.ts";
import { askLibraries } from "../library-dispatch.ts";
import { accessMember } from "../members/access.ts";
import { findMember } from "../members/lookup.ts";
import type { Program } from "../program.ts";
import { checkUse } from "../provenance/verdicts.ts";
import { isAssignable } from "../relations/assignable.ts";
import { narrowedPart } from "./attributes.ts";
import { finishArguments, WrittenArgument } from "./call-arguments.ts";
import { infer } from "./infer.ts";
import { isOptionalPart, mayBeNone } from "./optional-values.ts";
import { isSpecialFormObject } from "./special-calls.ts";
import { applyType, isTypeApplication } from "./type-applications.ts";

export function inferSubscript(ctx: Context, node: ast.Subscript, value: FlowValue): Type {
  return narrowedPart(ctx, value, () => readItem(ctx, node));
}

/** What reading an item gives, for the target of an assignment. */
export function inferItemRead(ctx: Context, node: ast.Subscript): Type {
  return readItem(silent(ctx), node);
}

function readItem(outer: Context, node: ast.Subscript): Type {
  const receiver = infer(outer, node.value);
  if (isTypeApplication(outer, node, receiver)) return applyType(outer, node, receiver);
  if (receiver.kind === "any" && !receiver.guess && !outer.sink) return receiver;
  const ctx = withTrials(outer);
  const index = new WrittenArgument(ctx, node.index);
  const type = checkIndexing(ctx, node, receiver, index, (inner, whole, key) =>
    mapUnion(whole, (member) => itemOfMember(inner, node, member, key, whole)),
  );
  finishArguments(ctx, [index], {});
  return type.kind === "never" && receiver.kind === "none" ? UNKNOWN : type;
}

/** `checkUse` for a container and an index. */
export function checkIndexing<Result>(
  ctx: Context,
  node: ast.Subscript,
  receiver: Type,
  index: CallArgument,
  use: (ctx: Context, receiver: Type, index: CallArgument) => Result,
): Result {
  if (!ctx.sink || receiver.kind === "any") return use(ctx, receiver, index);
  const container = { node: node.value, type: receiver, isContainer: true };
  return checkUse(ctx, [container, { node: node.index, type: index.type }], (inner, [whole, key]) =>
    use(inner, whole, key === index.type ? index : positional(key, index.at)),
  );
}

function itemOfMember(
  ctx: Context,
  node: ast.Subscript,
  member: Type,
  index: CallArgument,
  whole: Type,
): Type | undefined {
  const { program } = ctx;
  const shape = typedDictOf(program, member);
  if (shape) return typedDictItem(ctx, node, member, shape, index.type);
  const elements = tupleOf(program, member);
  const isPlainTuple = elements && !overridesIndexing(program, member);
  const element = isPlainTuple ? tupleItem(ctx, node, elements, index.type, whole) : undefined;
  const item = element ?? askLibraries(program, member, (library) => library.itemRead?.(ctx, member, node));
  if (item) return item;

  const result = callSpecial(program, member, "__getitem__", [index]) ?? classItem(ctx, member, index);
  if (!result) {
    reportNotSubscriptable(ctx, node, member, whole, "indexed");
    return member === NONE ? undefined : UNKNOWN;
  }
  if (result.problems.length > 0) reportWrongIndex(ctx, node, member, index, result);
  reportIfDeprecated(ctx, node, result.signature?.definition);
  return result.type;
}

function overridesIndexing(program: Program, tupleType: Type): boolean {
  const cls = nominalOf(program, tupleType)?.cls;
  return cls !== undefined && findMember(program, cls, "__getitem__")?.owner.file.origin !== "stdlib";
}

function classItem({ program }: Context, receiver: Type, index: CallArgument): CallResult | undefined {
  if (receiver.kind === "form" || isSpecialFormObject(receiver)) return UNKNOWN_RESULT;
  if (receiver.kind !== "class") return undefined;
  const cls = classBehind(program, receiver)?.cls;
  const takesTypeArguments = !cls || typeParametersOf(program, cls).length > 0 || cls.name === "_Generic";
  if (takesTypeArguments) return receiver.form === "declared" ? resultOfType(receiver) : UNKNOWN_RESULT;
  const method = accessMember(program, receiver, "__class_getitem__")?.type;
  return method && callType(program, method, [index]);
}

export function reportNotSubscriptable(
  ctx: Context,
  node: ast.Subscript,
  member: Type,
  whole: Type,
  verb: string,
): void {
  if (!ctx.sink) return;
  if (isOptionalPart(member, whole))
    report(ctx, "optional-access", node.value, `${mayBeNone(node.value)}, which cannot be ${verb}`);
  else report(ctx, "invalid-index", node.value, `${quote(ctx.program, member)} cannot be ${verb}`);
}

/** Speaks of the container and the index, since the special method is nowhere in the user's code. */
export function reportWrongIndex(
  ctx: Context,
  node: ast.Subscript,
  container: Type,
  index: CallArgument,
  refused: CallResult,
): void {
  const [problem] = refused.problems;
  if (!ctx.sink || !problem) return;
  const { program } = ctx;
  const wanted = problem.rule === "argument-type" ? refused.expectedTypes?.get(index) : undefined;
  const [came, expected] = quotePair(program, index.type, wanted ?? UNKNOWN);
  let message = `${quote(program, container)} cannot be indexed with ${came}`;
  if (wanted) message += `\nThe index must be ${expected}`;
  else if (problem.rule !== "no-matching-overload") message += `\n${problem.message()}`;
  report(ctx, "invalid-index", problem.at ?? node, message);
}

/** The keys that an index may be, if they are all known. */
export function literalKeys(index: Type): string[] | undefined {
  const keys = membersOf(index).map(stringValueOf);
  return keys.every((key) => key !== undefined) ? keys : undefined;
}

export function reportUnknownKey(ctx: Context, node: ast.Subscript, owner: Type, key: string): void {
  if (ctx.sink)
    report(ctx, "typed-dict-key", node.index, `${quote(ctx.program, owner)} has no key "${key}"`, { unknownName: key });
}

function typedDictItem(ctx: Context, node: ast.Subscript, owner: Type, shape: TypedDictShape, index: Type): Type {
  const { program } = ctx;
  const keys = literalKeys(index);
  if (!keys) {
    const isString = isAssignable(program, index, known(program, "str"));
    if (!isString && ctx.sink) {
      const message = `The keys of ${quote(program, owner)} are strings, but got ${quote(program, index)}`;
      report(ctx, "typed-dict-key", node.index, message);
    }
    return shape.extra && isString ? union(allItemsOf(shape).map((item) => item.type)) : UNKNOWN;
  }
  return union(
    keys.map((key) => {
      const item = itemFor(shape, key);
      if (!item) reportUnknownKey(ctx, node, owner, key);
      return item?.type ?? UNKNOWN;
    }),
  );
}

function tupleItem(ctx: Context, node: ast.Subscript, type: TupleType, index: Type, whole: Type): Type | undefined {
  if (node.index.kind === "Slice") return tupleSlice(ctx, node.index, type);
  if (index.kind === "never" || !everyMember(index, (member) => intValueOf(member) !== undefined)) return undefined;
  return mapUnion(index, (member) => {
    const position = intValueOf(member) as number;
    const element = elementAt(type, position, known(ctx.program, "object"));
    // Code that indexes a union of tuples has usually told them apart in a way that we cannot see.
    const mayHaveIt = (other: Type): boolean => {
      const shape = tupleOf(ctx.program, other);
      return shape ? elementAt(shape, position, UNKNOWN) !== undefined : other !== NONE;
    };
    if (element || (whole.kind === "union" && whole.members.some(mayHaveIt))) return element;
    const message = `Index ${position} is out of range for a tuple of ${plural(type.elements.length, "element")}`;
    report(ctx, "invalid-index", node, message);
    return UNKNOWN;
  });
}

function tupleSlice(ctx: Context, { lower, upper, step }: ast.Slice, type: TupleType): Type | undefined {
  const [start, end] = [lower, upper].map((bound) =>
    bound ? (intValueOf(infer(silent(ctx), bound)) ?? Number.NaN) : undefined,
  );
  const reverses = step && !lower && !upper && intValueOf(infer(silent(ctx), step)) === -1;
  if (reverses && isFixedLength(type)) return tuple(type.elements.toReversed());
  if (step || Number.isNaN(start) || Number.isNaN(end)) return undefined;
  if (!isFixedLength(type) && !cutsOutsideVariadic(type, start, end)) return undefined;
  return tuple(type.elements.slice(start, end));
}

/** Whether a slice's bounds fall on the same elements however long the variadic part is. */
function cutsOutsideVariadic(type: TupleType, start: number | undefined, end: number | undefined): boolean {
  const variadic = variadicIndex(type);
  const isOutside = (bound: number): boolean =>
    bound >= 0 ? bound <= variadic : type.elements.length + bound > variadic;
  if (start !== undefined && !isOutside(start)) return false;
  if (end === undefined) return true;
  const runsBackwards = start !== undefined && start < 0 && end >= 0;
  return isOutside(end) && !runsBackwards;
}
