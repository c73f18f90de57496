/** What a name in a docstring means. Nobody imports a name for a docstring's sake, so it is looked for widely. */

import { standardModule } from "../../evaluator/known-types.ts";
import { moduleMember } from "../../evaluator/names/imports.ts";
import { lookupGlobal } from "../../evaluator/names/lookup.ts";
import { meaningOf, roleOf } from "../../evaluator/names/meaning.ts";
import { ownSymbol } from "../../evaluator/names/symbols.ts";
import type { Program } from "../../evaluator/program.ts";
import { definePairQuery } from "../../queries/query.ts";
import type { Definition } from "../../types/definition.ts";

/** Everyday words for types, in lower case. */
const WORDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    "builtins.str": ["str", "string", "unicode", "basestring", "character", "char"],
    "builtins.bytes": ["bytes", "byte string", "bytestring"],
    "builtins.int": ["int", "integer", "long"],
    "builtins.float": ["float", "double", "number", "real number", "scalar"],
    "builtins.bool": ["bool", "boolean"],
    "builtins.list": ["list"],
    "builtins.tuple": ["tuple"],
    "builtins.set": ["set"],
    "builtins.dict": ["dict", "dictionary"],
    "builtins.type": ["class"],
    "typing.Any": ["any", "anything"],
    "typing.Callable": ["callable", "function", "func"],
    "typing.Collection": ["collection"],
    "typing.Generator": ["generator"],
    "typing.Hashable": ["hashable"],
    "typing.Iterable": ["iterable"],
    "typing.Iterator": ["iterator"],
    "typing.Mapping": ["mapping", "dict-like"],
    "typing.Optional": ["optional"],
    "typing.Sequence": ["sequence", "list-like"],
    "numpy.ndarray": ["ndarray", "numpy array", "numpy ndarray"],
    "numpy.typing.ArrayLike": ["array_like", "array-like", "arraylike"],
  }).flatMap(([fullName, words]) => words.map((word) => [word, fullName] as const)),
);

const CUSTOMARY_ALIASES: ReadonlyMap<string, string> = new Map([
  ["np", "numpy"],
  ["pd", "pandas"],
]);

/** The class, alias or special form that `name` stands for in the docstrings of a body. */
export const definitionInDocstring = definePairQuery<Program, Definition, string, Definition | undefined>(
  { name: "docstring-name", seed: undefined },
  (program, owner, name) => {
    const singulars = [name.replace(/s$/, ""), name.replace(/ies$/, "y")];
    for (const spelling of new Set([name, ...singulars])) {
      for (const candidate of candidatesFor(program, owner, spelling)) {
        const role = candidate && roleOf(program, candidate);
        if (role === "class" || role === "alias" || role === "special-form") return candidate;
      }
    }
    return undefined;
  },
);

/** From the likeliest to the least likely. */
function* candidatesFor(program: Program, owner: Definition, name: string): Generator<Definition | undefined> {
  const { module } = owner;
  const [first = "", ...rest] = name.split(".");
  const [packageName = ""] = module.name.split(".");
  const absolute = (path: string): Definition | undefined => {
    const [top = "", ...parts] = path.split(".");
    const file = program.resolverFor(module.file).resolve(module.file, 0, top);
    return descend(program, file && program.moduleOf(file), parts);
  };
  const word = WORDS.get(name.toLowerCase());
  // To a reader "string" and "iterable" mean the same everywhere, but "Set" and "Integer" may be a package's own.
  if (word && name === name.toLowerCase()) yield absolute(word);
  for (let body = owner; body.parent; body = body.parent) yield descend(program, ownSymbol(program, body, first), rest);
  yield descend(program, lookupGlobal(program, module, first), rest);
  if (rest.length > 0) {
    yield absolute([CUSTOMARY_ALIASES.get(first) ?? first, ...rest].join("."));
    yield absolute(`${packageName}.${name}`);
    return;
  }
  // "NetworkX graph" and "graph" both mean `networkx.Graph` there.
  const own = name.toLowerCase().startsWith(`${packageName.toLowerCase()} `)
    ? name.slice(packageName.length + 1)
    : name;
  if (!own.includes(" ")) yield absolute(`${packageName}.${own.charAt(0).toUpperCase()}${own.slice(1)}`);
  if (word) yield absolute(word);
  if (/^[A-Z]\w+$/.test(name) && name !== "Text") yield descend(program, standardModule(program, "typing"), [name]);
}

function descend(program: Program, start: Definition | undefined, names: readonly string[]): Definition | undefined {
  let current = start && meaningOf(program, start);
  for (const name of names) {
    const symbol = current && memberNamed(program, current, name);
    current = symbol && meaningOf(program, symbol);
  }
  return current;
}

function memberNamed(program: Program, owner: Definition, name: string): Definition | undefined {
  if (owner.kind === "module") return moduleMember(program, owner, name);
  return owner.kind === "class" ? ownSymbol(program, owner, name) : undefined;
}
