/** Where mypy or pyright may report what we report elsewhere, and so where their users' comments stand. */
import type { RuleName } from "../../diagnostics/catalog.ts";
import type * as ast from "../../syntax/ast.ts";
import { forEachChild } from "../../syntax/walk.ts";
import { isInBody, nodesAround } from "./sites.ts";

type Definition = ast.FunctionDef | ast.ClassDef;

const ABOUT_ALL_OVERLOADS: ReadonlySet<RuleName> = new Set([
  "incompatible-override",
  "inconsistent-overload",
  "invalid-overload",
  "overlapping-overload",
  "final-override",
  "nothing-to-override",
  "missing-override",
]);

/** Every line that one of these spans touches counts. */
export function placesOfPeers(module: ast.Module, rule: RuleName, at: ast.Span): ast.Span[] {
  const around = nodesAround(module, at);
  const places: ast.Span[] = [];
  for (const [depth, node] of around.entries()) {
    if (node.kind === "FunctionDef" || node.kind === "ClassDef") {
      return isInBody(node, at) ? places : [...places, ...inHeader(node, around[depth + 1], rule, at)];
    }
    if (node.kind === "Module" || opensBlockBefore(node, at)) break;
    const isSubject =
      node.kind === "Call" ? rule === "call-arguments" && depth <= 2 : node.kind === "Attribute" && depth === 1;
    places.push(isSubject ? node : startOf(node));
  }
  return places;
}

function startOf({ start }: ast.Span): ast.Span {
  return { start, end: start };
}

function opensBlockBefore(node: ast.Node, at: ast.Span): boolean {
  if (node.kind === "If") return true;
  const block = node.kind === "Match" ? node.cases : "body" in node && node.body;
  return Array.isArray(block) && block[0] !== undefined && block[0].start <= at.start;
}

/** What is said of a name is said of its whole header. What is said of a part counts from the first decorator to the name. */
function inHeader(node: Definition, parent: ast.Node | undefined, rule: RuleName, at: ast.Span): ast.Span[] {
  const isAboutWhole = at.start === node.name.start || at === node || ABOUT_ALL_OVERLOADS.has(rule);
  if (!isAboutWhole)
    return [at.start < node.name.start ? startOf(node.name) : { start: node.start, end: node.name.end }];
  const namesakes = [node];
  if (parent && ABOUT_ALL_OVERLOADS.has(rule)) {
    forEachChild(parent, (sibling) => {
      if (sibling.kind === "FunctionDef" && sibling.name.text === node.name.text) namesakes.push(sibling);
    });
  }
  return namesakes.map(headerOf);
}

function headerOf(node: Definition): ast.Span {
  const parts =
    node.kind === "ClassDef" ? node.args : [...node.parameters, ...(node.returnsIsComment ? [] : [node.returns])];
  return { start: node.start, end: Math.max(node.name.end, ...parts.map((part) => part?.end ?? 0)) };
}
