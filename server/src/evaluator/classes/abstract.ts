import { defineQuery } from "../../queries/query.ts";
import type { Definition } from "../../types/definition.ts";
import { unitOf } from "../definitions.ts";
import { functionFactsOf, hasTrivialBody } from "../functions/facts.ts";
import { attributeAssignments } from "../members/instance-attributes.ts";
import { ownMember } from "../members/lookup.ts";
import { Trait } from "../members/model.ts";
import { declarationsOf, definitionIn, symbolFor } from "../names/symbols.ts";
import type { Program } from "../program.ts";
import { classDetailsOf } from "./details.ts";
import { derivesFrom } from "./hierarchy.ts";

/** The names that a class declares without implementing: by `@abstractmethod`, or as a protocol's empty members. */
export const ownAbstractNames = defineQuery<Program, Definition, readonly string[]>(
  { name: "own-abstract", seed: [] },
  (program, cls) => {
    if (cls.kind !== "class") return [];
    const isImplicit = classDetailsOf(program, cls).isProtocol && !cls.isInStub;
    return [...unitOf(program, cls).scope.symbols.keys()].filter((name) => isAbstract(program, cls, name, isImplicit));
  },
);

function isAbstract(program: Program, cls: Definition, name: string, isImplicit: boolean): boolean {
  const symbol = symbolFor(cls, name);
  const declarations = declarationsOf(program, symbol).filter(({ isDead }) => !isDead);
  if (declarations.length > 0 && declarations.every(({ source }) => source.kind === "annotation-only")) {
    return isImplicit && attributeAssignments(program, cls, name).length === 0;
  }
  const methods = declarations
    .filter(({ source }) => source.kind === "function")
    .map((method) => definitionIn(program, symbol, method));
  if (methods.some((method) => functionFactsOf(program, method).isAbstract)) return true;
  const last = methods.at(-1);
  return isImplicit && last !== undefined && hasTrivialBody(program, last);
}

/** The members that keep a class from being instantiated. */
export const abstractNamesOf: (program: Program, cls: Definition) => readonly string[] = defineQuery<
  Program,
  Definition,
  readonly string[]
>({ name: "abstract", seed: [] }, (program, cls) => {
  const { link, metaclass, hasUnknownBase, isTypedDict } = classDetailsOf(program, cls);
  const isEnforced = metaclass?.kind === "instance" && derivesFrom(program, metaclass.cls, "abc.ABCMeta");
  if (!isEnforced || hasUnknownBase || isTypedDict) return [];
  // The stubs give built-in classes abstract bases that they do not have at run time.
  if (cls.file.origin === "stdlib" && ownAbstractNames(program, cls).length === 0) return [];
  if (link && classDetailsOf(program, link.cls).metaclass === metaclass) {
    const inherited = abstractNamesOf(program, link.cls).filter((name) => !ownMember(program, cls, name));
    return [...ownAbstractNames(program, cls), ...inherited];
  }
  const { mro } = classDetailsOf(program, cls);
  const missing = new Set<string>();
  for (const [i, base] of mro.entries()) {
    for (const name of ownAbstractNames(program, base.cls)) {
      const isVariable = !((ownMember(program, base.cls, name)?.traits ?? Trait.None) & Trait.Method);
      const isProvided = (other: Definition): boolean =>
        !ownAbstractNames(program, other).includes(name) && ownMember(program, other, name) !== undefined;
      // A method must come before the abstract one. A variable can be set from anywhere.
      const candidates = isVariable ? mro : mro.slice(0, i);
      if (!candidates.some((other) => isProvided(other.cls))) missing.add(name);
    }
  }
  return [...missing];
});
