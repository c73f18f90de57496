/** Binary operators, through the special methods that implement them. */

import type * as ast from "../../syntax/ast.ts";
import { ANY, guessed, NONE, UNKNOWN } from "../../types/constructors.ts";
import { isFixedLength, normalizedTuple } from "../../types/tuples.ts";
import type { AnyType, Type } from "../../types/type.ts";
import { membersOf, union } from "../../types/union.ts";
import { boundsOf, upperBoundOf } from "../annotations/type-variables.ts";
import { positional } from "../calls/arguments.ts";
import { callSpecial, resultOfType, succeeded } from "../calls/call.ts";
import type { CallArgument, CallResult } from "../calls/model.ts";
import { isSubclass, nominalOf } from "../classes/hierarchy.ts";
import { type Context, report, silent, withTrials } from "../context.ts";
import { reportIfDeprecated } from "../deprecation.ts";
import { quote } from "../display.ts";
import { isInstanceOf, known } from "../known-types.ts";
import { LIMITS } from "../limits.ts";
import { findMember } from "../members/lookup.ts";
import type { Program } from "../program.ts";
import type { Operand } from "../provenance/possibilities.ts";
import { weighed } from "../provenance/verdicts.ts";
import { finishArguments, WrittenArgument } from "./call-arguments.ts";
import { infer } from "./infer.ts";
import { withFreshStrings } from "./literal-strings.ts";
import { unionOfTypes } from "./type-applications.ts";

const ARITHMETIC: Readonly<Record<ast.BinaryOperator, string>> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "truediv",
  "//": "floordiv",
  "%": "mod",
  "**": "pow",
  "@": "matmul",
  "<<": "lshift",
  ">>": "rshift",
  "&": "and",
  "|": "or",
  "^": "xor",
};

interface Operation {
  readonly symbol: string;
  readonly method: string;
  readonly reflected: string;
  readonly inPlace?: string | undefined;
}

/** The alternatives that a value may be at run time. A type variable is split only if its bound is a union. */
export function alternativesOf(program: Program, type: Type): readonly Type[] {
  const bound = type.kind === "variable" ? upperBoundOf(program, type) : type;
  return membersOf(bound.kind === "union" ? bound : type);
}

/** Tries the methods in the interpreter's order. A union on the right may need a different one for each member. */
function applyToPair(
  program: Program,
  operation: Operation,
  left: Type,
  right: CallArgument,
  expected: Type | undefined,
): CallResult | undefined {
  const forward = (): CallResult | undefined =>
    succeeded(callSpecial(program, left, operation.method, [right], expected));
  const backward = (): CallResult | undefined =>
    succeeded(callSpecial(program, right.type, operation.reflected, [positional(left)], expected));
  const inPlace = operation.inPlace && succeeded(callSpecial(program, left, operation.inPlace, [right], expected));
  if (inPlace) return inPlace;
  if (right.waits) return forward() ?? backward();
  const rights = alternativesOf(program, right.type);
  if (rights.length <= 1) {
    const isRightFirst =
      overridesReflected(program, left, right.type, operation.reflected) ||
      (operation.method === "__mul__" && multipliesItems(program, left, right.type));
    return isRightFirst ? (backward() ?? forward()) : (forward() ?? backward());
  }

  const whole = rights.some((member) => member.kind === "any") ? undefined : forward();
  if (whole) return whole;
  const results = rights.map((member) =>
    applyToMembers(program, operation, left, positional(member, right.at), expected),
  );
  if (!results.every((result) => result !== undefined)) return undefined;
  return resultOfType(union(results.map((result) => withFreshStrings(result).type)));
}

/** A subclass on the right that defines the reflected method itself goes first. */
function overridesReflected(program: Program, left: Type, right: Type, reflected: string): boolean {
  if (left.kind !== "instance" || right.kind !== "instance") return false;
  if (left.cls === right.cls || !isSubclass(program, right.cls, left.cls)) return false;
  const owner = findMember(program, right.cls, reflected)?.owner;
  return owner !== undefined && !isSubclass(program, left.cls, owner);
}

/** A built-in sequence is repeated only if the other side declines. An array does not, though it may pass for an index. */
function multipliesItems(program: Program, left: Type, right: Type): boolean {
  const isSequence = left.kind === "tuple" || isInstanceOf(left, "builtins.list");
  return isSequence && right.kind === "instance" && findMember(program, right.cls, "__len__") !== undefined;
}

function applyToMembers(
  program: Program,
  operation: Operation,
  left: Type,
  right: CallArgument,
  expected: Type | undefined,
): CallResult | undefined {
  if (left.kind === "any") {
    if (!left.guess) return resultOfType(left);
    return resultOfType(guessed(applyToMembers(program, operation, left.guess, right, expected)?.type ?? UNKNOWN));
  }
  const other = right.waits ? undefined : right.type;
  if (other?.kind === "any") return applyToAny(program, operation, left, other);
  const joined = operation.symbol === "+" && other ? concatenated(left, other) : undefined;
  return joined ? resultOfType(joined) : applyToPair(program, operation, left, right, expected);
}

/** The right side may take over with a reflected method, so what the left side would give is only a guess. */
function applyToAny(
  program: Program,
  { symbol, method, inPlace }: Operation,
  left: Type,
  right: AnyType,
): CallResult | undefined {
  if (left === NONE && symbol !== "==" && symbol !== "!=" && symbol !== "|") return undefined;
  const isFormatting = symbol === "%" && nominalOf(program, left)?.cls.fullName === "builtins.str";
  if (isFormatting) return resultOfType(known(program, "str"));
  if (!right.isUnknown) return resultOfType(right);
  const args = [positional(right)];
  const result =
    (inPlace && succeeded(callSpecial(program, left, inPlace, args))) ||
    succeeded(callSpecial(program, left, method, args));
  return resultOfType(result && result.type.kind !== "never" ? guessed(result.type) : right);
}

