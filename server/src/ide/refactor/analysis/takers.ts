/** Other modules that reach a name through a module. It goes by their text, so it also sees what strings name. */
import type { Program } from "../../../evaluator/surface/context.ts";
import { exportListOf, modulesMentioning, ownSymbol } from "../../../evaluator/surface/names.ts";
import type { Definition } from "../../../types/definition.ts";

function wordFor(module: Definition): string {
  return (
    module.name
      .split(".")
      .at(-1)
      ?.replace(/[^\p{ID_Continue}]/gu, ".") ?? ""
  );
}

/** The first other module that mentions `word`, and whose text matches a pattern for what it calls `module`. */
function findModule(program: Program, module: Definition, word: string, pattern: (called: string) => string) {
  const own = wordFor(module);
  return modulesMentioning(program, word).find((other) => {
    const { text } = program.host.load(other.file);
    const aliases = [...text.matchAll(new RegExp(`\\b${own} as (\\w+)`, "g"))].map(([, alias]) => alias);
    return other !== module && new RegExp(pattern(`\\b(?:${[own, ...aliases].join("|")})`)).test(text);
  });
}

/** One that replaces the module's attribute, as `mock.patch` does, or names it in a string. */
export function patcherOf(program: Program, module: Definition, name: string): Definition | undefined {
  return findModule(program, module, name, (called) =>
    [`${called}\\.${name}\\s*=[^=]`, `["'][\\w.]*${called}[.:]${name}["'.]`, `${called},\\s*["']${name}["']`].join("|"),
  );
}

/** One that may get the name by an import with `*`. */
export function wildcardTakerOf(program: Program, module: Definition, name: string): Definition | undefined {
  const isExported = exportListOf(program, module)?.has(name) ?? !name.startsWith("_");
  return isExported
    ? findModule(program, module, wordFor(module), (called) => `${called}\\s+import\\s*\\*`)
    : undefined;
}

export function takerOf(program: Program, module: Definition, name: string): Definition | undefined {
  const imported = `\\s+import\\s*(?:\\([^)]*|(?:.*\\\\\\s+)*.*)\\b${name}\\b`;
  const lacksIt = (other: Definition): boolean => other !== module && !ownSymbol(program, other, name);
  return (
    findModule(program, module, name, (called) => `${called}(?:${imported}|\\.${name}\\b)`) ??
    patcherOf(program, module, name) ??
    (wildcardTakerOf(program, module, name) && modulesMentioning(program, name).find(lacksIt))
  );
}

export function doctestMentioning(name: string): RegExp {
  return new RegExp(`^[ \\t]*(?:>>>|\\.\\.\\.) .*\\b${name}\\b`, "m");
}
