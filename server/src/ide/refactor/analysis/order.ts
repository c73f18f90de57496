/** What runs between two places, and how often the second runs for each run of the first. */
import type * as ast from "../../../syntax/ast.ts";
import type { Site } from "../../context/site.ts";
import { blockOf, childrenOf, isWithin } from "./statements.ts";

/** From the surest to the least. */
export enum Runs {
  Once,
  /** Skipped by `python -O`. */
  InAssertion,
  Maybe,
  /** Under a `try` or `with`, which may catch what it raises. */
  Guarded,
  Repeatedly,
  Later,
}

export interface Way {
  readonly runs: Runs;
  /** All that may run first. */
  readonly before: readonly Site[];
}

function inOrderOfEvaluation(site: Site, child: Site): readonly ast.Node[] {
  const { node } = site;
  const block = blockOf(child);
  switch (node.kind) {
    case "Assign":
      return [node.value, ...node.targets];
    case "AnnotatedAssign":
    case "Walrus":
      return [...(node.value ? [node.value] : []), node.target];
    case "Conditional":
      return [node.test, child.node];
    case "Comprehension":
      return [...node.clauses, ...childrenOf(node)];
    case "ComprehensionClause":
    case "For":
      return [node.iterable, ...childrenOf(node)];
    case "If":
      // Of the branches that were not taken, only the tests ran.
      return [...node.branches.map((branch) => (branch === child.node ? branch : branch.test)), ...block];
    default:
      return childrenOf(node);
  }
}

function howOften({ node }: Site, child: ast.Node, inner: ast.Node): Runs {
  const isIn = (part: ast.Node | undefined): boolean => part !== undefined && isWithin(inner, part);
  switch (node.kind) {
    case "Logical":
      return child === node.operands[0] ? Runs.Once : Runs.Maybe;
    case "Comparison":
      return child === node.left || child === node.links[0]?.right ? Runs.Once : Runs.Maybe;
    case "Conditional":
      return child === node.test ? Runs.Once : Runs.Maybe;
    case "Assert":
      return child === node.test ? Runs.InAssertion : Runs.Maybe;
    case "If":
      return isIn(node.branches[0]?.test) ? Runs.Once : Runs.Maybe;
    case "Match":
      return child === node.subject ? Runs.Once : Runs.Maybe;
    case "With":
      return isIn(node.items[0]?.manager) ? Runs.Once : Runs.Guarded;
    case "Try":
      return Runs.Guarded;
    case "For":
      return child === node.iterable ? Runs.Once : Runs.Repeatedly;
    case "While":
      return Runs.Repeatedly;
    case "Comprehension":
      if (isIn(node.clauses[0]?.iterable)) return Runs.Once;
      return node.form === "generator" ? Runs.Later : Runs.Repeatedly;
    case "Lambda":
      return child === node.body ? Runs.Later : Runs.Once;
    case "FunctionDef":
    case "ClassDef":
    case "TypeAlias":
      return Runs.Later;
    default:
      return Runs.Once;
  }
}

/** The way from the start of a statement to something in it. */
export function wayInto(statement: ast.Node, inner: Site): Way {
  const before: Site[] = [];
  let runs = Runs.Once;
  for (let child = inner; child.node !== statement && child.parent; child = child.parent) {
    const { parent } = child;
    const often = howOften(parent, child.node, inner.node);
    runs = Math.max(runs, often);
    const siblings = inOrderOfEvaluation(parent, child);
    if (often === Runs.Repeatedly) before.push(parent);
    else for (const node of siblings.slice(0, siblings.indexOf(child.node))) before.push(parent.child(node));
  }
  return { runs, before };
}
