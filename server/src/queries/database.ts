import { type Basis, NOTHING } from "./basis-graph.ts";
import { type CyclePolicy, CycleSolver, Slot, SlotState } from "./cycles.ts";
import { Interruption, queryFinished, queryStarts } from "./interruption.ts";
import type { Ledger } from "./ledger.ts";
import { Postponement } from "./long-chains.ts";

/** What a memo knows of its key. */
export interface MemoKey {
  /** Negative for a key that all databases share. Each then holds its own memos for it. */
  readonly id: number;
  /** A name that is the same in every run, by which a cycle chooses where to start. */
  readonly stableName?: string;
  /** The module that it belongs to. */
  readonly module?: object;
}

/** Follows what each result rests on, so that a later process can tell whether it still holds. */
export interface Tracer {
  readonly ledger: Ledger;
  /** A basis that holds as long as a query gives this value. Where that cannot be put in words, it is `basis`. */
  seal(query: string, key: MemoKey, argument: unknown, value: unknown, basis: Basis): Basis;
  /** The value that an earlier process sealed for a query, if it is known to hold and can be read back. */
  unseal(host: object, query: string, key: MemoKey, argument: unknown): { value: unknown; basis: Basis } | undefined;
}

/** Something outside the database that queries read, such as a file's text. */
export class Input {
  changedAt = 0;
  lastReader = 0;

  /** What rests only on durable inputs, such as installed packages, is not verified when another changes. */
  constructor(readonly isDurable = false) {}
}

/** Thrown by a query whose key names something that an edit removed. Whoever read it before is out of date. */
export class StaleKeyError extends Error {}

/** What one computation read, in order. All the memos of a cycle share one. */
class Reads {
  state: "usable" | "verifying" | "stale" = "usable";
  isDurable = false;

  constructor(
    readonly sources: readonly (Input | Memo<unknown>)[],
    public verifiedAt: number,
  ) {
    this.confirm(verifiedAt);
  }

  confirm(revision: number): void {
    this.verifiedAt = revision;
    this.isDurable = this.sources.every((source) => source.isDurable);
  }
}

export class Memo<V> extends Slot<V> {
  changedAt = 0;
  lastReader = 0;
  /** Absent when nothing that it read can change. */
  reads: Reads | undefined = undefined;
  /** What a tracer found it to rest on. */
  basis: Basis = NOTHING;
  isInCycle = false;
  private settledValue: V | undefined = undefined;

  constructor(
    readonly db: Database,
    readonly name: string,
    readonly key: MemoKey,
    private readonly isOnlyKey: boolean,
    readonly policy: CyclePolicy<V>,
    readonly compute: () => V,
  ) {
    super();
    db.size++;
  }

  get isConstant(): boolean {
    return this.state === SlotState.Done && this.reads === undefined;
  }

  get isDurable(): boolean {
    return this.reads?.isDurable ?? true;
  }

  override rank(): string | undefined {
    const keyName = this.isOnlyKey ? this.key.stableName : undefined;
    return keyName && `${keyName} ${this.name}`;
  }

  override settle(isInCycle: boolean): void {
    super.settle();
    queryFinished();
    this.isInCycle = isInCycle;
    this.db.giveReads(this);
    if (this.changedAt > 0 && this.policy.equals(this.settledValue as V, this.value)) {
      this.value = this.settledValue as V;
    } else {
      this.changedAt = this.db.revision;
      this.settledValue = this.value;
    }
  }
}

/** A query that is being computed. */
interface Running {
  readonly memo: Memo<unknown>;
  readonly home: object | undefined;
  /** Tells this computation from all others. */
  readonly reader: number;
  /** Where its reads start among those that are pending. */
  readonly firstRead: number;
  readonly firstNote: number;
  readonly depth: number;
  readonly outer: Running | undefined;
}

/**
 * Memoises queries and keeps them true as inputs change. Nothing happens at a change: a memo is verified when it is
 * next read, and one that is recomputed to an equal value leaves its readers valid.
 */
export class Database {
  revision = 1;
  /** How many memos it has. */
  size = 0;
  /** Told of each computation, for tests and profiling. */
  onCompute: ((memo: Memo<unknown>) => void) | undefined = undefined;

  private durableChangedAt = 0;
  private readonly cycles: CycleSolver;
  /** The reads of all running queries, oldest first. Those of a cycle's members stay here for its oldest. */
  private readonly pendingReads: (Input | Memo<unknown>)[] = [];
  private running: Running | undefined = undefined;
  private readers = 0;
  private takenReads: Reads | undefined = undefined;
  private takenBasis: Basis = NOTHING;
  private takenFor = 0;

  constructor(
    maxCycleRounds: number,
    readonly tracer?: Tracer,
  ) {
    this.cycles = new CycleSolver(maxCycleRounds, () => {
      const { running } = this;
      return () => this.returnTo(running);
    });
  }

