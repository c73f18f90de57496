/** What the project and its imports do with a name, whichever class it may belong to. */

import { definePairQuery, defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { pathTo } from "../../syntax/walk.ts";
import { Role } from "../../syntax/word-roles.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { membersOf } from "../../types/union.ts";
import { classDetailsOf } from "../classes/details.ts";
import { classBehind, isSubclass, nominalOf } from "../classes/hierarchy.ts";
import { standardModule } from "../known-types.ts";
import { LIMITS } from "../limits.ts";
import { submoduleOf } from "../names/imports.ts";
import { modulesMentioning } from "../names/project-search.ts";
import type { Program } from "../program.ts";
import { bodyAlong, contextAlong } from "./sources.ts";

/** The nodes around each place where a module's text has the name, outermost first. */
function* pathsTo(program: Program, { file }: Definition, name: string): Generator<readonly ast.Node[]> {
  const { text, module } = program.read(file);
  for (const { index } of text.matchAll(new RegExp(String.raw`(?<!\w)${name}(?!\w)`, "g")))
    yield pathTo(module, index + 1);
}

/** Whether the name is bound, passed as a keyword or written as a string, so that something may get it as an attribute. */
const isDefinedIn = definePairQuery<Program, Definition, string, boolean>(
  { name: "defined-in", seed: false },
  (program, module, name) => {
    for (const path of pathsTo(program, module, name)) if (defines(path)) return true;
    return false;
  },
);

function defines(path: readonly ast.Node[]): boolean {
  const [leaf, parent] = [path.at(-1), path.at(-2)];
  if (leaf?.kind === "String") return parent?.kind !== "ExpressionStatement";
  if (leaf?.kind === "Name") return isTarget(path);
  if (leaf?.kind !== "Identifier") return false;
  if (parent?.kind === "ImportedName") return parent.alias === leaf;
  return parent?.kind !== "Attribute" || isTarget(path.slice(0, -1));
}

/** The object in `obj.name = ...` or `setattr(obj, "name", ...)`, if the path ends at that name. */
function objectGiven(path: readonly ast.Node[]): ast.Expression | undefined {
  const [leaf, parent, call] = [path.at(-1), path.at(-2), path.at(-3)];
  if (parent?.kind === "Attribute")
    return parent.name === leaf && isTarget(path.slice(0, -1)) ? parent.value : undefined;
  if (leaf?.kind !== "String" || call?.kind !== "Call" || call.args[1] !== parent) return undefined;
  const called =
    call.callee.kind === "Attribute" ? call.callee.name.text : call.callee.kind === "Name" && call.callee.id;
  return called === "setattr" || called === "__setattr__" ? call.args[0]?.value : undefined;
}

const objectsGivenIn = definePairQuery<Program, Definition, string, readonly Type[]>(
  { name: "objects-given", seed: [] },
  (program, module, name) => {
    const types = new Set<Type>();
    for (const path of pathsTo(program, module, name)) {
      const object = objectGiven(path);
      const owner = object && bodyAlong(program, module, path);
      if (!object || !owner) continue;
      const ctx = contextAlong(program, owner, path);
      // What a method assigns to `self` is a member of its class.
      if (ctx.unit.receiverAttributes.get(name)?.some(({ target }) => target === path.at(-2))) continue;
      for (const member of membersOf(program.code.infer(ctx, object))) types.add(member);
    }
    return [...types];
  },
);

function isTarget(path: readonly ast.Node[]): boolean {
  const [node, parent] = [path.at(-1), path.at(-2)];
  switch (parent?.kind) {
    case "Tuple":
    case "List":
    case "Starred":
      return isTarget(path.slice(0, -1));
    case "Assign":
      return parent.targets.some((target) => target === node);
    case "AnnotatedAssign":
    case "For":
    case "WithItem":
      return parent.target === node;
    default:
      return false;
  }
}

/** Whether code of the project assigns the attribute, from outside its methods, to an object that may be a `type`. */
export function isGivenFromOutside(program: Program, type: Type, name: string): boolean {
  return modulesMentioning(program, name, Role.Assigned).some((module) =>
    objectsGivenIn(program, module, name).some((given) => mayBeSameObject(program, given, type)),
  );
}

/** An instance has what its class is given, and what its methods give to `self` in a metaclass is the class's. */
function mayBeSameObject(program: Program, given: Type, type: Type): boolean {
  if (given.kind === "any" || given === type) return true;
  const classesOf = (each: Type): Definition[] =>
    [nominalOf(program, each), each.kind === "class" ? classBehind(program, each) : undefined].flatMap((nominal) =>
      nominal && nominal.cls.fullName !== "builtins.type" ? nominal.cls : [],
    );
  const [ones, others] = [classesOf(given), classesOf(type)];
  if (ones.length === 0 || ones.some((cls) => classDetailsOf(program, cls).isMetaclass && given.kind !== "class"))
    return true;
  return ones.some((one) => others.some((other) => isSubclass(program, one, other) || isSubclass(program, other, one)));
}

const IMPORT = /^[ \t]*(?:from[ \t]+(\.*)([\w.]*)[ \t]+import[ \t]*(\([^)]*\)|.*)|import[ \t]+(.*))/gm;

