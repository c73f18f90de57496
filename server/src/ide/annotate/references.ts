/** How a file can name a class, with what it already imports or with a new import. */

import { standardModule } from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import {
  definitionOf,
  lookupGlobal,
  meaningOf,
  moduleMember,
  ownSymbol,
  unitOf,
} from "../../evaluator/surface/names.ts";
import type { Definition } from "../../types/definition.ts";
import type { NeededImport } from "./change.ts";
import { hasAttributeAtRunTime, isBoundAt } from "./quoting.ts";
import type { Site } from "./site.ts";

/** What the imports planned so far bind in a file. */
export type Names = Map<string, Definition>;

export interface Reference {
  readonly text: string;
  /** Whether it can be evaluated at the site. */
  readonly runs: boolean;
  readonly needs?: NeededImport | undefined;
}

function meaningAt({ ctx }: Site, id: string): Definition | undefined {
  return definitionOf(ctx, { kind: "Name", id, start: 0, end: 0 });
}

function offers(program: Program, module: Definition, definition: Definition): boolean {
  const member = moduleMember(program, module, definition.name);
  return member !== undefined && meaningOf(program, member) === definition;
}

export function referenceTo(site: Site, definition: Definition, names: Names): Reference | undefined {
  const { name, parent } = definition;
  if (meaningAt(site, name) === definition) return { text: name, runs: isBoundAt(site, name) };
  if (parent?.kind === "class") {
    const outer = referenceTo(site, parent, names);
    return outer && { ...outer, text: `${outer.text}.${name}` };
  }
  if (parent?.kind !== "module" || parent === site.ctx.owner.module) return undefined;
  return throughImportedModule(site, definition) ?? throughNewImport(site, definition, names);
}

function throughImportedModule(site: Site, definition: Definition): Reference | undefined {
  const { program, owner } = site.ctx;
  const packageName = definition.module.name.split(".")[0];
  for (const [alias, [declaration]] of unitOf(program, owner.module).scope.symbols) {
    const module = declaration?.source.kind === "import" ? meaningAt(site, alias) : undefined;
    if (module?.kind === "module" && module.name.split(".")[0] === packageName && offers(program, module, definition))
      return {
        text: `${alias}.${definition.name}`,
        runs: isBoundAt(site, alias) && hasAttributeAtRunTime(site, module, definition),
      };
  }
  return undefined;
}

/** The shortest way to a definition, which is most often the public one. */
function publicHome(
  { ctx: { program, owner } }: Site,
  definition: Definition,
): { path: string; module: Definition } | undefined {
  const { file } = owner;
  const isStandard = definition.file.origin === "stdlib";
  const parts = definition.module.name.split(".");
  const paths = parts.map((_, i) => parts.slice(0, i + 1).join("."));
  if (isStandard)
    paths.unshift(...(parts[0] === "typing" ? ["collections.abc"] : []), definition.module.name.replace(/^_/, ""));
  for (const path of paths) {
    const found = program.resolverFor(file).resolve(file, 0, path);
    const module = found && program.moduleOf(found);
    const isPrivate = definition.isInStub && (/(?:^|\.)_/.test(path) || definition.name.startsWith("_"));
    if (module && module !== owner.module && !isPrivate && offers(program, module, definition)) return { path, module };
  }
  return undefined;
}

function throughNewImport(site: Site, definition: Definition, names: Names): Reference | undefined {
  const { program, owner } = site.ctx;
  const home = publicHome(site, definition);
  if (!home) return undefined;
  const claim = (name: string, meaning: Definition): boolean => {
    for (let body = owner; body.parent; body = body.parent) if (ownSymbol(program, body, name)) return false;
    if (lookupGlobal(program, owner.module, name) || (names.get(name) ?? meaning) !== meaning) return false;
    names.set(name, meaning);
    return true;
  };
  // Any other import may be slow, close a cycle, or name something that only a stub has.
  const isForChecking =
    !owner.isInStub && !(home.module === standardModule(program, home.path) && SAFE_TO_IMPORT.test(home.path));
  const { name } = definition;
  if (claim(name, definition))
    return { text: name, runs: !isForChecking, needs: { module: home.path, name, isForChecking } };
  const [top = ""] = home.path.split(".");
  const topFile = program.resolverFor(owner.file).resolve(owner.file, 0, top);
  const isFree = topFile !== undefined && claim(top, program.moduleOf(topFile));
  return isFree
    ? { text: `${home.path}.${name}`, runs: !isForChecking, needs: { module: home.path, isForChecking } }
    : undefined;
}

const SAFE_TO_IMPORT = /^(?:builtins|typing|collections(?:\.abc)?|re|datetime|decimal|pathlib)$/;
