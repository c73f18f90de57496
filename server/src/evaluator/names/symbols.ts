/** Which names a body defines, and where. */
import type { Declaration } from "../../binder/model.ts";
import { definePairQuery, defineQuery } from "../../queries/query.ts";
import type { Definition } from "../../types/definition.ts";
import { bodyTextOf, childrenOf, definitionFor, nodeOf, unitOf } from "../definitions.ts";
import type { Program } from "../program.ts";

export function symbolFor(owner: Definition, name: string): Definition {
  return owner.child("symbol", name, 0);
}

/** The symbol for a name that a module, class or function binds in code that can run. */
export const ownSymbol = definePairQuery<Program, Definition, string, Definition | undefined>(
  { name: "own-symbol", seed: undefined },
  (program, owner, name) => {
    const declarations = unitOf(program, owner).scope.symbols.get(name);
    const exists =
      declarations?.some((declaration) => !declaration.isDead || owner.kind === "function") ||
      (owner.kind === "module" && outerWritesOf(program, owner).has(name));
    return exists ? symbolFor(owner, name) : undefined;
  },
);

/** A symbol's declarations in its own body, without the dead ones unless there are no others. */
export function declarationsOf(program: Program, symbol: Definition): readonly Declaration[] {
  const owner = symbol.parent as Definition;
  // A class that a call makes, such as a named tuple, has members but no body.
  if (owner.kind === "synthetic" || owner.kind === "variable") return [];
  const all = unitOf(program, owner).scope.symbols.get(symbol.name) ?? [];
  if (all.length === 1) return all;
  const live = all.filter((declaration) => !declaration.isDead);
  return live.length > 0 ? live : all;
}

export function definitionIn(program: Program, symbol: Definition, declaration: Declaration): Definition {
  const owner = symbol.parent as Definition;
  return definitionFor(owner, unitOf(program, owner), declaration) as Definition;
}

/** The declarations that count: those in an `except` clause only stand in for a failed import. */
export function withoutFallbacks(declarations: readonly Declaration[]): readonly Declaration[] {
  if (declarations.length < 2) return declarations;
  const regular = declarations.filter((declaration) => !declaration.isFallback);
  const isImported = regular.some(({ source }) => source.kind === "import" || source.kind === "import-from");
  if (isImported) return regular;
  const kept = declarations.filter((declaration) => !declaration.replacesImport);
  return kept.length > 0 && kept.every(namesDefinition) ? kept : declarations;
}

/** As in `Money = decimal.Decimal` or a class, and unlike `HAS_DECIMAL = True`. */
function namesDefinition({ source, annotation }: Declaration): boolean {
  if (source.kind === "value") return !annotation && source.value.kind === "Attribute";
  return source.kind === "class" || source.kind === "function";
}

/** The one declaration that says what a symbol is: its annotation, or else the last of them. */
export function primaryDeclaration(program: Program, symbol: Definition): Declaration | undefined {
  const declarations = withoutFallbacks(declarationsOf(program, symbol));
  const annotated = declarations.find((declaration) => declaration.annotation);
  if (annotated) return annotated;
  // What follows `class C` as `C = decorate(C)` is still the class.
  const original = declarations.findLast((declaration) => !isCallResult(declaration));
  return original?.source.kind === "class" ? original : declarations.at(-1);
}

function isCallResult({ source }: Declaration): boolean {
  return source.kind === "value" && source.value.kind === "Call";
}

const NO_WRITES: ReadonlyMap<string, readonly Definition[]> = new Map();

/** The assignments that functions inside `owner` make to its names through `global` or `nonlocal`. */
export const outerWritesOf = defineQuery<Program, Definition, ReadonlyMap<string, readonly Definition[]>>(
  { name: "outer-writes", seed: NO_WRITES },
  (program, owner) => {
    const { file } = owner;
    if (file.form !== "source" || owner.kind === "class") return NO_WRITES;
    const isModule = owner.kind === "module";
    // The text only rules bodies out. What one assigns is for the binder to say.
    const keyword = isModule ? /(?:^|[:;])[^\S\r\n]*global[\s\\]/m : /\bnonlocal[\s\\]/;
    if (!keyword.test(isModule ? program.read(file).text : bodyTextOf(program, owner))) return NO_WRITES;

    const writes = new Map<string, Definition[]>();
    const search = (body: Definition): void => {
      for (const child of [...childrenOf(program, body, "function"), ...childrenOf(program, body, "class")]) {
        const { start, end } = nodeOf(program, child);
        if (!keyword.test(program.read(file).text.slice(start, end))) continue;
        const unit = unitOf(program, child);
        for (const [name, declarations] of unit.outerWrites) {
          if (unit.outerNames.get(name) !== (isModule ? "Global" : "Nonlocal")) continue;
          const found = declarations.flatMap((write) =>
            write.isDead ? [] : (definitionFor(child, unit, write) ?? []),
          );
          writes.set(name, [...(writes.get(name) ?? []), ...found]);
        }
        search(child);
      }
    };
    search(owner);
    return writes;
  },
);
