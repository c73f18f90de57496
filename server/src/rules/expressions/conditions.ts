/** Conditions that are true whatever happens. */

import { isSameReference } from "../../binder/references.ts";
import { signaturesOf } from "../../evaluator/surface/calls.ts";
import { type Context, type Program, quote, report } from "../../evaluator/surface/context.ts";
import { findMember, specialMethod } from "../../evaluator/surface/members.ts";
import {
  importTarget,
  localScopeOf,
  lookupOuter,
  moduleMember,
  symbolFor,
  unitOf,
} from "../../evaluator/surface/names.ts";
import { resultOfCoroutine } from "../../evaluator/surface/relations.ts";
import type * as ast from "../../syntax/ast.ts";
import { forEachChild } from "../../syntax/walk.ts";
import { NEVER, NONE } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { checkMembers, nodesAround, typeOf, valueAt } from "../checked.ts";
import { checkIsValue } from "./results.ts";

/** The whole test of an `if`, a `while`, an `assert` or the like. */
export function checkCondition(ctx: Context, test: ast.Expression): void {
  checkIsValue(ctx, test);
  checkTested(ctx, test);
}

/** `not`, `and` and `or` test their operands, wherever they stand. */
export function checkOperands(ctx: Context, node: ast.Unary | ast.Logical): void {
  const tested = node.kind === "Unary" ? [node.operand] : node.operands.slice(0, -1);
  for (const operand of tested) if (operand.kind !== "Tuple") checkTested(ctx, operand);
}

function checkTested(ctx: Context, node: ast.Expression): void {
  if (node.kind === "Logical") {
    for (const operand of node.operands) if (operand.kind !== "Tuple") checkTested(ctx, operand);
    checkAlternatives(ctx, node);
    return;
  }
  checkMembers(ctx, "unsupported-operator", valueAt(ctx, node), (member) => faultOfTruth(ctx.program, member));
  const fault = whyAlwaysTrue(ctx, node);
  if (fault) report(ctx, "constant-condition", node, fault);
}

/** A class refuses to be a condition by a `__bool__` that is None or never returns. */
function faultOfTruth(program: Program, type: Type): string | undefined {
  if (type.kind !== "instance" || type.cls.file.origin === "stdlib" || !findMember(program, type.cls, "__bool__"))
    return undefined;
  const method = specialMethod(program, type, "__bool__");
  const refuses = method === NONE || (method?.kind === "function" && method.returns === NEVER);
  return refuses ? `${quote(program, type)} cannot be tested for truth` : undefined;
}

/** `answer == "y" or "yes"` */
function checkAlternatives(ctx: Context, { operator, operands }: ast.Logical): void {
  const last = operands.at(-1);
  if (operator !== "or" || last?.kind !== "String" || last.value === "") return;
  if (operands.some((operand) => operand.kind === "Comparison" && operand.links[0]?.right.kind === "String"))
    report(ctx, "constant-condition", last, 'This string is always true\nTo compare with several values, use "in"');
}

const LAZY_ITERATORS = new Set(["typing.Generator", "builtins.map", "builtins.filter", "builtins.zip"]);

function whyAlwaysTrue(ctx: Context, node: ast.Expression): string | undefined {
  if (node.kind === "Tuple") {
    const hasItems = node.elements.some(({ kind }) => kind !== "Starred");
    return hasItems ? "A tuple with items is always true\nIs a comma or a parenthesis misplaced?" : undefined;
  }
  const type = typeOf(ctx, node);
  if (type.kind === "instance") {
    if (resultOfCoroutine(type)) return 'A coroutine is always true\nIs an "await" missing?';
    if (!LAZY_ITERATORS.has(type.cls.fullName)) return undefined;
    return `${quote(ctx.program, type)} is always true, even if it yields nothing`;
  }
  const fn = functionNamedBy(ctx, node);
  // Code that calls it as well knows what it is, and allows for a subclass or a platform without it.
  if (!fn || isCalledBeside(ctx, node)) return undefined;
  return `"${fn.name}" is a function, so it is always true\nIs a call missing?`;
}

/** The `def` that an expression names, unless it is a variable that merely holds one now. */
function functionNamedBy(ctx: Context, node: ast.Expression): Definition | undefined {
  const { program } = ctx;
  const fn = signaturesOf(typeOf(ctx, node))[0]?.definition;
  if (fn?.kind !== "function") return undefined;
  if (node.kind === "Name") {
    const scope = localScopeOf(ctx, node.id);
    const symbol = scope ? symbolFor(ctx.owner, node.id) : lookupOuter(ctx, node.id);
    return (!scope || scope === ctx.unit.scope) && isOnlyFunction(program, symbol) ? fn : undefined;
  }
  if (node.kind !== "Attribute") return undefined;
  const receiver = typeOf(ctx, node.value);
  if (receiver.kind !== "module") return fn.name === node.name.text && fn.parent?.kind === "class" ? fn : undefined;
  return isOnlyFunction(program, moduleMember(program, receiver.module, node.name.text)) ? fn : undefined;
}

/** A name that is `None` on another platform, or when an import fails, is worth a test. */
function isOnlyFunction(program: Program, symbol: Definition | undefined, seen: readonly Definition[] = []): boolean {
  if (symbol?.kind !== "symbol" || !symbol.parent || seen.includes(symbol)) return false;
  const { parent } = symbol;
  const declarations = unitOf(program, parent).scope.symbols.get(symbol.name) ?? [];
  return declarations.every(
    (declaration) =>
      declaration.source.kind === "function" ||
      isOnlyFunction(program, importTarget(program, parent, declaration), [...seen, symbol]),
  );
}

function isCalledBeside(ctx: Context, reference: ast.Expression): boolean {
  const isCall = (node: ast.Node): boolean => {
    let found = node.kind === "Call" && isSameReference(node.callee, reference);
    forEachChild(node, (child) => {
      found ||= isCall(child);
    });
    return found;
  };
  const guarded = nodesAround(ctx, reference).findLast(({ kind }) => kind !== "Unary" && kind !== "Logical");
  return guarded !== undefined && isCall(guarded);
}
