import { nominalOf } from "../../evaluator/classes/hierarchy.ts";
import { fixtureOfParameter } from "../../evaluator/libraries/pytest.ts";
import type { Program } from "../../evaluator/program.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { membersOf } from "../../types/union.ts";
import type { Site } from "../context/site.ts";
import { bindingsOf, type Entity, inSource, placesOf, symbolOf } from "../names/entity.ts";
import { nameAt, originsAt } from "../names/resolve.ts";
import { typeOfName } from "../reading/hover.ts";
import type { Place } from "../text-edit.ts";

function distinct(places: readonly Place[]): Place[] {
  return [...new Map(places.map((place) => [`${place.start}:${place.path}`, place])).values()];
}

/** In the source, where a stub has one. */
function sourcePlacesOf(program: Program, entity: Entity): Place[] {
  const source = inSource(program, entity);
  const places = source ? placesOf(program, source) : [];
  return places.length > 0 ? places : placesOf(program, entity);
}

/** A test's parameter is defined by the pytest fixture of its name. */
function fixtureFor(program: Program, entity: Entity): Entity | undefined {
  const [binding] = entity.kind === "symbol" ? bindingsOf(program, entity) : [];
  const source = binding?.declaration.source;
  const fixture =
    binding && source?.kind === "parameter" ? fixtureOfParameter(program, binding.owner, source.index) : undefined;
  return fixture && symbolOf(fixture);
}

export function definitions(site: Site): Place[] {
  const { program } = site;
  return distinct(originsAt(site).flatMap((entity) => sourcePlacesOf(program, fixtureFor(program, entity) ?? entity)));
}

/** Where the checker reads the name's type: in the stub, when there is one. */
export function declarations(site: Site): Place[] {
  return distinct(originsAt(site).flatMap((entity) => placesOf(site.program, entity)));
}

function definitionOfType(program: Program, type: Type): Definition | undefined {
  if (type.kind === "class") return definitionOfType(program, type.instance);
  if (type.kind === "module") return type.module;
  return type.kind === "function" ? type.definition : nominalOf(program, type)?.cls;
}

export function typeDefinitions(site: Site): Place[] {
  const { program } = site;
  const types = nameAt(site) ? membersOf(typeOfName(site, originsAt(site)[0])) : [];
  const shown = types.length > 1 ? types.filter(({ kind }) => kind !== "none") : types;
  const found = shown.flatMap((type) => definitionOfType(program, type) ?? []);
  return distinct(found.flatMap((definition) => sourcePlacesOf(program, symbolOf(definition))));
}
