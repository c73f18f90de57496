/** Who calls whom, and who derives from whom. */
import { classDetailsOf, isObject } from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { ownMember } from "../../evaluator/surface/members.ts";
import { nodeOf, symbolFor } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { callNamedBy } from "../context/calls.ts";
import type { Site } from "../context/site.ts";
import { definitionsOf, hasBody, keyOf, placesOf, symbolOf } from "../names/entity.ts";
import { kindOf } from "../names/kinds.ts";
import { sitesBelow } from "../names/occurrences.ts";
import { originsAt } from "../names/resolve.ts";
import type { SymbolKind } from "../structure/outline.ts";
import type { Task } from "../task.ts";
import { type Place, placeOf } from "../text-edit.ts";
import { filesMentioning, placeOfSite, references } from "./references.ts";

export interface HierarchyItem {
  readonly name: string;
  readonly kind: SymbolKind;
  readonly container: string | undefined;
  readonly whole: Place;
  readonly nameSpan: ast.Span;
}

export interface CallGroup {
  readonly item: HierarchyItem;
  readonly calls: Place[];
}

interface Found {
  readonly program: Program;
  readonly definition: Definition;
}

function itemFor({ program, definition }: Found): HierarchyItem {
  const node = nodeOf(program, definition);
  return {
    name: definition.name,
    kind: kindOf(program, symbolOf(definition)),
    container: definition.parent?.fullName,
    whole: placeOf(definition.file.path, node),
    nameSpan: node.kind === "Module" ? { start: 0, end: 0 } : node.name,
  };
}

/** Of overloads, the last `def` is the one that runs. */
function definitionsAt(site: Site, kinds: readonly ("class" | "function")[]): Found[] {
  const { program } = site;
  const last = originsAt(site).flatMap((entity) =>
    kinds.flatMap((kind) => definitionsOf(program, entity, kind).slice(-1)),
  );
  return last.map((definition) => ({ program, definition }));
}

export function callablesAt(site: Site): HierarchyItem[] {
  return definitionsAt(site, ["function", "class"]).map(itemFor);
}

export function classesAt(site: Site): HierarchyItem[] {
  return definitionsAt(site, ["class"]).map(itemFor);
}

function grouped(calls: readonly (readonly [Found, Site])[]): CallGroup[] {
  const groups = new Map<Definition, CallGroup>();
  for (const [found, site] of calls) {
    const group = groups.get(found.definition) ?? { item: itemFor(found), calls: [] };
    group.calls.push(placeOfSite(site));
    groups.set(found.definition, group);
  }
  return [...groups.values()];
}

export function* incomingCalls(workspace: Workspace, name: Site): Task<CallGroup[]> {
  const definer = name.parent?.definition;
  const cls = definer?.name === "__init__" ? name.lineage.find((site) => site.is("ClassDef")) : undefined;
  const constructions = cls ? yield* references(cls.child(cls.node.name), workspace) : [];
  const sites = [...(yield* references(name, workspace)), ...constructions].filter(callNamedBy);
  return grouped(sites.map((site) => [{ program: site.program, definition: site.ctx.owner }, site]));
}

/** A module's item has no name to point at, so any other site stands for the module. */
export function outgoingCalls(name: Site): CallGroup[] {
  const statement = name.parent?.definition ? name.parent : name.scope.root;
  const sites = [...sitesBelow(statement, ({ kind }) => kind !== "FunctionDef" && kind !== "ClassDef")].filter(
    callNamedBy,
  );
  return grouped(
    sites.flatMap((site) => definitionsAt(site, ["function", "class"]).map((found) => [found, site] as const)),
  );
}

export function supertypes(name: Site): HierarchyItem[] {
  return definitionsAt(name, ["class"]).flatMap(({ program, definition }) =>
    classDetailsOf(program, definition)
      .bases.filter((base) => !isObject(base) && hasBody(base.cls))
      .map(({ cls }) => itemFor({ program, definition: cls })),
  );
}

function* directSubclasses(workspace: Workspace, home: Site, base: Definition): Task<Found[]> {
  const found: Found[] = [];
  for (const scope of filesMentioning(workspace, home.scope, base.name)) {
    for (const site of scope ? sitesBelow(scope.root, ({ kind }) => kind !== "String") : []) {
      const { program } = site;
      const definition = site.is("ClassDef") ? site.definition : undefined;
      const derives =
        definition && classDetailsOf(program, definition).bases.some(({ cls }) => keyOf(cls) === keyOf(base));
      if (derives) found.push({ program, definition });
    }
    yield;
  }
  return found;
}

export function* subtypes(workspace: Workspace, name: Site): Task<HierarchyItem[]> {
  const [cls] = definitionsAt(name, ["class"]);
  return cls ? (yield* directSubclasses(workspace, name, cls.definition)).map(itemFor) : [];
}

/** For a class, all that derive from it; for a member, its overrides. */
export function* implementations(workspace: Workspace, site: Site): Task<Place[]> {
  const [entity] = originsAt(site);
  const [cls] = definitionsAt(site, ["class"]);
  const base = cls?.definition ?? entity?.parent;
  if (!entity || base?.kind !== "class") return [];
  const descendants = new Map<string, Found>([[keyOf(base), { program: site.program, definition: base }]]);
  for (const { definition } of descendants.values()) {
    for (const found of yield* directSubclasses(workspace, site, definition))
      descendants.set(keyOf(found.definition), found);
  }
  return [...descendants.values()].slice(1).flatMap(({ program, definition }) => {
    if (cls) return placesOf(program, symbolOf(definition));
    return ownMember(program, definition, entity.name) ? placesOf(program, symbolFor(definition, entity.name)) : [];
  });
}
