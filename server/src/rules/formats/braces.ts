/** Formats with fields in braces: `str.format` and f-strings. */

import { type Context, plural, quote, report } from "../../evaluator/surface/context.ts";
import { accessMember } from "../../evaluator/surface/members.ts";
import { keywordArgument, positionalArguments } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import { UNKNOWN } from "../../types/constructors.ts";
import { mapUnion } from "../../types/union.ts";
import { checkMembers, textOf, type Value, valueAt } from "../checked.ts";
import { checkFormatted, type Field, formatTextOf } from "./values.ts";

/** What follows the expression of a field, up to its end or to a field inside its specification. */
const FIELD_END = /[\s)]*(?<equals>=\s*)?(?:!(?<conversion>\w)\s*)?(?::(?<specification>[^{}\\]*))?(?<last>[{}\\])/y;

export function checkInterpolated(ctx: Context, node: ast.InterpolatedString): void {
  if (node.isTemplate || node.values.length === 0) return;
  const text = textOf(ctx, node);
  for (const value of node.values) {
    FIELD_END.lastIndex = value.end - node.start;
    const { equals, conversion, specification, last } = FIELD_END.exec(text)?.groups ?? {};
    // `{value=}` shows the `repr`.
    if (last === "}" && (specification || !equals))
      checkFormatted(ctx, valueAt(ctx, value), { conversion, specification });
  }
}

interface NamedField extends Field {
  /** A position or a keyword. Empty for the next position. */
  readonly key: string;
  /** The attributes and indexes after the key. */
  readonly path: string;
}

const PIECE = /\{\{|\}\}|\{((?:\[[^\]]*\](?=[.[!:}])|[^{}]|\{[^{}]*\})*)\}|[{}]/g;
const FIELD = /^(?<key>[^.[!:{]*)(?<path>(?:\.[^.[!:{]+|\[[^\]]+\])*)(?:!(?<conversion>[rsa]))?(?::(?<written>.*))?$/s;

/** The fields of a format, or what is wrong with it. */
function fieldsOf(format: string): NamedField[] | string {
  const fields: NamedField[] = [];
  for (const [piece, inside] of format.matchAll(PIECE)) {
    if (piece.length === 1) return `The format has a single "${piece}"; write "${piece}${piece}" for a brace`;
    if (inside === undefined) continue;
    const { key, path = "", conversion, written = "" } = FIELD.exec(inside)?.groups ?? {};
    const nested = fieldsOf(written);
    if (key === undefined || typeof nested === "string") return `${JSON.stringify(piece)} is not a valid field`;
    fields.push({ key, path, conversion, specification: nested.length > 0 ? undefined : written }, ...nested);
  }
  const isMixed = fields.some(({ key }) => key === "") && fields.some(({ key }) => isPosition(key));
  return isMixed ? 'The format mixes "{}" with numbered fields' : fields;
}

function isPosition(key: string): boolean {
  return /^\d+$/.test(key);
}

export function checkFormatMethod(ctx: Context, { callee, args }: ast.Call): void {
  const format = callee.kind === "Attribute" ? formatTextOf(ctx, callee.value) : undefined;
  if (format === undefined || callee.kind !== "Attribute") return;
  const fields = fieldsOf(format);
  if (typeof fields === "string") {
    report(ctx, "invalid-format", callee.value, fields);
    return;
  }
  const positionals = positionalArguments(args);
  const used = new Set<ast.Expression>();
  let next = 0;
  for (const field of fields) {
    const key = field.key || String(next++);
    const position = isPosition(key) ? Number(key) : undefined;
    const isSpread = args.some(({ star }) => star === (position === undefined ? "**" : "*"));
    const node = position === undefined ? keywordArgument(args, field.key) : positionals[position];
    if (node) used.add(node);
    if (isSpread) continue;
    if (!node) {
      const given = plural(positionals.length, "positional argument");
      const wanted = position === undefined ? `"${field.key}"` : `position ${position}: it is given ${given}`;
      report(ctx, "invalid-format", callee.name, `The format has no value for ${wanted}`);
      return;
    }
    checkFormatted(ctx, followPath(ctx, valueAt(ctx, node), field.path), field);
  }
  // A format that is kept elsewhere may be one of several that take the same arguments.
  if (callee.value.kind !== "String" || args.some(({ star }) => star === "*")) return;
  const unused = args.find(({ star, value }) => !star && !used.has(value));
  if (unused) report(ctx, "incomplete-format", unused, "The format has no field for this argument");
}

/** The value of `{0.name}`. */
function followPath(ctx: Context, start: Value, path: string): Value {
  const { program } = ctx;
  if (path.includes("[")) return { ...start, type: UNKNOWN };
  let value = start;
  for (const name of path.split(".").slice(1)) {
    checkMembers(ctx, "invalid-format", value, (member) =>
      accessMember(program, member, name) ? undefined : `${quote(program, member)} has no attribute "${name}"`,
    );
    value = { ...value, type: mapUnion(value.type, (member) => accessMember(program, member, name)?.type ?? UNKNOWN) };
  }
  return value;
}
