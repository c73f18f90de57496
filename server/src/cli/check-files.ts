/** The part of `taipan check` that needs the analysis. */
import { initializeParser } from "../syntax/parse.ts";
import { CachedRun } from "../workspace/cache/cached-run.ts";
import type { StoredRun } from "../workspace/cache/stored-run.ts";
import { Workspace } from "../workspace/workspace.ts";
import { writeCache } from "./cache-folder.ts";
import { checkAll } from "./check-threads.ts";
import { logFault } from "./command.ts";
import { hasFault } from "./exit-status.ts";
import type { BaselineUse, FileResult } from "./file-result.ts";
import { listFiles, requireSettingsOf } from "./find-files.ts";
import { Progress } from "./progress.ts";
import { type PlainOptions, requireNamedFiles } from "./target-flags.ts";

export interface CheckRequest {
  readonly options: PlainOptions;
  readonly paths: readonly string[];
  readonly forcesExclude: boolean;
  readonly baselineUse: BaselineUse;
  readonly threads: number | undefined;
}

/** The results come in the order of the files. */
export async function checkFiles(
  request: CheckRequest,
  stored: StoredRun<FileResult> | undefined,
): Promise<FileResult[]> {
  const { options, paths, forcesExclude, baselineUse, threads } = request;
  // The grammar compiles in the background while the files are found.
  const parserReady = initializeParser(options.assetsDir);
  const workspaceOptions = { ...options, isIncremental: false, logFault };
  const cache = stored && new CachedRun(workspaceOptions, stored);
  const workspace = cache?.workspace ?? new Workspace(workspaceOptions);
  const files = listFiles(paths, forcesExclude, (folder) => {
    const mayDiffer = stored?.changes.sources.length && workspace.projectOfFolder(folder).followsImports;
    const list = (mayDiffer ? undefined : stored?.lists.get(folder)) ?? [...workspace.files(folder)];
    stored?.lists.set(folder, list);
    return list;
  });
  if (files.length === 0 && !forcesExclude) requireNamedFiles(workspace, paths);
  await parserReady;

  const results = new Map(files.map((path) => [path, cache?.reuse(path)]));
  const open = files.filter((path) => !results.get(path));
  requireSettingsOf(workspace, open);
  const progress = new Progress(open.length);
  const checked = await checkAll(workspace, cache, { options, files: open, baselineUse }, threads, progress);
  progress.clear();
  for (const result of checked) results.set(result.path, result);

  const all = files.flatMap((path) => results.get(path) ?? []);
  if (stored && !hasFault(checked)) writeCache(stored.path, cache?.encode());
  if (baselineUse === "write") (await import("./write-baseline.ts")).writeBaselines(workspace, paths, all);
  return all;
}
