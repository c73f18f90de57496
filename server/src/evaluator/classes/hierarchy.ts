/** Questions about the class of a value. */

import { definePairQuery } from "../../queries/query.ts";
import { ANY, homogeneousTuple } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { substitute } from "../../types/substitution.ts";
import { itemUnion } from "../../types/tuples.ts";
import type { ClassObject, Instance, TupleType, Type } from "../../types/type.ts";
import { upperBoundOf } from "../annotations/type-variables.ts";
import { known } from "../known-types.ts";
import type { Program } from "../program.ts";
import { classDetailsOf } from "./details.ts";
import { enumMembersOf } from "./enums.ts";
import { classFactsOf } from "./facts.ts";
import { genericInstance, substitutionFor } from "./type-parameters.ts";

/** The class that a value of this type is an instance of. A union, `Any` and `Never` have none. */
export function nominalOf(program: Program, type: Type): Instance | undefined {
  switch (type.kind) {
    case "instance":
      return type;
    case "literal":
    case "literal-string":
    case "property":
      return type.base;
    case "none":
      return known(program, "types.NoneType");
    case "tuple":
      return known(program, "tuple", itemUnion(type.elements, known(program, "object")));
    case "class":
      return metaclassOf(program, type);
    case "function":
    case "overloaded": {
      const binding = type.kind === "function" ? type.binding : type.overloads[0]?.binding;
      return known(program, binding === "bound" ? "types.MethodType" : "types.FunctionType");
    }
    case "module":
      return known(program, "types.ModuleType");
    case "guard":
      return known(program, "bool");
    case "form":
      return type.runtime ?? known(program, "object");
    case "variable":
      return nominalOf(program, upperBoundOf(program, type));
    case "param-spec-part":
      return type.part === "args"
        ? known(program, "tuple", known(program, "object"))
        : known(program, "dict", known(program, "str"), known(program, "object"));
    default:
      return undefined;
  }
}

/** The class that a class object stands for. */
export function classBehind(program: Program, { instance }: ClassObject): Instance | undefined {
  return instance.kind === "class" && instance.instance === ANY ? known(program, "type") : nominalOf(program, instance);
}

export function metaclassOf(program: Program, type: ClassObject): Instance {
  const cls = classBehind(program, type)?.cls;
  const metaclass = cls && classDetailsOf(program, cls).metaclass;
  return metaclass?.kind === "instance" ? metaclass : known(program, "type");
}

/** The entry for `base` in a class's method resolution order. */
function ancestorEntry(program: Program, cls: Definition, base: Definition): Instance | undefined {
  const details = classDetailsOf(program, cls);
  if (details.link) return cls === base ? genericInstance(program, cls) : ancestorView(program, details.link, base);
  for (const entry of details.mro) if (entry.cls === base) return entry;
  return undefined;
}

const ancestorView = definePairQuery<Program, Instance, Definition, Instance | undefined>(
  { name: "ancestor", seed: undefined },
  (program, type, base) => {
    const ancestor = ancestorEntry(program, type.cls, base);
    return ancestor && (substitute(ancestor, substitutionFor(program, type)) as Instance);
  },
);

/** `type` seen as one of its ancestors: `list[int]` as `Iterable[int]`. */
export function asAncestor(program: Program, type: Instance, base: Definition): Instance | undefined {
  if (type.cls === base) return type;
  const entry = ancestorEntry(program, type.cls, base);
  return !entry || entry.args.length === 0 || type.args.length === 0 ? entry : ancestorView(program, type, base);
}

export function isSubclass(program: Program, cls: Definition, base: Definition): boolean {
  return cls === base || ancestorEntry(program, cls, base) !== undefined;
}

export function derivesFrom(program: Program, cls: Definition, fullName: string): boolean {
  const details = classDetailsOf(program, cls);
  if (details.link) return cls.fullName === fullName || derivesFromFar(program, details.link.cls, fullName);
  return details.mro.some((entry) => entry.cls.fullName === fullName);
}

const derivesFromFar = definePairQuery<Program, Definition, string, boolean>(
  { name: "derives", seed: false },
  derivesFrom,
);

/** The tuple that a value is: directly, or through a base class or a bound. */
export function tupleOf(program: Program, type: Type): TupleType | undefined {
  if (type.kind === "tuple") return type;
  if (type.kind === "variable") return tupleOf(program, upperBoundOf(program, type));
  if (type.kind !== "instance") return undefined;
  if (type.cls.fullName === "builtins.tuple") return homogeneousTuple(type.args[0] ?? ANY);
  const { tupleBase } = classDetailsOf(program, type.cls);
  return tupleBase && (substitute(tupleBase, substitutionFor(program, type)) as TupleType);
}

/** Whether a class can have no subclass. */
export function isFinalClass(program: Program, cls: Definition): boolean {
  return (
    classFactsOf(program, cls).isFinal ||
    (classDetailsOf(program, cls).isEnum && enumMembersOf(program, cls).length > 0)
  );
}
