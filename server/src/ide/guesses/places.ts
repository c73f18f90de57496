/** Where an attribute is probably defined, when its receiver's type does not say. */
import { findMember } from "../../evaluator/surface/members.ts";
import { symbolFor } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import type { Site } from "../context/site.ts";
import { overriddenBy } from "../names/entity.ts";
import { modulesWith } from "../names/occurrences.ts";
import { type Place, placeOf } from "../text-edit.ts";
import type { Guesser } from "./guesser.ts";

/** More would be a search result, and not an answer. */
const MAX_PLACES = 5;
const MAX_CLASSES = 12;
const MAX_MODULES = 12;

/** The members of that name, in the classes that the receiver most resembles. An override gives way to its original. */
export function namesakeMembers({ resemblances }: Guesser, { ctx, program, node }: Site<ast.Attribute>): Definition[] {
  const name = node.name.text;
  const found = new Set<Definition>();
  let lookedAt = 0;
  for (const { cls, isConvincing } of resemblances.of(ctx, node.value, name)) {
    const owner = findMember(program, cls, name)?.owner;
    const member = owner && symbolFor(owner, name);
    if (member && isConvincing && found.size === 0) return [member];
    if (member && !overriddenBy(program, member).some((original) => found.has(original))) found.add(member);
    if (found.size === MAX_PLACES || ++lookedAt === MAX_CLASSES) break;
  }
  return [...found];
}

/** For an attribute that no class defines: the assignments that put it on some object, those in its own file first. */
export function assignmentsOf({ plain }: Guesser, name: string): Place[] {
  const places: Place[] = [];
  for (const module of new Set([plain.module, ...modulesWith(plain, name).slice(0, MAX_MODULES)])) {
    const scope = plain.scopeOf(module);
    for (const { index } of scope.text.matchAll(new RegExp(String.raw`\.${name}\s*=(?!=)`, "g"))) {
      const { node, parent } = scope.siteAt(index + 1);
      if (parent?.is("Attribute") && node === parent.node.name) places.push(placeOf(module.file.path, node));
      if (places.length === MAX_PLACES) return places;
    }
  }
  return places;
}
