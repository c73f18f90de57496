/** Asks the client to request again what it was given, when that has changed though its document has not. */
import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Task } from "../ide/task.ts";
import type { Session } from "./session.ts";

export type Topic = "diagnostic" | "inlayHint" | "semanticTokens";

/** Decorations wait for a pause in typing. */
const DELAYS_MS: Readonly<Record<Topic, number>> = { diagnostic: 20, inlayHint: 300, semanticTokens: 300 };
/** A client may ask for the hints of many ranges as it scrolls. */
const MAX_ANSWERS_PER_DOCUMENT = 4;

interface Answer {
  readonly question: string;
  readonly version: number | null;
  /** Of the workspace, when it was given. */
  readonly revision: number;
  readonly compute: () => Task<unknown>;
  digest: string;
}

function digestOf(result: unknown): string {
  return createHash("sha256")
    .update(JSON.stringify(result ?? null))
    .digest("base64");
}

export class Refresher {
  private readonly answers = new Map<Topic, Map<string, Answer[]>>();
  /** What must be refreshed whatever a comparison says. */
  private readonly owed = new Set<Topic>();
  private round = 0;

  constructor(private readonly session: Session) {
    const { pullsDiagnostics, refreshesInlayHints, refreshesSemanticTokens } = session.client;
    if (pullsDiagnostics) this.answers.set("diagnostic", new Map());
    if (refreshesInlayHints) this.answers.set("inlayHint", new Map());
    if (refreshesSemanticTokens) this.answers.set("semanticTokens", new Map());
  }

  /** Answers a request, and remembers how. `compute` may be run again after any change to another document. */
  *answer<Result>(topic: Topic, params: { textDocument: { uri: string } }, compute: () => Task<Result>): Task<Result> {
    const result = yield* compute();
    const { uri } = params.textDocument;
    const byUri = this.answers.get(topic);
    const version = this.session.documents.versionOf(uri);
    if (!byUri || version === null) return result;
    const question = JSON.stringify("range" in params && params.range);
    const others = (byUri.get(uri) ?? []).filter((each) => each.version === version && each.question !== question);
    byUri.set(
      uri,
      [
        { question, version, revision: this.session.workspace.revision, compute, digest: digestOf(result) },
        ...others,
      ].slice(0, MAX_ANSWERS_PER_DOCUMENT),
    );
    return result;
  }

  /** After a change to files on disk or to settings, which is too rare to be worth a comparison. */
  refreshAll(): void {
    for (const topic of this.answers.keys()) this.owed.add(topic);
    this.refreshWhatChanged();
  }

  stop(): void {
    this.round++;
  }

  /** After a change to a buffer. The client asks again by itself about the document that it changed. */
  refreshWhatChanged(): void {
    const { scheduler, connection, workspace } = this.session;
    const [round, revision] = [++this.round, workspace.revision];
    const isObsolete = (): boolean => this.round !== round;
    const refresh = async (topic: Topic): Promise<void> => {
      await sleep(DELAYS_MS[topic]);
      if (isObsolete()) return;
      const isDue =
        this.owed.delete(topic) || (await scheduler.run(this.hasChanged(topic, revision), "decoration", isObsolete));
      // A client that refuses has nothing to refresh.
      if (isDue === true) connection.sendRequest(`workspace/${topic}/refresh`).catch(() => {});
    };
    for (const topic of this.answers.keys()) refresh(topic).catch((error) => this.session.logFault(error));
  }

  private *hasChanged(topic: Topic, revision: number): Task<boolean> {
    const byUri = this.answers.get(topic) ?? new Map<string, Answer[]>();
    for (const [uri, answers] of [...byUri]) {
      if (answers[0]?.version !== this.session.documents.versionOf(uri)) byUri.delete(uri);
      for (const answer of byUri.get(uri) ?? []) {
        if (answer.revision >= revision) continue;
        const before = answer.digest;
        answer.digest = digestOf(yield* answer.compute());
        if (answer.digest !== before) return true;
      }
    }
    return false;
  }
}
