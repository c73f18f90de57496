/** What imports bind, and what a module offers to those who import it. */

import type { Declaration } from "../../binder/model.ts";
import { definePairQuery, defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import { contextFor } from "../context.ts";
import { unitOf } from "../definitions.ts";
import { supplementarySymbol } from "../library-dispatch.ts";
import type { Program } from "../program.ts";
import { definitionOf } from "./meaning.ts";
import { declarationsOf, ownSymbol } from "./symbols.ts";

export function dottedName(path: readonly ast.Identifier[]): string {
  return path.map((part) => part.text).join(".");
}

/** The module that `importer` gets for a name as it is written, leading dots included. */
const moduleNamed = definePairQuery<Program, Definition, string, Definition | undefined>(
  { name: "import", seed: undefined },
  (program, { file }, written) => {
    const name = written.replace(/^\.+/, "");
    const found = program.resolverFor(file).resolve(file, written.length - name.length, name);
    return found && program.moduleOf(found);
  },
);

export function importedModule(
  program: Program,
  importer: Definition,
  level: number,
  path: readonly ast.Identifier[],
): Definition | undefined {
  return moduleNamed(program, importer.module, ".".repeat(level) + dottedName(path));
}

export const submoduleOf = definePairQuery<Program, Definition, string, Definition | undefined>(
  { name: "submodule", seed: undefined },
  (program, { file }, name) => {
    const found = name === "" ? undefined : program.resolverFor(file).submodule(file, name);
    return found && program.moduleOf(found);
  },
);

/** The module or symbol that an import declaration in `owner` binds. */
export function importTarget(program: Program, owner: Definition, { source }: Declaration): Definition | undefined {
  if (source.kind === "import") {
    const { path, alias } = source.node;
    const module = importedModule(program, owner, 0, path);
    return alias || !module ? module : importedModule(program, owner, 0, path.slice(0, 1));
  }
  if (source.kind !== "import-from") return undefined;
  const module = importedModule(program, owner, source.statement.level, source.statement.path);
  const name = source.node.name.text;
  if (!module) return undefined;
  // In a package's own `from . import x`, the name being bound is not there yet.
  return (module === owner && submoduleOf(program, module, name)) || moduleMember(program, module, name);
}

/** What `module.name` is: a symbol, here or in a module imported with `*`, or a submodule. */
export const moduleMember = definePairQuery<Program, Definition, string, Definition | undefined>(
  { name: "module-member", seed: undefined },
  (program, module, name) => {
    const own = supplementarySymbol(program, module, name) ?? ownSymbol(program, module, name);
    const isOffered = own && (!module.isInStub || isReexported(program, own));
    return globalOrWildcard(program, module, isOffered ? own : undefined, name) ?? submoduleOf(program, module, name);
  },
);

/** A module's own symbol, unless it is absent or only a fallback and an import with `*` brings the name. */
export function globalOrWildcard(
  program: Program,
  module: Definition,
  own: Definition | undefined,
  name: string,
): Definition | undefined {
  if (unitOf(program, module).wildcardImports.length === 0) return own;
  if (own && declarationsOf(program, own).some((declaration) => !declaration.isFallback)) return own;
  return wildcardSymbol(program, module, name) ?? own;
}

/** A stub offers what it imports only as `import a as a`, `from m import a as a`, or through `__all__`. */
export function isReexported(program: Program, symbol: Definition): boolean {
  const isPublic = declarationsOf(program, symbol).some(({ source, name }) => {
    if (source.kind === "import") return source.node.alias?.text === source.node.path.at(-1)?.text;
    if (source.kind !== "import-from") return true;
    const isOwnSubmodule = source.statement.level === 1 && source.statement.path.length === 0 && symbol.file.isPackage;
    return source.node.alias ? source.node.name.text === name : isOwnSubmodule;
  });
  return isPublic || exportListOf(program, symbol.module)?.has(symbol.name) === true;
}

export function wildcardSymbol(program: Program, module: Definition, name: string): Definition | undefined {
  const { wildcardImports } = unitOf(program, module);
  for (let i = wildcardImports.length - 1; i >= 0; i--) {
    const { level, path } = wildcardImports[i] as ast.ImportFrom;
    const source = importedModule(program, module, level, path);
    const found = source && source !== module ? starExport(program, source, name) : undefined;
    if (found) return found;
  }
  return undefined;
}

function starExport(program: Program, module: Definition, name: string): Definition | undefined {
  const listed = exportListOf(program, module);
  if (listed ? !listed.has(name) : name.startsWith("_")) return undefined;
  const member = moduleMember(program, module, name);
  if (listed || member?.kind !== "module") return member;
  // Without `__all__`, `*` brings only the submodules that the package itself imports.
  return unitOf(program, module).implicitSubmodules.has(name) ? member : undefined;
}

/** Whether an import with `*` brings names that cannot be listed, so that any name may exist. */
export const hasOpaqueWildcard: (program: Program, module: Definition) => boolean = defineQuery<
  Program,
  Definition,
  boolean
>(
  { name: "opaque-wildcard", seed: false },
  (program, module) =>
    module.file.form === "compiled" ||
    unitOf(program, module).wildcardImports.some(({ level, path }) => {
      const source = importedModule(program, module, level, path);
      return !source || hasOpaqueWildcard(program, source);
    }),
);

/** The names in `__all__`, or `undefined` if there is none or it is built in a way that we cannot follow. */
export const exportListOf = defineQuery<Program, Definition, ReadonlySet<string> | undefined>(
  { name: "export-list", seed: undefined },
  (program, module) => {
    const { exportEdits } = unitOf(program, module);
    let names = importedExportList(program, module, "__all__");
    for (const { action, value } of exportEdits) {
      const listed = namesIn(program, module, value);
      if (!listed) return undefined;
      const edited = new Set(action === "set" ? [] : names);
      for (const name of listed) {
        if (action === "remove") edited.delete(name);
        else edited.add(name);
      }
      names = edited;
    }
    return names;
  },
);

/** For `from m import __all__ as name`, that module's list. */
function importedExportList(program: Program, module: Definition, name: string): ReadonlySet<string> | undefined {
  const source = unitOf(program, module)
    .scope.symbols.get(name)
    ?.find((declaration) => !declaration.isDead)?.source;
  if (source?.kind !== "import-from" || source.node.name.text !== "__all__") return undefined;
  const other = importedModule(program, module, source.statement.level, source.statement.path);
  return other && exportListOf(program, other);
}

function namesIn(program: Program, module: Definition, node: ast.Expression): Iterable<string> | undefined {
  const concatenate = (parts: readonly ast.Expression[]): string[] | undefined => {
    const lists = parts.map((part) => namesIn(program, module, part));
    return lists.every((list) => list !== undefined) ? lists.flatMap((list) => [...list]) : undefined;
  };
  switch (node.kind) {
    case "String":
      return [node.value];
    case "List":
    case "Tuple":
      return concatenate(node.elements);
    case "Starred":
      return namesIn(program, module, node.value);
    case "Binary":
      return node.operator === "+" ? concatenate([node.left, node.right]) : undefined;
    case "Name":
      return importedExportList(program, module, node.id);
    case "Attribute": {
      const other = node.name.text === "__all__" ? definitionOf(contextFor(program, module), node.value) : undefined;
      return other?.kind === "module" ? exportListOf(program, other) : undefined;
    }
    default:
      return undefined;
  }
}

/** Every name that `moduleMember` finds without looking for submodules. */
export function memberNamesOf(program: Program, module: Definition, visited: Set<Definition> = new Set()): Set<string> {
  visited.add(module);
  const { scope, wildcardImports } = unitOf(program, module);
  const names = new Set(scope.symbols.keys());
  for (const { level, path } of wildcardImports) {
    const source = importedModule(program, module, level, path);
    if (source && !visited.has(source)) for (const name of memberNamesOf(program, source, visited)) names.add(name);
  }
  return new Set([...names].filter((name) => moduleMember(program, module, name)));
}
