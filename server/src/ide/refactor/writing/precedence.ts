import type * as ast from "../../../syntax/ast.ts";
import type { Site } from "../../context/site.ts";

/** From the loosest to the tightest. */
const LEVELS = [
  "Yield YieldFrom Walrus",
  "Tuple",
  "Lambda",
  "Conditional",
  "or",
  "and",
  "not",
  "Comparison",
  "|",
  "^",
  "&",
  "<< >>",
  "+ -",
  "* / // % @",
  "Unary",
  "**",
  "Await",
  "Atom",
];

function levelNamed(name: string): number {
  const level = LEVELS.findIndex((names) => names.split(" ").includes(name));
  return level < 0 ? LEVELS.length - 1 : level;
}

function levelOf(node: ast.Node): number {
  if (node.kind === "Binary" || node.kind === "Logical") return levelNamed(node.operator);
  if (node.kind === "Unary" && node.operator === "not") return levelNamed("not");
  return levelNamed(node.kind === "Tuple" && node.isParenthesized ? "Atom" : node.kind);
}

/** The loosest expression that can stand at a place. */
function levelAt({ node, parent }: Site): number {
  const outer = parent?.node;
  switch (outer?.kind) {
    case "Attribute":
    case "Call":
    case "Await":
      return levelNamed("Atom");
    case "Subscript":
      return levelNamed(node === outer.value ? "Atom" : "Lambda");
    case "Binary":
      return levelOf(outer) + Number((node === outer.left) === (outer.operator === "**"));
    case "Unary":
      return levelOf(outer);
    case "Logical":
    case "Comparison":
      return levelOf(outer) + 1;
    case "Conditional":
      return levelNamed(node === outer.whenFalse ? "Lambda" : "or");
    case "ComprehensionClause":
    case "Interpolated":
    case "Slice":
      return levelNamed("or");
    case "Starred":
      return levelNamed("|");
    case "Dict":
      return levelNamed(outer.entries.some(({ key, value }) => !key && value === node) ? "|" : "Lambda");
    case "Assign":
    case "Return":
      return levelNamed("Tuple");
    default:
      return levelNamed("Lambda");
  }
}

export function needsParentheses(node: ast.Expression, place: Site): boolean {
  return levelOf(node) < levelAt(place) || (node.kind === "Number" && place.parent?.is("Attribute") === true);
}
