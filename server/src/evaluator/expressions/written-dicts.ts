/** The keys of a dict that is spread with `**`, where its type does not have them but the code shows them. */

import type { Declaration } from "../../binder/model.ts";
import { reachingDeclaration } from "../../binder/tested-references.ts";
import type * as ast from "../../syntax/ast.ts";
import { forEachChild } from "../../syntax/walk.ts";
import type { Context } from "../context.ts";
import { declarationOf } from "../definitions.ts";
import { definitionOf } from "../names/meaning.ts";

export interface DictEntry {
  /** A string for a keyword argument; absent after `**`. */
  readonly key: ast.Expression | string | undefined;
  readonly value: ast.Expression;
}

/** The entries of a dict display, or of a call of `dict` with keywords. */
export function entriesOf(node: ast.Expression): readonly DictEntry[] | undefined {
  if (node.kind === "Dict") return node.entries;
  if (node.kind !== "Call" || node.callee.kind !== "Name" || node.callee.id !== "dict") return undefined;
  if (!node.args.every(({ name, star }) => name || star === "**")) return undefined;
  return node.args.map(({ name, value }) => ({ key: name?.text, value }));
}

export interface WrittenItem {
  /** Each expression that may give the key its value. */
  readonly values: readonly ast.Expression[];
  readonly isRequired: boolean;
}

export type WrittenItems = ReadonlyMap<string, WrittenItem>;

/** For a display, a choice between displays, and a variable that holds one and is only ever spread. */
export function writtenItemsOf(ctx: Context, node: ast.Expression): WrittenItems | undefined {
  if (node.kind === "Conditional") {
    const [first, second] = [writtenItemsOf(ctx, node.whenTrue), writtenItemsOf(ctx, node.whenFalse)];
    return first && second && eitherOf(first, second);
  }
  if (node.kind === "Name") {
    const declaration = reachingDeclaration(ctx.unit, node);
    const display = declaration?.scope === ctx.scope ? displayIn(declaration) : undefined;
    return display && isOnlySpread(ctx, node.id) ? writtenItemsOf(ctx, display) : undefined;
  }
  const entries = entriesOf(node);
  if (!entries) return undefined;
  const items = new Map<string, WrittenItem>();
  for (const { key, value } of entries) {
    const name = typeof key === "object" && key.kind === "String" && !key.isBytes ? key.value : key;
    if (typeof name === "object") return undefined;
    const added =
      name === undefined ? writtenItemsOf(ctx, value) : new Map([[name, { values: [value], isRequired: true }]]);
    if (!added) return undefined;
    for (const [each, item] of added) {
      const kept = item.isRequired ? undefined : items.get(each);
      items.set(each, kept ? { ...kept, values: [...kept.values, ...item.values] } : item);
    }
  }
  return items;
}

function eitherOf(first: WrittenItems, second: WrittenItems): WrittenItems {
  const itemAt = (name: string): WrittenItem => {
    const both = [first.get(name), second.get(name)];
    return { values: both.flatMap((item) => item?.values ?? []), isRequired: both.every((item) => item?.isRequired) };
  };
  return new Map([...first.keys(), ...second.keys()].map((name) => [name, itemAt(name)]));
}

function displayIn({ source, name, scope }: Declaration): ast.Expression | undefined {
  if (source.kind !== "value" || scope.symbols.get(name)?.some(({ annotation }) => annotation)) return undefined;
  return entriesOf(source.value) || source.value.kind === "Conditional" ? source.value : undefined;
}

/** Any other use may change the dict. */
function isOnlySpread({ unit }: Context, name: string): boolean {
  let isUsedOtherwise = false;
  const visit = (node: ast.Node): void => {
    if (node.kind === "Name") isUsedOtherwise ||= node.id === name && !unit.declarations.has(node);
    else if (node.kind === "AugmentedAssign" && node.target.kind === "Name")
      isUsedOtherwise ||= node.target.id === name;
    // What a module's functions do is not known to the check of its top level.
    if (unit.scope.kind !== "function" && node.kind === "FunctionDef") return;
    if (node.kind === "Argument" && node.star === "**" && node.value.kind === "Name") return;
    const spread = node.kind === "Dict" ? node.entries.flatMap(({ key, value }) => (key ? [] : [value])) : [];
    forEachChild(node, (child) => {
      if (child.kind !== "Name" || !spread.includes(child)) visit(child);
    });
  };
  visit(unit.scope.node);
  return !isUsedOtherwise;
}

/** Whether a variable starts as a display and has no annotation, so that its type is only that of some values. */
export function startsAsDisplay(ctx: Context, node: ast.Expression): boolean {
  const definition = node.kind === "Name" ? definitionOf(ctx, node) : undefined;
  const display = definition?.kind === "variable" && displayIn(declarationOf(ctx.program, definition));
  return display ? entriesOf(display) !== undefined : false;
}

/** The keys that the code before a use of a variable takes out of it, by `pop` or `del`. */
export function keysRemovedFrom({ unit }: Context, use: ast.Expression): string[] {
  const keys: string[] = [];
  const note = (holder: ast.Expression, key: ast.Expression | undefined): void => {
    const isSame = holder.kind === "Name" && use.kind === "Name" && holder.id === use.id;
    if (isSame && key?.kind === "String") keys.push(key.value);
  };
  const visit = (node: ast.Node): void => {
    if (node.start >= use.start) return;
    if (node.kind === "Call" && node.callee.kind === "Attribute" && node.callee.name.text === "pop")
      note(node.callee.value, node.args[0]?.value);
    for (const target of node.kind === "Delete" ? node.targets : [])
      if (target.kind === "Subscript") note(target.value, target.index);
    forEachChild(node, visit);
  };
  if (unit.scope.kind === "function") visit(unit.scope.node);
  return keys;
}
