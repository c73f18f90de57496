import { setTimeout as sleep } from "node:timers/promises";
import type { Diagnostic, WorkDoneProgressReporter } from "vscode-languageserver";
import type { Task } from "../ide/task.ts";
import { isNotebookPath } from "../workspace/notebooks/notebook.ts";
import { cachedDiagnostics } from "./cached-diagnostics.ts";
import { diagnose, settingsDiagnostic } from "./diagnostics.ts";
import { type Priority, pausable, STOPPED } from "./scheduler.ts";
import type { Session } from "./session.ts";
import { uriOfPath } from "./uris.ts";

/** Closed files wait for a pause in typing. */
const WORKSPACE_DELAY_MS = 300;
/** After the first, a check of the workspace is mostly too quick to be worth showing. */
const PROGRESS_DELAY_MS = 500;

interface Published {
  readonly owner: "open-file" | "closed-file" | "settings";
  readonly signature: string;
}

/** One pass over all that is reported. It is obsolete as soon as another is asked for. */
interface Sweep {
  readonly reported: Set<string>;
  isObsolete: boolean;
}

/** Pushes diagnostics: of open files unless the client pulls those, of settings files, and of the workspace. */
export class Publisher {
  private readonly published = new Map<string, Published>();
  private current: Sweep | undefined;
  private hasCheckedWorkspace = false;
  private hasReadCache = false;

  constructor(private readonly session: Session) {}

  /** Starts afresh after a change. */
  schedule(delayMs: number): void {
    this.stop();
    this.session.renewWhenWorn();
    const sweep: Sweep = { reported: new Set(), isObsolete: false };
    this.current = sweep;
    this.run(sweep, delayMs).catch((error) => this.session.logFault(error));
  }

  stop(): void {
    if (this.current) this.current.isObsolete = true;
  }

  private async run(sweep: Sweep, delayMs: number): Promise<void> {
    const { session } = this;
    await Promise.all([session.configured, delayMs > 0 && sleep(delayMs)]);
    for (const path of session.documents.openPaths()) {
      if (sweep.isObsolete) return;
      // The client may spell the URI in another way, so a later clearing of ours would wipe the open file's.
      if (this.published.get(uriOfPath(path))?.owner === "closed-file") this.clear(uriOfPath(path));
      // Finding a file's project also finds the mistakes in its settings.
      if (session.client.pullsDiagnostics) session.workspace.projectOf(path);
      else await this.check(sweep, path, "open-file");
    }
    if (sweep.isObsolete) return;
    this.publishSettingsProblems(sweep);
    this.clearUnreported(sweep, "open-file");
    if (session.settings["diagnostics.scope"] === "workspace") await this.checkWorkspace(sweep);
    this.clearUnreported(sweep, "closed-file");
  }

  private async check(sweep: Sweep, path: string, owner: "open-file" | "closed-file"): Promise<void> {
    const priority: Priority = owner === "open-file" ? "open-file" : "background";
    const result = await this.session.scheduler
      .run(
        pausable(() => diagnose(this.session, path)),
        priority,
        () => sweep.isObsolete,
      )
      .catch((error) => this.session.logFault(error));
    if (!result || result === STOPPED) return;
    for (const [{ uri, version }, diagnostics] of result) this.publish(sweep, owner, uri, version, diagnostics);
  }

  private *closedFiles(): Task<string[]> {
    const paths: string[] = [];
    for (const path of this.session.workspace.files()) {
      if (!this.session.documents.isOpen(path) && !isNotebookPath(path)) paths.push(path);
      yield;
    }
    return paths;
  }

  private async checkWorkspace(sweep: Sweep): Promise<void> {
    const { scheduler, workspace, connection } = this.session;
    await sleep(WORKSPACE_DELAY_MS);
    const paths = await scheduler.run(this.closedFiles(), "background", () => sweep.isObsolete);
    if (paths === STOPPED) return;
    workspace.willCheck(paths);
    await this.publishCached(sweep, paths);
    const showsProgressAt = performance.now() + (this.hasCheckedWorkspace ? PROGRESS_DELAY_MS : 0);
    let progress: WorkDoneProgressReporter | undefined;
    let shownPercent = 0;
    for (const [index, path] of paths.entries()) {
      if (sweep.isObsolete) break;
      if (!progress && performance.now() >= showsProgressAt) {
        progress = await connection.window.createWorkDoneProgress();
        progress.begin("Checking the workspace", 0);
      }
      const percent = Math.floor((100 * index) / paths.length);
      if (percent > shownPercent) progress?.report(percent, `${index} of ${paths.length} files`);
      shownPercent = percent;
      await this.check(sweep, path, "closed-file");
    }
    progress?.done();
    if (sweep.isObsolete) return;
    this.hasCheckedWorkspace = true;
    this.publishSettingsProblems(sweep);
  }

  private async publishCached(sweep: Sweep, paths: readonly string[]): Promise<void> {
    if (this.hasReadCache) return;
    const cached = await this.session.scheduler
      .run(cachedDiagnostics(this.session, paths), "background", () => sweep.isObsolete)
      .catch((error) => this.session.logFault(error));
    if (cached === STOPPED || sweep.isObsolete) return;
    this.hasReadCache = true;
    for (const [uri, diagnostics] of cached ?? []) this.publish(sweep, "closed-file", uri, null, diagnostics);
  }

  private publishSettingsProblems(sweep: Sweep): void {
    const problems = this.session.workspace.settingsProblems();
    for (const path of new Set(problems.map((problem) => problem.path))) {
      const diagnostics = problems.filter((problem) => problem.path === path).map(settingsDiagnostic);
      this.publish(sweep, "settings", uriOfPath(path), null, diagnostics);
    }
    this.clearUnreported(sweep, "settings");
  }

  /** An open document hears about each of its versions; otherwise only changes are sent. */
  private publish(
    sweep: Sweep,
    owner: Published["owner"],
    uri: string,
    version: number | null,
    diagnostics: Diagnostic[],
  ): void {
    if (version === null && diagnostics.length === 0) {
      this.clear(uri);
      return;
    }
    sweep.reported.add(uri);
    const signature = JSON.stringify([version, diagnostics]);
    if (this.published.get(uri)?.signature === signature) return;
    this.published.set(uri, { owner, signature });
    void this.session.connection.sendDiagnostics({ uri, diagnostics, ...(version !== null && { version }) });
  }

  private clearUnreported(sweep: Sweep, owner: Published["owner"]): void {
    if (sweep.isObsolete) return;
    for (const [uri, entry] of this.published) if (entry.owner === owner && !sweep.reported.has(uri)) this.clear(uri);
  }

  /** Also call when a document closes: if it opens again, it must hear the same diagnostics again. */
  clear(uri: string): void {
    if (this.published.delete(uri)) void this.session.connection.sendDiagnostics({ uri, diagnostics: [] });
  }
}
