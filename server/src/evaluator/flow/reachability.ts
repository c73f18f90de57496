/** Whether code can run, given what types say about calls, conditions and context managers. */

import { type Control, DEAD, type FlowValue, type Gate, START } from "../../binder/flow-graph.ts";
import { type CyclePolicy, SlotState } from "../../queries/cycles.ts";
import type * as ast from "../../syntax/ast.ts";
import { NEVER, NONE } from "../../types/constructors.ts";
import type { FunctionType, Type } from "../../types/type.ts";
import { everyMember } from "../../types/union.ts";
import { signaturesOf, signaturesRunBy } from "../calls/callables.ts";
import { type Context, flowContext } from "../context.ts";
import { swallowsExceptions } from "../expressions/context-managers.ts";
import { infer } from "../expressions/infer.ts";
import { isSuperCall } from "../expressions/super.ts";
import { cacheFor, flowType, slotIn, typeBefore } from "./flow-types.ts";
import { alwaysRaises } from "./results.ts";

const UNREACHABLE = -1;

/** Once a gate is open it stays open, so that the rounds of a loop come to an end. */
const GATE_CYCLES: CyclePolicy<boolean> = {
  seed: false,
  equals: (a, b) => a === b,
  widen: (previous, next) => previous || next,
};

interface Walk {
  /** Whether the answer rests on a loop that is still being worked out, and so must not be kept. */
  isProvisional: boolean;
}

export function isNodeReachable(ctx: Context, node: ast.Node): boolean {
  return isReachable(ctx, ctx.unit.controls.get(node) ?? START);
}

/** Whether an operand can run, given that the expression around it does. */
export function isOperandReachable(ctx: Context, operand: ast.Expression, start: ast.Expression): boolean {
  const control = ctx.unit.controls.get(operand);
  const from = ctx.unit.controls.get(start);
  return !control || !from || from === DEAD || isReachable(ctx, control, from);
}

/** Whether control can get from `from` to `control`. Nothing before `from` is evaluated. */
export function isReachable(ctx: Context, control: Control, from: Control = START): boolean {
  return reaches(ctx, control, from.id, { isProvisional: false });
}

function reaches(ctx: Context, control: Control, stop: number, walk: Walk): boolean {
  if (control === DEAD) return false;
  if (control.id <= stop) return true;
  const { reachedFrom } = ctx.lambda?.cache ?? ctx.run.cache;
  const chain: Control[] = [];
  let isOpen = true;
  for (let point: Control = control; point.id > stop; ) {
    const known = reachedFrom.get(point);
    if (known !== undefined && known <= stop) {
      isOpen = known !== UNREACHABLE;
      break;
    }
    chain.push(point);
    if (!("scope" in point)) break;
    point = point.previous;
  }
  // Oldest first, so that each gate finds the ones before it already answered.
  for (const point of chain.reverse()) {
    if (isOpen && point.kind === "join") isOpen = point.previous.some((previous) => reaches(ctx, previous, stop, walk));
    else if (isOpen && "scope" in point) isOpen = passes(ctx, point, stop, walk);
    if (!walk.isProvisional) reachedFrom.set(point, isOpen ? stop : UNREACHABLE);
  }
  return isOpen;
}

function passes(ctx: Context, gate: Gate, stop: number, walk: Walk): boolean {
  if (gate.kind === "also-reachable") return reaches(ctx, gate.other, stop, walk);
  const slot = slotIn(cacheFor(ctx, gate.scope).gates, gate);
  if (slot.state === SlotState.Done) return slot.value;
  const isOpen = ctx.run.cycles.solve(slot, GATE_CYCLES, () => {
    const inner = flowContext(ctx, gate.scope);
    if (gate.kind === "inhabited") return isInhabited(inner, gate.value);
    return gate.kind === "swallows" ? swallowsExceptions(inner, gate.statement) : !neverReturns(inner, gate.call);
  });
  if ((slot.state as SlotState) !== SlotState.Done) walk.isProvisional = true;
  return isOpen;
}

/** A name that merely happens to hold one constant, such as `DEBUG = False`, does not switch code off. */
function isInhabited(ctx: Context, value: FlowValue): boolean {
  if (flowType(ctx, value).kind !== "never") return true;
  if (value.kind !== "narrowing" || value.subject) return false;
  const before = typeBefore(ctx, value.previous, value.reference);
  if (before.kind === "never") return before === NEVER;
  return (
    everyMember(before, (member) => member === NONE || (member.kind === "literal" && member.isFresh)) &&
    value.previous.kind !== "narrowing"
  );
}

function neverReturns(ctx: Context, node: ast.Call | ast.Await): boolean {
  const call = node.kind === "Await" ? node.value : node;
  if (call.kind !== "Call") return false;
  const callee = infer(ctx, call.callee);
  const mayNotReturn = ({ returns }: FunctionType): boolean => {
    if (returns.kind === "inferred-return")
      return node.kind === "Call" && alwaysRaises(ctx.program, returns.definition);
    return (node.kind === "Await" && returns.kind === "instance" ? returns.args.at(-1) : returns) === NEVER;
  };
  const signaturesFor = (member: Type): readonly FunctionType[] =>
    member.kind === "any" ? signaturesOf(member.guess ?? member) : signaturesRunBy(ctx.program, member);
  if (callee.kind === "never" || !everyMember(callee, (member) => signaturesFor(member).some(mayNotReturn)))
    return false;
  // A decorator leaves a function much as it was, but a guess at the receiver may be plain wrong.
  const receiver = call.callee.kind === "Attribute" ? call.callee.value : undefined;
  if (receiver && !isSuperCall(ctx, receiver) && infer(ctx, receiver).kind === "any") return false;
  return everyMember(callee, (member) => signaturesFor(member).every(mayNotReturn)) || infer(ctx, node) === NEVER;
}
