/** The classes that a value of some class may really be of. */

import { defineQuery } from "../../queries/query.ts";
import { Role } from "../../syntax/word-roles.ts";
import { classObject, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { eraseVariables } from "../../types/substitution.ts";
import type { Type } from "../../types/type.ts";
import { classDetailsOf } from "../classes/details.ts";
import { classBehind, derivesFrom, nominalOf } from "../classes/hierarchy.ts";
import { genericInstance } from "../classes/type-parameters.ts";
import { bodyTextOf, childrenOf } from "../definitions.ts";
import { modulesMentioning } from "../names/project-search.ts";
import type { Program } from "../program.ts";

function classesIn(program: Program, owner: Definition): Definition[] {
  const classes = childrenOf(program, owner, "class");
  const makers = childrenOf(program, owner, "function").filter((fn) => /\bclass\s/.test(bodyTextOf(program, fn)));
  return [...classes, ...[...classes, ...makers].flatMap((child) => classesIn(program, child))];
}

const classesByBase = defineQuery<Program, Definition, ReadonlyMap<Definition, readonly Definition[]>>(
  { name: "classes-by-base", seed: new Map() },
  (program, module) => {
    const byBase = new Map<Definition, Definition[]>();
    for (const cls of classesIn(program, module)) {
      for (const base of classDetailsOf(program, cls).bases)
        byBase.set(base.cls, [...(byBase.get(base.cls) ?? []), cls]);
    }
    return byBase;
  },
);

const directSubclassesOf = defineQuery<Program, Definition, readonly Definition[]>(
  { name: "direct-subclasses", seed: [] },
  (program, cls) =>
    [...new Set([cls.module, ...modulesMentioning(program, cls.name, Role.Base)])].flatMap(
      (module) => classesByBase(program, module).get(cls) ?? [],
    ),
);

/** The classes that derive from `cls` in the project or beside it in its own module, nearest first. */
export function* subclassesOf(program: Program, cls: Definition): Generator<Definition> {
  const found = new Set([cls]);
  for (const next of found) {
    if (next !== cls) yield next;
    for (const subclass of directSubclassesOf(program, next)) found.add(subclass);
  }
}

/** A value that is inferred to be a `str` or a `list` is just that, but an exception is often caught by its base. */
function isTakenAsItIs(program: Program, cls: Definition): boolean {
  return cls.module.name === "builtins" && !derivesFrom(program, cls, "builtins.BaseException");
}

/** Whether its instances are of classes that no search for its name finds. */
function hasUnseenUsers(program: Program, cls: Definition): boolean {
  if (cls.fullName === "builtins.object" || classDetailsOf(program, cls).isMetaclass) return true;
  return /mixin/i.test(cls.name) && directSubclassesOf(program, cls).length === 0;
}

/** The more special types that a value of `type`, which is no union, may have. Unknown stands for unseen ones. */
export function* subtypesOf(program: Program, type: Type): Generator<Type> {
  if (type.kind !== "instance" && type.kind !== "variable" && type.kind !== "class") return;
  if (type.kind === "class" && type.form !== "declared") return;
  const cls = (type.kind === "class" ? classBehind(program, type) : nominalOf(program, type))?.cls;
  if (!cls) return;
  if (hasUnseenUsers(program, cls)) yield UNKNOWN;
  if (isTakenAsItIs(program, cls)) return;
  for (const subclass of subclassesOf(program, cls)) {
    const instance = eraseVariables(genericInstance(program, subclass));
    yield type.kind === "class" ? classObject(instance) : instance;
  }
}
