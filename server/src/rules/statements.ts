/** Walks the statements of one body that can run, and hands each to its rules. */

import { reachingDeclaration } from "../binder/tested-references.ts";
import { type Context, inHeaderOf } from "../evaluator/surface/context.ts";
import { caughtType, enteredType, infer, iterate } from "../evaluator/surface/expressions.ts";
import { isNodeReachable } from "../evaluator/surface/flow.ts";
import { definitionOfStatement } from "../evaluator/surface/names.ts";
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
import { functionCalledBy } from "./checked.ts";
import { checkClassHeader } from "./classes.ts";
import { checkRaise } from "./exceptions.ts";
import { checkCondition } from "./expressions/conditions.ts";
import { checkDiscarded } from "./expressions/results.ts";
import { checkClauseUnpacking } from "./expressions/unpacking.ts";
import { checkFunctionHeader } from "./functions.ts";
import { checkHandlers } from "./handlers.ts";
import { checkImport, checkImportFrom, checkScopeStatement } from "./imports.ts";
import { checkPattern } from "./patterns.ts";
import { checkReturn } from "./returns.ts";
import { checkReturnIsTyped } from "./strict/any.ts";
import { checkValuePattern } from "./strict/comparisons.ts";
import { checkMatchIsExhaustive, checkUnreachable } from "./strict/coverage.ts";
import { checkTypeAliasStatement } from "./type-definitions.ts";

/** `children` collects the classes and functions that are defined on the way. */
export function checkBlock(ctx: Context, statements: readonly ast.Statement[], children: Definition[]): void {
  for (const statement of statements) {
    if (!isNodeReachable(ctx, statement)) {
      checkUnreachable(ctx, statement, statements[statements.indexOf(statement) - 1]);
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
      checkDiscarded(ctx, node.value, infer(ctx, node.value));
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
      checkReturnIsTyped(ctx, node);
      break;
    case "If":
      for (const branch of node.branches) {
        if (isNodeReachable(ctx, branch)) checkTest(ctx, branch.test);
        block(branch.body);
        for (const statement of answerToWrongArgument(ctx, branch)) checkStatement(ctx, statement, children);
      }
      block(node.orElse);
      break;
    case "While":
      checkTest(ctx, node.test);
      block(node.body);
      block(node.orElse);
      break;
    case "For":
      checkTypeComment(ctx, node.target, node.typeComment);
      assignTo(ctx, node.target, iterate(ctx, infer(ctx, node.iterable), node.iterable, node.isAsync));
      checkClauseUnpacking(ctx, node);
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
      checkHandlers(ctx, node);
      block(node.orElse);
      block(node.finalBody);
      break;
    case "Match":
      infer(ctx, node.subject);
      for (const matchCase of node.cases) {
        if (isNodeReachable(ctx, matchCase)) checkPattern(ctx, matchCase);
        checkValuePattern(ctx, node.subject, matchCase.pattern);
        block(matchCase.body);
      }
      checkMatchIsExhaustive(ctx, node);
      break;
    case "Raise":
      checkRaise(ctx, node);
      break;
    case "Assert":
      checkTest(ctx, node.test);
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

/** Types may rule a branch out that callers can still reach, as `if not isinstance(other, Point): return NotImplemented`. */
function answerToWrongArgument(ctx: Context, { test, body }: ast.IfBranch): ast.Statement[] {
  const call = test.kind === "Unary" && test.operator === "not" ? test.operand : test;
  if (call.kind !== "Call" || functionCalledBy(ctx, call)?.fullName !== "builtins.isinstance") return [];
  const subject = call.args[0]?.value;
  const isArgument = subject && reachingDeclaration(ctx.unit, subject)?.source.kind === "parameter";
  if (!isArgument || !body[0] || isNodeReachable(ctx, body[0]) || ctx.run.options.constraints) return [];
  return body.filter(({ kind }) => kind === "Return" || kind === "Raise" || kind === "ExpressionStatement");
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

function checkTest(ctx: Context, test: ast.Expression): void {
  infer(ctx, test);
  checkCondition(ctx, test);
}
