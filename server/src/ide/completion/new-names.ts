/** The names that an import would bring. */
import { moduleMember } from "../../evaluator/surface/names.ts";
import type { FileScope } from "../context/site.ts";
import { importEdit, importsFor } from "../imports/auto-import.ts";
import { matchRank } from "../index/fuzzy.ts";
import type { Importable, SymbolIndex } from "../index/symbol-index.ts";
import type { Entity } from "../names/entity.ts";
import { isDeprecated } from "../names/kinds.ts";
import { textOf } from "../text-edit.ts";
import type { UsageIndex } from "../usage/usage-index.ts";
import type { Completions } from "./complete.ts";
import { type Completion, detailsOf, Rank } from "./item.ts";
import { ordered } from "./order.ts";

const MIN_AUTO_IMPORT_LENGTH = 2;
const MAX_AUTO_IMPORTS = 40;

export function wantsAutoImports({ typed, takesNewNames }: Completions): boolean {
  return takesNewNames && typed.end - typed.start >= MIN_AUTO_IMPORT_LENGTH;
}

/** Only the standard library's are looked up: reading the module of each offer would take too long. */
function importCompletion({ program, file }: FileScope, importing: Importable, rank: Rank, weight: number): Completion {
  const entity = (): Entity | undefined => {
    const module = program.moduleOf(importing.file);
    return importing.kind === "module" ? module : moduleMember(program, module, importing.bound);
  };
  const standard = importing.file.origin === "stdlib" ? entity() : undefined;
  return {
    label: importing.bound,
    kind: importing.kind,
    rank,
    weight,
    importing,
    isDeprecated: standard !== undefined && isDeprecated(program, standard),
    extraEdit: importEdit(file, importing),
    details(format) {
      const found = entity();
      return found && detailsOf(program, found, format);
    },
  };
}

/** The same offers, and among them the names that an import would bring. */
export function withAutoImports(
  scope: FileScope,
  index: SymbolIndex,
  usage: UsageIndex,
  { items, typed }: Completions,
): Completion[] {
  const word = textOf(scope.text, typed);
  const lowered = word.toLowerCase();
  const taken = new Set(items.map(({ label }) => label));
  const found = importsFor(
    index,
    scope.file,
    (name) => name.toLowerCase().startsWith(lowered) && !taken.has(name),
    usage,
  );
  found.sort((a, b) => (matchRank(word, a.bound) ?? 0) - (matchRank(word, b.bound) ?? 0));
  const imports = found.slice(0, MAX_AUTO_IMPORTS).map((importing, place) => {
    // `re` and `np` are whole words far more often than they are the start of another.
    const isMeant = place === 0 && importing.bound === word && importing.name === undefined;
    return importCompletion(scope, importing, isMeant ? Rank.Local : Rank.AutoImport, 1 / (1 + place));
  });
  return ordered([...items, ...imports], word);
}
