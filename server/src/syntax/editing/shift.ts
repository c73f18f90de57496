import type { Expression, Node, StringLiteral } from "../ast.ts";
import { forEachChild } from "../walk.ts";

/** The expression inside each string that was asked for one. It moves with its string. */
export const quotedExpressions = new WeakMap<StringLiteral, Expression | undefined>();

/** Moves a node and all below it. */
export function shiftNode(root: Node, distance: number): void {
  const shift = (node: Node): void => {
    node.start += distance;
    node.end += distance;
    if (node.kind === "String") {
      const quoted = quotedExpressions.get(node);
      if (quoted) shift(quoted);
    } else if (node.kind === "FunctionDef") {
      node.body.start += distance;
      node.body.end += distance;
    }
    forEachChild(node, shift);
  };
  if (distance !== 0) shift(root);
}
