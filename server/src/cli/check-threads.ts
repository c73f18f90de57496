/**
 * Shares files between threads, each with an analysis of its own. A thread takes a run of neighbouring files,
 * which import the same modules, and then helps from the far end of the others' runs.
 */
import { statSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { parentPort, resourceLimits, Worker } from "node:worker_threads";
import { realMachine } from "../modules/environment/interpreter.ts";
import { nodeFileSystem } from "../modules/file-system.ts";
import { type Basis, NOTHING } from "../queries/basis-graph.ts";
import { initializeParser } from "../syntax/parse.ts";
import { type CachedRun, RecordedRun, type Recording } from "../workspace/cache/cached-run.ts";
import { Journal } from "../workspace/cache/journal.ts";
import type { Project } from "../workspace/projects/project.ts";
import { Workspace } from "../workspace/workspace.ts";
import { logFault } from "./command.ts";
import { type BaselineUse, checkOne, type FileResult } from "./file-result.ts";
import { HeapBudget } from "./heap-budget.ts";
import type { Progress } from "./progress.ts";
import type { PlainOptions } from "./target-flags.ts";

export interface CheckPlan {
  readonly options: PlainOptions;
  readonly files: readonly string[];
  readonly baselineUse: BaselineUse;
}

interface Job extends CheckPlan {
  readonly thread: number;
  readonly isRecorded: boolean;
  /** Thread `n` owns the files from `bounds[n]` up to `bounds[n + 1]`. */
  readonly bounds: readonly number[];
  /** Shared: 1 for each file that a thread has taken, and last the count of finished files. */
  readonly claims: Int32Array;
  /** Shared: see `HeapBudget`. */
  readonly shortages: Int32Array;
}

/** Each thread loads the common imports and warms its compiler again, which a smaller share does not repay. */
const BYTES_PER_THREAD = 2_000_000;
const MEMORY_PER_THREAD = 2 * 1024 ** 3;
const MOST_THREADS = 8;
/** A monorepo's projects are checked one after another, so only the latest few keep their analysis. */
const LIVE_PROJECTS = 4;

/** All that one thread has done. */
interface Share {
  /** Each with the node that it rests on, if the run is recorded. */
  readonly results: readonly (readonly [FileResult, Basis])[];
  readonly recording?: Recording | undefined;
}

const PROGRESS_MS = 100;

/** The results come in no particular order. */
export async function checkAll(
  workspace: Workspace,
  cache: CachedRun<FileResult> | undefined,
  plan: CheckPlan,
  wantedThreads: number | undefined,
  progress: Progress,
): Promise<FileResult[]> {
  const { files } = plan;
  const claims = sharedNumbers(files.length + 1);
  const bounds = divide(files, wantedThreads);
  const job: Job = {
    ...plan,
    thread: 0,
    bounds,
    claims,
    shortages: sharedNumbers(bounds.length),
    isRecorded: cache !== undefined,
  };
  const workers = job.bounds.slice(2).map((_, index) => startWorker({ ...job, thread: index + 1 }));
  const showProgress = (): void => progress.update(Atomics.load(claims, files.length));
  const all: FileResult[] = [];
  const take = ({ results, recording }: Share): void => {
    const moved = recording && results.length > 0 ? cache?.merge(recording) : undefined;
    for (const [result, node] of results) {
      all.push(result);
      cache?.keep(result.path, result, moved ? moved(node) : node);
    }
  };
  take({ results: work(workspace, cache, job, showProgress) });

  const timer = setInterval(showProgress, PROGRESS_MS);
  await new Promise<void>((resolve, reject) => {
    const settle = (): void => {
      if (all.length === files.length) resolve();
    };
    for (const worker of workers) {
      worker.on("message", take).on("message", settle).on("error", reject);
      worker.on("exit", (status) => status !== 0 && reject(new Error(`A thread stopped with status ${status}`)));
    }
    settle();
  }).finally(() => clearInterval(timer));
  return all;
}

/** The other end of `startWorker`. */
export async function serveJob(job: Job): Promise<void> {
  await initializeParser(job.options.assetsDir);
  const options = { ...job.options, isIncremental: false, logFault };
  const run = job.isRecorded ? new RecordedRun(options, new Journal(nodeFileSystem, realMachine())) : undefined;
  const results = work(run?.workspace ?? new Workspace(options), run, job, () => {});
  const recording = run?.recording;
  const moved = recording ? [recording.graph.nodes, recording.graph.labels, recording.graph.parts] : [];
  parentPort?.postMessage(
    { results, recording } satisfies Share,
    moved.map(({ buffer }) => buffer as ArrayBuffer),
  );
}

function sharedNumbers(count: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * count));
}

function startWorker(job: Job): Worker {
  // The same limits as this thread's, so that deep code fares the same in all.
  return new Worker(__filename, { workerData: { checkJob: job }, resourceLimits, stdout: true, stderr: true });
}

function work(workspace: Workspace, run: RecordedRun | undefined, job: Job, onDone: () => void): Share["results"] {
  const { files, bounds, claims, thread } = job;
  const [start = 0, end = 0] = bounds.slice(thread);
  const indexes = [...files.keys()];
  const others = [...indexes.slice(end), ...indexes.slice(0, start)].reverse();
  workspace.willCheck(files.slice(start, end));

  const results: [FileResult, Basis][] = [];
  const heap = new HeapBudget(thread, job.shortages, () => workspace.shed());
  let live: Project[] = [];
  for (const index of [...indexes.slice(start, end), ...others]) {
    const path = files[index];
    if (path === undefined || Atomics.load(claims, index) === 1) continue;
    if (!heap.makeRoom()) break;
    if (Atomics.exchange(claims, index, 1) === 1) continue;
    const project = workspace.projectOf(path);
    live = [project, ...live.filter((other) => other !== project)];
    for (const old of live.splice(LIVE_PROJECTS)) old.release();
    const check = (): FileResult => checkOne(workspace, path, job.baselineUse);
    results.push(run ? run.record(path, check) : [check(), NOTHING]);
    Atomics.add(claims, files.length, 1);
    onDone();
  }
  if (run) heap.makeRoomForRecords();
  return results;
}

/** Cuts the files into runs of about equal size, one for each thread. */
function divide(files: readonly string[], wantedThreads: number | undefined): number[] {
  const affordable = Math.min(availableParallelism(), MOST_THREADS, Math.floor(usableMemory() / MEMORY_PER_THREAD));
  const most = Math.min(wantedThreads ?? affordable, files.length);
  if (most <= 1) return [0, files.length];
  const sizes = files.map(sizeOf);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const threads = wantedThreads === undefined ? Math.min(most, Math.floor(total / BYTES_PER_THREAD)) : most;
  const bounds = [0];
  let sum = 0;
  for (const [index, size] of sizes.entries()) {
    if (bounds.length < threads && index > 0 && sum + size / 2 >= (total * bounds.length) / threads) bounds.push(index);
    sum += size;
  }
  return [...bounds, files.length];
}

function usableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
}

function sizeOf(path: string): number {
  try {
    // Most of a notebook is its outputs.
    return Math.min(statSync(path).size, path.endsWith(".ipynb") ? 20_000 : Number.POSITIVE_INFINITY);
  } catch {
    return 0;
  }
}
