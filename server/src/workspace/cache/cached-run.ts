/** A run that starts from the results of earlier ones, and leaves its own for the next. */
import { type Basis, BasisGraph } from "../../queries/basis-graph.ts";
import { Workspace, type WorkspaceOptions } from "../workspace.ts";
import type { Details } from "./cache-file.ts";
import type { Journal, JournalData } from "./journal.ts";
import { isResult } from "./labels.ts";
import { Recorder } from "./recorder.ts";
import { Review } from "./review.ts";
import type { StoredRun } from "./stored-run.ts";

/** What one thread has recorded, as plain data. */
export interface Recording extends Details {
  readonly journal: JournalData;
  readonly lists: readonly (readonly [string, readonly string[]])[];
}

/** The graph is rid of its dead nodes when it has grown by this factor. */
const GROWTH_BEFORE_TIDYING = 1.3;

/** A workspace that notes what each file's result rests on. */
export class RecordedRun {
  readonly workspace: Workspace;
  protected readonly recorder: Recorder;

  constructor(options: WorkspaceOptions, journal: Journal, lists?: Map<string, readonly string[]>) {
    this.recorder = new Recorder(journal, lists);
    const { fileSystem, machine } = journal;
    this.workspace = new Workspace({ ...options, fileSystem, machine, witness: this.recorder });
  }

  record<Result>(path: string, check: () => Result): [Result, Basis] {
    return this.recorder.recordFile(this.workspace.projectOf(path), path, check);
  }

  get recording(): Recording {
    const { ledger, wordFilters, journal, lists } = this.recorder;
    return { graph: ledger.graph.pack(), wordFilters: [...wordFilters], journal: journal.data, lists: [...lists] };
  }
}

export class CachedRun<Result> extends RecordedRun {
  private readonly review: Review;

  constructor(
    options: WorkspaceOptions,
    private readonly stored: StoredRun<Result>,
  ) {
    super(options, stored.journal, stored.lists);
    const details = stored.takeDetails();
    if (details) this.absorb(details);
    this.workspace.willCheck(stored.changes.sources.filter((path) => stored.files.has(path)));
    this.review = new Review(this.recorder, this.workspace, stored.changes);
  }

  /** The earlier result for a file, if it still holds. */
  reuse(path: string): Result | undefined {
    const entry = this.stored.files.get(path);
    if (!entry || !(entry.isFresh || this.review.holds(path, entry.node))) return undefined;
    this.keep(path, entry.result, entry.node);
    return entry.result;
  }

  /** The bodies whose earlier results hold are not checked again. */
  override record<Checked>(path: string, check: () => Checked): [Checked, Basis] {
    const entry = this.stored.files.get(path);
    const earlier = entry && this.review.unitsOf(path, entry.node);
    return this.recorder.recordFile(this.workspace.projectOf(path), path, check, earlier);
  }

  keep(path: string, result: Result, node: Basis): void {
    this.stored.files.set(path, { result, node, isFresh: true });
  }

  /** Takes in what another thread has recorded, and gives the new number of each of its nodes. */
  merge(recording: Recording): (node: Basis) => Basis {
    this.stored.journal.merge(recording.journal);
    for (const [key, list] of recording.lists) this.stored.lists.set(key, list);
    return this.absorb(recording);
  }

  /** The new content of the cache, if it can be trusted. */
  encode(): Uint8Array[] | undefined {
    const { stored, recorder } = this;
    let { graph } = recorder.ledger;
    if (stored.tidySize === 0) stored.tidySize = graph.size;
    if (graph.size > stored.tidySize * GROWTH_BEFORE_TIDYING) {
      const tidy = new BasisGraph();
      const copy = graph.copier(tidy, (kind) => !isResult(kind));
      for (const [path, entry] of stored.files) stored.files.set(path, { ...entry, node: copy(entry.node) });
      graph = tidy;
      stored.tidySize = tidy.size;
    }
    return stored.encode({ graph: graph.pack(), wordFilters: [...recorder.wordFilters] });
  }

  private absorb({ graph, wordFilters }: Details): (node: Basis) => Basis {
    for (const [path, filter] of wordFilters) this.recorder.wordFilters.set(path, filter);
    return this.recorder.ledger.graph.absorb(graph);
  }
}
