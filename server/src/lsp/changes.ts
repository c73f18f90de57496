import { MessageType, ShowMessageNotification } from "vscode-languageserver";
import { inertText } from "../ide/docstrings/markdown.ts";
import { ENVIRONMENT_CHANGED } from "./custom-messages.ts";
import { Publisher } from "./publisher.ts";
import type { Session } from "./session.ts";

/** Merges a burst of edits, such as a paste or a held key, and is too short to be seen. */
const TYPING_DELAY_MS = 20;

/** Tells the client of everything that a change may have made stale. */
export class Changes {
  readonly publisher: Publisher;
  private refreshTimer: NodeJS.Timeout | undefined;
  private readonly unmetChoices = new Set<string>();

  constructor(private readonly session: Session) {
    this.publisher = new Publisher(session);
  }

  documentOpened(): void {
    this.publisher.schedule(0);
    this.refreshOtherDocuments();
    void this.session.configured.then(() => this.warnOfMissingPython());
  }

  documentEdited(): void {
    this.publisher.schedule(TYPING_DELAY_MS);
    this.refreshOtherDocuments();
  }

  /** Files on disk, folders or settings changed, or a buffer closed. */
  surroundingsChanged(): void {
    this.publisher.schedule(0);
    this.requestRefresh();
    this.warnOfMissingPython();
    if (this.session.client.showsEnvironment) void this.session.connection.sendNotification(ENVIRONMENT_CHANGED);
  }

  stop(): void {
    this.publisher.stop();
    clearTimeout(this.refreshTimer);
  }

  /** A client asks again by itself about the document that it changed. */
  private refreshOtherDocuments(): void {
    if (this.session.documents.openCount > 1) this.requestRefresh();
  }

  private requestRefresh(): void {
    const { client, connection } = this.session;
    const methods = [
      client.pullsDiagnostics && "workspace/diagnostic/refresh",
      client.refreshesInlayHints && "workspace/inlayHint/refresh",
      client.refreshesSemanticTokens && "workspace/semanticTokens/refresh",
    ];
    clearTimeout(this.refreshTimer);
    this.refreshTimer = setTimeout(() => {
      // A client that refuses has nothing to refresh.
      for (const method of methods) if (method) connection.sendRequest(method).catch(() => {});
    }, TYPING_DELAY_MS);
  }

  private warnOfMissingPython(): void {
    const { workspace, documents, connection } = this.session;
    for (const path of documents.openPaths()) {
      const { unmetChoice } = workspace.projectOf(path).configuration;
      if (unmetChoice === undefined || this.unmetChoices.has(unmetChoice)) continue;
      this.unmetChoices.add(unmetChoice);
      const message = `There is no Python environment at ${inertText(unmetChoice)}, so Taipan looks for another.`;
      void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
    }
  }
}
