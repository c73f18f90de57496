/** `package.submodule`, where nothing is seen to import the submodule. */

import { type Context, type Program, report } from "../../evaluator/surface/context.ts";
import {
  definitionOf,
  importedModule,
  moduleMember,
  ownSymbol,
  submoduleOf,
  unitOf,
} from "../../evaluator/surface/names.ts";
import { definePairQuery, defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import { isTried, typeOf } from "../checked.ts";

export function checkSubmoduleIsImported(ctx: Context, node: ast.Attribute, module: Definition): void {
  const parent = typeOf(ctx, node.value);
  if (parent.kind === "module") checkSubmodule(ctx, node, parent.module, module);
}

/** For the dotted name of a type, in an annotation that runs. */
export function checkSubmodulesInType(ctx: Context, name: ast.Expression): void {
  for (let node = name.kind === "Attribute" ? name.value : name; node.kind === "Attribute"; node = node.value) {
    const [parent, module] = [definitionOf(ctx, node.value), definitionOf(ctx, node)];
    if (parent?.kind === "module" && module?.kind === "module") checkSubmodule(ctx, node, parent, module);
  }
}

function checkSubmodule(ctx: Context, node: ast.Attribute, parent: Definition, module: Definition): void {
  const { program, owner } = ctx;
  if (owner.isInStub || moduleMember(program, parent, node.name.text) !== module) return;
  for (let body: Definition | undefined = owner; body; body = body.parent) {
    if (isLoadedBy(program, body, module)) return;
  }
  if (isLoadedBy(program, parent, module) || isTried(ctx, node)) return;
  const message = `Nothing imports "${module.name}", so it may not be there\nAdd "import ${module.name}"`;
  report(ctx, "unimported-submodule", node.name, message);
}

/** The modules that a body's own statements import, and the packages on the way to them. */
const importsOf = defineQuery<Program, Definition, readonly Definition[]>(
  { name: "imports", seed: [] },
  (program, body) => {
    const { scope, wildcardImports } = unitOf(program, body);
    const along = (level: number, path: readonly ast.Identifier[]): (Definition | undefined)[] =>
      path.map((_, i) => importedModule(program, body, level, path.slice(0, i + 1)));
    const found = [...scope.symbols.values()].flat().flatMap(({ source }) => {
      if (source.kind === "import") return along(0, source.node.path);
      if (source.kind !== "import-from") return [];
      const { level, path } = source.statement;
      const from = importedModule(program, body, level, path);
      return [...along(level, path), from && submoduleOf(program, from, source.node.name.text)];
    });
    found.push(...wildcardImports.flatMap(({ level, path }) => along(level, path)));
    return [...new Set(found)].filter((module) => module !== undefined);
  },
);

/** The ways in which a module imports others that no statement of it names. */
const IMPORTS_DYNAMICALLY = /\b(?:import_module|__import__)\(|\bsys\.modules\b/;

/** Whether running a body may load `target`. Only the imports within the target's own package are followed. */
const isLoadedBy = definePairQuery<Program, Definition, Definition, boolean>(
  { name: "loaded-by", seed: true },
  (program, start, target) => {
    const packageOf = ({ name }: Definition): string | undefined => name.split(".", 1)[0];
    const isTarget = ({ name }: Definition): boolean => `${name}.`.startsWith(`${target.name}.`);
    const bodies = new Set([start]);
    for (const body of bodies) {
      const isAbove = body.kind === "module" && target.name.startsWith(`${body.name}.`);
      const running = body.kind === "module" ? sourceBehind(program, body) : body;
      if ((body.kind === "module" && isTarget(body)) || (isAbove && mayLoadAnything(program, running))) return true;
      const imported = importsOf(program, running);
      if (imported.some(isTarget)) return true;
      for (const module of imported) if (packageOf(module) === packageOf(target)) bodies.add(module);
    }
    return false;
  },
);

/** A stub's imports are those that its types need, which may be more or fewer than run. */
function sourceBehind(program: Program, module: Definition): Definition {
  const source = program.resolverFor(module.file).sourceOf(module.file);
  return source ? program.moduleOf(source) : module;
}

function mayLoadAnything(program: Program, module: Definition): boolean {
  const { form, origin } = module.file;
  if (form === "stub") return origin !== "stdlib";
  if (form !== "source") return form === "compiled";
  return (
    ownSymbol(program, module, "__getattr__") !== undefined || IMPORTS_DYNAMICALLY.test(program.read(module.file).text)
  );
}
