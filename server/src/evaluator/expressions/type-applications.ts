/** `list[int]` and `int | None` where a value is expected. */

import type * as ast from "../../syntax/ast.ts";
import { formType, NONE, UNKNOWN } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import { union } from "../../types/union.ts";
import { evaluateType, tryType } from "../annotations/type-expression.ts";
import { valueOfType } from "../annotations/type-values.ts";
import { classDetailsOf } from "../classes/details.ts";
import { metaclassOf } from "../classes/hierarchy.ts";
import { typeParametersOf } from "../classes/type-parameters.ts";
import type { Context } from "../context.ts";
import { known } from "../known-types.ts";
import { findMember } from "../members/lookup.ts";
import { specialMethod } from "../members/special-methods.ts";
import { definitionOf, roleOf } from "../names/meaning.ts";
import type { Program } from "../program.ts";
import { infer } from "./infer.ts";
import { isSpecialFormObject } from "./special-calls.ts";

/** Whether the brackets hold type arguments, as in `list[int]`, rather than an index. */
export function isTypeApplication(ctx: Context, node: ast.Subscript, receiver: Type): boolean {
  const { program } = ctx;
  const mayBeType = receiver.kind === "class" || receiver.kind === "form" || isSpecialFormObject(receiver);
  const definition = mayBeType ? definitionOf(ctx, node.value) : undefined;
  if (!definition) return false;
  // These two list a class's type parameters, and spell no type.
  if (definition.fullName === "typing.Generic" || definition.fullName === "typing.Protocol") return false;
  const role = roleOf(program, definition);
  if (role !== "class") return role !== "value";
  if (typeParametersOf(program, definition).length > 0 || definition.fullName === "builtins.type") return true;
  return !specialMethod(program, receiver, "__getitem__") && !findMember(program, definition, "__class_getitem__");
}

/** Code that builds types at run time puts values in the brackets, and that is no mistake. */
export function applyType(ctx: Context, node: ast.Subscript, generic: Type): Type {
  if (!isComputed(ctx, node.index) || tryType(ctx, node)) return valueOfType(ctx, node, evaluateType(ctx, node));
  if (ctx.sink) infer(ctx, node.index);
  return generic.kind === "class" ? generic : UNKNOWN;
}

function isComputed(ctx: Context, node: ast.Expression): boolean {
  switch (node.kind) {
    case "Tuple":
    case "List":
      return node.elements.some((element) => isComputed(ctx, element));
    case "Starred":
      return isComputed(ctx, node.value);
    case "Subscript":
      return isComputed(ctx, node.value) || isComputed(ctx, node.index);
    case "Name":
    case "Attribute": {
      const definition = definitionOf(ctx, node);
      if (!definition) return true;
      return (
        definition.kind !== "function" && definition.kind !== "module" && roleOf(ctx.program, definition) === "value"
      );
    }
    default:
      return node.kind === "Call" || node.kind === "Comprehension" || node.kind === "Conditional";
  }
}

/** The type that a value spells, if `|` joins it into a union of types. */
function denotedBy(program: Program, value: Type): Type | undefined {
  if (value.kind === "form") return value.runtime && value.denoted;
  if (value.kind === "instance") return value.cls.fullName === "typing.TypeVar" ? UNKNOWN : undefined;
  if (value.kind !== "class") return value === NONE ? value : undefined;
  const isOverloaded = findMember(program, metaclassOf(program, value).cls, "__or__")?.owner.file.origin === "project";
  return isOverloaded ? undefined : value.instance;
}

/** `int | None` as a value. */
export function unionOfTypes(program: Program, left: Type, right: Type): Type | undefined {
  if (left === NONE && right === NONE) return undefined;
  const first = hasOwnOr(program, left) ? undefined : denotedBy(program, left);
  const second = first && denotedBy(program, right);
  return first && second && formType(union([first, second]), known(program, "types.UnionType"));
}

/** Whether a class's metaclass gives `|` a meaning of its own. */
function hasOwnOr(program: Program, type: Type): boolean {
  const cls = type.kind === "class" && type.instance.kind === "instance" ? type.instance.cls : undefined;
  const metaclass = cls && classDetailsOf(program, cls).metaclass;
  const owner = metaclass?.kind === "instance" ? findMember(program, metaclass.cls, "__or__")?.owner : undefined;
  return owner !== undefined && owner.file.origin !== "stdlib";
}
