import {
  type CancellationToken,
  type Connection,
  ErrorCodes,
  LSPErrorCodes,
  type Position,
  ResponseError,
  type TextDocumentIdentifier,
  uinteger,
} from "vscode-languageserver";
import { FileScope } from "../ide/context/site.ts";
import { SymbolIndex } from "../ide/index/symbol-index.ts";
import { RenameRefusal } from "../ide/navigation/rename.ts";
import { immediately, type Task } from "../ide/task.ts";
import { Interruption } from "../queries/interruption.ts";
import { Workspace, type WorkspaceFile } from "../workspace/workspace.ts";
import type { Client } from "./client.ts";
import { Documents } from "./documents.ts";
import type { DocumentView } from "./positions.ts";
import { type Priority, pausable, Scheduler, STOPPED } from "./scheduler.ts";
import { defaultSettings, type EditorSettings } from "./settings.ts";

/** What a request is about. `offset` is the start of the document when the request has no position. */
export interface Subject {
  readonly view: DocumentView;
  readonly file: WorkspaceFile;
  readonly scope: FileScope;
  readonly offset: number;
}

interface DocumentParams {
  readonly textDocument: TextDocumentIdentifier;
  readonly position?: Position;
}

type Handler<Params, Result> = (params: Params, token: CancellationToken) => Promise<Result | null>;

function isWellFormed(params: DocumentParams | undefined): boolean {
  const position = params?.position;
  const hasValidPosition = position === undefined || (uinteger.is(position?.line) && uinteger.is(position.character));
  return typeof params?.textDocument?.uri === "string" && hasValidPosition;
}

/** The state of one initialised connection, and the ways in which its requests run. */
export class Session {
  readonly workspace: Workspace;
  readonly documents: Documents;
  readonly index: SymbolIndex;
  readonly scheduler = new Scheduler();
  settings: EditorSettings = defaultSettings;
  /** Settles when the settings last asked for have come, or have been waited for long enough. */
  configured: Promise<unknown> = Promise.resolve();
  private readonly indexUpdates = new Map<string, Promise<unknown>>();
  private isRenewing = false;

  constructor(
    readonly connection: Connection,
    readonly client: Client,
    assetsDir: string,
  ) {
    this.workspace = new Workspace({ assetsDir, isIncremental: true, logFault: (error) => this.logFault(error) });
    this.documents = new Documents(this.workspace, client);
    this.index = new SymbolIndex(this.workspace);
  }

  logFault(error: unknown): void {
    if (error instanceof Interruption) return;
    this.connection.console.error(`Internal fault: ${error instanceof Error ? error.stack : error}`);
  }

  /** Call after edits. In time that no request wants, it frees the results that they have left behind. */
  renewWhenWorn(): void {
    if (this.isRenewing || !this.workspace.projects().some((project) => project.isWorn)) return;
    this.isRenewing = true;
    this.scheduler
      .run(
        pausable(() => this.workspace.renew()),
        "background",
        () => false,
      )
      .catch((error) => this.logFault(error))
      .finally(() => {
        this.isRenewing = false;
      });
  }

  /** Brings the index of importable names up to date for a file, in the background. Calls for one file share the work. */
  updateIndex(path: string): Promise<unknown> {
    let update = this.indexUpdates.get(path);
    if (!update) {
      update = this.scheduler
        .run(this.index.update(this.workspace.file(path), "far"), "decoration", () => false)
        .catch((error) => this.logFault(error))
        .finally(() => this.indexUpdates.delete(path));
      this.indexUpdates.set(path, update);
    }
    return update;
  }

  /** A handler for a request about a document, which is answered at once. */
  quick<Params extends DocumentParams, Result>(
    answer: (subject: Subject, params: Params) => Result | undefined,
  ): Handler<Params, Result> {
    return this.sliced((subject, params) => immediately(() => answer(subject, params)));
  }

  /** A handler for a request about a document, which may take long. */
  sliced<Params extends DocumentParams, Result>(
    answer: (subject: Subject, params: Params) => Task<Result | undefined>,
    priority: Priority = "request",
  ): Handler<Params, Result> {
    return async (params, token) => {
      if (!isWellFormed(params))
        throw new ResponseError(ErrorCodes.InvalidParams, "A document or position is invalid.");
      const view = this.documents.view(params.textDocument.uri);
      if (!view) return null;
      const { version } = view;
      return this.run(token, priority, () => {
        if (view.version !== version)
          throw new ResponseError(LSPErrorCodes.ContentModified, "The document has changed.");
        const offset = params.position ? view.offsetAt(params.position) : view.base;
        const file = this.workspace.file(view.path);
        return answer({ view, file, scope: new FileScope(file), offset }, params);
      });
    };
  }

  /** Runs a task for a request, afresh whenever the workspace changes under it. A fault is logged, and answers null. */
  async run<Result>(
    token: CancellationToken,
    priority: Priority,
    start: () => Task<Result | undefined>,
  ): Promise<Result | null> {
    try {
      while (!token.isCancellationRequested) {
        const { revision } = this.workspace;
        const isObsolete = (): boolean => token.isCancellationRequested || this.workspace.revision !== revision;
        const result = await this.scheduler.run(pausable(start), priority, isObsolete);
        if (result !== STOPPED) return result ?? null;
      }
    } catch (error) {
      if (error instanceof ResponseError) throw error;
      if (error instanceof RenameRefusal) throw new ResponseError(LSPErrorCodes.RequestFailed, error.message);
      this.logFault(error);
      return null;
    }
    throw new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled.");
  }
}