  /** How many queries are running inside each other. */
  get depth(): number {
    return this.running?.depth ?? 0;
  }

  change(input: Input): void {
    input.changedAt = ++this.revision;
    if (input.isDurable) this.durableChangedAt = this.revision;
  }

  /** Makes the running query depend on `source`. */
  track(source: Input | Memo<unknown>): void {
    const { running } = this;
    if (!running || source.lastReader === running.reader) return;
    source.lastReader = running.reader;
    this.pendingReads.push(source);
  }

  read<V>(memo: Memo<V>): V {
    this.refresh(memo);
    if (memo.state === SlotState.Done && memo.reads !== undefined) this.track(memo);
    return memo.value;
  }

  /** Hands out the reads of the query that is finishing, to it and to the rest of its cycle. */
  giveReads(memo: Memo<unknown>): void {
    const { reader, firstRead, firstNote } = this.running as Running;
    if (this.takenFor !== reader) {
      this.takenFor = reader;
      const hasReads = this.pendingReads.length > firstRead;
      this.takenReads = hasReads ? new Reads(this.pendingReads.splice(firstRead), this.revision) : undefined;
      this.takenBasis = this.tracer ? this.tracer.ledger.close(firstNote) : NOTHING;
    }
    memo.reads = this.takenReads;
    memo.basis = this.takenBasis;
  }

  private refresh<V>(memo: Memo<V>): void {
    if (memo.state === SlotState.Done && (memo.reads === undefined || this.isCurrent(memo.reads))) return;
    if (memo.isInProgress) this.cycles.readInProgress(memo);
    else this.cycles.chains.descend(() => this.update(memo));
  }

  private isCurrent({ verifiedAt, isDurable }: Reads): boolean {
    return verifiedAt >= (isDurable ? this.durableChangedAt : this.revision);
  }

  /** Also goes on with a memo whose computation a long chain has unwound. */
  private update<V>(memo: Memo<V>): void {
    const running = this.running?.memo === memo ? this.running : this.startIfStale(memo);
    if (!running) return;
    try {
      this.cycles.run(memo, memo.policy, memo.compute);
    } catch (error) {
      if (!this.cycles.chains.isPostponing(error)) this.returnTo(running.outer);
      throw error;
    }
    this.returnTo(running.outer);
    const start = this.cycles.takeBetterStart();
    if (start) {
      this.refresh(start as Memo<unknown>);
      this.refresh(memo);
    }
  }

  private startIfStale<V>(memo: Memo<V>): Running | undefined {
    queryStarts();
    if (memo.state === SlotState.Done) {
      const reads = memo.reads;
      if (reads === undefined || this.verify(reads)) return undefined;
      // Verifying can run into a new cycle that recomputes this very memo.
      if (memo.state === SlotState.Done) {
        if (memo.reads !== reads) return undefined;
        memo.state = SlotState.Empty;
      }
    }
    if (memo.isInProgress) {
      this.cycles.readInProgress(memo);
      return undefined;
    }
    if (memo.state === SlotState.Empty) this.onCompute?.(memo);
    const outer = this.running;
    const ledger = this.tracer?.ledger;
    const home = ledger && memo.key.module;
    if (ledger) ledger.home = home;
    this.running = {
      memo,
      home,
      reader: ++this.readers,
      firstRead: this.pendingReads.length,
      firstNote: ledger ? ledger.open() : 0,
      depth: this.depth + 1,
      outer,
    };
    return this.running;
  }

  /** A query that failed, or is in a cycle that goes on, leaves its reads to `outer`. */
  private returnTo(outer: Running | undefined): void {
    this.running = outer;
    if (this.tracer) this.tracer.ledger.home = outer?.home;
    if (!outer) this.pendingReads.length = 0;
  }

  private verify(reads: Reads): boolean {
    if (this.isCurrent(reads)) return true;
    if (reads.state !== "usable") return false;
    reads.state = "verifying";
    let isValid = false;
    try {
      isValid = reads.sources.every((source) => this.isUnchanged(source, reads.verifiedAt));
    } catch (error) {
      reads.state = error instanceof Postponement || error instanceof Interruption ? "usable" : "stale";
      if (!(error instanceof StaleKeyError)) throw error;
    }
    reads.state = isValid ? "usable" : "stale";
    if (isValid) {
      reads.confirm(this.revision);
      queryFinished();
    }
    return isValid;
  }

  private isUnchanged(source: Input | Memo<unknown>, since: number): boolean {
    if (source instanceof Memo) {
      if (source.isInProgress) return false;
      this.refresh(source);
      if (source.state !== SlotState.Done) return false;
    }
    return source.changedAt <= since;
  }
}
