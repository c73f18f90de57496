/** Hands each expression to its rules, once the evaluator has checked it and its parts. */

import type { Context, Watcher } from "../evaluator/surface/context.ts";
import type * as ast from "../syntax/ast.ts";
import type { Type } from "../types/type.ts";
import { functionCalledBy } from "./checked.ts";
import { checkCondition, checkOperands } from "./expressions/conditions.ts";
import { checkNameExists } from "./expressions/early-names.ts";
import { checkForwardedKeywords } from "./expressions/forwarded-keywords.ts";
import {
  checkComprehensionKey,
  checkFirstArgumentIsHashable,
  checkKey,
  checkMembershipKey,
} from "./expressions/keys.ts";
import { checkDivisor, checkIdentityTest, checkLiteralIndex, checkPoppedKey } from "./expressions/literals.ts";
import { checkAbstractCall, checkAttributeIsThere } from "./expressions/members.ts";
import { checkReplace } from "./expressions/replace.ts";
import { checkArgumentsAreValues, checkIsValue } from "./expressions/results.ts";
import { checkClauseUnpacking } from "./expressions/unpacking.ts";
import { checkFormatMethod, checkInterpolated } from "./formats/braces.ts";
import { checkLoggingCall, checkPercentFormat } from "./formats/percent.ts";
import { checkFormatCall, checkStrCall } from "./formats/values.ts";
import { checkSubmoduleIsImported, checkSubmodulesInType } from "./imports/submodules.ts";
import { checkCallIsTyped, checkExplicitAny } from "./strict/any.ts";
import { checkComparison } from "./strict/comparisons.ts";
import { checkAttributeIsOffered } from "./strict/interfaces.ts";
import { checkCast, checkClassTestIsNeeded } from "./strict/needless.ts";
import { checkKeyIsPresent } from "./strict/optional-keys.ts";

export function newWatcher(): Watcher {
  return { types: new Map(), checkValue, checkType };
}

function checkValue(ctx: Context, node: ast.Expression, type: Type): void {
  ctx.sink?.watcher?.types.set(node, type);
  switch (node.kind) {
    case "Name":
      checkNameExists(ctx, node, "unbound-name");
      break;
    case "Attribute":
      if (type.kind === "module") checkSubmoduleIsImported(ctx, node, type.module);
      checkAttributeIsThere(ctx, node);
      checkAttributeIsOffered(ctx, node);
      break;
    case "Call":
      checkCall(ctx, node, type);
      break;
    case "Subscript":
      checkLiteralIndex(ctx, node);
      checkKey(ctx, node.value, node.index);
      checkKeyIsPresent(ctx, node);
      break;
    case "Comparison":
      checkIdentityTest(ctx, node);
      checkMembershipKey(ctx, node);
      checkComparison(ctx, node);
      break;
    case "Binary":
      if (node.operator === "%") checkPercentFormat(ctx, node);
      checkDivisor(ctx, node);
      break;
    case "Interpolated":
      checkInterpolated(ctx, node);
      for (const value of node.values) checkIsValue(ctx, value);
      break;
    case "Unary":
      if (node.operator === "not") checkOperands(ctx, node);
      break;
    case "Logical":
      checkOperands(ctx, node);
      break;
    case "Conditional":
      checkCondition(ctx, node.test);
      break;
    case "Comprehension":
      checkComprehensionKey(ctx, node);
      for (const clause of node.clauses) {
        checkClauseUnpacking(ctx, clause);
        for (const condition of clause.conditions) checkCondition(ctx, condition);
      }
      break;
    case "List":
    case "Set":
      for (const element of node.elements) checkIsValue(ctx, element);
      break;
    case "Dict":
      for (const { value } of node.entries) checkIsValue(ctx, value);
      break;
    case "Walrus":
      checkIsValue(ctx, node.value);
      break;
  }
}

type CallRule = (ctx: Context, node: ast.Call, result: Type) => void;

const LOGGERS = ["logging", "logging.Logger", "logging.LoggerAdapter"];
const LOG_METHODS = ["debug", "info", "warning", "warn", "error", "exception", "critical", "fatal", "log"];

/** The functions of the standard library that ask more of their arguments than their signatures say. */
const CALL_RULES: ReadonlyMap<string, CallRule> = new Map<string, CallRule>([
  ["builtins.str.format", checkFormatMethod],
  ["builtins.format", checkFormatCall],
  ["builtins.isinstance", checkClassTestIsNeeded],
  ["builtins.issubclass", checkClassTestIsNeeded],
  ["builtins.hash", checkFirstArgumentIsHashable],
  ["builtins.set.add", checkFirstArgumentIsHashable],
  ["builtins.dict.get", checkFirstArgumentIsHashable],
  ["typing.cast", checkCast],
  ["dataclasses.replace", checkReplace],
  ["copy.replace", checkReplace],
  ...LOGGERS.flatMap((owner) => LOG_METHODS.map((name) => [`${owner}.${name}`, checkLoggingCall] as const)),
]);

function checkCall(ctx: Context, node: ast.Call, result: Type): void {
  const fn = functionCalledBy(ctx, node);
  if (!fn) checkStrCall(ctx, node);
  else if (fn.file.origin === "stdlib") CALL_RULES.get(fn.fullName)?.(ctx, node, result);
  checkArgumentsAreValues(ctx, node);
  checkForwardedKeywords(ctx, node);
  checkAbstractCall(ctx, node);
  checkPoppedKey(ctx, node);
  checkCallIsTyped(ctx, node);
}

function checkType(ctx: Context, node: ast.Expression, type: Type): void {
  checkExplicitAny(ctx, node, type);
  if (ctx.isDeferred) return;
  const name = node.kind === "Subscript" ? node.value : node;
  let root = name;
  while (root.kind === "Attribute") root = root.value;
  if (root.kind === "Name") checkNameExists(ctx, root, "forward-reference");
  checkSubmodulesInType(ctx, name);
}
