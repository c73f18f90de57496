import { nominalOf } from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { askLibraries } from "../../evaluator/surface/libraries.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { membersOf } from "../../types/union.ts";
import type { Site } from "../context/site.ts";
import type { Guesser } from "../guesses/guesser.ts";
import { assignmentsOf, namesakeMembers } from "../guesses/places.ts";
import { bindingsOf, type Entity, inSource, managedAs, placesOf, symbolOf } from "../names/entity.ts";
import { nameAt, originsAt } from "../names/resolve.ts";
import { typeOfName } from "../reading/hover.ts";
import { operatorAt } from "../reading/operators.ts";
import type { Place } from "../text-edit.ts";

function distinct(places: readonly Place[]): Place[] {
  return [...new Map(places.map((place) => [`${place.start}:${place.path}`, place])).values()];
}

/** In the source, where a stub has one. */
export function sourcePlacesOf(program: Program, entity: Entity): Place[] {
  const source = inSource(program, entity);
  const places = source ? placesOf(program, source) : [];
  return places.length > 0 ? places : placesOf(program, entity);
}

/** A parameter that a library passes by its name is defined where the library takes it from. */
function providerOf(program: Program, entity: Entity): Entity | undefined {
  const [binding] = entity.kind === "symbol" ? bindingsOf(program, entity) : [];
  const source = binding?.declaration.source;
  if (!binding || source?.kind !== "parameter") return undefined;
  const place = { kind: "parameter", owner: binding.owner, index: source.index } as const;
  const provider = askLibraries(program, binding.owner, (library) => library.definition?.(program, place));
  return provider && symbolOf(provider);
}

/** With a guesser, an attribute that its receiver's type does not have leads to the likeliest of its namesakes. */
export function definitions(site: Site, guesser?: Guesser): Place[] {
  const { program, parent, node } = site;
  const placesFor = (entities: readonly Entity[]): Place[] =>
    distinct(
      entities.flatMap((entity) =>
        sourcePlacesOf(program, providerOf(program, entity) ?? managedAs(program, entity)?.source ?? entity),
      ),
    );
  const places = placesFor(originsAt(site));
  if (places.length > 0 || !guesser || !parent?.is("Attribute") || node !== parent.node.name) return places;
  const members = placesFor(namesakeMembers(guesser, parent));
  return members.length > 0 || !nameAt(site) ? members : assignmentsOf(guesser, parent.node.name.text);
}

/** The special methods that the operator at an offset calls. */
export function operatorDefinitions(site: Site, offset: number): Place[] {
  const methods = operatorAt(site, offset)?.signatures.flatMap(({ definition }) => definition ?? []) ?? [];
  return distinct(methods.flatMap((method) => sourcePlacesOf(site.program, symbolOf(method))));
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
