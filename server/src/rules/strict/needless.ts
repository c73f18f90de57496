/** Tests and casts that the declared types already settle. */

import type { FlowValue } from "../../binder/flow-graph.ts";
import { partReadBy } from "../../binder/references.ts";
import { signaturesOf } from "../../evaluator/surface/calls.ts";
import { type Context, quote, report } from "../../evaluator/surface/context.ts";
import { classesIn, narrowIsInstance, narrowIsSubclass } from "../../evaluator/surface/flow.ts";
import { positionalArguments } from "../../evaluator/surface/names.ts";
import { isUnannotated } from "../../evaluator/surface/provenance.ts";
import type * as ast from "../../syntax/ast.ts";
import { isSameType } from "../../types/equality.ts";
import { Contains, type Type } from "../../types/type.ts";
import { isOrHasAny } from "../../types/union.ts";
import { functionCalledBy, nodesAround, typeOf } from "../checked.ts";

/** Inferred types promise nothing, and what one choice of constraints makes needless is there for another. */
export function trustsTypes({ program, owner, run }: Context): boolean {
  return !run.options.constraints && !isUnannotated(program, owner);
}

/** To assert what the types say is the point of an assertion. */
function isAsserted(ctx: Context, node: ast.Expression): boolean {
  return nodesAround(ctx, node).some(({ kind }) => kind === "Assert");
}

export function checkClassTestIsNeeded(ctx: Context, node: ast.Call): void {
  const { program } = ctx;
  const [value, classes] = positionalArguments(node.args);
  if (!value || !classes || !program.looksFor("needless-isinstance") || !trustsTypes(ctx)) return;
  const subject = typeOf(ctx, value);
  const tests = classesIn(program, typeOf(ctx, classes));
  if (!tests || subject.kind === "never" || isOrHasAny(subject)) return;
  const name = functionCalledBy(ctx, node)?.name;
  const narrow = name === "isinstance" ? narrowIsInstance : narrowIsSubclass;
  const impossible = [false, true].find((outcome) => narrow(program, subject, tests, outcome).kind === "never");
  if (impossible === undefined || isAsserted(ctx, node)) return;
  const message = `"${name}" is always ${impossible ? "false" : "true"} for ${quote(program, subject)}`;
  report(ctx, "needless-isinstance", node, message);
}

/** For a comparison of None with a type that does not admit it. */
export function checkNoneTestIsNeeded(ctx: Context, node: ast.Comparison, type: Type): void {
  if (!isAsserted(ctx, node)) report(ctx, "needless-isinstance", node, `${quote(ctx.program, type)} is never "None"`);
}

/** Whether the latest test of a name was one of its item or attribute, as `event.get("kind") == "key"` is. */
function isNarrowedByPart(flow: FlowValue): boolean {
  return flow.kind === "narrowing" && flow.test.kind === "Comparison" && partReadBy(flow.test.left) !== undefined;
}

export function checkCast(ctx: Context, node: ast.Call, target: Type): void {
  const value = positionalArguments(node.args)[1];
  if (!value || !ctx.program.looksFor("needless-cast") || !trustsTypes(ctx)) return;
  const type = typeOf(ctx, value);
  const isVague = (type.contains | target.contains) & (Contains.Any | Contains.Unknown | Contains.FreshLiteral);
  const call = value.kind === "Await" ? value.value : value;
  const callee = call.kind === "Call" ? signaturesOf(typeOf(ctx, call.callee)) : [];
  // A cast also pins down what solving type variables, or choosing an overload, comes to.
  const isSolved = callee.length > 1 || callee.some(({ typeParameters }) => typeParameters.length > 0);
  // Checkers narrow items and attributes to different degrees, so a cast may be there for another.
  const flow = ctx.unit.uses.get(value);
  const isNarrowed = flow !== undefined && (value.kind !== "Name" || isNarrowedByPart(flow));
  if (!isVague && !isSolved && !isNarrowed && isSameType(type, target))
    report(ctx, "needless-cast", node, `The value is already ${quote(ctx.program, target)}, so it needs no cast`);
}
