/** What a value makes of a format specification, such as `>8.2f`, and bytes that end up in text. */

import {
  classDetailsOf,
  derivesFrom,
  isInstanceOf,
  isObject,
  nominalOf,
  stringValueOf,
} from "../../evaluator/surface/classes.ts";
import { type Context, type Program, quote, report } from "../../evaluator/surface/context.ts";
import { ownMember } from "../../evaluator/surface/members.ts";
import { positionalArguments } from "../../evaluator/surface/names.ts";
import { isInferred } from "../../evaluator/surface/provenance.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import type { Type } from "../../types/type.ts";
import { everyMember, someMember } from "../../types/union.ts";
import { checkMembers, typeOf, type Value, valueAt } from "../checked.ts";

/** The text of a format. A translation keeps the placeholders of its original. */
export function formatTextOf(ctx: Context, node: ast.Expression): string | undefined {
  const isTranslated = node.kind === "Call" && /^(?:_|gettext(?:_lazy)?)$/.test(lastName(node.callee) ?? "");
  const [original, other] = isTranslated ? node.args : [];
  return stringValueOf(typeOf(ctx, original && !other ? original.value : node));
}

export interface Field {
  /** The letter after `!`. */
  readonly conversion: string | undefined;
  /** `undefined` if a part of it is computed. */
  readonly specification: string | undefined;
}

export function checkFormatted(ctx: Context, value: Value, { conversion, specification }: Field): void {
  const { program } = ctx;
  if (!specification) {
    if (!conversion) checkNotBytes(ctx, value, '"!r"');
  } else if (conversion) {
    const fault = faultOfSpecification(specification, "builtins.str", `the text that "!${conversion}" gives`);
    if (fault) report(ctx, "invalid-format", value.node, fault);
  } else {
    checkMembers(ctx, "invalid-format", value, (member) => {
      const formatter = formatterOf(program, member);
      return formatter && faultOfSpecification(specification, formatter, quote(program, member));
    });
  }
}

/** `format(value, "spec")` */
export function checkFormatCall(ctx: Context, { args }: ast.Call): void {
  const [value, written] = positionalArguments(args);
  const specification = written && stringValueOf(typeOf(ctx, written));
  if (value && specification) checkFormatted(ctx, valueAt(ctx, value), { conversion: undefined, specification });
}

const FLOAT_CODES = "eEfFgGn%";

/** The classes that read the standard specification, and the codes that may end it. */
const CODES: Readonly<Record<string, string>> = {
  "builtins.str": "s",
  "builtins.int": `bcdoxX${FLOAT_CODES}`,
  "builtins.float": FLOAT_CODES,
  "builtins.complex": "eEfFgGn",
  "decimal.Decimal": FLOAT_CODES,
  "builtins.object": "",
};

/** The class whose `__format__` runs, if it is one that we know. */
function formatterOf(program: Program, type: Type): string | undefined {
  const nominal = nominalOf(program, type);
  if (!nominal || isObject(nominal)) return undefined;
  const { mro, hasUnknownBase, isProtocol, isEnum } = classDetailsOf(program, nominal.cls);
  const isInterface = isProtocol || nominal.cls.module.name === "numbers" || nominal.cls.module.name === "typing";
  if (hasUnknownBase || isInterface || isEnum) return undefined;
  for (const { cls } of mro) {
    if (Object.hasOwn(CODES, cls.fullName)) return cls.fullName;
    // Stubs leave out a method whose signature is that of `object`.
    const mayHaveOwn = cls.isInStub && (cls.file.origin !== "stdlib" || cls.name === "Fraction");
    if (mayHaveOwn || ownMember(program, cls, "__format__")) return undefined;
  }
  return undefined;
}

const SPECIFICATION =
  /^(?:.?(?<align>[<>=^]))?(?<flags>[-+ ]?z?#?)\d*(?<grouping>[,_])?(?<precision>\.(?:\d+[,_]?|[,_]))?(?<code>[a-zA-Z%])?$/su;

function faultOfSpecification(specification: string, formatter: string, shown: string): string | undefined {
  if (formatter === "builtins.object")
    return `${shown} takes no format specification, but is given "${specification}"\nConvert it first, as with "!s"`;
  const parts = SPECIFICATION.exec(specification)?.groups;
  if (!parts) return `"${specification}" is not a valid format specification`;
  const { align, flags, grouping, precision, code = "" } = parts;
  const isInteger = formatter === "builtins.int" && "bcdoxXn".includes(code);
  const isRefused =
    !CODES[formatter]?.includes(code) ||
    (formatter === "builtins.str" && (align === "=" || flags || grouping)) ||
    (isInteger && precision) ||
    (grouping === "," && /[bcoxXn]/.test(code));
  return isRefused ? `${shown} cannot be formatted with "${specification}"` : undefined;
}

function isBytes(program: Program, type: Type): boolean {
  const cls = type.kind === "instance" || type.kind === "literal" ? nominalOf(program, type)?.cls : undefined;
  return cls?.file.origin === "stdlib" && (derivesFrom(program, cls, "builtins.bytes") || cls.name === "bytearray");
}

/** `explicit` is how to ask for `b'...'` on purpose. */
export function checkNotBytes(ctx: Context, { node, type }: Value, explicit: string): void {
  if (!someMember(type, (member) => isBytes(ctx.program, member))) return;
  if (!everyMember(type, (member) => isBytes(ctx.program, member)) && isInferred(ctx, node)) return;
  const message = `These bytes will come out as "b'...'"\nDecode them, or write ${explicit} if that is meant`;
  report(ctx, "bytes-in-text", node, message);
}

/** `str(value)` is also how code turns anything at all into text, so only what can be nothing but bytes counts. */
export function checkStrCall(ctx: Context, { callee, args }: ast.Call): void {
  const [only] = args;
  if (!only || args.length > 1 || only.star || callee.kind !== "Name" || callee.id !== "str") return;
  const cls = typeOf(ctx, callee);
  const value = valueAt(ctx, only.value);
  if (cls.kind !== "class" || !isInstanceOf(cls.instance, "builtins.str")) return;
  if (everyMember(value.type, (member) => isBytes(ctx.program, member))) checkNotBytes(ctx, value, '"repr"');
}
