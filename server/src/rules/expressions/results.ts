/** Results that are dropped though they matter, and results that are used though there are none. */

import { derivesFrom, isInstanceOf, nominalOf } from "../../evaluator/surface/classes.ts";
import { type Context, type Program, quote, report } from "../../evaluator/surface/context.ts";
import { hasTrivialBody, headerOf, isGenerator } from "../../evaluator/surface/functions.ts";
import { classOfMethod, unitOf } from "../../evaluator/surface/names.ts";
import { resultOfCoroutine } from "../../evaluator/surface/relations.ts";
import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { NONE } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { everyMember, someMember } from "../../types/union.ts";
import { functionCalledBy, ownNodesAround, typeOf } from "../checked.ts";

/** An expression that is a statement. */
export function checkDiscarded(ctx: Context, node: ast.Expression, type: Type): void {
  if (node.kind === "Call" && isDirective(node)) return;
  checkCoroutinesRun(ctx, node, type);
  const fault = whyOfNoUse(ctx, node, type);
  // Such a statement is also how code finds out, or tests, whether something raises.
  if (fault && !ownNodesAround(ctx, node).some((outer) => mayExpectException(outer, node)))
    report(ctx, "unused-comparison", node, fault);
}

function checkCoroutinesRun(ctx: Context, node: ast.Expression, type: Type): void {
  if (node.kind !== "Call") {
    for (const part of droppedWith(node)) checkCoroutinesRun(ctx, part, typeOf(ctx, part));
  } else if (resultOfCoroutine(type)) {
    const message = `This call gives a ${quote(ctx.program, type)}, which does nothing until it is awaited`;
    report(ctx, "unused-coroutine", node, message);
  }
}

/** The parts whose values are lost when the value of the whole is. */
function droppedWith(node: ast.Expression): readonly ast.Expression[] {
  switch (node.kind) {
    case "Logical":
      return node.operands.slice(-1);
    case "Conditional":
      return [node.whenTrue, node.whenFalse];
    case "Tuple":
    case "List":
      return node.elements;
    case "Comprehension":
      return [node.element];
    default:
      return [];
  }
}

function isDirective({ callee }: ast.Call): boolean {
  const name = lastName(callee);
  return name === "reveal_type" || name === "assert_type";
}

function mayExpectException(outer: ast.Node, node: ast.Span): boolean {
  if (outer.kind === "Try") return node.end <= (outer.handlers[0]?.start ?? -1);
  if (outer.kind !== "With") return false;
  return outer.items.some(
    ({ manager }) => manager.kind === "Call" && /raises|warn|suppress|^assert/i.test(lastName(manager.callee) ?? ""),
  );
}

function whyOfNoUse(ctx: Context, node: ast.Expression, type: Type): string | undefined {
  const { program } = ctx;
  switch (node.kind) {
    case "Comparison": {
      const isPlain = everyMember(type, (member) => isInstanceOf(member, "builtins.bool"));
      const advice = node.links[0]?.operator === "==" ? '"=" or "assert"' : '"assert"';
      // A class may give `<` a meaning of its own, but hardly `==`.
      if (!isPlain && (type.kind !== "any" || node.links[0]?.operator !== "==")) return undefined;
      return `The result of this comparison is not used\nWas ${advice} meant?`;
    }
    case "Tuple":
      // What is left of `assert a == b, "message"` without its keyword.
      return node.elements[0]?.kind === "Comparison"
        ? whyOfNoUse(ctx, node.elements[0], typeOf(ctx, node.elements[0]))
        : undefined;
    case "Binary": {
      const isPlain = [node.left, node.right].every((side) => isBuiltinValue(ctx, typeOf(ctx, side)));
      if (!isPlain || type.kind === "any") return undefined;
      return `The result of "${node.operator}" is not used\nWas "${node.operator}=" meant?`;
    }
    case "Name": {
      // An imported name may stand alone to count as used.
      const fn = type.kind === "function" ? type.definition : undefined;
      return fn?.name === node.id && fn.module === ctx.owner.module
        ? `"${node.id}" is not called\nAdd "()"`
        : undefined;
    }
    case "Attribute": {
      const isMethod = type.kind === "function" && type.binding === "bound" && type.name === node.name.text;
      return isMethod ? `"${node.name.text}" is not called\nAdd "()"` : undefined;
    }
    case "Call": {
      const fn =
        type.kind === "instance" && type.cls.name.includes("Generator") ? functionCalledBy(ctx, node) : undefined;
      if (fn?.kind === "function" && isGenerator(program, fn))
        return `"${fn.name}" yields, so its body does not run until its result is used`;
      const isException = type.kind === "instance" && derivesFrom(program, type.cls, "builtins.BaseException");
      if (!isException || typeOf(ctx, node.callee).kind !== "class") return undefined;
      return `This ${quote(program, type)} is made, but not raised`;
    }
    default:
      return undefined;
  }
}

function isBuiltinValue({ program }: Context, type: Type): boolean {
  return !someMember(
    type,
    (member) => member.kind === "class" || nominalOf(program, member)?.cls.module.name !== "builtins",
  );
}

/** These take whatever a function gives, on purpose. */
const TAKES_ANY_RESULT = /^(?:assert|exit$|SystemExit$|reveal_type$|cast$)/;

export function checkArgumentsAreValues(ctx: Context, { callee, args }: ast.Call): void {
  for (const { value } of args) {
    if (isNoneResult(ctx, value) && !TAKES_ANY_RESULT.test(lastName(callee) ?? "")) checkIsValue(ctx, value);
  }
}

function isNoneResult(ctx: Context, node: ast.Expression): boolean {
  return (node.kind === "Call" || node.kind === "Await") && typeOf(ctx, node) === NONE;
}

/** Reports a call that is stored, passed on or tested, if its function returns nothing. */
export function checkIsValue(ctx: Context, node: ast.Expression): void {
  if (!isNoneResult(ctx, node)) return;
  const { program } = ctx;
  const call = node.kind === "Await" ? node.value : node;
  if (call.kind !== "Call") return;
  const callee = typeOf(ctx, call.callee);
  const fn = functionCalledBy(ctx, call);
  if (fn?.kind !== "function" || fn.name !== lastName(call.callee)) return;
  // An override hands on what its base gives, whatever that may be one day.
  const receiver = call.callee.kind === "Attribute" ? call.callee.value : undefined;
  if (receiver?.kind === "Call" && lastName(receiver.callee) === "super") return;
  if (callee.kind === "overloaded" && callee.overloads.some(({ returns }) => returns !== NONE)) return;
  const declared = headerOf(program, fn).returns;
  // A method without annotations may be overridden by one that returns something.
  const givesNothing = declared
    ? declared === NONE
    : !classOfMethod(fn) && !hasTrivialBody(program, fn) && returnsNoValue(program, fn);
  if (givesNothing) report(ctx, "none-result", node, `"${fn.name}" returns nothing, so this value is always "None"`);
}

const returnsNoValue = defineQuery<Program, Definition, boolean>(
  { name: "returns-no-value", seed: false },
  (program, fn) => unitOf(program, fn).returns.every(({ value }) => !value),
);
