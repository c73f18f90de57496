import type {
  DidChangeNotebookDocumentParams,
  DidChangeTextDocumentParams,
  DidOpenNotebookDocumentParams,
  Location,
  TextDocumentItem,
  WorkspaceEdit,
} from "vscode-languageserver";
import type { FileEdits, Place } from "../ide/text-edit.ts";
import { isTypeshedKey } from "../modules/typeshed.ts";
import { isNotebookPath } from "../workspace/notebooks/notebook.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Client } from "./client.ts";
import { ClientText, DocumentView } from "./positions.ts";
import { pathOfUri, uriOfPath } from "./uris.ts";

const UNCERTAIN = "uncertain";

/** The client's open documents and notebooks, kept in step with the workspace's buffers. */
export class Documents {
  private readonly byUri = new Map<string, DocumentView>();
  /** One view for a file, and one for each cell of a notebook. The last changed comes last. */
  private readonly byPath = new Map<string, readonly DocumentView[]>();
  /** The URIs of each notebook's cells, as the client lists them. */
  private readonly cellOrders = new Map<string, string[]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly client: Client,
  ) {}

  pathOf(uri: string): string {
    return this.workspace.normalize(pathOfUri(uri));
  }

  /** Most recently changed first. */
  openPaths(): string[] {
    return [...this.byPath.keys()].reverse();
  }

  /** Null for a document that is not open. */
  versionOf(uri: string): number | null {
    return this.byUri.get(uri)?.version ?? null;
  }

  isOpen(path: string): boolean {
    return this.byPath.has(path);
  }

  open(item: TextDocumentItem): void {
    const view = this.addView(item, this.pathOf(item.uri));
    this.syncFile(view);
  }

  change({ textDocument, contentChanges }: DidChangeTextDocumentParams): void {
    const view = this.byUri.get(textDocument.uri);
    if (!view) return;
    view.content.apply(contentChanges);
    view.version = textDocument.version;
    this.syncFile(view);
  }

  openNotebook({ notebookDocument, cellTextDocuments }: DidOpenNotebookDocumentParams): void {
    const path = this.pathOf(notebookDocument.uri);
    this.cellOrders.set(
      path,
      notebookDocument.cells.map((cell) => cell.document),
    );
    this.addCells(path, cellTextDocuments);
    this.syncNotebook(path);
  }

  changeNotebook({ notebookDocument, change }: DidChangeNotebookDocumentParams): void {
    const path = this.pathOf(notebookDocument.uri);
    const order = this.cellOrders.get(path);
    if (!order) return;
    const { structure, textContent } = change.cells ?? {};
    if (structure) {
      const { start, deleteCount, cells = [] } = structure.array;
      order.splice(start, deleteCount, ...cells.map((cell) => cell.document));
      for (const { uri } of structure.didClose ?? []) this.byUri.delete(uri);
      this.addCells(path, structure.didOpen ?? []);
    }
    for (const { document, changes } of textContent ?? []) {
      const view = this.byUri.get(document.uri);
      view?.content.apply(changes);
      if (view) view.version = document.version;
    }
    this.syncNotebook(path);
  }

  /** Closes a file or a notebook. */
  close(uri: string): void {
    const path = this.pathOf(uri);
    for (const view of this.byPath.get(path) ?? []) this.byUri.delete(view.uri);
    this.cellOrders.delete(path);
    if (this.byPath.delete(path)) this.workspace.closeBuffer(path);
  }

  view(uri: string): DocumentView | undefined {
    return this.byUri.get(uri) ?? (uri.startsWith("file:") ? this.viewsOf(this.pathOf(uri))[0] : undefined);
  }

  /** None for a closed notebook: only the client can name its cells. */
  viewsOf(path: string): readonly DocumentView[] {
    const realPath = isTypeshedKey(path) ? this.workspace.typeshed.fileOf(path) : path;
    const open = this.byPath.get(realPath);
    if (open || isNotebookPath(path)) return open ?? [];
    const content = new ClientText(this.workspace.textOf(path), this.client.encoding);
    return [new DocumentView(uriOfPath(realPath), realPath, content, null)];
  }

  /** Gives the document of each place, and reads a closed file only once. */
  viewFinder(): (place: Place) => DocumentView | undefined {
    const known = new Map<string, readonly DocumentView[]>();
    return ({ path, start }) => {
      const views = known.get(path) ?? this.viewsOf(path);
      known.set(path, views);
      return views.findLast((view) => view.base <= start) ?? views[0];
    };
  }

  locations(places: readonly Place[]): Location[] {
    const viewOf = this.viewFinder();
    return places.flatMap((place) => {
      const view = viewOf(place);
      return view ? [{ uri: view.uri, range: view.rangeOf(place) }] : [];
    });
  }

  /** An uncertain edit is left out, unless the client can ask its user about it. */
  workspaceEdit(files: FileEdits): WorkspaceEdit {
    const viewOf = this.viewFinder();
    const changes: NonNullable<WorkspaceEdit["changes"]> = {};
    for (const [path, edits] of files) {
      for (const edit of edits) {
        const view = viewOf({ path, ...edit });
        if (!view || (edit.isUncertain && !this.client.confirmsEdits)) continue;
        const isConverted = this.client.editsWithLineFeeds && view.version === null;
        const newText = isConverted ? edit.text.replace(/\r\n?/g, "\n") : edit.text;
        const annotation = edit.isUncertain && { annotationId: UNCERTAIN };
        changes[view.uri] = [...(changes[view.uri] ?? []), { range: view.rangeOf(edit), newText, ...annotation }];
      }
    }
    if (!this.client.documentChanges) return { changes };
    const documentChanges = Object.entries(changes).map(([uri, edits]) => ({
      textDocument: { uri, version: this.versionOf(uri) },
      edits,
    }));
    const asks = this.client.confirmsEdits && [...files.values()].flat().some(({ isUncertain }) => isUncertain);
    const annotation = {
      label: "Uncertain",
      description: "The type of the value is not known",
      needsConfirmation: true,
    };
    return { documentChanges, ...(asks && { changeAnnotations: { [UNCERTAIN]: annotation } }) };
  }

  private addView({ uri, text, version }: TextDocumentItem, path: string): DocumentView {
    if (typeof text !== "string") throw new TypeError(`${uri} was opened without a text`);
    const view = new DocumentView(uri, path, new ClientText(text, this.client.encoding), version ?? 0);
    this.byUri.set(uri, view);
    return view;
  }

  private addCells(path: string, cells: readonly TextDocumentItem[]): void {
    for (const cell of cells) if (cell.languageId === "python") this.addView(cell, path);
  }

  private noteChange(path: string, views: readonly DocumentView[]): void {
    this.byPath.delete(path);
    this.byPath.set(path, views);
  }

  private syncFile(view: DocumentView): void {
    this.noteChange(view.path, [view]);
    this.workspace.setBuffer(view.path, view.content.text);
  }

  private syncNotebook(path: string): void {
    const views = (this.cellOrders.get(path) ?? []).flatMap((uri) => this.byUri.get(uri) ?? []);
    const { cells } = this.workspace.setNotebook(
      path,
      views.map(({ uri, content }) => ({ id: uri, text: content.text })),
    );
    for (const [index, view] of views.entries()) view.base = cells[index]?.start ?? 0;
    this.noteChange(path, views);
  }
}
