import type { FileOperationRegistrationOptions, RenameParams } from "vscode-languageserver";
import { editsForMoves } from "../../ide/imports/move-files.ts";
import { nameSpanAt } from "../../ide/names/resolve.ts";
import { checkRenamable, rename } from "../../ide/navigation/rename.ts";
import type { Feature } from "./feature.ts";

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

  connection.onPrepareRename(
    session.quick(({ scope, view, offset }) => view.rangeOf(nameSpanAt(checkRenamable(scope.siteAt(offset)).site))),
  );
  const renameSymbol = session.sliced(function* ({ scope, offset }, { newName }: RenameParams) {
    return documents.workspaceEdit(yield* rename(workspace, scope.siteAt(offset), newName));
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
