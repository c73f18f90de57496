/** What stands beside a field's type: its `Field(...)`, and the other metadata of `Annotated`. */

import { aliasSyntaxOf } from "../../evaluator/annotations/aliases.ts";
import { specialFormOf } from "../../evaluator/annotations/special-forms.ts";
import { indexElements, withUnquoted } from "../../evaluator/annotations/type-expression.ts";
import type { AnnotatedField } from "../../evaluator/classes/fields.ts";
import type { Context } from "../../evaluator/context.ts";
import { LIMITS } from "../../evaluator/limits.ts";
import { definitionOf, roleOf } from "../../evaluator/names/meaning.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";

export function isFromPydantic(definition: Definition): boolean {
  return /^pydantic(_settings)?(\.|$)/.test(definition.module.name);
}

/** A call of one of pydantic's functions or classes, with the context that it is written in. */
export interface Marker {
  readonly ctx: Context;
  readonly name: string;
  readonly args: readonly ast.Argument[];
  /** It is about a part of the type, such as the items of a list. */
  readonly isInner: boolean;
}

function markerIn(ctx: Context, node: ast.Expression | undefined, isInner: boolean): Marker[] {
  const callee = node && definitionOf(ctx, node.kind === "Call" ? node.callee : node);
  if (!callee || !isFromPydantic(callee)) return [];
  return [{ ctx, name: callee.name, args: node.kind === "Call" ? node.args : [], isInner }];
}

/** The metadata in `Annotated[T, ...]`, which an alias may stand for. */
function markersInType(ctx: Context, node: ast.Expression, isInner: boolean, depth = 0): Marker[] {
  const inParts = (parts: readonly ast.Expression[]): Marker[] =>
    parts.flatMap((part) => markersInType(ctx, part, true, depth));
  if (node.kind === "String")
    return withUnquoted(ctx, node, (inner, quoted) => markersInType(inner, quoted, isInner, depth)) ?? [];
  if (node.kind === "Binary") return inParts([node.left, node.right]);
  if (node.kind === "Call") return markerIn(ctx, node, isInner);
  const named = depth < LIMITS.typeDepth ? definitionOf(ctx, node.kind === "Subscript" ? node.value : node) : undefined;
  const form = specialFormOf(named);
  if (form === "Annotated" && node.kind === "Subscript") {
    const [type, ...metadata] = indexElements(node);
    return [
      ...(type ? markersInType(ctx, type, isInner, depth) : []),
      ...metadata.flatMap((each) => markerIn(ctx, each, isInner)),
    ];
  }
  if (named && isFromPydantic(named) && /^(?:Json|SkipValidation)$/.test(named.name))
    return [{ ctx, name: named.name, args: [], isInner }];
  const alias = named && roleOf(ctx.program, named) === "alias" ? aliasSyntaxOf(ctx.program, named) : undefined;
  // An alias may name itself, but only inside another type.
  if (alias?.value)
    return markersInType(
      alias.ctx,
      alias.value,
      isInner,
      isInner ? Math.max(depth + 1, LIMITS.typeDepth - 2) : depth + 1,
    );
  return node.kind === "Subscript" && form !== "Literal" ? inParts(indexElements(node)) : [];
}

/** Later ones win. */
export function markersOf(ctx: Context, { declaration, value }: AnnotatedField): Marker[] {
  const inType = declaration.annotation ? markersInType(ctx, declaration.annotation, false) : [];
  return [...inType, ...assignedFieldCall(ctx, value)];
}

export function assignedFieldCall(ctx: Context, value: ast.Expression | undefined): Marker[] {
  return value?.kind === "Call" ? markerIn(ctx, value, false).filter(isFieldCall) : [];
}

export function isFieldCall({ name, isInner }: Marker): boolean {
  return name === "Field" && !isInner;
}
