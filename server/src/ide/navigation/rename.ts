import type { Declaration } from "../../binder/model.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { ownMember } from "../../evaluator/surface/members.ts";
import { importTarget, ownSymbol } from "../../evaluator/surface/names.ts";
import { lastName } from "../../syntax/last-name.ts";
import { KEYWORDS } from "../../syntax/tokens/token.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { calledSignatures } from "../context/calls.ts";
import type { Site } from "../context/site.ts";
import { inertText } from "../docstrings/markdown.ts";
import { bindingsOf, type Entity, hasBody, managedAs } from "../names/entity.ts";
import { lookUpName, nameAt } from "../names/resolve.ts";
import type { Task } from "../task.ts";
import { type FileEdits, replacement, type TextEdit } from "../text-edit.ts";
import { namesakes, type Occurrence, occurrenceAt, placeOfSite } from "./references.ts";

/** A rename that would break the program. Its message is for the user. */
export class RenameRefusal extends Error {}

export function isIdentifier(name: string): boolean {
  return /^[\p{XID_Start}_]\p{XID_Continue}*$/u.test(name) && !(KEYWORDS as readonly string[]).includes(name);
}

function refuseUnlessOurs(program: Program, entity: Entity): void {
  const { name, file, parent } = entity;
  if (!parent) throw new RenameRefusal(`"${name}" is a module: rename its file instead.`);
  if (file.origin !== "project")
    throw new RenameRefusal(`"${name}" is defined by the library "${file.name}", so it cannot be renamed.`);
  if (/^__\w+__$/.test(name) && parent.kind === "class")
    throw new RenameRefusal(`Python gives "${name}" its meaning, so it cannot be renamed.`);
  if (!hasBody(parent) && entity.kind === "symbol")
    throw new RenameRefusal(`"${name}" is defined in a string, so it cannot be renamed.`);
  const managed = managedAs(program, entity);
  if (managed && !managed.isNamedInString && bindingsOf(program, entity).length === 0)
    throw new RenameRefusal(`A library makes up the name "${name}", so it cannot be renamed.`);
  const unresolved = bindingsOf(program, entity).find(
    ({ owner, declaration }) => importsOwnName(declaration) && !importTarget(program, owner, declaration),
  );
  if (unresolved) throw new RenameRefusal(`The import of "${name}" cannot be resolved, so it cannot be renamed.`);
}

function importsOwnName({ source }: Declaration): boolean {
  return (source.kind === "import" || source.kind === "import-from") && source.node.alias === undefined;
}

/** Throws a RenameRefusal unless the name at a site can be renamed. */
export function checkRenamable(site: Site): Occurrence {
  const start = occurrenceAt(site);
  if (start.family.size === 0) throw new RenameRefusal("There is no name here whose definition is known.");
  for (const entity of start.family.values()) refuseUnlessOurs(site.program, entity);
  return start;
}

/** A place that may mean either of two things, as an attribute of a union does, ties them to one name. */
function connectedTo(start: Occurrence, candidates: readonly Occurrence[]): Set<Occurrence> {
  const keys = new Set(start.family.keys());
  const connected = new Set<Occurrence>();
  for (let known = -1; known !== connected.size; ) {
    known = connected.size;
    for (const candidate of candidates) {
      const entities = [...candidate.family];
      if (!entities.some(([key]) => keys.has(key))) continue;
      connected.add(candidate);
      for (const [key, entity] of entities) if (entity.file.origin === "project") keys.add(key);
    }
  }
  return connected;
}

/** Whether the new name is taken in a scope that binds the old one, or by a scope between that and a use. */
function clashes({ site, family }: Occurrence, newName: string): boolean {
  const { program } = site;
  const owners = [...family.values()].flatMap(({ kind, parent, file }) =>
    kind === "symbol" && parent && file.origin === "project" ? parent : [],
  );
  if (owners.some((owner) => (owner.kind === "class" ? ownMember : ownSymbol)(program, owner, newName))) return true;
  const hiding = site.node.kind === "Name" ? lookUpName(site, newName) : undefined;
  return hiding !== undefined && hiding.parent === site.ctx.owner && hiding.parent.kind === "function";
}

const ATTRIBUTE_FUNCTIONS = /^(?:get|set|has|del)attr$/;

/** Whether a name that resolves to nothing could still mean one of these, through a value whose type is not known. */
function mayMean({ node, parent }: Site, entities: readonly Entity[]): boolean {
  const isMember = entities.some((entity) => entity.parent?.kind === "class");
  if (parent?.is("Attribute")) return isMember && node === parent.node.name;
  const call = parent?.parent;
  if (!parent?.is("Argument") || !call?.is("Call")) return false;
  const callee = lastName(call.node.callee) ?? "";
  if (node.kind === "String") return isMember && ATTRIBUTE_FUNCTIONS.test(callee) && call.node.args[1] === parent.node;
  const isOwnCallee = entities.some((entity) => entity.parent?.kind === "function" && entity.parent.name === callee);
  return node === parent.node.name && isOwnCallee && calledSignatures(call).length === 0;
}

export function* rename(workspace: Workspace, site: Site, newName: string): Task<FileEdits> {
  const start = checkRenamable(site);
  if (!isIdentifier(newName)) throw new RenameRefusal(`${inertText(newName)} is not a valid Python name.`);
  const edits = new Map<string, TextEdit[]>();
  if (newName === nameAt(site)) return edits;
  const candidates = yield* namesakes(start, workspace);
  const connected = connectedTo(start, candidates);
  for (const occurrence of candidates) {
    const isUncertain = occurrence.family.size === 0 && mayMean(occurrence.site, [...start.family.values()]);
    const { module } = occurrence.site.scope.file;
    if (module.origin !== "project" || !(isUncertain || connected.has(occurrence))) continue;
    if (clashes(occurrence, newName))
      throw new RenameRefusal(`"${newName}" already means something else in "${module.name}".`);
    const place = placeOfSite(occurrence.site);
    const inFile = edits.get(place.path) ?? [];
    inFile.push({ ...replacement(place, newName), isUncertain });
    edits.set(place.path, inFile);
  }
  return edits;
}
