/** Finds the places that name one thing, in a file or across the workspace. */

import type { Program } from "../../evaluator/surface/context.ts";
import { namesakesOf } from "../../evaluator/surface/functions.ts";
import { ownSymbol } from "../../evaluator/surface/names.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { FileScope, type Site } from "../context/site.ts";
import {
  bindingsOf,
  definitionsOf,
  type Entity,
  importedBy,
  inSource,
  keyOf,
  overriddenBy,
  symbolOf,
} from "../names/entity.ts";
import { mentions, sitesNamed } from "../names/occurrences.ts";
import { entitiesAt, nameAt, nameSpanAt } from "../names/resolve.ts";
import type { Task } from "../task.ts";
import { type Place, placeOf } from "../text-edit.ts";

export interface Occurrence {
  readonly site: Site;
  /** All that must keep the same name as it, by key. */
  readonly family: ReadonlyMap<string, Entity>;
}

function isParameter(program: Program, entity: Entity): boolean {
  return entity.kind === "symbol" && bindingsOf(program, entity)[0]?.declaration.source.kind === "parameter";
}

/** The same parameter in a function's overloads, and in the project's methods that it overrides. */
function relatedParameters(program: Program, { parent: fn, name }: Entity): Entity[] {
  if (!fn) return [];
  const overridden = /^__(?:init|new)__$/.test(fn.name) ? [] : overriddenBy(program, symbolOf(fn));
  const inherited = overridden.flatMap((method) =>
    method.file.origin === "project" ? definitionsOf(program, method, "function") : [],
  );
  return [...namesakesOf(program, fn), ...inherited]
    .flatMap((other) => ownSymbol(program, other, name) ?? [])
    .filter((symbol) => isParameter(program, symbol));
}

function relativesOf(program: Program, entity: Entity): Entity[] {
  const source = entity.file.origin === "project" ? inSource(program, entity) : undefined;
  return [
    // `import a as b` starts a name of its own.
    ...importedBy(program, entity).filter(({ name }) => name.split(".").includes(entity.name)),
    ...(isParameter(program, entity) ? relatedParameters(program, entity) : overriddenBy(program, entity)),
    ...(source ? [source] : []),
  ];
}

export function occurrenceAt(site: Site): Occurrence {
  const family = new Map(entitiesAt(site).map((entity) => [keyOf(entity), entity]));
  for (const entity of family.values()) {
    for (const relative of relativesOf(site.program, entity)) family.set(keyOf(relative), relative);
  }
  return { site, family };
}

export function placeOfSite(site: Site): Place {
  return placeOf(site.scope.file.module.path, nameSpanAt(site));
}

/** Whether a site binds its name, rather than reads it. */
export function isBinding({ node, parent, ctx }: Site): boolean {
  if (parent?.is("Parameter") || parent?.is("TypeParameter")) return node === parent.node.name;
  return ctx.unit.declarations.has(node.kind === "Identifier" && parent?.is("Attribute") ? parent.node : node);
}

/** The workspace's files that mention a name, after the one that the question came from. */
export function* filesMentioning(
  workspace: Workspace,
  home: FileScope,
  name: string,
): Generator<FileScope | undefined, void> {
  yield home;
  const seen = new Set([home.file.module.path]);
  for (const paths of [workspace.openPaths(), workspace.files(undefined, "editable")]) {
    for (const path of paths) {
      const isNew = !seen.has(path);
      seen.add(path);
      // Nothing is yielded for the others, so that the caller can pause there too.
      yield isNew && mentions(workspace.textOf(path), name) ? new FileScope(workspace.file(path)) : undefined;
    }
  }
}

function isLocal({ site, family }: Occurrence): boolean {
  return [...family.values()].every(
    (entity) =>
      entity.kind === "inner" ||
      entity.kind === "type-parameter" ||
      (entity.parent?.kind === "function" && !isParameter(site.program, entity)),
  );
}

/** Everything of the same spelling that could be the same thing. Without a workspace, in the one file. */
export function* namesakes(start: Occurrence, workspace: Workspace | undefined): Task<Occurrence[]> {
  const name = nameAt(start.site);
  const found: Occurrence[] = [];
  if (!name || start.family.size === 0) return found;
  const { scope: home } = start.site;
  for (const scope of workspace && !isLocal(start) ? filesMentioning(workspace, home, name) : [home]) {
    for (const site of scope ? sitesNamed(scope, name) : []) {
      found.push(occurrenceAt(site));
      yield;
    }
    yield;
  }
  return found;
}

/** Uses under another name, after `import a as b`, are included. */
export function* references(site: Site, workspace: Workspace | undefined): Task<Site[]> {
  const start = occurrenceAt(site);
  const candidates = yield* namesakes(start, workspace);
  const found = candidates
    .filter(({ family }) => [...family.keys()].some((key) => start.family.has(key)))
    .map((each) => each.site);
  const all: Site[] = [];
  for (const each of found) {
    all.push(each);
    const { parent, node } = each;
    if (!parent?.is("ImportedName") || node !== parent.node.name) continue;
    const { alias, name } = parent.node;
    if (!alias || alias.text === name.text) continue;
    const uses = yield* references(parent.child(alias), undefined);
    all.push(...uses.filter((use) => use.parent?.node.kind !== "ImportedName"));
  }
  return all;
}
