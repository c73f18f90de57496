/** Whether a value is a `type[C]`. */

import { ANY, UNKNOWN } from "../../types/constructors.ts";
import type { ClassObject, Type } from "../../types/type.ts";
import { classDetailsOf } from "../classes/details.ts";
import { nominalOf } from "../classes/hierarchy.ts";
import { isObject } from "../known-types.ts";
import type { Program } from "../program.ts";
import type { Relation } from "./assignable.ts";
import { relate } from "./assignable.ts";
import { mayBeAnything } from "./instances.ts";

export function relateToClass(rel: Relation, source: Type, target: ClassObject): boolean {
  const { program } = rel;
  if (source.kind === "class") {
    const refusal = refusalAsClass(program, source, target);
    if (!refusal) return relate(rel, source.instance, target.instance);
    rel.notes?.push(refusal);
    return false;
  }
  // A bare `Callable` stands in for `collections.abc.Callable`, which is a class, though only a plain `type` takes it.
  if (source.kind === "form" && source.denoted.kind === "function" && source.denoted.returns === UNKNOWN)
    return target.instance.kind === "any" || isObject(target.instance);
  const nominal = nominalOf(program, source);
  if (!nominal || !(classDetailsOf(program, nominal.cls).isMetaclass || mayBeAnything(program, source))) return false;
  return relate(rel, ANY, target.instance);
}

/** `type[C]` promises a class that can be instantiated. */
function refusalAsClass(program: Program, source: ClassObject, target: ClassObject): string | undefined {
  const isProtocolItself = source.form !== "declared" && isProtocolClass(program, source.instance);
  if (isProtocolItself && target.form === "declared" && isProtocolClass(program, target.instance))
    return "A protocol cannot be instantiated, so it is not a class that implements one";
  return isNewTypeObject(program, source) ? "A NewType can be called, but it is not a class" : undefined;
}

/** What `NewType(...)` returns can be called, but is no class. */
function isNewTypeObject(program: Program, { form, instance }: ClassObject): boolean {
  return form === "exact" && instance.kind === "instance" && classDetailsOf(program, instance.cls).isNewType;
}

function isProtocolClass(program: Program, type: Type): boolean {
  return type.kind === "instance" && classDetailsOf(program, type.cls).isProtocol;
}
