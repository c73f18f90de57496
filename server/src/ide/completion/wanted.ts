/** Which offers suit a place: by the type that is expected there, and exceptions after `raise` and `except`. */
import { derivesFrom } from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { ownMember } from "../../evaluator/surface/members.ts";
import { isAssignable } from "../../evaluator/surface/relations.ts";
import type { Type } from "../../types/type.ts";
import { isOrHasAny } from "../../types/union.ts";
import { definitionsOf, type Entity } from "../names/entity.ts";
import { generalTypeOf } from "../reading/hover.ts";
import type { SymbolKind } from "../structure/outline.ts";

export type Suits = (entity: Entity, kind: SymbolKind) => boolean;

export const NOTHING_SUITS: Suits = () => false;

/** A function is left out, because judging it would infer its return type. */
const JUDGED_KINDS: ReadonlySet<SymbolKind> = new Set(["variable", "constant", "parameter", "class", "enum"]);

/** `before` is the line up to the name, or up to the dotted name that it ends. */
export function wantsException(before: string): boolean {
  return /(?:\braise\s+|^\s*except\b[\s*]*(?:\((?:[\w.]+,\s*)*)?)[\w.]*$/.test(before);
}

export function exceptionsSuit(program: Program): Suits {
  return (entity, kind) =>
    kind === "class" &&
    definitionsOf(program, entity, "class").some((cls) => derivesFrom(program, cls, "builtins.BaseException"));
}

/** Of a member, only a declared type is looked at. A built-in suits too many places to say anything. */
function judgedType(program: Program, entity: Entity, kind: SymbolKind): Type | undefined {
  if (entity.parent?.kind === "class" && (kind === "field" || kind === "enum-member"))
    return ownMember(program, entity.parent, entity.name)?.type;
  return JUDGED_KINDS.has(kind) && entity.file.name !== "builtins" ? generalTypeOf(program, entity) : undefined;
}

/** A class suits where its instances do, since it is about to be called. */
export function suitsType(program: Program, expected: Type | undefined): Suits {
  if (!expected || isOrHasAny(expected) || expected.kind === "never") return NOTHING_SUITS;
  return (entity, kind) => {
    const type = judgedType(program, entity, kind);
    if (!type || isOrHasAny(type)) return false;
    return (
      isAssignable(program, type, expected) || (type.kind === "class" && isAssignable(program, type.instance, expected))
    );
  };
}
