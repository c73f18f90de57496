/** What the index keeps of a module: names and offsets, and no syntax. */
import { bindUnit } from "../../binder/bind.ts";
import type { Declaration, Unit } from "../../binder/model.ts";
import type { Target } from "../../binder/target.ts";
import { dottedName } from "../../evaluator/surface/names.ts";
import type { ModuleFile } from "../../modules/module-file.ts";
import type * as ast from "../../syntax/ast.ts";
import { guessKind } from "../names/kinds.ts";
import { isConstantName, type OutlineItem, outline, type SymbolKind } from "../structure/outline.ts";
import { type Place, placeOf } from "../text-edit.ts";

export interface IndexedSymbol {
  readonly name: string;
  readonly kind: SymbolKind;
  readonly place: Place;
  readonly container: string;
}

export interface ModuleSummary {
  /** Only for the project's own modules. */
  readonly symbols: readonly IndexedSymbol[];
  /** The names that the module offers to importers, apart from those of its wildcard imports. */
  readonly exports: ReadonlyMap<string, SymbolKind>;
  readonly wildcardImports: readonly { readonly level: number; readonly name: string }[];
}

/** A slice of a string keeps the whole file's text alive. */
function detached(name: string): string {
  return Buffer.from(name).toString();
}

function flatten(items: readonly OutlineItem[], path: string, container: string): IndexedSymbol[] {
  return items.flatMap((item) => {
    const name = detached(item.name);
    return [
      { name, kind: item.kind, place: placeOf(path, item.nameSpan), container },
      ...flatten(item.children, path, name),
    ];
  });
}

function namesInAll({ exportEdits }: Unit): Set<string> {
  const values = exportEdits.flatMap(({ value }) =>
    value.kind === "List" || value.kind === "Tuple" ? value.elements : value,
  );
  return new Set(values.flatMap((value) => (value.kind === "String" ? value.value : [])));
}

function isExported({ source, name }: Declaration, file: ModuleFile, all: ReadonlySet<string>): boolean {
  if (all.has(name)) return true;
  // Without it, a library's type variables and loggers would drown its interface.
  if (name.startsWith("_") || (all.size > 0 && file.origin !== "project")) return false;
  if (source.kind === "import") return false;
  if (source.kind !== "import-from") return source.kind !== "iteration" && source.kind !== "except";
  const { node, statement } = source;
  const isOwnPart = statement.level > 0 || statement.path[0]?.text === file.name.split(".")[0];
  return node.alias?.text === node.name.text || (file.isPackage && file.form === "source" && isOwnPart);
}

function kindOf({ source, name }: Declaration): SymbolKind {
  if (source.kind === "class" || source.kind === "function" || source.kind === "type-alias") return source.kind;
  if (source.kind === "import-from") return guessKind(name);
  return isConstantName(name) ? "constant" : "variable";
}

export function summarize(file: ModuleFile, module: ast.Module, target: Target): ModuleSummary {
  const unit = bindUnit(module, target, true);
  const all = namesInAll(unit);
  const exports = new Map<string, SymbolKind>();
  for (const [name, declarations] of unit.scope.symbols) {
    const declaration = declarations.find((candidate) => !candidate.isDead && isExported(candidate, file, all));
    if (declaration && name !== "") exports.set(detached(name), kindOf(declaration));
  }
  return {
    symbols: file.origin === "project" ? flatten(outline(module, "outside-functions"), file.path, file.name) : [],
    exports,
    wildcardImports: unit.wildcardImports.map(({ level, path }) => ({ level, name: detached(dottedName(path)) })),
  };
}
