/** `taipan check`. The analysis is loaded only if the cache cannot answer. */
import { StoredRun } from "../workspace/cache/stored-run.ts";
import { defaultCacheFolder, writeCache } from "./cache-folder.ts";
import type { CheckRequest } from "./check-files.ts";
import { type ExitStatus, type FlagValues, parseFlags, UsageError } from "./command.ts";
import { exitStatus } from "./exit-status.ts";
import type { BaselineUse, FileResult } from "./file-result.ts";
import { absolute, findFiles, listFiles } from "./find-files.ts";
import { formatResults, OUTPUT_FORMATS, type OutputStyle, wantsColour } from "./output.ts";
import { overviewOf } from "./overview.ts";
import { displayPath, targetFlags, workspaceOptions } from "./target-flags.ts";

const checkFlags = {
  ...targetFlags,
  "output-format": { type: "string" },
  "write-baseline": { type: "boolean" },
  "ignore-baseline": { type: "boolean" },
  "force-exclude": { type: "boolean" },
  fix: { type: "boolean" },
  "add-ignore": { type: "boolean" },
  diff: { type: "boolean" },
  "no-cache": { type: "boolean" },
  "cache-dir": { type: "string" },
  watch: { type: "boolean" },
  threads: { type: "string" },
} as const;

type CheckFlags = FlagValues<typeof checkFlags>;

const MOST_THREADS = 64;
const REREAD_BEFORE_WRITING = 50;

export async function runCheck(args: string[], assetsDir: string): Promise<ExitStatus | undefined> {
  const { values: flags, positionals } = parseFlags(args, checkFlags);
  const options = workspaceOptions(flags, assetsDir);
  const [style, baselineUse, threads] = [outputStyle(flags), chooseBaselineUse(flags), threadCount(flags)];
  const paths = positionals.length > 0 ? positionals : ["."];
  if (flags.fix || flags["add-ignore"] || flags.diff) {
    const { runFixes } = await import("./fix.ts");
    const status = await runFixes(flags, options, (workspace) => findFiles(workspace, paths, flags["force-exclude"]));
    if (status !== undefined) return status;
  }

  const request: CheckRequest = {
    options,
    paths,
    forcesExclude: flags["force-exclude"] === true,
    baselineUse,
    threads,
  };
  if (flags.watch) {
    await (await import("./watch.ts")).watchAndCheck(request, style);
    return undefined;
  }
  const stored = openCache(flags, request);
  const results =
    (stored && recall(stored, request)) ?? (await (await import("./check-files.ts")).checkFiles(request, stored));
  if (results.length === 0 && !request.forcesExclude)
    process.stderr.write("taipan: no Python files were found. `taipan env` shows the settings.\n");
  process.stdout.write(formatResults(results, style));
  // Programs read the lines of `concise`.
  const reader = style.format === "text" ? process.stdout : process.stderr;
  if (style.format === "text" || style.format === "concise") reader.write(overviewOf(results, displayPath));
  return exitStatus(results);
}

function openCache(
  flags: CheckFlags,
  { options, paths, baselineUse }: CheckRequest,
): StoredRun<FileResult> | undefined {
  const named = flags["cache-dir"];
  if (named !== undefined && flags["no-cache"]) throw new UsageError("--cache-dir cannot be used with --no-cache.");
  if (flags["no-cache"] || baselineUse === "write") return undefined;
  const folder = named === undefined ? defaultCacheFolder(paths) : absolute(named);
  return folder === undefined ? undefined : new StoredRun(folder, options, baselineUse);
}

/** The results, if nothing has changed since the cache got them all. */
function recall(stored: StoredRun<FileResult>, { paths, forcesExclude }: CheckRequest): FileResult[] | undefined {
  let wasWalked = true;
  const files = listFiles(paths, forcesExclude, (folder) => {
    wasWalked &&= stored.lists.has(folder);
    return stored.lists.get(folder) ?? [];
  });
  const results = files.flatMap((path) => stored.freshResult(path) ?? []);
  if (!wasWalked || files.length === 0 || results.length < files.length) return undefined;
  // New stamps spare the next run from reading those files again.
  const details = stored.changes.reread > REREAD_BEFORE_WRITING ? stored.takeDetails() : undefined;
  if (details) writeCache(stored.path, stored.encode(details));
  stored.close();
  return results;
}

function outputStyle(flags: CheckFlags): OutputStyle {
  const wanted = flags["output-format"] ?? "text";
  const format = OUTPUT_FORMATS.find((known) => known === wanted);
  if (!format) throw new UsageError(`--output-format must be one of ${OUTPUT_FORMATS.join(", ")}, not "${wanted}".`);
  return { format, hasColour: wantsColour(process.stdout), displayPath };
}

function chooseBaselineUse(flags: CheckFlags): BaselineUse {
  if (!flags["write-baseline"]) return flags["ignore-baseline"] ? "ignore" : "apply";
  const clash = (["watch", "ignore-baseline"] as const).find((name) => flags[name]);
  if (clash) throw new UsageError(`--write-baseline cannot be used with --${clash}.`);
  return "write";
}

function threadCount({ threads }: CheckFlags): number | undefined {
  if (threads === undefined) return undefined;
  if (/^[1-9]\d*$/.test(threads) && Number(threads) <= MOST_THREADS) return Number(threads);
  throw new UsageError(`--threads must be a number from 1 to ${MOST_THREADS}, not "${threads}".`);
}
