/** Keeps a thread's heap from growing with all that it has checked. */
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const MEGABYTE = 1024 ** 2;
/** For two threads together. */
const PAIR_BUDGET = 900 * MEGABYTE;
/** The rest of what Node allows is for the check of a single file. */
const SHARE_OF_LIMIT = 0.55;
/** With more than this share of the budget alive, collecting garbage alone would soon be needed again. */
const SHARE_ALIVE = 0.75;

let collector: (() => void) | undefined;

function collectGarbage(): void {
  if (!collector) setFlagsFromString("--expose-gc");
  collector ??= runInNewContext("gc") as () => void;
  collector();
}

function used(): number {
  return getHeapStatistics().used_heap_size;
}

function exceeds(budget: number): boolean {
  if (used() < budget) return false;
  collectGarbage();
  return used() > budget * SHARE_ALIVE;
}

/**
 * Threads share a budget in pairs. When half of it is too little for either, the second stops and the first has it all:
 * one thread that can hold what its files need is quicker than two that work it out again and again.
 */
export class HeapBudget {
  private readonly allowed = getHeapStatistics().heap_size_limit * SHARE_OF_LIMIT;
  private hasShed = false;

  constructor(
    private readonly thread: number,
    /** Shared: 1 for each pair that has run short. */
    private readonly shortages: Int32Array,
    /** Frees what can be worked out again. */
    private readonly release: () => void,
  ) {}

  /** Call between files. Tells whether the thread may check another. */
  makeRoom(): boolean {
    const pair = this.thread >> 1;
    const isShort = Atomics.load(this.shortages, pair) === 1 || exceeds(Math.min(PAIR_BUDGET / 2, this.allowed));
    if (!isShort) return true;
    Atomics.store(this.shortages, pair, 1);
    const isFirst = this.thread % 2 === 0;
    if (!isFirst || exceeds(Math.min(PAIR_BUDGET, this.allowed))) this.shed();
    return isFirst;
  }

  /** Putting the threads' records together takes room too. */
  makeRoomForRecords(): void {
    if (this.hasShed) this.shed();
  }

  private shed(): void {
    this.hasShed = true;
    this.release();
    collectGarbage();
  }
}
