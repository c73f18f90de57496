/** The edits that keep imports right when files or packages are renamed or moved. They apply before the move. */
import { dirname, extname, relative, sep } from "node:path";
import { dottedName, importedModule, submoduleOf } from "../../evaluator/surface/names.ts";
import type { ModuleFile } from "../../modules/module-file.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { FileScope, type Site } from "../context/site.ts";
import { bindingsOf } from "../names/entity.ts";
import { mentions, sitesBelow, sitesNamed } from "../names/occurrences.ts";
import { entitiesAt, nameSpanAt, originsAt } from "../names/resolve.ts";
import { isIdentifier } from "../navigation/rename.ts";
import type { Task } from "../task.ts";
import { type FileEdits, indentationAt, lineBreakOf, replacement, type TextEdit, textOf } from "../text-edit.ts";

export interface Move {
  readonly from: string;
  readonly to: string;
}

type Parts = readonly string[];

const withoutExtension = (path: string): string =>
  /^\.pyi?$/.test(extname(path)) ? path.slice(0, -extname(path).length) : path;

class Moves {
  constructor(private readonly moves: readonly Move[]) {}

  /** The last parts of the moved modules' names. */
  get names(): string[] {
    return [...new Set(this.moves.map(({ from }) => withoutExtension(from).split(sep).at(-1) ?? ""))];
  }

  newPathOf(path: string): string | undefined {
    const move = this.moves.find(({ from }) => path === from || path.startsWith(from + sep));
    return move && move.to + path.slice(move.from.length);
  }

  /** A module's dotted name afterwards. One that can no longer be imported keeps its name. */
  nameOf(file: ModuleFile): Parts {
    const parts = file.name.split(".");
    const location = file.isPackage && file.form !== "namespace" ? dirname(file.path) : file.path;
    const moved = this.newPathOf(location);
    if (moved === undefined) return parts;
    const root = parts.reduce((folder) => dirname(folder), location);
    const renamed = relative(root, withoutExtension(moved)).split(sep);
    if (renamed.at(-1) === "__init__") renamed.pop();
    return renamed.every(isIdentifier) ? renamed : parts;
  }
}

/** How `importer` spells a module after `from`. A relative import stays relative while it can. */
export function spellImport(target: Parts, importerPackage: Parts, isRelative: boolean): string {
  let shared = 0;
  while (shared < importerPackage.length && target[shared] === importerPackage[shared]) shared++;
  if (!isRelative || (shared === 0 && importerPackage.length > 0)) return target.join(".");
  return ".".repeat(importerPackage.length - shared + 1) + target.slice(shared).join(".");
}

function fromImportEdits({ node, ctx, program, scope }: Site<ast.ImportFrom>, moves: Moves): TextEdit[] {
  const source = importedModule(program, ctx.owner, node.level, node.path);
  if (!source) return [];
  const { text, module: importer } = scope;
  const ownName = moves.nameOf(importer.file);
  const from = (target: Parts): string =>
    spellImport(target, importer.file.isPackage ? ownName : ownName.slice(0, -1), node.level > 0);
  const items = node.names.map(({ name, alias }) => {
    const submodule = submoduleOf(program, source, name.text);
    const isMoved = submodule && moves.nameOf(submodule.file).join(".") !== submodule.name;
    const parts = isMoved ? moves.nameOf(submodule.file) : [...moves.nameOf(source.file), name.text];
    return {
      node: name,
      parent: from(parts.slice(0, -1)),
      name: parts.at(-1) ?? "",
      suffix: alias ? ` as ${alias.text}` : "",
    };
  });
  const parents = [...new Set(items.map(({ parent }) => parent))];
  if (parents.length > 1 || parents[0] === "") {
    const statements = parents.map((parent) => {
      const names = items.filter((item) => item.parent === parent).map(({ name, suffix }) => name + suffix);
      return `${parent ? `from ${parent} ` : ""}import ${names.join(", ")}`;
    });
    return [replacement(node, statements.join(lineBreakOf(text) + indentationAt(text, node.start)))];
  }
  const start = node.start + (/^from[\s\\]*/.exec(textOf(text, node))?.[0].length ?? 0);
  const end = node.path.at(-1)?.end ?? start + node.level;
  const isUntouched = moves.newPathOf(importer.file.path) === undefined && from(source.name.split(".")) === parents[0];
  const module = isUntouched ? [] : [replacement({ start, end }, parents[0] ?? from(moves.nameOf(source.file)))];
  return [...module, ...items.map((item) => replacement(item.node, item.name))];
}

function plainImportEdits({ node, ctx, program }: Site<ast.ImportedModule>, moves: Moves): TextEdit[] {
  const module = importedModule(program, ctx.owner, 0, node.path);
  const name = module && moves.nameOf(module.file).join(".");
  const span = { start: node.start, end: node.path.at(-1)?.end ?? node.end };
  return name && name !== module.name && module.name === dottedName(node.path) ? [replacement(span, name)] : [];
}

/** For a use of a moved module's name in an expression or in `__all__`. */
function useEdits(site: Site, moves: Moves): TextEdit[] {
  const { node, parent, program } = site;
  const [module] = node.kind === "Identifier" && !parent?.is("Attribute") ? [] : originsAt(site);
  if (module?.kind !== "module") return [];
  const parts = moves.nameOf(module.file);
  const bindings = entitiesAt(site).flatMap((entity) => bindingsOf(program, entity));
  const sources = bindings.map(({ declaration }) => declaration.source);
  const isAliased = sources.some(
    (source) => (source.kind === "import" || source.kind === "import-from") && source.node.alias,
  );
  if (isAliased || parts.join(".") === module.name) return [];
  const changesParent = parts.slice(0, -1).join(".") !== module.name.split(".").slice(0, -1).join(".");
  if (node.kind === "Identifier" && parent && changesParent) return [replacement(parent.node, parts.join("."))];
  const isFullName = node.kind === "Name" && sources.some(({ kind }) => kind === "import");
  return [replacement(nameSpanAt(site), isFullName ? parts.join(".") : (parts.at(-1) ?? ""))];
}

function editsIn(scope: FileScope, moves: Moves): TextEdit[] {
  const edits = moves.names.flatMap((name) => [...sitesNamed(scope, name)].flatMap((site) => useEdits(site, moves)));
  for (const site of sitesBelow(scope.root)) {
    if (site.is("ImportFrom")) edits.push(...fromImportEdits(site, moves));
    else if (site.is("ImportedModule")) edits.push(...plainImportEdits(site, moves));
  }
  // In `a.b` where both moved, the edit of the whole holds the other.
  const changes = edits.filter((edit) => edit.text !== textOf(scope.text, edit));
  return changes.filter(
    (edit) => !changes.some((other) => other !== edit && other.start <= edit.start && edit.end < other.end),
  );
}

export function* editsForMoves(workspace: Workspace, planned: readonly Move[]): Task<FileEdits> {
  const moves = new Moves(planned);
  const edits = new Map<string, TextEdit[]>();
  for (const path of workspace.files(undefined, "editable")) {
    const text = workspace.textOf(path);
    if (moves.newPathOf(path) !== undefined || moves.names.some((name) => mentions(text, name))) {
      edits.set(path, editsIn(new FileScope(workspace.file(path)), moves));
    }
    yield;
  }
  return edits;
}