/** The sum of two tuples keeps their elements, which its signature cannot say. */
function concatenated(left: Type, right: Type): Type | undefined {
  if (left.kind !== "tuple" || right.kind !== "tuple") return undefined;
  if (!isFixedLength(left) && !isFixedLength(right)) return undefined;
  const elements = [...left.elements, ...right.elements];
  return elements.length <= LIMITS.tupleLength ? normalizedTuple(elements) : undefined;
}

export function applyOperation(
  ctx: Context,
  operation: Operation,
  left: Type,
  right: CallArgument,
  at: ast.Span,
  expected: Type | undefined,
): Type | undefined {
  const { program } = ctx;
  if (left.kind === "never" || (!right.waits && right.type.kind === "never")) {
    finishArguments(ctx, [right], {});
    return left.kind === "never" ? left : right.type;
  }
  // Two values of one constrained variable are of the same constraint.
  const constrained = left.kind === "variable" && left === right.type ? boundsOf(program, left).constraints : [];
  const results =
    constrained.length > 0
      ? constrained.map((each) => applyToMembers(program, operation, each, positional(each), undefined))
      : alternativesOf(program, left).map((member) => applyToMembers(program, operation, member, right, expected));
  finishArguments(ctx, [right], results[0] ?? {});
  if (!results.every((result) => result !== undefined)) return undefined;
  for (const result of results) reportIfDeprecated(ctx, at, result.signature?.definition);
  const keepsConstraint = constrained.length > 0 && results.every((result, i) => result.type === constrained[i]);
  return keepsConstraint ? left : union(results.map((result) => withFreshStrings(result).type));
}

export function reportUnsupported(
  ctx: Context,
  at: ast.Span,
  symbol: string,
  operands: readonly [Operand, Operand],
  isSupported: (left: Type, right: Type) => boolean,
): void {
  const [{ type: left }, { type: right }] = operands;
  const isOptional = [left, right].some((side) => side.kind === "union" && side.members.includes(NONE));
  const message = `Operator "${symbol}" is not supported between ${quote(ctx.program, left)} and ${quote(ctx.program, right)}`;
  const judged = weighed(ctx, operands, (types) => isSupported(...types));
  report(judged, isOptional ? "optional-access" : "unsupported-operator", at, message);
}

/** Reports an operation that `applyOperation` has refused, and gives its type. */
export function refuseOperation(ctx: Context, operation: Operation, at: ast.Span, left: Operand, right: Operand): Type {
  const isSupported = (one: Type, other: Type): boolean =>
    applyOperation(silent(ctx), operation, one, positional(other), at, undefined) !== undefined;
  const operands = [{ ...left, isContainer: operation.inPlace !== undefined }, right] as const;
  // What the author calls `Any` may have the reflected method.
  if (ctx.sink && right.type !== ANY) reportUnsupported(ctx, at, operation.symbol, operands, isSupported);
  return UNKNOWN;
}

function arithmetic(operator: ast.BinaryOperator, isInPlace: boolean): Operation {
  const name = ARITHMETIC[operator];
  return {
    symbol: isInPlace ? `${operator}=` : operator,
    method: `__${name}__`,
    reflected: `__r${name}__`,
    inPlace: isInPlace ? `__i${name}__` : undefined,
  };
}

/** `[None] * n` and `[a] + rest` take their item type from what is expected. */
function extendsDisplay({ operator, left }: ast.Binary): boolean {
  if (operator !== "*" && operator !== "+" && operator !== "|") return false;
  return left.kind === "List" || left.kind === "Set" || left.kind === "Dict" || left.kind === "Binary";
}

/** `[None] * n` makes room for values of a type that it does not say. */
function isPreallocation({ operator, left }: ast.Binary): boolean {
  const only = left.kind === "List" && left.elements.length === 1 ? left.elements[0] : undefined;
  return operator === "*" && only?.kind === "Constant" && only.value === "None";
}

export function inferBinary(outer: Context, node: ast.Binary, expected: Type | undefined): Type {
  const { operator } = node;
  const ctx = withTrials(outer);
  const written = infer(ctx, node.left, extendsDisplay(node) ? expected : undefined);
  const left = !expected && isPreallocation(node) ? known(ctx.program, "list", guessed(NONE)) : written;
  const right = new WrittenArgument(ctx, node.right);
  const form = operator === "|" && !right.waits ? unionOfTypes(ctx.program, left, right.type) : undefined;
  if (form) return form;
  const operation = arithmetic(operator, false);
  return (
    applyOperation(ctx, operation, left, right, node, expected) ??
    refuseOperation(ctx, operation, node, { node: node.left, type: left }, { node: node.right, type: right.type })
  );
}

export function inferAugmented(outer: Context, node: ast.AugmentedAssign, expected: Type | undefined): Type {
  const ctx = withTrials(outer);
  const left = infer(ctx, node.target);
  const right = new WrittenArgument(ctx, node.value);
  const operation = arithmetic(node.operator, true);
  return (
    applyOperation(ctx, operation, left, right, node, expected) ??
    refuseOperation(ctx, operation, node, { node: node.target, type: left }, { node: node.value, type: right.type })
  );
}
