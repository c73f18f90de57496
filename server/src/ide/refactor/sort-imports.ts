/** Sorts each run of imports as isort and ruff do by default, except where the order may matter. */
import { dottedName } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import { endOfLine } from "../../syntax/tokens/characters.ts";
import { type ActionProvider, refuse } from "../actions/action.ts";
import type { FileScope, Site } from "../context/site.ts";
import { groupFinder, groupOfImport, ImportGroup, moduleOf, nameOrder, statementOrder } from "../imports/add-import.ts";
import { immediately } from "../task.ts";
import { indentationAt, replacement, startOfLine, type TextEdit, textOf } from "../text-edit.ts";
import { ImportGraph, isForChecking } from "./analysis/import-graph.ts";
import { usesIn } from "./analysis/name-uses.ts";
import { isRefactorable } from "./analysis/selection.ts";
import { isImport, isOnImport } from "./remove-unused-imports.ts";
import { endsLine, indentStep, linesOf, restOfLine, startOfNextLine, startsLine } from "./writing/layout.ts";
import { actionOn } from "./writing/rewrite.ts";
import { fitsLine, oneToALine } from "./writing/signatures.ts";

type Run = Site<ast.Import | ast.ImportFrom>[];

export const sortImports: ActionProvider = {
  kind: "source.organizeImports",
  provide: ({ scope, range, isForFile }) =>
    immediately(() => {
      if (!(isForFile || isOnImport(scope, range)) || !isRefactorable(scope)) return [];
      const action = actionOn(scope, "Sort imports", () => {
        const edits = /^# *(?:isort|ruff: *isort): *(?:skip_file|off)/m.test(scope.text)
          ? []
          : runsIn(scope).map(sorted);
        const changes = edits.filter((edit) => edit.text !== textOf(scope.text, edit).replace(/\r\n?/g, "\n"));
        if (changes.length === 0 && !isForFile)
          refuse("The imports are sorted, as far as their order can safely change.");
        return { edits: changes };
      });
      return [{ ...action, isCostly: true }];
    }),
};

/** What comes after one of these may depend on it, so nothing moves across it. */
function staysInPlace({ node, scope: { text } }: Site<ast.Import | ast.ImportFrom>): boolean {
  const isMarked = /#.*(?:isort|noqa(?!: *E501\b))/i.test(restOfLine(text, node.start) + restOfLine(text, node.end));
  return (
    isMarked ||
    (node.kind === "ImportFrom" && node.isWildcard) ||
    !startsLine(text, node.start) ||
    !endsLine(text, node.end)
  );
}

function runsIn(scope: FileScope): Run[] {
  const { root, text, file } = scope;
  const { body } = file.parsed.module;
  const guarded = body.flatMap((node) =>
    node.kind === "If"
      ? node.branches.filter(isForChecking).map((branch) => ({ site: root.descend([node, branch]), body: branch.body }))
      : [],
  );
  return [{ site: root, body }, ...guarded].flatMap((block) => {
    const runs: Run[] = [[]];
    for (const node of block.body) {
      const site = block.site.child(node) as Run[number];
      const previous = runs.at(-1)?.at(-1);
      // A comment that is not just above an import is a heading for what follows.
      const hasHeading =
        previous && text.slice(startOfNextLine(text, previous.node.end), linesOf(site).start).trim() !== "";
      if (hasHeading || !isImport(node) || staysInPlace(site) || (previous && rebinds(runs.at(-1) ?? [], site)))
        runs.push([]);
      if (isImport(node) && !staysInPlace(site)) runs.at(-1)?.push(site);
    }
    return runs.filter((run) => run.length > 0);
  });
}

/** Whether an import gives another meaning to a name that one of a run binds. */
function rebinds(run: Run, site: Run[number]): boolean {
  const meanings = ({ node }: Run[number]): string[][] =>
    usesIn([node]).map(({ name }, i) => {
      if (node.kind === "ImportFrom") return [name, `${moduleOf(node)} ${node.names[i]?.name.text}`];
      return [name, node.modules[i]?.alias ? dottedName(node.modules[i].path) : name];
    });
  const known = new Map(run.flatMap(meanings).map(([name, meaning]) => [name, meaning]));
  return meanings(site).some(([name, meaning]) => (known.get(name) ?? meaning) !== meaning);
}

