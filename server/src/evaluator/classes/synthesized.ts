/** Members that a class has because of what kind of class it is, not because its body says so. */

import { callable, classObject, NONE, parameter, selfType, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { askLibraries } from "../library-dispatch.ts";
import type { Program } from "../program.ts";
import { dataclassMember } from "./dataclass-methods.ts";
import { dataclassOptionsOf } from "./dataclasses.ts";
import { classDetailsOf } from "./details.ts";
import { Intersection } from "./intersections.ts";
import { namedTupleMember } from "./named-tuples.ts";
import { synthesizedMethod } from "./synthesized-method.ts";
import { typedDictMethod } from "./typed-dict-methods.ts";

export function synthesizedMember(program: Program, cls: Definition, name: string): Type | undefined {
  if (cls instanceof Intersection) return cls.attributes.includes(name) ? UNKNOWN : undefined;
  const details = classDetailsOf(program, cls);
  if (details.isTypedDict) return typedDictMethod(program, cls, name);
  if (details.isNamedTuple) return namedTupleMember(program, cls, name);
  if (details.isNewType) return newTypeMember(program, cls, name);

  const options = name.startsWith("__") ? dataclassOptionsOf(program, cls) : undefined;
  const generated = options && dataclassMember(program, cls, options, name);
  return generated ?? askLibraries(program, cls, (library) => library.madeMember?.(program, cls, name));
}

function newTypeMember(program: Program, cls: Definition, name: string): Type | undefined {
  const self = selfType(cls);
  const item = parameter("item", "positional-only", underlyingTypeOf(program, cls));
  switch (name) {
    case "__new__":
      return callable([parameter("cls", "positional-only", classObject(self)), item], self, {
        name,
        binding: "static",
      });
    case "__init__":
      return synthesizedMethod(cls, name, [item], NONE);
    default:
      return undefined;
  }
}

function underlyingTypeOf(program: Program, newType: Definition): Type {
  const { bases, tupleBase, hasUnknownBase } = classDetailsOf(program, newType);
  const [base] = bases;
  if (hasUnknownBase || !base) return UNKNOWN;
  return tupleBase && base.cls.fullName === "builtins.tuple" ? tupleBase : base;
}
