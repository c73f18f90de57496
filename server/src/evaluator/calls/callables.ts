/** Values seen as functions. */
import { instance } from "../../types/constructors.ts";
import type { FunctionType, Type } from "../../types/type.ts";
import { upperBoundOf } from "../annotations/type-variables.ts";
import { nested } from "../inference.ts";
import { specialMethod } from "../members/special-methods.ts";
import type { Program } from "../program.ts";
import { constructorOf } from "./constructors.ts";

export function signaturesOf(type: Type): readonly FunctionType[] {
  if (type.kind === "function") return [type];
  return type.kind === "overloaded" ? type.overloads : [];
}

/** The signatures of a function, or of an instance's `__call__`. */
export function signaturesRunBy(program: Program, callee: Type): readonly FunctionType[] {
  const method = callee.kind === "instance" ? specialMethod(program, callee, "__call__") : undefined;
  return signaturesOf(method ?? callee);
}

/** A value as the function that calling it runs: signatures, `Any`, or a union of those. */
export function asCallable(program: Program, type: Type): Type | undefined {
  switch (type.kind) {
    case "function":
    case "overloaded":
    case "any":
    case "union":
      return type;
    case "class":
      return constructorOf(program, type);
    default: {
      const bound = type.kind === "variable" ? upperBoundOf(program, type) : type;
      if (bound !== type && bound.kind !== "instance") return asCallable(program, bound);
      const isLoose = type.kind === "instance" && type.wrapped && !program.host.options.strictCallables;
      const method = specialMethod(program, isLoose ? instance(type.cls, type.args) : type, "__call__");
      return method && nested(program, undefined, () => asCallable(program, method));
    }
  }
}
