import { MessageType, ShowMessageNotification } from "vscode-languageserver";
import { inertText } from "../ide/docstrings/markdown.ts";
import { ENVIRONMENT_CHANGED } from "./custom-messages.ts";
import { Publisher } from "./publisher.ts";
import { Refresher } from "./refresher.ts";
import type { Session } from "./session.ts";

/** Merges a burst of edits, such as a paste or a held key, and is too short to be seen. */
const TYPING_DELAY_MS = 20;

/** Tells the client of everything that a change may have made stale. */
export class Changes {
  readonly publisher: Publisher;
  readonly refresher: Refresher;
  private readonly unmetChoices = new Set<string>();

  constructor(private readonly session: Session) {
    this.publisher = new Publisher(session);
    this.refresher = new Refresher(session);
  }

  documentOpened(): void {
    this.publisher.schedule(0);
    this.refresher.refreshWhatChanged();
    void this.session.configured.then(() => this.warnOfMissingPython());
  }

  documentEdited(): void {
    this.publisher.schedule(TYPING_DELAY_MS);
    this.refresher.refreshWhatChanged();
  }

  documentClosed(): void {
    this.publisher.schedule(0);
    this.refresher.refreshWhatChanged();
  }

  /** Files on disk, folders or settings changed. */
  surroundingsChanged(): void {
    this.publisher.schedule(0);
    this.refresher.refreshAll();
    this.warnOfMissingPython();
    if (this.session.client.showsEnvironment) void this.session.connection.sendNotification(ENVIRONMENT_CHANGED);
  }

  stop(): void {
    this.publisher.stop();
    this.refresher.stop();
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
