import { relative } from "node:path";
import {
  type FileOperationRegistrationOptions,
  MessageType,
  type RenameParams,
  ShowMessageNotification,
} from "vscode-languageserver";
import { inertText } from "../../ide/docstrings/markdown.ts";
import { editsForMoves } from "../../ide/imports/move-files.ts";
import { nameSpanAt } from "../../ide/names/resolve.ts";
import { checkRenamable, rename } from "../../ide/navigation/rename.ts";
import { type FileEdits, placeOf } from "../../ide/text-edit.ts";
import type { Feature } from "./feature.ts";

const MAX_LISTED_PLACES = 12;

const MODULES_AND_PACKAGES: FileOperationRegistrationOptions = {
  filters: [
    { scheme: "file", pattern: { glob: "**/*.{py,pyi}", matches: "file" } },
    { scheme: "file", pattern: { glob: "**", matches: "folder" } },
  ],
};

export const renaming: Feature = (session, changes) => {
  const { connection, documents, workspace, client } = session;

  /** An edit to a file that has just changed on disk would damage it. */
  function catchUpWithDisk(): void {
    if (workspace.refresh()) changes.surroundingsChanged();
  }

  function warnOfUncertain(files: FileEdits): void {
    const places = [...files].flatMap(([path, edits]) =>
      edits.flatMap((edit) => (edit.isUncertain ? placeOf(path, edit) : [])),
    );
    if (places.length === 0) return;
    const [folder = ""] = workspace.folders;
    const listed = documents
      .locations(places.slice(0, MAX_LISTED_PLACES))
      .map(({ uri, range }) => inertText(`${relative(folder, documents.pathOf(uri))}:${range.start.line + 1}`));
    const more = places.length > listed.length ? ` and ${places.length - listed.length} more` : "";
    const message = `Not renamed, because the type of the value is not known: ${listed.join(", ")}${more}.`;
    void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
  }

  connection.onPrepareRename(
    session.quick(({ scope, view, offset }) => view.rangeOf(nameSpanAt(checkRenamable(scope.siteAt(offset)).site))),
  );
  const renameSymbol = session.sliced(function* ({ scope, offset }, { newName }: RenameParams) {
    const edits = yield* rename(workspace, scope.siteAt(offset), newName);
    if (!client.confirmsEdits) warnOfUncertain(edits);
    return documents.workspaceEdit(edits);
  });
  connection.onRenameRequest((params, token) => {
    catchUpWithDisk();
    return renameSymbol(params, token);
  });
  connection.workspace.onWillRenameFiles(({ files }, token) => {
    catchUpWithDisk();
    const moves = files.map(({ oldUri, newUri }) => ({ from: documents.pathOf(oldUri), to: documents.pathOf(newUri) }));
    return session.run(token, "request", function* () {
      return documents.workspaceEdit(yield* editsForMoves(workspace, moves));
    });
  });
  return {
    renameProvider: client.preparesRename ? { prepareProvider: true } : true,
    workspace: { fileOperations: { willRename: MODULES_AND_PACKAGES, didRename: MODULES_AND_PACKAGES } },
  };
};
