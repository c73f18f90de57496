import type { FileScope } from "../context/site.ts";
import { printImport } from "../imports/add-import.ts";
import { importEdit, importsFor } from "../imports/auto-import.ts";
import type { Importable, SymbolIndex } from "../index/symbol-index.ts";
import type { Task } from "../task.ts";
import { type Action, type ActionProvider, editing, unknownNameAt } from "./action.ts";

const MAX_IMPORT_FIXES = 6;

export const addImport: ActionProvider = {
  kind: "quickfix",
  *provide({ scope, index, diagnose }) {
    const actions: Action[] = [];
    for (const finding of (yield* diagnose()).findings) {
      const site = finding.rule === "undefined-name" ? unknownNameAt(scope, finding) : undefined;
      const found = site?.is("Name") ? yield* importsOf(site.node.id, scope, index) : [];
      for (const [place, wanted] of found.slice(0, MAX_IMPORT_FIXES).entries()) {
        const edits = editing(scope, importEdit(scope.file, wanted));
        actions.push({ title: `Add "${printImport(wanted)}"`, edits, finding, isPreferred: place === 0 });
      }
    }
    return actions;
  },
};

/** Reading the other installed packages takes a while, so that is done only for a name that is found nowhere else. */
function* importsOf(name: string, { file }: FileScope, index: SymbolIndex): Task<Importable[]> {
  for (const reach of ["near", "far"] as const) {
    yield* index.update(file, reach);
    const found = importsFor(index, file, (candidate) => candidate === name);
    if (found.length > 0) return found;
  }
  return [];
}
