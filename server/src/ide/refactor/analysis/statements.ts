/** Where a place stands among statements, and what surrounds it. */
import type * as ast from "../../../syntax/ast.ts";
import { LineIndex } from "../../../syntax/line-index.ts";
import { forEachChild } from "../../../syntax/walk.ts";
import { blocksOf } from "../../annotate/site.ts";
import type { Site } from "../../context/site.ts";

export function isWithin(inner: ast.Span, outer: ast.Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function childrenOf(node: ast.Node): ast.Node[] {
  const children: ast.Node[] = [];
  forEachChild(node, (child) => children.push(child));
  return children;
}

/** The nodes and all below them, in source order, except what lies below one that `enters` rules out. */
export function nodesIn(nodes: readonly ast.Node[], enters: (node: ast.Node) => boolean = () => true): ast.Node[] {
  const found: ast.Node[] = [];
  const visit = (node: ast.Node): void => {
    found.push(node);
    if (enters(node)) forEachChild(node, visit);
  };
  nodes.forEach(visit);
  return found;
}

/** The nodes that belong to the same function as these. */
export function ownNodesIn(nodes: readonly ast.Node[]): ast.Node[] {
  return nodesIn(nodes, ({ kind }) => kind !== "FunctionDef" && kind !== "Lambda");
}

export function bodyOf(node: ast.Node): readonly ast.Statement[] {
  if (node.kind === "FunctionDef") return node.body.statements;
  return "body" in node && node.kind !== "Lambda" ? node.body : [];
}

/** The statements of which a site is one, or none if it is no statement. */
export function blockOf({ node, parent }: Site): readonly ast.Statement[] {
  const blocks = parent ? [bodyOf(parent.node), ...blocksOf(parent.node)] : [];
  return blocks.find((block) => (block as readonly ast.Node[]).includes(node)) ?? [];
}

export function isStatement(site: Site): site is Site<ast.Statement> {
  return blockOf(site).length > 0;
}

export function statementOf(site: Site): Site<ast.Statement> | undefined {
  return site.lineage.find(isStatement);
}

export function siblingOf<Node extends ast.Node>(site: Site, node: Node): Site<Node> {
  return (site.parent ?? site).child(node);
}

/** The module, class or function in whose body a site stands. */
export function ownerOf(site: Site): Site {
  const holdsBody = ({ node }: Site): boolean =>
    (node.kind === "FunctionDef" || node.kind === "ClassDef") &&
    site.node.start >= (bodyOf(node)[0]?.start ?? Infinity);
  return site.lineage.slice(1).find(holdsBody) ?? site.scope.root;
}

/** The first of the `def`s that share a function's name, as overloads and accessors do, or the last. */
export function namesakeOf(site: Site<ast.Statement>, which: "first" | "last"): Site<ast.Statement> {
  const { node } = site;
  const namesakes = blockOf(site).filter(
    (other) => other.kind === "FunctionDef" && node.kind === "FunctionDef" && other.name.text === node.name.text,
  );
  return siblingOf(site, namesakes.at(which === "first" ? 0 : -1) ?? node);
}

/** Whether a node may run after a site that ends at `end`. In a loop, what stands before does too. */
export function mayRunAfter(node: ast.Node, site: Site, end: number): boolean {
  const isSharedLoop = (outer: Site): boolean => (outer.is("For") || outer.is("While")) && isWithin(node, outer.node);
  return node.start >= end || site.lineage.slice(1).some(isSharedLoop);
}

export function isAnnotated(node: ast.Node): boolean {
  return node.kind === "FunctionDef" && (node.returns !== undefined || node.parameters.some((each) => each.annotation));
}

/** Such as `shapes.py:12`, for a message. */
export function describePlace({ scope, node }: Site, offset = node.start): string {
  const name = scope.file.module.path.split(/[\\/]/).at(-1);
  return `${name}:${new LineIndex(scope.text).lineAt(offset) + 1}`;
}