/** The modules outside the project that a module imports, in any of its bodies. The text spares parsing those. */
const librariesImportedBy = defineQuery<Program, Definition, readonly Definition[]>(
  { name: "imported-libraries", seed: [] },
  (program, { file }) => {
    if (file.form !== "source" && file.form !== "stub") return [];
    const resolve = (level: number, name: string): Definition[] => {
      const found = program.resolverFor(file).resolve(file, level, name);
      return found && found.origin !== "project" ? [program.moduleOf(found)] : [];
    };
    const namesIn = (list: string): string[] => list.split(",").flatMap((entry) => /[\w.]+/.exec(entry)?.[0] ?? []);
    const imported = [...program.read(file).text.matchAll(IMPORT)].flatMap(
      ([, dots = "", from = "", names = "", plain]) => {
        if (plain !== undefined) return namesIn(plain).flatMap((name) => resolve(0, name));
        return resolve(dots.length, from).flatMap((module) => [
          module,
          ...(module.file.isPackage ? namesIn(names).flatMap((name) => submoduleOf(program, module, name) ?? []) : []),
        ]);
      },
    );
    return [...new Set(imported)];
  },
);

const BINDING = /(?:\b(?:def|class|as)[ \t]+(\w+)|^[ \t]*(?:self\.)?(\w+)[ \t]*[:=])/gm;

const namesBoundIn = defineQuery<Program, Definition, ReadonlySet<string>>(
  { name: "bound-names", seed: new Set() },
  (program, { file }) => {
    const text = file.form === "source" || file.form === "stub" ? program.read(file).text : "";
    return new Set(Array.from(text.matchAll(BINDING), ([, defined, assigned]) => defined ?? assigned ?? ""));
  },
);

/** Whether the code behind a stub binds a name, in any of its scopes. Stubs leave out much that is not public. */
export function isBoundInSourceOf(program: Program, stub: Definition, name: string): boolean {
  const source = program.resolverFor(stub.file).sourceOf(stub.file);
  return source !== undefined && namesBoundIn(program, program.moduleOf(source)).has(name);
}

/** Whether the project, or what the modules that use the name import, gives anything an attribute of this name. */
export const isDefinedInReach = definePairQuery<Program, Definition, string, boolean>(
  { name: "defined-in-reach", seed: false },
  (program, user, name) => {
    if (modulesMentioning(program, name).some((module) => isDefinedIn(program, module, name))) return true;
    const users = [user, ...modulesMentioning(program, name)];
    const reach = new Set([
      standardModule(program, "builtins") ?? user,
      ...users.flatMap((module) => librariesImportedBy(program, module)),
    ]);
    for (const module of reach) {
      if (namesBoundIn(program, module).has(name)) return true;
      for (const next of librariesImportedBy(program, module)) {
        const isNear = topPackageOf(next) === topPackageOf(module) || module.file.origin === "stdlib";
        if (isNear && reach.size < LIMITS.modulesInReach) reach.add(next);
      }
    }
    return false;
  },
);

function topPackageOf({ name }: Definition): string | undefined {
  return name.split(".", 1)[0];
}
