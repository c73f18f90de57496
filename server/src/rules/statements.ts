/** Walks the statements of one body that can run, and hands each to its rules. */

import { type Context, inHeaderOf, quote, report } from "../evaluator/surface/context.ts";
import { caughtType, enteredType, infer, iterate } from "../evaluator/surface/expressions.ts";
import { isNodeReachable } from "../evaluator/surface/flow.ts";
import { definitionOfStatement } from "../evaluator/surface/names.ts";
import { resultOfCoroutine } from "../evaluator/surface/relations.ts";
import type * as ast from "../syntax/ast.ts";
import type { Definition } from "../types/definition.ts";
import {
  assignTo,
  checkAnnotatedAssign,
  checkAssign,
  checkAugmentedAssign,
  checkDeletion,
  checkTypeComment,
} from "./assignments.ts";
import { checkClassHeader } from "./classes.ts";
import { checkRaise } from "./exceptions.ts";
import { checkFunctionHeader } from "./functions.ts";
import { checkImport, checkImportFrom, checkScopeStatement } from "./imports.ts";
import { checkPattern } from "./patterns.ts";
import { checkReturn } from "./returns.ts";
import { checkTypeAliasStatement } from "./type-definitions.ts";

/** `children` collects the classes and functions that are defined on the way. */
export function checkBlock(ctx: Context, statements: readonly ast.Statement[], children: Definition[]): void {
  for (const statement of statements) {
    if (!isNodeReachable(ctx, statement)) {
      ctx.sink?.unreachable(spanBetween(statement, statements.at(-1) as ast.Statement));
      return;
    }
    checkStatement(ctx, statement, children);
  }
}

/** It reads its ends from the nodes, so that it moves with them. */
function spanBetween(first: ast.Span, last: ast.Span): ast.Span {
  return {
    get start(): number {
      return first.start;
    },
    get end(): number {
      return last.end;
    },
  };
}

function checkStatement(ctx: Context, node: ast.Statement, children: Definition[]): void {
  const block = (statements: readonly ast.Statement[]): void => checkBlock(ctx, statements, children);
  switch (node.kind) {
    case "ExpressionStatement":
      checkDiscarded(ctx, node.value);
      break;
    case "Assign":
      checkAssign(ctx, node);
      break;
    case "AnnotatedAssign":
      checkAnnotatedAssign(ctx, node);
      break;
    case "AugmentedAssign":
      checkAugmentedAssign(ctx, node);
      break;
    case "Return":
      checkReturn(ctx, node);
      break;
    case "If":
      for (const branch of node.branches) {
        if (isNodeReachable(ctx, branch)) infer(ctx, branch.test);
        block(branch.body);
      }
      block(node.orElse);
      break;
    case "While":
      infer(ctx, node.test);
      block(node.body);
      block(node.orElse);
      break;
    case "For":
      checkTypeComment(ctx, node.target, node.typeComment);
      assignTo(ctx, node.target, iterate(ctx, infer(ctx, node.iterable), node.iterable, node.isAsync));
      block(node.body);
      block(node.orElse);
      break;
    case "With":
      for (const { manager, target } of node.items) {
        const entered = enteredType(ctx, infer(ctx, manager), manager, node.isAsync);
        if (!target) continue;
        checkTypeComment(ctx, target, node.items.length === 1 ? node.typeComment : undefined);
        assignTo(ctx, target, entered);
      }
      block(node.body);
      break;
    case "Try":
      block(node.body);
      for (const handler of node.handlers) {
        const caught = caughtType(ctx, handler);
        if (handler.target) assignTo(ctx, handler.target, caught);
        block(handler.body);
      }
      block(node.orElse);
      block(node.finalBody);
      break;
    case "Match":
      infer(ctx, node.subject);
      for (const matchCase of node.cases) {
        if (isNodeReachable(ctx, matchCase)) checkPattern(ctx, matchCase);
        block(matchCase.body);
      }
      break;
    case "Raise":
      checkRaise(ctx, node);
      break;
    case "Assert":
      infer(ctx, node.test);
      if (node.message && isNodeReachable(ctx, node.message)) infer(ctx, node.message);
      break;
    case "Delete":
      for (const target of node.targets) checkDeletion(ctx, target);
      break;
    case "Import":
      checkImport(ctx, node);
      break;
    case "ImportFrom":
      checkImportFrom(ctx, node);
      break;
    case "Global":
    case "Nonlocal":
      checkScopeStatement(ctx, node);
      break;
    case "FunctionDef":
    case "ClassDef":
    case "TypeAlias":
      checkHeader(ctx, node, children);
      break;
  }
}

function checkHeader(ctx: Context, node: ast.FunctionDef | ast.ClassDef | ast.TypeAlias, children: Definition[]): void {
  const definition = definitionOfStatement(ctx.owner, ctx.unit, node);
  if (!definition) return;
  const header = inHeaderOf(ctx, definition);
  if (node.kind === "FunctionDef") checkFunctionHeader(header, definition, node);
  else if (node.kind === "ClassDef") checkClassHeader(header, definition, node);
  else checkTypeAliasStatement(header, definition, node);
  if (node.kind !== "TypeAlias") children.push(definition);
}

function checkDiscarded(ctx: Context, node: ast.Expression): void {
  const type = infer(ctx, node);
  if (node.kind !== "Call" || isDirective(node.callee)) return;
  if (resultOfCoroutine(type)) {
    const message = `This call gives a ${quote(ctx.program, type)}, which does nothing until it is awaited`;
    report(ctx, "unused-coroutine", node, message);
  }
}

function isDirective(callee: ast.Expression): boolean {
  return callee.kind === "Name" && (callee.id === "reveal_type" || callee.id === "assert_type");
}
