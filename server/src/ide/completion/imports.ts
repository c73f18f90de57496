import { importedModule } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Site } from "../context/site.ts";
import { type Completion, Rank } from "./item.ts";
import { moduleCompletions, submoduleCompletions } from "./members.ts";

function modulesAfter(site: Site, level: number, path: readonly ast.Identifier[], offset: number): Completion[] {
  const before = path.filter(({ end }) => end < offset);
  if (level === 0 && before.length === 0) return submoduleCompletions(site, undefined);
  const parent = importedModule(site.program, site.ctx.owner, level, before);
  return parent ? submoduleCompletions(site, parent) : [];
}

/** `before` is the statement's text up to the word at the cursor. */
export function importCompletions(
  site: Site<ast.Import | ast.ImportFrom>,
  before: string,
  offset: number,
): Completion[] {
  const { node, program, ctx } = site;
  if (/\bas\s+$/.test(before)) return [];
  if (node.kind === "Import") {
    const path = node.modules.findLast(({ start }) => start <= offset)?.path ?? [];
    return /(?:import\s|[.,])\s*$/.test(before) ? modulesAfter(site, 0, path, offset) : [];
  }
  if (!/\bimport\b/.test(before)) {
    const isNamed = /^from\s*[\p{XID_Continue}.]+\s+$/u.test(before);
    return isNamed
      ? [{ label: "import", kind: "keyword", rank: Rank.Keyword }]
      : modulesAfter(site, node.level, node.path, offset);
  }
  const module = importedModule(program, ctx.owner, node.level, node.path);
  const taken = new Set(
    node.names.flatMap(({ name }) => (name.start <= offset && offset <= name.end ? [] : name.text)),
  );
  const offered = module ? [...moduleCompletions(program, module), ...submoduleCompletions(site, module)] : [];
  return offered.filter(({ label }) => !taken.has(label));
}
