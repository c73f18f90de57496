import { defineQuery } from "../../queries/query.ts";
import { ANY, asArgument, classObject, homogeneousTuple, instance, NONE, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { type Substitution, substitutionOf } from "../../types/substitution.ts";
import type { Instance, Type, TypeVariable } from "../../types/type.ts";
import { specialFormOf } from "../annotations/special-forms.ts";
import { withDefaults } from "../annotations/type-arguments.ts";
import { declaredTypeParameters, variablesNamedIn } from "../annotations/type-variables.ts";
import { headerContext } from "../context.ts";
import { callOf, classNodeOf, positionalArguments } from "../definitions.ts";
import { supplementaryClass } from "../library-dispatch.ts";
import { definitionOf } from "../names/meaning.ts";
import type { Program } from "../program.ts";
import { PartialTypedDict } from "./partial-typed-dicts.ts";

/** Found from the names in the bases without evaluating them, since a base may mention the class itself. */
export const typeParametersOf: (program: Program, cls: Definition) => readonly TypeVariable[] = defineQuery<
  Program,
  Definition,
  readonly TypeVariable[]
>({ name: "type-parameters", seed: [] }, (program, cls) => {
  if (cls instanceof PartialTypedDict) return typeParametersOf(program, cls.whole);
  const twin = supplementaryClass(program, cls);
  if (twin) return typeParametersOf(program, twin);
  const node = classNodeOf(program, cls);
  if (node && node.typeParameters.length > 0) return declaredTypeParameters(program, cls);
  const bases = positionalArguments(node?.args ?? []).filter((base) => base.kind === "Subscript");
  if (bases.length === 0 || callOf(program, cls)) return [];
  const ctx = headerContext(program, cls);
  const ordering = bases.filter((base) => {
    const form = specialFormOf(definitionOf(ctx, base.value));
    return form === "Generic" || form === "Protocol";
  });
  return variablesNamedIn(ctx, [...ordering, ...bases]);
});

/** The class applied to its own type parameters: the type of `self`, short of subclasses. */
export function genericInstance(program: Program, cls: Definition): Instance {
  return instance(cls, typeParametersOf(program, cls).map(asArgument));
}

/** What a class's bare name means in an annotation. */
export const defaultInstance = defineQuery<Program, Definition, Type>(
  { name: "default-instance", seed: UNKNOWN },
  (program, cls) => {
    switch (cls.fullName) {
      case "builtins.tuple":
        return homogeneousTuple(UNKNOWN);
      case "builtins.type":
        return classObject(ANY);
      case "types.NoneType":
        return NONE;
      default:
        return instance(cls, withDefaults(program, typeParametersOf(program, cls), []));
    }
  },
);

export function substitutionFor(program: Program, type: Instance): Substitution {
  return substitutionOf(typeParametersOf(program, type.cls), type.args);
}
