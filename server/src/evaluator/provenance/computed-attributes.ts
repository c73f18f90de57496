/** Classes whose instances get attributes by names that the code computes. */

import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { pathTo } from "../../syntax/walk.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { membersOf } from "../../types/union.ts";
import { classDetailsOf } from "../classes/details.ts";
import { classBehind, nominalOf } from "../classes/hierarchy.ts";
import { bodyTextOf, childrenOf } from "../definitions.ts";
import { isUnannotated } from "../functions/unannotated.ts";
import { askLibraries } from "../library-dispatch.ts";
import type { Program } from "../program.ts";
import { bodyAlong, contextAlong } from "./sources.ts";

export function classOfValue(program: Program, type: Type): Definition | undefined {
  return (type.kind === "class" ? classBehind(program, type) : nominalOf(program, type))?.cls;
}

const COMPUTED_WRITE =
  /\bsetattr\(|\b__setattr__\(|\b__dict__(?:\.update|\.setdefault|\s*=[^=]|\[.*\]\s*=[^=])|\b(?:vars\(\w+\)|globals\(\))(?:\.update|\[)/;

/** Whether an unannotated method of the class assigns attributes whose names it computes. */
const computesAttributes = defineQuery<Program, Definition, boolean>(
  { name: "computes-attributes", seed: false },
  (program, cls) =>
    cls.kind === "class" &&
    !cls.isInStub &&
    childrenOf(program, cls, "function").some(
      (method) => isUnannotated(program, method) && COMPUTED_WRITE.test(bodyTextOf(program, method)),
    ),
);

/** Up to a name that is given to `setattr`, gets another class or dict, or is the base of a class that `type` makes. */
const REFASHIONED = /\bsetattr\(\s*(?=\w+\s*,)|\b(?=\w+\.__(?:class|dict)__\s*=[^=])|\btype\([^()\n]+,\s*\((?=\w+,)/g;

/** The classes that a module does that to, or to whose instances. */
const classesRefashionedIn = defineQuery<Program, Definition, readonly Definition[]>(
  { name: "refashioned-classes", seed: [] },
  (program, module) => {
    if (module.file.form !== "source") return [];
    const { text, module: tree } = program.read(module.file);
    return [...text.matchAll(REFASHIONED)].flatMap(({ 0: lead, index }) => {
      const path = pathTo(tree, index + lead.length + 1);
      const [name, owner] = [path.at(-1), bodyAlong(program, module, path)];
      if (name?.kind !== "Name" || name.id === "self" || !owner || hasFixedName(path)) return [];
      const type = program.code.infer(contextAlong(program, owner, path), name);
      return membersOf(type).flatMap((member) => classOfValue(program, member) ?? []);
    });
  },
);

function hasFixedName(path: readonly ast.Node[]): boolean {
  const call = path.at(-3);
  return call?.kind === "Call" && call.args[1]?.value.kind === "String";
}

export function hasComputedAttributes(program: Program, type: Type): boolean {
  const cls = classOfValue(program, type);
  if (!cls) return false;
  const { mro, metaclass } = classDetailsOf(program, cls);
  const isOpen = (base: Definition): boolean =>
    !askLibraries(program, base, (library) => library.listsAttributes?.(base)) &&
    (computesAttributes(program, base) || classesRefashionedIn(program, base.module).includes(base));
  return (
    mro.some((base) => isOpen(base.cls)) ||
    (metaclass?.kind === "instance" && metaclass.cls !== cls && hasComputedAttributes(program, metaclass))
  );
}
