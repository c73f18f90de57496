/** Keeps a thread's heap from growing with all that it has checked. */
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const MEGABYTE = 1024 ** 2;
/** For all threads together, unless that leaves each less than its least. */
const WHOLE_BUDGET = 900 * MEGABYTE;
const LEAST_BUDGET = 450 * MEGABYTE;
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

export class HeapBudget {
  private readonly budget: number;
  private hasShed = false;

  constructor(threads: number) {
    const allowed = getHeapStatistics().heap_size_limit * SHARE_OF_LIMIT;
    this.budget = Math.min(Math.max(WHOLE_BUDGET / threads, LEAST_BUDGET), allowed);
  }

  /** Call between files. `shed` frees what can be worked out again. At the end, it runs if it ever had to. */
  keep(shed: () => void, isAtEnd = false): void {
    if (!(isAtEnd ? this.hasShed : this.isShort())) return;
    this.hasShed = true;
    shed();
    collectGarbage();
  }

  private isShort(): boolean {
    if (used() < this.budget) return false;
    collectGarbage();
    return used() > this.budget * SHARE_ALIVE;
  }
}
