/** Which imports to offer for a name, best first, and the edit that adds one. */
import type { ModuleFile } from "../../modules/module-file.ts";
import { parseFile } from "../../syntax/parse.ts";
import type { WorkspaceFile } from "../../workspace/workspace.ts";
import type { Importable, SymbolIndex } from "../index/symbol-index.ts";
import { type TextEdit, textOf } from "../text-edit.ts";
import type { UsageIndex } from "../usage/usage-index.ts";
import { addImport, ImportGroup, type NewImport } from "./add-import.ts";

/** Aliases that their libraries' own documentation uses everywhere. */
const CUSTOMARY_ALIASES = new Map([
  ["np", "numpy"],
  ["pd", "pandas"],
  ["plt", "matplotlib.pyplot"],
  ["sns", "seaborn"],
  ["tf", "tensorflow"],
  ["tk", "tkinter"],
]);

/** Where several standard modules have a name, these are nearly always meant. `typing` only repeats those before it. */
const COMMON_MODULES = [
  ..."collections.abc collections pathlib re contextlib dataclasses typing functools itertools datetime".split(" "),
  ..."time math enum abc os os.path copy".split(" "),
];

const ORIGIN_COSTS = { project: 0, stdlib: 100, installed: 200, "bundled-stub": 200 };

function costOf(
  { module, name, bound, file }: Importable,
  importerText: string,
  usage: UsageIndex | undefined,
): number {
  const isUsed = name !== undefined && importerText.includes(`from ${module} import`);
  const importers = usage?.sourcesOf(bound).get(module) ?? 0;
  const rarity = name === undefined ? 0 : rarityOf(module);
  // A module that the file uses breaks a tie, but does not make `typing.Counter` the Counter.
  return (
    ORIGIN_COSTS[file.origin] +
    rarity -
    (isUsed && module !== "typing" ? 50 : 0) -
    (importers > 0 ? 200 + Math.log(importers) * 20 : 0)
  );
}

function rarityOf(module: string): number {
  const common = COMMON_MODULES.indexOf(module);
  return common >= 0 ? 1 + common : COMMON_MODULES.length + 10 * module.split(".").length;
}

/** With `usage`, what the project's other files import comes first, under the aliases that they give it. */
export function importsFor(
  index: SymbolIndex,
  file: WorkspaceFile,
  test: (name: string) => boolean,
  usage?: UsageIndex,
): Importable[] {
  const aliased = [...new Map([...CUSTOMARY_ALIASES, ...(usage?.aliases ?? [])])].flatMap(
    ([alias, module]): Importable[] => {
      const found = test(alias) ? file.project.resolver.resolve(file.module, 0, module) : undefined;
      return found ? [{ module, alias, bound: alias, kind: "module", file: found }] : [];
    },
  );
  const costed = [...aliased, ...index.importable(file, test)].map((item) => ({
    item,
    cost: costOf(item, file.parsed.text, usage) - (item.alias ? ORIGIN_COSTS[item.file.origin] : 0),
  }));
  return costed.sort((a, b) => a.cost - b.cost || a.item.bound.length - b.item.bound.length).map(({ item }) => item);
}

function groupOf(module: ModuleFile | undefined): ImportGroup {
  if (module?.origin === "stdlib") return ImportGroup.Standard;
  return module?.origin === "project" ? ImportGroup.Project : ImportGroup.Installed;
}

/** In a notebook, the import goes into the first cell that is plain Python. */
export function importEdit({ project, module, parsed, notebook }: WorkspaceFile, wanted: NewImport): TextEdit {
  const group = (name: string): ImportGroup => groupOf(project.resolver.resolve(module, 0, name));
  const cell = notebook?.cells.find(({ text }) => !text.trimStart().startsWith("%%"));
  if (!cell) return addImport(parsed, wanted, group);
  const { start, end, text } = addImport(parseFile(textOf(parsed.text, cell), "checked"), wanted, group);
  return { start: cell.start + start, end: cell.start + end, text };
}
