/** Values that a type spells out: literals, enum members and the keys of a TypedDict. */
import { classDetailsOf, stringValueOf, typedDictOf, valuesOf } from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import type * as ast from "../../syntax/ast.ts";
import { printLiteralValue } from "../../types/print.ts";
import type { LiteralType, Type } from "../../types/type.ts";
import { membersOf } from "../../types/union.ts";
import { expectedArgumentTypes, expectedTypeAt, keyedType, mappingOf } from "../context/expected-type.ts";
import type { Site } from "../context/site.ts";
import { originOf, symbolOf } from "../names/entity.ts";
import { lookUpName } from "../names/resolve.ts";
import { replacement } from "../text-edit.ts";
import { dictionaryKeys } from "./dictionary-keys.ts";
import { type Completion, Rank } from "./item.ts";

/** Of more than this many, the short ones come first: they are the plain ones, as among the modes of `open`. */
const MANY_VALUES = 12;

function literalsOf(program: Program, types: readonly (Type | undefined)[]): LiteralType[] {
  const members = types.flatMap((type) => (type ? membersOf(type) : []));
  const literals = [
    ...new Set(members.flatMap((member) => (member.kind === "literal" ? member : (valuesOf(program, member) ?? [])))),
  ];
  const length = (literal: LiteralType): number => stringValueOf(literal)?.length ?? 0;
  return literals.length > MANY_VALUES ? literals.sort((a, b) => length(a) - length(b)) : literals;
}

function expectedTypesAt(site: Site): (Type | undefined)[] {
  const [argument, call] = [site.parent, site.parent?.parent];
  if (!argument?.is("Argument") || !call?.is("Call")) return [expectedTypeAt(site)];
  return expectedArgumentTypes({ call, index: call.node.args.indexOf(argument.node) });
}

/** The keys that could stand at a site, or be added to it if it is a dictionary. Those already written are left out. */
function keysAt(site: Site): string[] {
  const { program, node, parent } = site;
  const [type, container] = node.kind === "Dict" ? [expectedTypeAt(site), node] : [keyedType(site), parent?.node];
  const written =
    container?.kind === "Dict"
      ? container.entries.map(({ key }) => key !== node && key?.kind === "String" && key.value)
      : [];
  const keys = (type ? membersOf(type) : []).flatMap((member) => [
    ...(typedDictOf(program, member)?.items.keys() ?? []),
  ]);
  const mapping = keys.length === 0 ? mappingOf(site) : undefined;
  return mapping ? dictionaryKeys(mapping, node) : keys.filter((key) => !written.includes(key));
}

/** As it stands between these quotes. JSON's escapes are Python's too. */
function escaped(value: string, quote: string): string {
  const content = JSON.stringify(value)
    .slice(1, -1)
    .replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16)}`);
  return quote === '"' ? content : content.replaceAll('\\"', '"').replaceAll("'", "\\'");
}

/** Inside a string, which may lack its closing quote. */
export function stringCompletions(site: Site<ast.StringLiteral>, offset: number): Completion[] {
  const { node, program, scope } = site;
  const start = node.start + node.openingLength;
  const quote = scope.text.charAt(start - 1);
  const isClosed = node.end > start && scope.text[node.end - 1] === quote;
  if (node.isConcatenated || node.openingLength > 1 || (isClosed && offset === node.end)) return [];
  const keys = keysAt(site);
  const values = literalsOf(program, expectedTypesAt(site)).flatMap((literal) => stringValueOf(literal) ?? []);
  return (keys.length > 0 ? keys : values).map((value) => {
    const label = escaped(value, quote);
    const edit = replacement({ start, end: isClosed ? node.end - 1 : offset }, isClosed ? label : label + quote);
    return { label, kind: "value", rank: Rank.Expected, edit };
  });
}

/** Where an expression starts. An enum's members are offered only if the enum is in scope. */
export function valueCompletions(site: Site, expected: readonly (Type | undefined)[]): Completion[] {
  const { program } = site;
  const quoted = (value: string): string => `"${escaped(value, '"')}"`;
  const labels = literalsOf(program, expected).flatMap((literal) => {
    const { cls } = literal.base;
    const text = stringValueOf(literal);
    if (text !== undefined) return quoted(text);
    const named = classDetailsOf(program, cls).isEnum ? lookUpName(site, cls.name) : symbolOf(cls);
    return named && originOf(program, named) === symbolOf(cls) ? printLiteralValue(literal) : [];
  });
  return [...keysAt(site).map(quoted), ...labels].map((label) => ({ label, kind: "value", rank: Rank.Expected }));
}
