/** Formats with `%`: the operator, and the messages of `logging`. */

import { callSpecial, positional } from "../../evaluator/surface/calls.ts";
import {
  classDetailsOf,
  isInstanceOf,
  known,
  nominalOf,
  stringValueOf,
  tupleOf,
} from "../../evaluator/surface/classes.ts";
import { type Context, type Program, plural, quote, report } from "../../evaluator/surface/context.ts";
import { specialMethod } from "../../evaluator/surface/members.ts";
import { positionalArguments } from "../../evaluator/surface/names.ts";
import { isAssignable } from "../../evaluator/surface/relations.ts";
import type * as ast from "../../syntax/ast.ts";
import { homogeneousTuple, NEVER } from "../../types/constructors.ts";
import { isFixedLength } from "../../types/tuples.ts";
import type { Type } from "../../types/type.ts";
import { membersOf } from "../../types/union.ts";
import { checkMembers, functionCalledBy, typeOf, type Value, valueAt } from "../checked.ts";
import { checkNotBytes, formatTextOf } from "./values.ts";

interface Placeholder {
  readonly key: string | undefined;
  /** The conversion's letter, or `*` for a width or precision that is taken from the values. */
  readonly code: string;
  readonly isInBytes: boolean;
}

const PLACEHOLDER = /%%|%(?:\(((?:[^()]|\([^()]*\))*)\))?[-#0 +]*(\*|\d*)(?:\.(\*|\d*))?[hlL]?(.?)/gs;

/** The placeholders of a format, or what is wrong with it. */
function placeholdersOf(format: string, isInBytes: boolean): Placeholder[] | string {
  const placeholders: Placeholder[] = [];
  for (const [whole, key, width, precision, code] of format.matchAll(PLACEHOLDER)) {
    if (code === undefined) continue;
    if (!/[diouxXeEfFgGcrsa]/.test(code) && !(isInBytes && code === "b"))
      return `${JSON.stringify(whole)} is not a valid placeholder; write "%%" for a percent sign`;
    for (const part of [width, precision])
      if (part === "*") placeholders.push({ key: undefined, code: "*", isInBytes });
    placeholders.push({ key, code, isInBytes });
  }
  const isMixed = new Set(placeholders.map(({ key }) => key === undefined)).size > 1;
  return isMixed ? "The format mixes named and unnamed placeholders" : placeholders;
}

/** The placeholders of a format whose text is known and valid. */
function checkedPlaceholders(ctx: Context, node: ast.Expression): Placeholder[] | undefined {
  const type = typeOf(ctx, node);
  const isBytes = type.kind === "literal" && isInstanceOf(type.base, "builtins.bytes");
  const text = isBytes ? (type.value as string) : formatTextOf(ctx, node);
  if (text === undefined) return undefined;
  const placeholders = placeholdersOf(text, isBytes);
  if (typeof placeholders !== "string") return placeholders;
  report(ctx, "invalid-format", node, placeholders);
  return undefined;
}

export function checkPercentFormat(ctx: Context, { left, right }: ast.Binary): void {
  const placeholders = checkedPlaceholders(ctx, left);
  if (!placeholders) return;
  if (placeholders[0]?.key !== undefined) checkMapping(ctx, placeholders, right);
  else if (right.kind !== "Tuple") checkOperand(ctx, placeholders, valueAt(ctx, right));
  else if (right.elements.every(({ kind }) => kind !== "Starred"))
    checkValues(ctx, placeholders, right.elements, right);
}

export function checkLoggingCall(ctx: Context, call: ast.Call): void {
  const { callee, args } = call;
  const skipped = functionCalledBy(ctx, call)?.name === "log" ? 1 : 0;
  const [message, ...values] = positionalArguments(args).slice(skipped);
  const format = message && stringValueOf(typeOf(ctx, message));
  if (!message || format === undefined || args.some(({ star }) => star === "*")) return;
  const [first] = values;
  if (!first) {
    // Without values, the message is logged as it stands.
    const unfilled = /(?<![%\w])%[sdr]\b/.exec(format)?.[0];
    if (unfilled) report(ctx, "incomplete-format", message, `The message is given no value for its "${unfilled}"`);
    return;
  }
  // A subclass may format its messages in another style.
  const logger = callee.kind === "Attribute" ? nominalOf(ctx.program, typeOf(ctx, callee.value)) : undefined;
  if (logger && logger.cls.file.origin !== "stdlib" && format.includes("{")) return;
  const placeholders = checkedPlaceholders(ctx, message);
  if (!placeholders) return;
  if (placeholders[0]?.key !== undefined) checkMapping(ctx, placeholders, first);
  else if (placeholders.length > 0 || values.length > 1 || !isDictionary(ctx.program, typeOf(ctx, first)))
    checkValues(ctx, placeholders, values, message);
}

function isDictionary(program: Program, type: Type): boolean {
  return type.kind !== "any" && isAssignable(program, type, known(program, "typing.Mapping"));
}

function faultOfCount(placeholders: readonly Placeholder[], count: number): string | undefined {
  if (count === placeholders.length) return undefined;
  return `The format takes ${plural(placeholders.length, "value")}, but is given ${count}`;
}

function checkValues(
  ctx: Context,
  placeholders: readonly Placeholder[],
  nodes: readonly ast.Expression[],
  at: ast.Span,
): void {
  const fault = faultOfCount(placeholders, nodes.length);
  if (fault) report(ctx, "invalid-format", at, fault);
  else for (const [i, node] of nodes.entries()) checkValue(ctx, placeholders[i] as Placeholder, valueAt(ctx, node));
}

/** What stands after `%` is all the values if it is a tuple, and else the only one. */
function checkOperand(ctx: Context, placeholders: readonly Placeholder[], operand: Value): void {
  const { program } = ctx;
  checkMembers(ctx, "invalid-format", operand, (member) => {
    const shape = tupleOf(program, member);
    if (shape ? !isFixedLength(shape) : mayBeTuple(program, member)) return undefined;
    const types = shape?.elements ?? [member];
    if (!shape && placeholders.length === 0 && isDictionary(program, member)) return undefined;
    const faults = placeholders.flatMap((placeholder, i) =>
      membersOf(types[i] ?? NEVER).map((type) => faultOfValue(program, placeholder, type)),
    );
    return faultOfCount(placeholders, types.length) ?? faults.find(Boolean);
  });
  const [only] = placeholders;
  if (only && placeholders.length === 1) checkText(ctx, only, operand);
}

function mayBeTuple(program: Program, type: Type): boolean {
  const nominal = nominalOf(program, type);
  if (!nominal || classDetailsOf(program, nominal.cls).hasUnknownBase) return true;
  return isAssignable(program, homogeneousTuple(NEVER), nominal);
}

function checkMapping(ctx: Context, placeholders: readonly Placeholder[], node: ast.Expression): void {
  const { program } = ctx;
  if (node.kind !== "Dict") {
    const key = positional(known(program, placeholders[0]?.isInBytes ? "bytes" : "str"));
    checkMembers(ctx, "invalid-format", valueAt(ctx, node), (member) =>
      isDictionary(program, member) || callSpecial(program, member, "__getitem__", [key])?.problems.length === 0
        ? undefined
        : `Named placeholders take a mapping, but got ${quote(program, member)}`,
    );
    return;
  }
  if (node.entries.some(({ key }) => key?.kind !== "String")) return;
  for (const placeholder of placeholders) {
    const entry = node.entries.findLast(({ key }) => key?.kind === "String" && key.value === placeholder.key);
    if (entry) checkValue(ctx, placeholder, valueAt(ctx, entry.value));
    else report(ctx, "invalid-format", node, `The format has no value for "${placeholder.key}"`);
  }
}

function checkValue(ctx: Context, placeholder: Placeholder, value: Value): void {
  checkMembers(ctx, "invalid-format", value, (member) => faultOfValue(ctx.program, placeholder, member));
  checkText(ctx, placeholder, value);
}

function checkText(ctx: Context, { code, isInBytes }: Placeholder, value: Value): void {
  if (code === "s" && !isInBytes) checkNotBytes(ctx, value, '"%r"');
}

function faultOfValue(program: Program, { code, isInBytes }: Placeholder, type: Type): string | undefined {
  if ("ra".includes(code) || (code === "s" && !isInBytes)) return undefined;
  const needs = (wanted: string, ...methods: string[]): string | undefined =>
    methods.some((method) => specialMethod(program, type, method))
      ? undefined
      : `"%${code}" takes ${wanted}, but got ${quote(program, type)}`;
  // The stubs of `numbers` promise less than every real number can do.
  if (nominalOf(program, type)?.cls.module.name === "numbers") return undefined;
  if ("sb".includes(code)) return needs("bytes", "__buffer__", "__bytes__");
  if ("diu".includes(code)) return needs("a number", "__int__", "__index__");
  if ("*oxX".includes(code)) return needs("an integer", "__index__");
  if (code !== "c") return needs("a real number", "__float__", "__index__");
  const mayBeOneLong = type.kind !== "literal" || [...String(type.value)].length === 1;
  const isCharacter = mayBeOneLong && specialMethod(program, type, isInBytes ? "__buffer__" : "casefold");
  return isCharacter ? undefined : needs("an integer or one character", "__index__");
}
