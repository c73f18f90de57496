import { TextDocumentSyncKind } from "vscode-languageserver";
import type { Feature } from "./feature.ts";

export const sync: Feature = ({ connection, documents, workspace }, changes) => {
  function changedOnDisk(uris: readonly string[]): void {
    const { revision } = workspace;
    workspace.filesChanged(uris.filter((uri) => uri.startsWith("file:")).map((uri) => documents.pathOf(uri)));
    if (workspace.revision !== revision) changes.surroundingsChanged();
  }

  function close(uri: string, parts: readonly { uri: string }[]): void {
    documents.close(uri);
    for (const part of parts) changes.publisher.clear(part.uri);
    changes.documentClosed();
  }

  connection.onDidOpenTextDocument(({ textDocument }) => {
    documents.open(textDocument);
    changes.documentOpened();
  });
  connection.onDidChangeTextDocument((params) => {
    documents.change(params);
    changes.documentEdited();
  });
  connection.onDidCloseTextDocument(({ textDocument }) => close(textDocument.uri, [textDocument]));
  connection.onDidSaveTextDocument(({ textDocument }) => changedOnDisk([textDocument.uri]));
  // We ask for no watchers, since the workspace notices changes itself. A client that tells us anyway is heard sooner.
  connection.onDidChangeWatchedFiles((params) => changedOnDisk(params.changes.map(({ uri }) => uri)));
  connection.workspace.onDidRenameFiles(({ files }) =>
    changedOnDisk(files.flatMap((file) => [file.oldUri, file.newUri])),
  );

  const notebooks = connection.notebooks.synchronization;
  notebooks.onDidOpenNotebookDocument((params) => {
    documents.openNotebook(params);
    changes.documentOpened();
  });
  notebooks.onDidChangeNotebookDocument((params) => {
    documents.changeNotebook(params);
    changes.documentEdited();
  });
  notebooks.onDidCloseNotebookDocument((params) => close(params.notebookDocument.uri, params.cellTextDocuments));

  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: { includeText: false } },
    notebookDocumentSync: { notebookSelector: [{ notebook: "*", cells: [{ language: "python" }] }] },
  };
};
