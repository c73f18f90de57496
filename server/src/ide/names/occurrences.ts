import type * as ast from "../../syntax/ast.ts";
import { endOfLine } from "../../syntax/tokens/characters.ts";
import { forEachChild } from "../../syntax/walk.ts";
import type { Definition } from "../../types/definition.ts";
import type { FileScope, Site } from "../context/site.ts";
import { textOf } from "../text-edit.ts";
import { nameAt } from "./resolve.ts";

/** Every site from `start` down, in source order, apart from those that `enters` rules out. It opens quoted annotations. */
export function* sitesBelow(start: Site, enters: (node: ast.Node) => boolean = () => true): Generator<Site, void> {
  const pending = [start];
  for (let site = pending.pop(); site; site = pending.pop()) {
    yield site;
    const { quoted } = site;
    const children: ast.Node[] = quoted ? [quoted] : [];
    forEachChild(site.node, (child) => children.push(child));
    for (const child of children.reverse()) if (enters(child)) pending.push(site.child(child));
  }
}

/** The sites that start in a span, and the statements around those. */
export function sitesWithin(scope: FileScope, span: ast.Span): Generator<Site, void> {
  return sitesBelow(
    scope.root,
    ({ start, end, kind }) => kind === "Parameter" || (start <= span.end && span.start <= end),
  );
}

/** The project's modules whose text may hold a word. Unlike a check, it looks at those that are not checked too. */
export function modulesWith({ program, file: { project } }: FileScope, word: string): Definition[] {
  return project.editableWords.filesWith(word).map((path) => program.moduleOf(project.resolver.moduleAt(path)));
}

/** Python reads names in normal form, so `ﬁle` mentions `file`. */
export function mentions(text: string, name: string): boolean {
  return text.includes(name) || text.normalize("NFKC").includes(name);
}

/** The sites that spell a name. A function that does not mention it is not even parsed. */
export function* sitesNamed(scope: FileScope, name: string): Generator<Site, void> {
  const enters = (node: ast.Node): boolean => {
    if (node.kind === "String") return node.value.includes(name);
    if (node.kind !== "FunctionDef") return true;
    // A type comment may follow the last statement.
    return mentions(textOf(scope.text, { start: node.start, end: endOfLine(scope.text, node.end) }), name);
  };
  for (const site of sitesBelow(scope.root, enters)) {
    const parts = nameAt(site)?.includes(name) ? site.parts : [];
    yield* (parts.length > 0 ? parts : [site]).filter((each) => nameAt(each) === name);
  }
}
