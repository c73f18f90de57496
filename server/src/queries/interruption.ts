/** Lets a thread that has other things to do give up the queries that are running. Those that have finished are kept. */

/** Unwinds the running queries. Code that catches it does no harm, since the result of the attempt is dropped. */
export class Interruption extends Error {}

export interface Attempt<Result> {
  /** Absent if the attempt was interrupted. */
  readonly outcome: { readonly value: Result } | undefined;
  /** Whether most of the queries that it started are finished. Those of an unfinished cycle are not. */
  readonly keptMostWork: boolean;
}

/** How many queries run between two looks at the clock. */
const STRIDE = 16;

class Watch {
  started = 0;
  finished = 0;
  isTripped = false;

  constructor(readonly shouldStop: () => boolean) {}
}

let watch: Watch | undefined;

/** Runs `compute`, unless `shouldStop` says otherwise on the way. */
export function attempt<Result>(shouldStop: () => boolean, compute: () => Result): Attempt<Result> {
  const [outer, own] = [watch, new Watch(shouldStop)];
  let outcome: Attempt<Result>["outcome"];
  watch = own;
  try {
    outcome = { value: compute() };
  } catch (error) {
    if (!own.isTripped) throw error;
  } finally {
    watch = outer;
  }
  return { outcome: own.isTripped ? undefined : outcome, keptMostWork: own.finished * 2 > own.started };
}

/** Call before a query is verified or computed. */
export function queryStarts(): void {
  if (!watch) return;
  watch.isTripped ||= ++watch.started % STRIDE === 0 && watch.shouldStop();
  if (watch.isTripped) throw new Interruption();
}

export function queryFinished(): void {
  if (watch) watch.finished++;
}
