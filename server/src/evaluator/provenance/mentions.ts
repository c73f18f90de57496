/** What the project and its imports do with a name, whichever class it may belong to. */

import { definePairQuery, defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { pathTo } from "../../syntax/walk.ts";
import type { Definition } from "../../types/definition.ts";
import { standardModule } from "../known-types.ts";
import { LIMITS } from "../limits.ts";
import { submoduleOf } from "../names/imports.ts";
import { modulesMentioning } from "../names/project-search.ts";
import type { Program } from "../program.ts";

enum Mention {
  /** Only read as an attribute, or named in prose. */
  None = 0,
  /** Bound, passed as a keyword or written as a string: something may get an attribute of this name. */
  Defined = 1,
  /** Assigned to an object by code outside its methods: `obj.name = ...`, or `setattr(obj, "name", ...)`. */
  Given = 2,
}

function wordPattern(name: string): RegExp {
  return new RegExp(String.raw`(?<!\w)${name}(?!\w)`, "g");
}

const mentionIn = definePairQuery<Program, Definition, string, Mention>(
  { name: "mention", seed: Mention.None },
  (program, module, name) => {
    const parsed = program.read(module.file);
    let strongest = Mention.None;
    for (const { index } of parsed.text.matchAll(wordPattern(name))) {
      strongest = Math.max(strongest, mentionAt(pathTo(parsed.module, index + 1)));
      if (strongest === Mention.Given) break;
    }
    return strongest;
  },
);

function mentionAt(path: readonly ast.Node[]): Mention {
  const [leaf, parent, grandparent] = [path.at(-1), path.at(-2), path.at(-3)];
  if (leaf?.kind === "String") {
    if (parent?.kind === "ExpressionStatement") return Mention.None;
    const callee = grandparent?.kind === "Call" ? grandparent.callee : undefined;
    const called = callee?.kind === "Attribute" ? callee.name.text : callee?.kind === "Name" && callee.id;
    return called === "setattr" || called === "__setattr__" ? Mention.Given : Mention.Defined;
  }
  if (leaf?.kind !== "Identifier" && leaf?.kind !== "Name") return Mention.None;
  if (parent?.kind !== "Attribute" || parent.name !== leaf) return Mention.Defined;
  if (!isTarget(path.slice(0, -1))) return Mention.None;
  return parent.value.kind === "Name" && parent.value.id === receiverAt(path) ? Mention.Defined : Mention.Given;
}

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

/** The first parameter of the method around a node. A metaclass's is a class, so `cls` is no receiver here. */
function receiverAt(path: readonly ast.Node[]): string | undefined {
  const method = path.findLast((node, i) => node.kind === "FunctionDef" && path[i - 1]?.kind === "ClassDef");
  const name = method?.kind === "FunctionDef" ? method.parameters[0]?.name.text : undefined;
  return name === "cls" ? undefined : name;
}

function isMentioned(program: Program, name: string, wanted: Mention): boolean {
  return modulesMentioning(program, name).some((module) => mentionIn(program, module, name) >= wanted);
}

/** Whether some code of the project assigns this attribute to an object from outside its methods. */
export function isGivenFromOutside(program: Program, name: string): boolean {
  return isMentioned(program, name, Mention.Given);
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

/** Whether the project, or what the modules that use the name import, gives anything an attribute of this name. */
export const isDefinedInReach = definePairQuery<Program, Definition, string, boolean>(
  { name: "defined-in-reach", seed: false },
  (program, user, name) => {
    if (isMentioned(program, name, Mention.Defined)) return true;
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
