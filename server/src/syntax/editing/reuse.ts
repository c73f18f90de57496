/** Gives the statements of a new parse the identity of the old ones, where their text is the same. */
import type { Node, Statement } from "../ast.ts";
import type { ParsedFile } from "../parsed-file.ts";
import { shiftNode } from "./shift.ts";

/** Changes `fresh` in place, and moves the nodes that it takes from `old`. */
export function reuseStatements(old: ParsedFile, fresh: ParsedFile): void {
  const reuse = (oldBody: readonly Statement[], body: Statement[], isTopLevel: boolean): void => {
    const isReusable = (node: Statement): boolean =>
      isTopLevel || node.kind === "FunctionDef" || node.kind === "ClassDef";
    const unchanged = stacksBy(oldBody.filter(isReusable), (node) => old.text.slice(node.start, node.end));
    const taken = new Set<Statement>();
    for (const [index, node] of body.entries()) {
      const candidate = unchanged.get(fresh.text.slice(node.start, node.end))?.pop();
      // The same text may still differ in a type comment after it, or in what an error made of it.
      if (!candidate || !isSameTree(candidate, node, node.start - candidate.start)) continue;
      shiftNode(candidate, node.start - candidate.start);
      body[index] = candidate;
      taken.add(candidate);
    }

    const isChanged = (node: Statement): boolean => !taken.has(node) && blocksOf(node).length > 0;
    const keyOf = (node: Statement): string => (node.kind === "ClassDef" ? `class ${node.name.text}` : node.kind);
    const changed = stacksBy(oldBody.filter(isChanged), keyOf);
    for (const node of body.filter(isChanged)) {
      const counterpart = changed.get(keyOf(node))?.pop();
      const oldBlocks = counterpart ? blocksOf(counterpart) : [];
      for (const [index, block] of blocksOf(node).entries()) reuse(oldBlocks[index] ?? [], block as Statement[], false);
    }
  };
  reuse(old.module.body, fresh.module.body as Statement[], true);
}

/** Groups nodes by a key, with the earliest last, so that `pop` takes them in order. */
function stacksBy(nodes: readonly Statement[], keyOf: (node: Statement) => string): Map<string, Statement[]> {
  const stacks = new Map<string, Statement[]>();
  for (const node of nodes.toReversed()) {
    const key = keyOf(node);
    const stack = stacks.get(key);
    if (stack) stack.push(node);
    else stacks.set(key, [node]);
  }
  return stacks;
}

/** The blocks of a statement that is not a function. */
export function blocksOf(node: Statement): (readonly Statement[])[] {
  switch (node.kind) {
    case "ClassDef":
    case "With":
      return [node.body];
    case "If":
      return [...node.branches.map((branch) => branch.body), node.orElse];
    case "For":
    case "While":
      return [node.body, node.orElse];
    case "Try":
      return [node.body, ...node.handlers.map((handler) => handler.body), node.orElse, node.finalBody];
    case "Match":
      return node.cases.map((matchCase) => matchCase.body);
    default:
      return [];
  }
}

type Tree = Node | readonly Node[] | undefined;

/** Whether `left`, moved by `distance`, would equal `right`. */
export function isSameTree(left: Tree, right: Tree, distance: number): boolean {
  return isSameValue(left, right, distance);
}

function isSameValue(left: unknown, right: unknown, distance: number): boolean {
  if (typeof left !== "object" || typeof right !== "object") return left === right;
  if (Array.isArray(left)) {
    const items = right as unknown[];
    return left.length === items.length && left.every((item, index) => isSameValue(item, items[index], distance));
  }
  const fields = left as Record<string, unknown>;
  const others = right as Record<string, unknown>;
  for (const key in fields) {
    const isOffset = key === "start" || key === "end";
    if (!isSameValue(isOffset ? (fields[key] as number) + distance : fields[key], others[key], distance)) return false;
  }
  return true;
}
