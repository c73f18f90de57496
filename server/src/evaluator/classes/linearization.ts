/** The method resolution order. */

import { defineQuery } from "../../queries/query.ts";
import type { Definition } from "../../types/definition.ts";
import { substitute } from "../../types/substitution.ts";
import type { Instance, Type } from "../../types/type.ts";
import type { Program } from "../program.ts";
import { classDetailsOf } from "./details.ts";
import { genericInstance, substitutionFor } from "./type-parameters.ts";

/** A class and its ancestors, with its type arguments passed up to them. */
export function ancestorsOf(program: Program, base: Instance): Instance[] {
  const { mro } = classDetailsOf(program, base.cls);
  if (base.args.length === 0) return [...mro];
  const substitution = substitutionFor(program, base);
  return mro.map((ancestor) => substitute(ancestor, substitution) as Instance);
}

export const longMroOf = defineQuery<Program, Definition, readonly Instance[]>(
  { name: "long-mro", seed: [] },
  (program, cls) => {
    const line: Instance[] = [];
    let last = genericInstance(program, cls);
    for (let { link } = classDetailsOf(program, cls); link; { link } = classDetailsOf(program, last.cls)) {
      line.push(last);
      last = substitute(link, substitutionFor(program, last)) as Instance;
    }
    return [...line, ...ancestorsOf(program, last)];
  },
);

/** C3 linearisation. On a conflict it goes on with the first candidate, so that the class is still usable. */
export function linearize(
  program: Program,
  bases: readonly Instance[],
): { order: Instance[]; hasMroConflict: boolean } {
  let lists = bases.map((base) => ancestorsOf(program, base));
  if (lists.length <= 1) return { order: lists[0] ?? [], hasMroConflict: false };
  lists.push([...bases]);
  const order: Instance[] = [];
  let hasMroConflict = false;
  while (lists.length > 0) {
    const heads = lists.map((list) => list[0] as Instance);
    const free = heads.find((head) => lists.every((list) => list.findIndex((other) => other.cls === head.cls) <= 0));
    hasMroConflict ||= !free;
    const next = free ?? (heads[0] as Instance);
    // One base may give the type arguments that another leaves out, and one that is named outright decides.
    order.push([...bases, ...heads].find((base) => base.cls === next.cls && isKnown(base.args[0])) ?? next);
    lists = lists.map((list) => list.filter((other) => other.cls !== next.cls)).filter((list) => list.length > 0);
  }
  return { order, hasMroConflict };
}

function isKnown(argument: Type | undefined): boolean {
  return argument !== undefined && argument.kind !== "any";
}
