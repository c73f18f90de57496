/** The type of an expression. */

import { type FlowValue, UNSET } from "../../binder/flow-graph.ts";
import type * as ast from "../../syntax/ast.ts";
import { formType, literal, literalString, NONE, UNKNOWN } from "../../types/constructors.ts";
import { substitute } from "../../types/substitution.ts";
import { Contains, type Type } from "../../types/type.ts";
import { everyMember, mapUnion, membersOf, someMember } from "../../types/union.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import { unfold } from "../annotations/aliases.ts";
import { tryType } from "../annotations/type-expression.ts";
import { type Context, silent } from "../context.ts";
import { refilledAs } from "../flow/filled-containers.ts";
import { narrowMatchedPart } from "../flow/matched-parts.ts";
import { narrowByPath } from "../flow/paths.ts";
import { boolLiteral, intLiteral, isObject, known, stringValueOf } from "../known-types.ts";
import { assignToName } from "./assignment.ts";
import { inferAttribute } from "./attributes.ts";
import { evaluateCall } from "./calls.ts";
import { inferComparison } from "./comparisons.ts";
import { inferComprehension } from "./comprehensions.ts";
import { widenNewContainer } from "./containers.ts";
import { inferDict, inferSequence, inferTuple } from "./displays.ts";
import { inferAwait, inferYield, inferYieldFrom } from "./generators.ts";
import { inferLambda } from "./lambdas.ts";
import { inferConditional, inferLogical } from "./logic.ts";
import { misfitDisplay } from "./mixed-displays.ts";
import { inferName } from "./names.ts";
import { inferBinary } from "./operators.ts";
import { inferSubscript } from "./subscripts.ts";
import { inferUnary } from "./unary-operators.ts";

/** `expected` guides inference, as in `x: list[float] = [1]`. Whether the result fits it is the caller's concern. */
export function infer(ctx: Context, node: ast.Expression, expected?: Type): Type {
  const { program, trials, sink } = ctx;
  const isTrial = trials !== undefined && !sink && isCostlyToRepeat(node);
  const tried = isTrial ? trials.get(node)?.get(expected) : undefined;
  if (tried) return tried;

  const wanted = expected && unfold(program, expected);
  const type = normalize(ctx, (wanted && asTypeForm(ctx, node, wanted)) ?? inferByKind(ctx, node, wanted));
  if (isTrial) trials.set(node, (trials.get(node) ?? new Map()).set(expected, type));
  sink?.recordType?.(node, type, wanted);
  sink?.watcher?.checkValue(ctx, node, type);
  return type;
}

function isCostlyToRepeat({ kind }: ast.Expression): boolean {
  return kind === "Call" || kind === "Lambda" || kind === "Dict" || kind === "List";
}

function normalize(ctx: Context, type: Type): Type {
  const value = applyConstraints(ctx, unfold(ctx.program, type));
  if (!someMember(value, isGuard)) return value;
  return mapUnion(value, (member) => (isGuard(member) ? known(ctx.program, "bool") : member));
}

function isGuard(type: Type): boolean {
  return type.kind === "guard";
}

/** A body with constrained type variables is checked once for each choice of constraints. */
export function applyConstraints(ctx: Context, type: Type): Type {
  const { constraints } = ctx.run.options;
  return constraints && type.contains & Contains.Variable ? substitute(type, constraints) : type;
}

/** Where a `TypeForm` is expected, an expression that spells a type stands for that type. */
function asTypeForm(ctx: Context, node: ast.Expression, expected: Type): Type | undefined {
  if (!someMember(expected, (member) => member.kind === "form")) return undefined;
  const denoted = tryType(ctx, node);
  if (!denoted || denoted === UNKNOWN) return undefined;
  // A string or None that is welcome as a value stays one.
  const options = membersOf(expected);
  if (node.kind === "String" && options.includes(known(ctx.program, "str"))) return undefined;
  if (denoted === NONE && options.includes(NONE)) return undefined;
  return formType(denoted);
}

/** The type of a name, attribute or item, had `value` reached it. */
export function inferReferenceAt(ctx: Context, node: ast.Expression, value: FlowValue): Type {
  const quiet = silent(ctx);
  switch (node.kind) {
    case "Name":
      return normalize(ctx, inferName(quiet, node, value));
    case "Walrus":
      return normalize(ctx, inferName(quiet, node.target, value));
    case "Attribute":
      return normalize(ctx, inferAttribute(quiet, node, value));
    case "Subscript":
      return normalize(ctx, inferSubscript(quiet, node, value));
    default:
      return infer(quiet, node);
  }
}

