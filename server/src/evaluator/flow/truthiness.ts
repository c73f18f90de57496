/** Narrowing by `if value:`. */
import { isVariadic } from "../../types/tuples.ts";
import type { Type } from "../../types/type.ts";
import { mapUnion } from "../../types/union.ts";
import { upperBoundOf } from "../annotations/type-variables.ts";
import { signaturesOf } from "../calls/callables.ts";
import { classDetailsOf } from "../classes/details.ts";
import { isFinalClass, nominalOf, tupleOf } from "../classes/hierarchy.ts";
import { typedDictOf } from "../classes/typed-dicts.ts";
import { boolLiteral, isObject } from "../known-types.ts";
import { findMember, memberTypeOf } from "../members/lookup.ts";
import type { Program } from "../program.ts";

/** What `bool(value)` gives for every value of a type that is no union, if that is always the same. */
export function truthOf(program: Program, type: Type): boolean | undefined {
  switch (type.kind) {
    case "none":
      return false;
    case "module":
    case "function":
    case "overloaded":
      return true;
    case "literal":
      if (type.base.cls.module.name === "builtins" && type.base.cls.name !== "sentinel") return Boolean(type.value);
      return truthOfInstance(program, type);
    case "variable":
      return upperBoundOf(program, type).kind === "union" ? undefined : truthOf(program, upperBoundOf(program, type));
    case "instance":
    case "tuple":
    case "class":
      return truthOfInstance(program, type);
    default:
      return undefined;
  }
}

function truthOfInstance(program: Program, type: Type): boolean | undefined {
  const nominal = nominalOf(program, type);
  if (!nominal || isObject(type)) return undefined;
  const method = findMember(program, nominal.cls, "__bool__");
  const declared = method && signaturesOf(memberTypeOf(program, method))[0]?.returns;
  if (method) return declared?.kind === "literal" && typeof declared.value === "boolean" ? declared.value : undefined;
  const elements = tupleOf(program, type);
  if (elements) {
    if (elements.elements.length === 0) return false;
    return elements.elements.every(isVariadic) ? undefined : true;
  }
  const shape = typedDictOf(program, type);
  if (shape) return [...shape.items.values()].some((item) => item.isRequired) || undefined;
  const { isProtocol, hasUnknownBase } = classDetailsOf(program, nominal.cls);
  return isProtocol || hasUnknownBase || findMember(program, nominal.cls, "__len__") ? undefined : true;
}

export function narrowTruthiness(program: Program, type: Type, isTruthy: boolean): Type {
  return mapUnion(type, (member) => {
    if (member.kind === "instance" && member.cls.fullName === "builtins.bool") return boolLiteral(program, isTruthy);
    // Beside others, a TypedDict with no keys stands for `{}`.
    const truth = type !== member && isEmptyTypedDict(program, member) ? false : truthOf(program, member);
    if (truth === undefined || truth === isTruthy) return member;
    // A subclass may define `__bool__`, so the branch stays possible when nothing else can take it.
    return !isTruthy && type === member && mayHaveFalseSubclass(program, member) ? member : undefined;
  });
}

function isEmptyTypedDict(program: Program, type: Type): boolean {
  const shape = typedDictOf(program, type);
  return shape?.items.size === 0 && (!shape.extra || shape.extra.type.kind === "never");
}

function mayHaveFalseSubclass(program: Program, type: Type): boolean {
  if (type.kind === "function") return type.binding === "callable";
  const cls = type.kind === "instance" || type.kind === "variable" ? nominalOf(program, type)?.cls : undefined;
  if (!cls || isFinalClass(program, cls)) return false;
  return !findMember(program, cls, "__bool__") && !tupleOf(program, type) && !typedDictOf(program, type);
}
