/** Other modules that reach a name through a module. It goes by their text, so it also sees what strings name. */
import { exportListOf, ownSymbol } from "../../../evaluator/surface/names.ts";
import type { Definition } from "../../../types/definition.ts";
import { refuse } from "../../actions/action.ts";
import type { FileScope } from "../../context/site.ts";
import { modulesWith } from "../../names/occurrences.ts";

function wordFor(module: Definition): string {
  return (
    module.name
      .split(".")
      .at(-1)
      ?.replace(/[^\p{ID_Continue}]/gu, ".") ?? ""
  );
}

/** The first other module that mentions `word`, and whose text matches a pattern for what it calls this one. */
function findModule(scope: FileScope, word: string, pattern: (called: string) => string) {
  const { program, module } = scope;
  const own = wordFor(module);
  return modulesWith(scope, word).find((other) => {
    const { text } = program.host.load(other.file);
    const aliases = [...text.matchAll(new RegExp(`\\b${own} as (\\w+)`, "g"))].map(([, alias]) => alias);
    return other !== module && new RegExp(pattern(`\\b(?:${[own, ...aliases].join("|")})`)).test(text);
  });
}

/** One that replaces the module's attribute, as `mock.patch` does, or names it in a string. */
export function patcherOf(scope: FileScope, name: string): Definition | undefined {
  return findModule(scope, name, (called) =>
    [`${called}\\.${name}\\s*=[^=]`, `["'][\\w.]*${called}[.:]${name}["'.]`, `${called},\\s*["']${name}["']`].join("|"),
  );
}

/** One that may get the name by an import with `*`. */
export function wildcardTakerOf(scope: FileScope, name: string): Definition | undefined {
  const { program, module } = scope;
  const isExported = exportListOf(program, module)?.has(name) ?? !name.startsWith("_");
  return isExported ? findModule(scope, wordFor(module), (called) => `${called}\\s+import\\s*\\*`) : undefined;
}

export function takerOf(scope: FileScope, name: string): Definition | undefined {
  const { program, module } = scope;
  const imported = `\\s+import\\s*(?:\\([^)]*|(?:.*\\\\\\s+)*.*)\\b${name}\\b`;
  const lacksIt = (other: Definition): boolean => other !== module && !ownSymbol(program, other, name);
  return (
    findModule(scope, name, (called) => `${called}(?:${imported}|\\.${name}\\b)`) ??
    patcherOf(scope, name) ??
    (wildcardTakerOf(scope, name) && modulesWith(scope, name).find(lacksIt))
  );
}

/** A module's top level cannot gain or lose a name unseen if other code goes through all its names. */
export function refuseIfListed(scope: FileScope): void {
  const pattern = (called: string): string =>
    `${called}\\.__dict__(?!\\[)|\\b(?:vars|dir|getmembers)\\([\\w.]*${called}[,)]`;
  const lister = findModule(scope, wordFor(scope.module), pattern);
  if (lister) refuse(`The module "${lister.name}" goes through all the names of "${scope.module.name}".`);
}

export function doctestMentioning(name: string): RegExp {
  return new RegExp(`^[ \\t]*(?:>>>|\\.\\.\\.) .*\\b${name}\\b`, "m");
}
