import type { Program } from "../../evaluator/surface/context.ts";
import { functionFactsOf, hasReceiver } from "../../evaluator/surface/functions.ts";
import { functionNodeOf } from "../../evaluator/surface/names.ts";
import type { Node, Span } from "../../syntax/ast.ts";
import { callNamedBy } from "../context/calls.ts";
import type { FileScope, Site } from "../context/site.ts";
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
  readonly kind: SymbolKind | "self" | "cls" | "decorator";
  readonly modifiers: Readonly<Partial<Record<TokenModifier, boolean>>>;
}

export interface SemanticToken extends Readonly<Span>, Style {}

function styleOf(program: Program, entity: Entity): Style {
  const kind = kindOf(program, entity);
  const { name, parent } = entity;
  if (
    kind === "parameter" &&
    parent?.kind === "function" &&
    hasReceiver(program, parent) &&
    functionNodeOf(program, parent).parameters[0]?.name.text === name
  )
    return { kind: functionFactsOf(program, parent).binding === "function" ? "self" : "cls", modifiers: {} };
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

/** Whether a name is the last of those that say which decorator to apply. */
function namesDecorator(site: Site): boolean {
  const whole = callNamedBy(site) ?? (site.is("Identifier") && site.parent?.is("Attribute") ? site.parent : site);
  const outer = whole.parent?.node;
  const decorators: readonly Node[] =
    outer?.kind === "FunctionDef" || outer?.kind === "ClassDef" ? outer.decorators : [];
  return decorators.includes(whole.node);
}

/** In order. */
export function* semanticTokens(scope: FileScope, span: Span): Task<SemanticToken[]> {
  const tokens: SemanticToken[] = [];
  const styles = new Map<Entity, Style>();
  for (const site of sitesWithin(scope, span)) {
    const { kind, start, end } = site.node;
    if ((kind !== "Name" && kind !== "Identifier") || start < span.start || end > span.end) continue;
    const [entity] = originsAt(site);
    if (!entity) continue;
    const style = styles.get(entity) ?? styleOf(scope.program, entity);
    styles.set(entity, style);
    tokens.push({
      start,
      end,
      kind: namesDecorator(site) ? "decorator" : style.kind,
      modifiers: { ...style.modifiers, declaration: isBinding(site) },
    });
    yield;
  }
  return tokens
    .sort((a, b) => a.start - b.start)
    .filter((token, index) => token.start >= (tokens[index - 1]?.end ?? 0));
}
