import { setImmediate, setTimeout } from "node:timers/promises";
import type { Workspace } from "../workspace.ts";

const SHORTEST_PAUSE_MS = 400;
/** Rest this many times as long as a scan took, so that an idle workspace of any size uses about 2% of a core. */
const REST_FACTOR = 50;
const LONGEST_PAUSE_MS = 5000;

/**
 * Notices changes on disk without a single watcher, by looking again at what the workspace has read.
 * That works the same on network drives, in containers and across site-packages. It runs until `signal` aborts.
 */
export async function watchWorkspace(workspace: Workspace, onChange: () => void, signal?: AbortSignal): Promise<void> {
  for (let pause = SHORTEST_PAUSE_MS; ; ) {
    await setTimeout(pause, undefined, { signal }).catch(() => {});
    if (signal?.aborted) return;
    const steps = workspace.rescan();
    let cost = 0;
    for (let isDone = false; !isDone; await setImmediate()) {
      const [started, revision] = [performance.now(), workspace.revision];
      isDone = steps.next().done === true;
      if (!isDone) cost += performance.now() - started;
      else if (workspace.revision !== revision) onChange();
    }
    pause = Math.min(LONGEST_PAUSE_MS, Math.max(SHORTEST_PAUSE_MS, cost * REST_FACTOR));
  }
}
