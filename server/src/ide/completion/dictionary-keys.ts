/** The keys of a plain dictionary: those of the display that made it, and those that the code around uses with it. */

import { nodeOf } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Site } from "../context/site.ts";
import { spellingPattern } from "../guesses/resemblance.ts";
import { bindingsOf } from "../names/entity.ts";
import { originsAt } from "../names/resolve.ts";
import { textOf } from "../text-edit.ts";

function keysOfValue(value: ast.Expression): string[] {
  if (value.kind === "Dict")
    return value.entries.flatMap(({ key }) => (key?.kind === "String" && !key.isBytes ? key.value : []));
  const isDictCall = value.kind === "Call" && value.callee.kind === "Name" && value.callee.id === "dict";
  return isDictCall ? value.args.flatMap(({ name }) => name?.text ?? []) : [];
}

/** The expressions that a variable, an attribute or an item of a display was given. */
function valuesOf(site: Site): ast.Expression[] {
  if (site.is("Subscript")) {
    const { value, index } = site.node;
    const entries = valuesOf(site.child(value)).flatMap((outer) => (outer.kind === "Dict" ? outer.entries : []));
    return entries.flatMap(({ key, value }) =>
      key?.kind === "String" && index.kind === "String" && key.value === index.value ? value : [],
    );
  }
  return originsAt(site.is("Attribute") ? site.child(site.node.name) : site)
    .flatMap((entity) => bindingsOf(site.program, entity))
    .flatMap(({ declaration: { source } }) => (source.kind === "value" ? source.value : []));
}

/** `key` is the one being typed. */
export function dictionaryKeys(mapping: Site, key: ast.Span): string[] {
  const { program, ctx, scope, node } = mapping;
  const isLocal = node.kind === "Name" && ctx.unit.scope.symbols.has(node.id);
  const reach = nodeOf(program, isLocal ? ctx.owner : scope.module);
  const use = new RegExp(
    String.raw`${spellingPattern(scope.text, node)}(?:\[|\.(?:get|pop|setdefault)\()(["'])([^"'\\\r\n]+)\1`,
    "g",
  );
  const used = [...textOf(scope.text, reach).matchAll(use)].flatMap(({ 0: whole, 2: text = "", index }) => {
    const start = reach.start + index;
    return start <= key.start && key.start < start + whole.length ? [] : text;
  });
  return [...new Set([...valuesOf(mapping).flatMap(keysOfValue), ...used])];
}
