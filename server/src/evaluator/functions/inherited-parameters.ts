/** An unannotated method takes the types of its parameters from the method that it overrides. */

import { defineQuery } from "../../queries/query.ts";
import { selfType, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { Contains, type Type } from "../../types/type.ts";
import { everyMember, isOrHasAny, union } from "../../types/union.ts";
import { genericInstance } from "../classes/type-parameters.ts";
import { classOfMethod, functionNodeOf } from "../definitions.ts";
import { isObject } from "../known-types.ts";
import { findInherited, specializeMember } from "../members/lookup.ts";
import { Trait } from "../members/model.ts";
import type { Program } from "../program.ts";
import { isUnannotated } from "./unannotated.ts";

/** These need not take what their namesakes in the base do. */
const CONSTRUCTORS = new Set(["__init__", "__new__", "__init_subclass__", "__post_init__"]);

/** By position. A parameter has one only if the base has a parameter of its name there. */
export const inheritedParameterTypes = defineQuery<Program, Definition, readonly (Type | undefined)[]>(
  { name: "inherited-parameters", seed: [] },
  (program, fn) => {
    const cls = classOfMethod(fn);
    if (!cls || CONSTRUCTORS.has(fn.name) || !program.host.options.inferReturns || !isUnannotated(program, fn))
      return [];
    const { parameters, decorators } = functionNodeOf(program, fn);
    const member = findInherited(program, cls, fn.name);
    // A decorator may change what the function is given.
    const isPlain = decorators.every((each) => each.kind === "Name" && /method$|^override$/.test(each.id));
    if (!member || !(member.traits & Trait.Method) || !isPlain) return [];
    const base = specializeMember(program, member, genericInstance(program, cls), selfType(cls));
    if (base.kind !== "function") return [];
    return parameters.map(({ name, category }, i) => {
      const twin = base.parameters.find((each, at) => each.name === name.text && (at === i || category === each.kind));
      if (!twin || twin.kind.endsWith("star") || !saysEnough(twin.type)) return undefined;
      return member.owner.file.origin === "project" || isBuiltIn(twin.type) ? twin.type : union([twin.type, UNKNOWN]);
    });
  },
);

function saysEnough(type: Type): boolean {
  return !isOrHasAny(type) && !isObject(type) && !(type.contains & Contains.Variable);
}

/** For any other type, a library may pass subclasses of its own, which the project does not list. */
function isBuiltIn(type: Type): boolean {
  const isValue = (member: Type): boolean =>
    member.kind === "instance" && /^builtins\.(?:str|bytes|int|float|bool|list|set)$/.test(member.cls.fullName);
  return everyMember(type, (member) => member.kind === "none" || member.kind === "literal" || isValue(member));
}
