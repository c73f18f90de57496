import type { Diagnostic } from "vscode-languageserver";
import type { Task } from "../../ide/task.ts";
import { diagnose } from "../diagnostics.ts";
import type { Feature } from "./feature.ts";

export const pulledDiagnostics: Feature = (session, { refresher }) => {
  function* diagnosticsOf(uri: string): Task<Diagnostic[] | undefined> {
    const view = session.documents.view(uri);
    if (!view) return undefined;
    const byView = yield* diagnose(session, view.path);
    return byView.get(view) ?? [...byView.values()][0];
  }

  session.connection.languages.diagnostics.on(async ({ textDocument }, token) => {
    await session.configured;
    const items = await session.run(token, "open-file", () =>
      refresher.answer("diagnostic", { textDocument }, () => diagnosticsOf(textDocument.uri)),
    );
    return { kind: "full", items: items ?? [] };
  });

  const diagnosticProvider = { identifier: "taipan", interFileDependencies: true, workspaceDiagnostics: false };
  return session.client.pullsDiagnostics ? { diagnosticProvider } : {};
};