interface Entry {
  readonly module: string;
  readonly site: Run[number];
  /** Absent for `import module`. */
  readonly names?: Set<string>;
  /** Its lines, if it has comments: those keep it as it is. */
  readonly verbatim?: string | undefined;
  readonly clause?: string;
}

function entriesOf(site: Run[number], isFirst: boolean): Entry[] {
  const { node, scope } = site;
  const { text } = scope;
  const start = isFirst ? startOfLine(text, node.start) : linesOf(site).start;
  const lines = text.slice(start, endOfLine(text, node.end)).replace(/\r\n?/g, "\n");
  const clauseOf = (item: ast.Span): string => textOf(text, item).replace(/[\s\\]+/g, " ");
  if (lines.includes("#")) return [{ module: moduleOf(node), site, verbatim: lines }];
  if (node.kind === "ImportFrom") return [{ module: moduleOf(node), site, names: new Set(node.names.map(clauseOf)) }];
  return node.modules.map((item) => ({ module: dottedName(item.path), site, clause: clauseOf(item) }));
}

function merged(entries: readonly Entry[]): Entry[] {
  const kept: Entry[] = [];
  for (const entry of entries) {
    const last = kept.at(-1);
    const isSame = last?.module === entry.module && !last.verbatim && !entry.verbatim && last.clause === entry.clause;
    if (isSame) for (const name of entry.names ?? []) last.names?.add(name);
    else kept.push(entry);
  }
  return kept;
}

function printed({ module, site, names, verbatim, clause }: Entry, keepsOrder: boolean): string {
  const { text } = site.scope;
  const indentation = indentationAt(text, site.node.start);
  if (!names) return verbatim ?? `${indentation}import ${clause}`;
  const all = keepsOrder
    ? [...names]
    : [...names].sort((a, b) => compare(nameOrder(a.split(" ")[0] ?? ""), nameOrder(b.split(" ")[0] ?? "")));
  const line = `${indentation}from ${module} import ${all.join(", ")}`;
  const isOpen = /,\s*\)$/.test(textOf(text, site.node));
  // A line that was long before is the author's choice.
  const fits = fitsLine(line) || line.length <= indentation.length + restOfLine(text, site.node.start).length;
  return fits && !isOpen
    ? line
    : indentation + oneToALine(`from ${module} import `, all, "", indentation, indentStep(text));
}

function compare(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

/** In a cycle of imports, which module starts first decides what the others find in it. */
function dependsOnOrder(run: Run): boolean {
  const [first] = run;
  if (!first || first.parent?.is("IfBranch")) return false;
  const { program, module } = first.scope;
  const graph = new ImportGraph(program);
  const loads = run.flatMap(({ node }) => graph.namedBy(module, node)).map((each) => graph.loadedBy(module, [each]));
  const cyclic = loads.filter((loaded) => [...loaded].some((each) => graph.isInCycle(each)));
  return cyclic.length > 1 || loads.some((loaded) => loaded.has(module));
}

function sorted(run: Run): TextEdit {
  const [first, last] = [run[0] as Run[number], run.at(-1) as Run[number]];
  const { text, program, file } = first.scope;
  const groupOf = groupFinder(program, file.module);
  const keepsOrder = dependsOnOrder(run);
  const isPinned = ({ module }: Entry): boolean => keepsOrder && groupOfImport(module, groupOf) >= ImportGroup.Project;
  const group = (entry: Entry): ImportGroup =>
    isPinned(entry) ? ImportGroup.Project : groupOfImport(entry.module, groupOf);
  const order = (entry: Entry): string =>
    isPinned(entry) ? `${ImportGroup.Project}` : statementOrder(entry.module, entry.site.is("ImportFrom"), groupOf);
  const entries = merged(
    run.flatMap((site) => entriesOf(site, site === first)).sort((a, b) => compare(order(a), order(b))),
  );
  const lines = entries.map((entry, i) => {
    const previous = entries[i - 1];
    return (
      (previous && group(previous) !== group(entry) ? "\n" : "") +
      printed(entry, isPinned(entry) && /^\.+$/.test(entry.module))
    );
  });
  return replacement(
    { start: startOfLine(text, first.node.start), end: endOfLine(text, last.node.end) },
    lines.join("\n"),
  );
}
