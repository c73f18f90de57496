/** What needs syntax alone: symbols, folding and selection. */
import type { DocumentSymbol, FoldingRange, SelectionRange, SymbolInformation } from "vscode-languageserver";
import { folds } from "../../ide/structure/folding.ts";
import { type OutlineItem, outline } from "../../ide/structure/outline.ts";
import { selectionSpans } from "../../ide/structure/selection.ts";
import type { Task } from "../../ide/task.ts";
import { KINDS } from "../kinds.ts";
import type { DocumentView } from "../positions.ts";
import type { Session, Subject } from "../session.ts";
import type { Feature } from "./feature.ts";

function nestedSymbol(view: DocumentView, item: OutlineItem): DocumentSymbol {
  return {
    name: item.name,
    kind: KINDS[item.kind].symbol,
    range: view.rangeOf(item.span),
    selectionRange: view.rangeOf(item.nameSpan),
    children: item.children.map((child) => nestedSymbol(view, child)),
  };
}

function flatSymbols(view: DocumentView, items: readonly OutlineItem[], containerName?: string): SymbolInformation[] {
  return items.flatMap(({ name, kind, span, children }) => [
    { name, kind: KINDS[kind].symbol, location: { uri: view.uri, range: view.rangeOf(span) }, containerName },
    ...flatSymbols(view, children, name),
  ]);
}

function* workspaceSymbols({ index, documents }: Session, query: string): Task<SymbolInformation[]> {
  const viewOf = documents.viewFinder();
  return (yield* index.search(query)).flatMap(({ name, kind, place, container }) => {
    const view = viewOf(place);
    const location = view && { uri: view.uri, range: view.rangeOf(place) };
    return location ? [{ name, kind: KINDS[kind].symbol, location, containerName: container }] : [];
  });
}

/** Of the folds that start on one line, clients keep the first, so only the outermost is sent. */
function foldingRanges({ view, file }: Subject): FoldingRange[] {
  const byLine = new Map<number, FoldingRange>();
  for (const fold of folds(file.parsed).filter(({ start }) => view.contains(start))) {
    const { start, end } = view.rangeOf(fold);
    const isLongest = end.line > (byLine.get(start.line)?.endLine ?? start.line);
    if (isLongest) byLine.set(start.line, { startLine: start.line, endLine: end.line, kind: fold.kind });
  }
  return [...byLine.values()].sort((a, b) => a.startLine - b.startLine);
}

function selectionRange({ view, file }: Subject, offset: number): SelectionRange {
  const inner = selectionSpans(file.parsed, offset).slice(1);
  const whole: SelectionRange = { range: view.rangeOf(view.span) };
  return inner.reduce((parent, span) => ({ range: view.rangeOf(span), parent }), whole);
}

export const structure: Feature = (session) => {
  const { connection, client } = session;
  connection.onDocumentSymbol(
    session.quick(({ view, file }) => {
      const items = outline(file.parsed.module, "everything").filter(({ span }) => view.contains(span.start));
      return client.nestedSymbols ? items.map((item) => nestedSymbol(view, item)) : flatSymbols(view, items);
    }),
  );
  connection.onWorkspaceSymbol(({ query }, token) =>
    session.run(token, "request", () => workspaceSymbols(session, query)),
  );
  connection.onFoldingRanges(session.quick(foldingRanges));
  connection.onSelectionRanges(
    session.quick((subject, { positions }) =>
      positions.map((at) => selectionRange(subject, subject.view.offsetAt(at))),
    ),
  );
  return {
    documentSymbolProvider: true,
    workspaceSymbolProvider: true,
    foldingRangeProvider: true,
    selectionRangeProvider: true,
  };
};
