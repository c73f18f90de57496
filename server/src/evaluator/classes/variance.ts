/** The variance of a class's type parameters: as declared, or inferred from where its members use them. */

import { defineQuery } from "../../queries/query.ts";
import { isPrivateName } from "../../syntax/name-kinds.ts";
import type { Definition } from "../../types/definition.ts";
import { partsOf } from "../../types/transform.ts";
import { Contains, type Type, type TypeVariable } from "../../types/type.ts";
import { unfold } from "../annotations/aliases.ts";
import { declaredVarianceOf, type Variance } from "../annotations/type-variables.ts";
import { returnTypeOf } from "../functions/returns.ts";
import { memberTypeOf, ownMember, ownMemberNames } from "../members/lookup.ts";
import { Trait } from "../members/model.ts";
import type { Program } from "../program.ts";
import { classDetailsOf } from "./details.ts";
import { typeParametersOf } from "./type-parameters.ts";
import { allItemsOf, ownShapeOf } from "./typed-dicts.ts";

/** Whether a variable is produced, consumed, both or neither. */
export enum Use {
  None = 0,
  Out = 1,
  In = 2,
  Both = 3,
}

const USES: Record<Variance, Use> = { covariant: Use.Out, contravariant: Use.In, invariant: Use.Both };

/** The use of something at `inner` within a type that is itself used as `outer`. */
function compose(outer: Use, inner: Use): Use {
  if (outer === Use.None || inner === Use.None) return Use.None;
  if (outer === Use.Both || inner === Use.Both) return Use.Both;
  return outer === inner ? Use.Out : Use.In;
}

/** One entry for each type parameter. It starts from none in a cycle, and so finds the least use that holds. */
export const varianceOf: (program: Program, cls: Definition) => readonly Use[] = defineQuery<
  Program,
  Definition,
  readonly Use[]
>({ name: "variance", seed: [] }, (program, cls) =>
  typeParametersOf(program, cls).map((variable) => {
    const declared = declaredVarianceOf(program, variable.definition);
    return declared ? USES[declared] : inferredUse(program, cls, variable);
  }),
);

export function inferredUse(program: Program, cls: Definition, variable: TypeVariable): Use {
  const { bases, tupleBase, isTypedDict } = classDetailsOf(program, cls);
  let use = Use.None;
  for (const base of tupleBase ? [tupleBase, ...bases] : bases) use |= useIn(program, base, variable, Use.Out);
  for (const item of isTypedDict ? allItemsOf(ownShapeOf(program, cls)) : []) {
    use |= useIn(program, item.type, variable, item.isReadOnly ? Use.Out : Use.Both);
  }
  for (const name of ownMemberNames(program, cls)) {
    const member = name === "__init__" || name === "__new__" ? undefined : ownMember(program, cls, name);
    if (!member) continue;
    const type = memberTypeOf(program, member);
    const isReadOnly = isPrivateName(name) || member.traits & (Trait.Final | Trait.ReadOnly);
    if (member.traits & Trait.Method) use |= useInMethod(program, type, variable);
    else use |= useIn(program, type, variable, isReadOnly ? Use.Out : Use.Both);
  }
  return use;
}

/** The annotation of `self` does not count. */
function useInMethod(program: Program, type: Type, variable: TypeVariable): Use {
  if (type.kind === "overloaded" || type.kind === "property") {
    return partsOf(type).reduce<Use>((use, part) => use | useInMethod(program, part, variable), Use.None);
  }
  if (type.kind !== "function" || type.binding === "static") return useIn(program, type, variable, Use.Out);
  const consumed = type.parameters
    .slice(1)
    .reduce<Use>((use, parameter) => use | useIn(program, parameter.type, variable, Use.In), Use.None);
  return consumed | useIn(program, returnTypeOf(program, type), variable, Use.Out);
}

export function useIn(
  program: Program,
  type: Type,
  variable: TypeVariable,
  position: Use,
  opened: readonly Definition[] = [],
): Use {
  if (!(type.contains & Contains.Variable) || position === Use.None) return Use.None;
  const inParts = (parts: readonly Type[], positionOf: (index: number) => Use): Use =>
    parts.reduce<Use>(
      (use, part, i) => use | useIn(program, part, variable, compose(position, positionOf(i)), opened),
      Use.None,
    );
  switch (type.kind) {
    case "variable":
      return type === variable ? position : Use.None;
    case "instance": {
      const variance = varianceOf(program, type.cls);
      return inParts(type.args, (i) => variance[i] ?? Use.None);
    }
    case "function":
      return inParts([returnTypeOf(program, type), ...type.parameters.map((parameter) => parameter.type)], (i) =>
        i === 0 ? Use.Out : Use.In,
      );
    case "alias":
      return opened.includes(type.definition)
        ? Use.None
        : useIn(program, unfold(program, type), variable, position, [...opened, type.definition]);
    case "guard":
      return inParts([type.narrowed], () => (type.form === "TypeIs" ? Use.Both : Use.Out));
    default:
      return inParts(partsOf(type), () => Use.Out);
  }
}
