/** A call as it is written. What it gives is worked out in `calls/`. */

import { partReadBy } from "../../binder/references.ts";
import type * as ast from "../../syntax/ast.ts";
import { withSignature } from "../../types/constructors.ts";
import type { ClassObject, Type } from "../../types/type.ts";
import { checkVariablesInScope } from "../annotations/variable-scopes.ts";
import { callType, solvedSignature } from "../calls/call.ts";
import type { CallArgument, CallResult } from "../calls/model.ts";
import { type Context, report, silent, withTrials } from "../context.ts";
import { reportIfDeprecated } from "../deprecation.ts";
import { isTestedKey } from "../flow/present-keys.ts";
import { refinedByLibraries } from "../library-dispatch.ts";
import { definitionOf } from "../names/meaning.ts";
import { buildArguments, finishArguments } from "./call-arguments.ts";
import { withResultForArguments } from "./call-sites.ts";
import { checkClassTestCall } from "./class-tests.ts";
import { reportFailedCall } from "./failed-calls.ts";
import { infer } from "./infer.ts";
import { withFreshStrings, withPlainStringList } from "./literal-strings.ts";
import { evaluateSpecialCall, refineResult } from "./special-calls.ts";

/** A call's whole result. Its type may still be a type guard, which `infer` turns into `bool`. */
export function evaluateCall(outer: Context, node: ast.Call, expected: Type | undefined): CallResult {
  const callee = infer(outer, node.callee);
  const special = evaluateSpecialCall(outer, node, callee, expected);
  if (special) return { type: special, problems: [] };
  // Nothing about the arguments can change an Unknown result.
  if (!outer.sink && callee.kind === "any" && !callee.guess) return { type: callee, problems: [] };

  const ctx = node.args.length > 0 ? withTrials(outer) : outer;
  const args = buildArguments(ctx, node.args);
  const named = ctx.sink ? namedAsWritten(callee, node.callee) : callee;
  const declared = callType(ctx.program, named, args, expected);
  const plain = refineResult(ctx, callee, args, withResultForArguments(ctx, callee, args, declared), expected);
  const refined = refinedByLibraries(ctx, { calleeNode: node.callee, callee, args, expected }, plain);
  const result = withPlainStringList(ctx, node, withFreshStrings(withTestedKey(ctx, node, refined)), expected);
  if (ctx.sink) reportCall(ctx, node, named, args, result);
  return result;
}

/** After `key in mapping`, `mapping.get(key)` is `mapping[key]`. */
function withTestedKey(ctx: Context, node: ast.Call, result: CallResult): CallResult {
  const item = node.args.length === 1 && result.type.kind === "union" ? partReadBy(node) : undefined;
  if (item?.kind !== "Subscript" || result.signature?.definition?.file.origin !== "stdlib") return result;
  return isTestedKey(ctx, item.value, item.index) ? { ...result, type: infer(silent(ctx), item) } : result;
}

function reportCall(
  ctx: Context,
  node: ast.Call,
  callee: Type,
  args: readonly CallArgument[],
  result: CallResult,
): void {
  // `Box[T]()` makes an object, so `T` must mean something here.
  if (node.callee.kind === "Subscript" && callee.kind === "class") checkVariablesInScope(ctx, callee, node.callee);
  if (callee.kind === "class") checkNotTypingAlias(ctx, node.callee, callee);
  reportFailedCall(ctx, node, callee, args, result);
  finishArguments(ctx, args, result);
  if (result.problems.length === 0) checkClassTestCall(ctx, callee, args);
  if (callee.kind !== "function") reportIfDeprecated(ctx, node.callee, result.signature?.definition);
  const signature = ctx.sink?.recordCall && solvedSignature(result);
  if (signature) ctx.sink?.recordCall?.(node, signature);
}

/** Gives messages a name for a function that is known only by a `Callable` type. */
function namedAsWritten(callee: Type, node: ast.Expression): Type {
  if (callee.kind !== "function" || callee.name !== "") return callee;
  if (node.kind !== "Name" && node.kind !== "Attribute") return callee;
  const name = node.kind === "Name" ? node.id : node.name.text;
  return name.startsWith("__") ? callee : withSignature(callee, { name });
}

const ONLY_FOR_ANNOTATIONS = new Set(["typing.List", "typing.Dict", "typing.Set", "typing.FrozenSet", "typing.Tuple"]);

/** `List()` raises, though `List` stands for `list` everywhere else. */
function checkNotTypingAlias(ctx: Context, node: ast.Expression, { instance }: ClassObject): void {
  if (instance.depth === 0) return;
  const alias = definitionOf(ctx, node.kind === "Subscript" ? node.value : node);
  if (!alias || !ONLY_FOR_ANNOTATIONS.has(alias.fullName)) return;
  report(
    ctx,
    "not-callable",
    node,
    `"${alias.name}" is only for annotations; call "${alias.name.toLowerCase()}" instead`,
  );
}
