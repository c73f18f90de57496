/** The project's files that mypy checks though its settings do not name them: those that the named ones import. */
import type { ImportResolver, ModuleFile } from "../../modules/module-file.ts";

const LONG_STRING = /("""|''')[\s\S]*?\1/g;
const IMPORT = /^[ \t]*(?:from[ \t]+(\.*)([\w.]*)[ \t]+)?import[ \t]+(\([^)]*\)|(?:\\\r?\n|[^\r\n;])*)/gm;

/** It goes by the text, since the files to check are wanted before any is parsed. */
function importsIn(text: string): [level: number, name: string][] {
  return [...text.replace(LONG_STRING, "").matchAll(IMPORT)].flatMap(([, dots, from, list = ""]) => {
    const names = list.replace(/#.*|\bas\s+\w+/g, "").match(/[\w.]+/g) ?? [];
    const full = from === undefined ? names : [from, ...names.map((name) => (from ? `${from}.${name}` : name))];
    // Importing a module runs the packages around it.
    const all = full.flatMap((name) => name.split(".").map((_, i, parts) => parts.slice(0, i + 1).join(".")));
    return [...new Set(all)].map((name): [number, string] => [dots?.length ?? 0, name]);
  });
}

export function followImports(
  named: readonly string[],
  resolver: ImportResolver,
  textOf: (path: string) => string,
  isFollowed: (module: ModuleFile) => boolean,
): string[] {
  const reached = new Set(named);
  for (const path of reached) {
    const importer = resolver.moduleAt(path);
    for (const [level, name] of importsIn(textOf(path))) {
      const found = resolver.resolve(importer, level, name);
      if (found?.origin !== "project" || (found.form !== "source" && found.form !== "stub")) continue;
      if ((level > 0 || found.name === name) && isFollowed(found)) reached.add(found.path);
    }
  }
  return [...reached].slice(named.length).sort();
}
