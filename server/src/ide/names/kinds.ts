import { classDetailsOf, classFactsOf, enumMemberNamed } from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { functionFactsOf } from "../../evaluator/surface/functions.ts";
import { meaningOf, type Role, roleOf } from "../../evaluator/surface/names.ts";
import { isConstantName, looksLikeProperty, type SymbolKind } from "../structure/outline.ts";
import { bindingsOf, definitionsOf, type Entity, isImport } from "./entity.ts";

const ROLE_KINDS: Partial<Record<Role, SymbolKind>> = {
  class: "class",
  alias: "type-alias",
  "type-variable": "type-parameter",
  "special-form": "class",
};

/** What a name that is imported probably is, when following the import would cost too much. */
export function guessKind(name: string): SymbolKind {
  if (isConstantName(name)) return "constant";
  return /^[A-Z]/.test(name) ? "class" : "function";
}

export function isDeprecated(program: Program, entity: Entity): boolean {
  const isDecorated = bindingsOf(program, entity).some(
    ({ declaration: { source } }) =>
      (source.kind === "function" || source.kind === "class") && source.node.decorators.length > 0,
  );
  if (!isDecorated) return false;
  const functions = definitionsOf(program, entity, "function").map((fn) => functionFactsOf(program, fn));
  const facts = [...functions, ...definitionsOf(program, entity, "class").map((cls) => classFactsOf(program, cls))];
  return facts.every(({ deprecation }) => deprecation !== undefined);
}

/** What an entity is. It follows no import, and infers no type. */
export function kindOf(program: Program, entity: Entity): SymbolKind {
  const { kind, name, parent } = entity;
  if (kind === "module" || kind === "type-parameter") return kind;
  const isMember = parent?.kind !== "module" && parent?.kind !== "function" && kind !== "inner";
  const declaration = bindingsOf(program, entity)[0]?.declaration;
  const source = declaration?.source;
  if (declaration && isImport(declaration)) return source?.kind === "import" ? "module" : guessKind(name);
  if (source?.kind === "parameter") return "parameter";
  if (source?.kind === "function") {
    if (!isMember) return "function";
    return looksLikeProperty(source.node) ? "property" : "method";
  }
  if (source?.kind === "class" && parent && declaration) {
    return classDetailsOf(program, parent.child("class", name, declaration.ordinal)).isEnum ? "enum" : "class";
  }
  if (isMember && parent && classDetailsOf(program, parent).isEnum && enumMemberNamed(program, parent, name))
    return "enum-member";
  const meaning = declaration && entity.kind === "symbol" ? meaningOf(program, entity) : undefined;
  const typeKind = meaning && (meaning.kind === "module" ? "module" : ROLE_KINDS[roleOf(program, meaning)]);
  if (typeKind) return typeKind;
  if (isConstantName(name)) return "constant";
  return isMember ? "field" : "variable";
}
