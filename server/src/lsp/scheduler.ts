import { setImmediate as nextTurn } from "node:timers/promises";
import type { Task } from "../ide/task.ts";
import { attempt } from "../queries/interruption.ts";

/** Most urgent first. */
const PRIORITIES = ["request", "open-file", "decoration", "background"] as const;

export type Priority = (typeof PRIORITIES)[number];

const SLICE_MS = 8;

/** A message takes several turns of the event loop to be read, dispatched and answered. */
const TURNS_BETWEEN_SLICES = 8;

/** How long one step of a task may hold up the thread at first. */
const PATIENCE_MS = 40;
/** A step may take this many times as long as it takes to get back to it. */
const PATIENCE_PER_REPLAY = 4;

/**
 * A task that can also pause in the middle of a query. That ends the task, which is then started anew and finds its
 * finished queries kept. Where that would lose much work, as in a large cycle, the next pause comes later.
 */
export function* pausable<Result>(start: () => Task<Result>): Task<Result> {
  let patience = PATIENCE_MS;
  let task = start();
  let [steps, furthest, replayMs] = [0, 0, 0];
  for (;;) {
    const began = performance.now();
    const deadline = began + Math.max(patience, replayMs * PATIENCE_PER_REPLAY);
    const { outcome, keptMostWork } = attempt(
      () => performance.now() > deadline,
      () => task.next(),
    );
    if (outcome?.value.done) return outcome.value.value;
    if (outcome && ++steps <= furthest) replayMs += performance.now() - began;
    yield;
    if (outcome) continue;
    if (!keptMostWork) patience *= 2;
    [task, furthest, steps, replayMs] = [start(), Math.max(furthest, steps), 0, 0];
  }
}

export const STOPPED = Symbol("stopped");

interface Job {
  /** Works until the deadline, and says whether the job is over. */
  advance(deadline: number): boolean;
  readonly rank: number;
}

/** Runs long work in short slices, so that messages are handled in between. */
export class Scheduler {
  private readonly jobs: Job[] = [];
  private isRunning = false;

  /** `shouldStop` is asked before each slice: nothing else can change while a slice runs. */
  run<Result>(task: Task<Result>, priority: Priority, shouldStop: () => boolean): Promise<Result | typeof STOPPED> {
    return new Promise((resolve, reject) => {
      const advance = (deadline: number): boolean => {
        try {
          if (shouldStop()) resolve(STOPPED);
          else {
            let step = task.next();
            while (!step.done && performance.now() < deadline) step = task.next();
            if (!step.done) return false;
            resolve(step.value);
          }
        } catch (error) {
          reject(error);
        }
        return true;
      };
      // A request's first slice runs at once, so that a quick one sees the text that it was asked about.
      if (priority === "request" && advance(performance.now() + SLICE_MS)) return;
      this.enqueue({ advance, rank: PRIORITIES.indexOf(priority) });
      if (!this.isRunning) void this.drain();
    });
  }

  /** Behind the jobs of its own rank, so that those take turns. */
  private enqueue(job: Job): void {
    this.jobs.splice(this.jobs.findLastIndex(({ rank }) => rank <= job.rank) + 1, 0, job);
  }

  private async drain(): Promise<void> {
    this.isRunning = true;
    while (this.jobs.length > 0) {
      for (let turn = 0; turn < TURNS_BETWEEN_SLICES; turn++) await nextTurn();
      const job = this.jobs.shift();
      if (job && !job.advance(performance.now() + SLICE_MS)) this.enqueue(job);
    }
    this.isRunning = false;
  }
}
