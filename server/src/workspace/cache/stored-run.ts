/** What earlier runs left in the cache, and what has changed since. It loads nothing of the analysis. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { realMachine } from "../../modules/environment/interpreter.ts";
import { nodeFileSystem } from "../../modules/file-system.ts";
import type { WorkspaceOptions } from "../workspace.ts";
import { CacheFile, type Details, encodeCache, type FileEntry } from "./cache-file.ts";
import { hashOfText } from "./hash.ts";
import { type Changes, Journal } from "./journal.ts";

type RunOptions = Pick<WorkspaceOptions, "assetsDir" | "folders" | "python" | "version" | "platform" | "strict">;

const ALL_CHANGED: Changes = { layout: true, sources: [], reread: 0 };

export class StoredRun<Result> {
  readonly path: string;
  readonly journal: Journal;
  readonly changes: Changes;
  /** The files below each folder that was walked. */
  readonly lists: Map<string, readonly string[]>;
  readonly files: Map<string, FileEntry<Result>>;
  tidySize: number;
  private readonly build: string;
  private readonly setting: string;
  private file: CacheFile<Result> | undefined;

  /** Each target and each `form` of results has a file of its own, so that runs for several can take turns. */
  constructor(folder: string, { assetsDir, folders, python, ...target }: RunOptions, form: string) {
    const variant = [form, Object.entries(target).filter(([, value]) => value !== undefined)];
    const machine = realMachine();
    this.path = join(folder, `${Buffer.from(hashOfText(JSON.stringify(variant))).toString("hex")}.bin`);
    this.build = readFileSync(join(assetsDir, "build-id"), "utf8");
    this.setting = JSON.stringify([folders, python, machine.home, machine.platform, process.getuid?.()]);
    this.journal = new Journal(nodeFileSystem, machine);
    this.file = CacheFile.open(this.path, this.build);
    const summary = this.file?.readSummary();
    if (!summary) this.close();
    this.changes = summary ? this.journal.resume(summary.journal, summary.setting === this.setting) : ALL_CHANGED;
    this.lists = new Map(this.changes.layout ? [] : summary?.lists);
    this.files = new Map(summary?.files);
    for (const path of this.changes.sources) if (!nodeFileSystem.status(path)) this.files.delete(path);
    this.tidySize = summary?.tidySize ?? 0;
    if (this.changes.layout || this.changes.sources.length > 0) {
      for (const [path, entry] of this.files) this.files.set(path, { ...entry, isFresh: false });
    }
  }

  freshResult(path: string): Result | undefined {
    const entry = this.files.get(path);
    return entry?.isFresh ? entry.result : undefined;
  }

  /** Call once. Without them, the earlier results are of no more use. */
  takeDetails(): Details | undefined {
    const details = this.file?.readDetails();
    this.close();
    if (!details) this.files.clear();
    return details;
  }

  /** The new content of the cache. There is none if a file changed while the run read it. */
  encode(details: Details): Uint8Array[] | undefined {
    const { build, setting, lists, files, tidySize } = this;
    const journal = this.journal.data;
    if (journal.isTorn) return undefined;
    return encodeCache(build, { setting, journal, lists: [...lists], files: [...files], tidySize }, details);
  }

  close(): void {
    this.file?.close();
    this.file = undefined;
  }
}
