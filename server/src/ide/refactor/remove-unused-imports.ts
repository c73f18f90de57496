import { importTarget } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import { type Action, type ActionProvider, refuse } from "../actions/action.ts";
import type { FileScope, Site } from "../context/site.ts";
import { unusedNames } from "../reading/unused.ts";
import { immediately } from "../task.ts";
import { type TextEdit, textOf } from "../text-edit.ts";
import { isForChecking } from "./analysis/import-graph.ts";
import { isRefactorable } from "./analysis/selection.ts";
import { statementOf } from "./analysis/statements.ts";
import { doctestMentioning, takerOf } from "./analysis/takers.ts";
import { closingGaps, removals, restOfLine } from "./writing/layout.ts";
import { rearranged } from "./writing/lists.ts";
import { actionOn } from "./writing/rewrite.ts";

export type ImportItem = Site<ast.ImportedName | ast.ImportedModule>;

export function isImport({ kind }: ast.Node): boolean {
  return kind === "Import" || kind === "ImportFrom";
}

export function isOnImport(scope: FileScope, { start }: ast.Span): boolean {
  return scope.siteAt(start).lineage.some(({ node }) => isImport(node));
}

export const removeUnusedImport: ActionProvider = {
  kind: "quickfix",
  provide: ({ scope, range }) =>
    immediately(() => {
      const statement = isOnImport(scope, range) && isRefactorable(scope) && statementOf(scope.siteAt(range.start));
      const unused = statement ? unusedImports(scope).filter(({ parent }) => parent?.node === statement.node) : [];
      const touched = unused.filter(({ node }) => node.start <= range.end && range.start <= node.end);
      return (touched.length > 0 ? touched : unused).map((item): Action => {
        const action = actionOn(scope, `Remove the unused import "${textOf(scope.text, item.node)}"`, () => {
          // The user has chosen this one, so only a use that would fail stands in the way.
          const reason = hiddenUseOf(item);
          return reason ? refuse(`It is still needed: ${reason}.`) : { edits: importRemovals(scope, [item]) };
        });
        return { ...action, isCostly: true };
      });
    }),
};

export const removeUnusedImports: ActionProvider = {
  kind: "source.removeUnusedImports",
  provide: ({ scope, range, isForFile }) =>
    immediately(() => {
      const unused = (isForFile || isOnImport(scope, range)) && isRefactorable(scope) ? unusedImports(scope) : [];
      const action = actionOn(scope, "Remove unused imports", () => {
        const reasons = unused.map(reasonToKeep);
        const needless = unused.filter((_, i) => !reasons[i]);
        // An editor may ask on every save, when a message would be a nuisance.
        if (needless.length === 0 && !isForFile)
          refuse(`"${boundName(unused[0] as ImportItem)}" stays: ${reasons[0]}.`);
        return { edits: importRemovals(scope, needless) };
      });
      return unused.length > 0 ? [{ ...action, isCostly: true }] : [];
    }),
};

export function importItemAt(scope: FileScope, offset: number): ImportItem | undefined {
  return scope.siteAt(offset).lineage.find((site) => site.is("ImportedName") || site.is("ImportedModule"));
}

function unusedImports(scope: FileScope): ImportItem[] {
  return unusedNames(scope.file).flatMap(({ start }) => importItemAt(scope, start) ?? []);
}

function boundIdentifier({ node }: ImportItem): ast.Identifier {
  return node.alias ?? (node.kind === "ImportedName" ? node.name : (node.path[0] as ast.Identifier));
}

function boundName(item: ImportItem): string {
  return boundIdentifier(item).text;
}

function hiddenUseOf(item: ImportItem): string | undefined {
  const { scope, ctx } = item;
  const name = boundName(item);
  if (ctx.owner !== scope.module) return undefined;
  if (doctestMentioning(name).test(scope.text)) return "a doctest uses it";
  const taker = takerOf(scope, name);
  return taker && `the module "${taker.name}" gets it from here`;
}

const IMPORTED_FOR_EFFECT = /^(?:readline|rlcompleter|site|this|antigravity)$/;

/** Why an import that nothing reads may matter all the same. */
export function reasonToKeep(item: ImportItem): string | undefined {
  const { program, scope, ctx, node, parent } = item;
  const { text } = scope;
  const name = boundName(item);
  const comments = [node.end, parent?.node.start ?? 0].map((offset) => restOfLine(text, offset)).join();
  if (/#.*(?:noqa|unused|ignore|side.effect|register)/i.test(comments)) return "its comment says that it is meant";
  if (item.lineage.some((site) => site.is("Try") || site.is("With"))) return "it may test whether the import works";
  if (/\b(?:globals\(\)|eval\(|exec\()/.test(text)) return "the file looks names up as text";
  const declaration = ctx.unit.declarations.get(boundIdentifier(item));
  const target = declaration && importTarget(program, ctx.owner, declaration);
  const isTest = /(?:^|\.)(?:conftest|test_\w*|\w*_test)$/.test(scope.module.name);
  if (isTest && target?.file.origin !== "stdlib" && target?.kind !== "module" && /^[a-z_]/.test(name))
    return "it may be a fixture";
  const isSubmodule = node.kind === "ImportedName" || node.path.length > 1;
  const mayAct =
    target === undefined ||
    (target.kind === "module" &&
      (target.file.origin === "stdlib"
        ? IMPORTED_FOR_EFFECT.test(target.name)
        : isSubmodule || target.file.origin === "project"));
  const runs = !item.lineage.some((site) => isForChecking(site.node));
  return mayAct && runs ? "the module may be imported for its effects" : hiddenUseOf(item);
}

/** A statement that is left without names goes, and so does an `if TYPE_CHECKING:` that is left without statements. */
export function importRemovals(
  scope: FileScope,
  items: readonly ImportItem[],
  others: readonly TextEdit[] = [],
): TextEdit[] {
  const gone = new Set<ast.Node>(items.map(({ node }) => node));
  const statements = new Map(items.flatMap((item) => (item.parent ? [[item.parent.node, item.parent] as const] : [])));
  const edits = [...others];
  const emptied: Site<ast.Statement>[] = [];
  for (const site of statements.values()) {
    if (!site.is("Import") && !site.is("ImportFrom")) continue;
    const { text } = site.scope;
    const all: readonly ast.Node[] = site.node.kind === "Import" ? site.node.modules : site.node.names;
    const kept = all.filter((each) => !gone.has(each)).map((origin) => ({ text: textOf(text, origin), origin }));
    if (kept.length > 0) edits.push(rearranged(text, all, kept));
    else emptied.push(site);
  }
  for (const { node } of emptied) gone.add(node);
  const outermost = emptied.map((site) => {
    const test = site.parent?.parent;
    const isSole =
      test?.is("If") &&
      test.node.orElse.length === 0 &&
      test.node.branches.every((branch) => isForChecking(branch) && branch.body.every((each) => gone.has(each)));
    return isSole ? test : site;
  });
  const distinct = [...new Map(outermost.map((site) => [site.node, site])).values()];
  return closingGaps(scope.text, [...edits, ...removals(distinct)]);
}
