/** One step back from a value: the assignments that reach it, and the expressions that it is made of. */

import { type FlowValue, UNSET } from "../../binder/flow-graph.ts";
import type { Declaration, Source } from "../../binder/model.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import { type Context, contextFor, flowContext } from "../context.ts";
import { definitionOfStatement, unitOf } from "../definitions.ts";
import type { Program } from "../program.ts";

export interface Reaching {
  readonly declarations: readonly Declaration[];
  /** On some path this body has assigned nothing, so the value comes from outside it. */
  readonly isFromOutside: boolean;
}

/** The assignments of this body whose values a name, an attribute or an item may hold. */
export function assignmentsReaching({ unit }: Context, node: ast.Expression): Reaching {
  const declarations: Declaration[] = [];
  const values = new Set<FlowValue>([unit.uses.get(node) ?? UNSET]);
  for (const value of values) {
    if (value.kind === "declaration") declarations.push(value);
    else if (value.kind === "narrowing") values.add(value.previous);
    else if (value.kind === "merge") for (const edge of value.edges) values.add(edge.value);
  }
  return { declarations, isFromOutside: values.has(UNSET) };
}

/** For the target of an assignment, which stands for the value that it is given. */
export function assignmentAt({ unit }: Context, node: ast.Expression): Declaration | undefined {
  const declaration = unit.declarations.get(node);
  return declaration?.source.kind === "augmented" ? undefined : declaration;
}

/** An expression, and the context to evaluate it in. */
export interface Written {
  readonly ctx: Context;
  readonly node: ast.Expression;
}

/** The expressions that a declaration takes its value from, whole or in part. */
export function expressionsBehind(outer: Context, { source, scope }: Declaration): Written[] {
  const ctx = flowContext(outer, scope);
  const behind = (from: Source): Written[] => {
    switch (from.kind) {
      case "value":
        return [{ ctx, node: from.value }];
      case "augmented":
        return [from.node.target, from.node.value].map((node) => ({ ctx, node }));
      case "iteration":
        return [{ ctx: flowContext(ctx, from.scope), node: from.iterable }];
      case "with":
        return [{ ctx, node: from.manager }];
      case "unpacked":
        return behind(from.whole);
      default:
        return [];
    }
  };
  return behind(source);
}

/** The operands whose types make up that of an expression. Names, attributes and calls need more than syntax. */
export function operandsOf(ctx: Context, node: ast.Expression): Written[] {
  if (node.kind !== "Comprehension") return partsOf(node).map((part) => ({ ctx, node: part }));
  const inner = flowContext(ctx, ctx.unit.innerScopes.get(node) ?? ctx.scope);
  return [node.key ?? [], node.element].flat().map((part) => ({ ctx: inner, node: part }));
}

function partsOf(node: ast.Expression): readonly ast.Expression[] {
  switch (node.kind) {
    case "Conditional":
      return [node.whenTrue, node.whenFalse];
    case "Logical":
      return node.operands;
    case "Binary":
      return [node.left, node.right];
    case "Unary":
      return node.operator === "not" ? [] : [node.operand];
    case "Tuple":
    case "List":
    case "Set":
      return node.elements;
    case "Dict":
      return node.entries.map(({ value }) => value);
    case "Subscript":
    case "Walrus":
    case "Starred":
    case "Await":
    case "YieldFrom":
      return [node.value];
    default:
      return [];
  }
}

export function bodyAlong(program: Program, module: Definition, path: readonly ast.Node[]): Definition | undefined {
  let owner: Definition | undefined = module;
  for (const node of path) {
    if (owner && (node.kind === "FunctionDef" || node.kind === "ClassDef"))
      owner = definitionOfStatement(owner, unitOf(program, owner), node);
  }
  return owner;
}

/** The context at the end of a path through a body, which may lead into lambdas and comprehensions. */
export function contextAlong(program: Program, owner: Definition, path: readonly ast.Node[]): Context {
  const ctx = contextFor(program, owner);
  const scope = path.map((node) => ctx.unit.innerScopes.get(node)).findLast((inner) => inner);
  return scope ? flowContext(ctx, scope) : ctx;
}