function inferByKind(ctx: Context, node: ast.Expression, expected: Type | undefined): Type {
  const { program, unit } = ctx;
  switch (node.kind) {
    case "Name": {
      const type = narrowByPath(ctx, node, inferName(ctx, node, unit.uses.get(node) ?? UNSET));
      return expected ? (misfitDisplay(ctx, node, type, expected) ?? refilledAs(ctx, node, type, expected)) : type;
    }
    case "Attribute":
      return refilledAs(
        ctx,
        node,
        narrowPart(ctx, node, inferAttribute(ctx, node, unit.uses.get(node) ?? UNSET)),
        expected,
      );
    case "Call":
      return evaluateCall(ctx, node, expected).type;
    case "String":
      return literal(known(program, node.isBytes ? "bytes" : "str"), node.value, true);
    case "Constant":
      if (node.value === "...") return ellipsisType(ctx);
      return node.value === "None" ? NONE : boolLiteral(program, node.value === "True");
    case "Number":
      return node.form === "int" ? intLiteral(program, node.value) : known(program, node.form);
    case "Subscript":
      return narrowPart(ctx, node, inferSubscript(ctx, node, unit.uses.get(node) ?? UNSET));
    case "Comparison":
      return inferComparison(ctx, node);
    case "Binary":
      return widenNewContainer(program, inferBinary(ctx, node, expected), expected);
    case "Unary":
      return inferUnary(ctx, node);
    case "Logical":
      return inferLogical(ctx, node, expected);
    case "Conditional":
      return inferConditional(ctx, node, expected);
    case "Tuple":
      return inferTuple(ctx, node, expected);
    case "List":
    case "Set":
      return inferSequence(ctx, node, expected);
    case "Dict":
      return inferDict(ctx, node, expected);
    case "Comprehension":
      return inferComprehension(ctx, node, expected);
    case "Interpolated":
      return inferInterpolated(ctx, node, expected);
    case "Lambda":
      return inferLambda(ctx, node, expected);
    case "Walrus":
      return assignToName(ctx, node.target, node.value, expected);
    case "Await":
      return inferAwait(ctx, node, expected);
    case "Yield":
      return inferYield(ctx, node);
    case "YieldFrom":
      return inferYieldFrom(ctx, node);
    case "Slice":
      return inferSlice(ctx, node);
    case "Starred":
      infer(ctx, node.value);
      return UNKNOWN;
    case "Invalid":
      recordPartsOf(ctx, node.parts);
      return UNKNOWN;
  }
}

function narrowPart(ctx: Context, node: ast.Attribute | ast.Subscript, type: Type): Type {
  return narrowMatchedPart(ctx, node, narrowByPath(ctx, node, type));
}

function inferSlice(ctx: Context, { lower, upper, step }: ast.Slice): Type {
  const parts = [lower, upper, step].map((part) => (part ? widenFreshLiterals(infer(ctx, part)) : NONE));
  return known(ctx.program, "slice", ...parts);
}

/** Editors want the types in half-written code, but its syntax error is all that there is to report. */
function recordPartsOf(ctx: Context, parts: readonly ast.Expression[]): void {
  if (!ctx.sink?.recordType) return;
  const quiet = { ...ctx, sink: { ...ctx.sink, report: () => {} } };
  for (const part of parts) infer(quiet, part);
}

/** Before Python 3.10, the class of `...` has no public name. */
function ellipsisType({ program }: Context): Type {
  const type = known(program, "types.EllipsisType");
  return isObject(type) ? known(program, "builtins.ellipsis") : type;
}

function inferInterpolated(ctx: Context, node: ast.InterpolatedString, expected: Type | undefined): Type {
  const { program } = ctx;
  const isExpected = expected !== undefined && someMember(expected, (member) => member.kind === "literal-string");
  const mayBeLiteral = isExpected || node.values.every((value) => mayBeLiteralString(ctx, value));
  const values = ctx.sink || mayBeLiteral ? node.values.map((value) => infer(ctx, value)) : [];
  if (node.isTemplate) return known(program, "string.templatelib.Template");
  const isLiteral = (value: Type): boolean =>
    everyMember(value, (member) => member.kind === "literal-string" || stringValueOf(member) !== undefined);
  const staysLiteral = isExpected || (mayBeLiteral && values.some((value) => value.kind === "literal-string"));
  return staysLiteral && values.every(isLiteral) ? literalString(known(program, "str"), true) : known(program, "str");
}

/** A quick look that spares inferring most parts of most f-strings. */
function mayBeLiteralString(ctx: Context, node: ast.Expression): boolean {
  if (node.kind !== "Call") return node.kind === "Name" || node.kind === "String";
  const receiver = node.callee.kind === "Attribute" ? node.callee.value : undefined;
  if (!receiver || !mayBeLiteralString(ctx, receiver)) return false;
  return receiver.kind !== "Name" || infer(silent(ctx), receiver).kind === "literal-string";
}
