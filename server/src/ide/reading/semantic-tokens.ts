import type { Program } from "../../evaluator/surface/context.ts";
import { functionFactsOf } from "../../evaluator/surface/functions.ts";
import { functionNodeOf } from "../../evaluator/surface/names.ts";
import type { Span } from "../../syntax/ast.ts";
import type { FileScope } from "../context/site.ts";
import { definitionsOf, type Entity } from "../names/entity.ts";
import { isDeprecated, kindOf } from "../names/kinds.ts";
import { sitesWithin } from "../names/occurrences.ts";
import { originsAt } from "../names/resolve.ts";
import { isBinding } from "../navigation/references.ts";
import type { SymbolKind } from "../structure/outline.ts";
import type { Task } from "../task.ts";

export const TOKEN_MODIFIERS = ["declaration", "readonly", "static", "async", "deprecated", "defaultLibrary"] as const;

export type TokenModifier = (typeof TOKEN_MODIFIERS)[number];

interface Style {
  readonly kind: SymbolKind;
  readonly modifiers: Readonly<Partial<Record<TokenModifier, boolean>>>;
}

export interface SemanticToken extends Readonly<Span>, Style {}

function styleOf(program: Program, entity: Entity): Style {
  const kind = kindOf(program, entity);
  const [fn] = definitionsOf(program, entity, "function");
  const modifiers = {
    readonly: kind === "constant" || kind === "enum-member",
    static: fn && functionFactsOf(program, fn).binding !== "function",
    async: fn && functionNodeOf(program, fn).isAsync,
    deprecated: isDeprecated(program, entity),
    defaultLibrary: entity.file.origin === "stdlib",
  };
  return { kind, modifiers };
}

/** In order. `self` and `cls` get none, so that they keep the colour that themes give them. */
export function* semanticTokens(scope: FileScope, span: Span): Task<SemanticToken[]> {
  const tokens: SemanticToken[] = [];
  const styles = new Map<Entity, Style>();
  for (const site of sitesWithin(scope, span)) {
    const { kind, start, end } = site.node;
    if ((kind !== "Name" && kind !== "Identifier") || start < span.start || end > span.end) continue;
    const [entity] = originsAt(site);
    if (!entity || entity.name === "self" || entity.name === "cls") continue;
    const style = styles.get(entity) ?? styleOf(scope.program, entity);
    styles.set(entity, style);
    tokens.push({ start, end, kind: style.kind, modifiers: { ...style.modifiers, declaration: isBinding(site) } });
    yield;
  }
  return tokens
    .sort((a, b) => a.start - b.start)
    .filter((token, index) => token.start >= (tokens[index - 1]?.end ?? 0));
}
