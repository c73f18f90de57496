/** `taipan check`. */
import { lstatSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { describeFailure } from "../modules/file-system.ts";
import { initializeParser } from "../syntax/parse.ts";
import { Workspace } from "../workspace/workspace.ts";
import { checkAll } from "./check-threads.ts";
import { ExitStatus, type FlagValues, logFault, parseFlags, UsageError } from "./command.ts";
import type { BaselineUse, FileResult } from "./file-result.ts";
import { formatResults, OUTPUT_FORMATS, type OutputStyle, summarize, wantsColour } from "./output.ts";
import { Progress } from "./progress.ts";
import { displayPath, requireSoundSettings, targetFlags, workspaceOptions } from "./target-flags.ts";

const checkFlags = {
  ...targetFlags,
  "output-format": { type: "string" },
  "write-baseline": { type: "boolean" },
  "ignore-baseline": { type: "boolean" },
  "force-exclude": { type: "boolean" },
  fix: { type: "boolean" },
  "add-ignore": { type: "boolean" },
  diff: { type: "boolean" },
  watch: { type: "boolean" },
  threads: { type: "string" },
} as const;

type CheckFlags = FlagValues<typeof checkFlags>;

const MOST_THREADS = 64;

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

  // The grammar compiles in the background while the files are found.
  const parserReady = initializeParser(assetsDir);
  const workspace = new Workspace({ ...options, isIncremental: flags.watch === true, logFault });
  const files = findFiles(workspace, paths, flags["force-exclude"]);
  await parserReady;
  if (flags.watch) {
    const { watchAndCheck } = await import("./watch.ts");
    await watchAndCheck(workspace, () => findFiles(workspace, paths, flags["force-exclude"]), style, baselineUse);
    return undefined;
  }
  if (files.length === 0 && !flags["force-exclude"])
    process.stderr.write("taipan: no Python files were found. `taipan env` shows the settings.\n");

  const progress = new Progress(files.length);
  const results = await checkAll(workspace, { options, files, baselineUse }, threads, progress);
  progress.clear();
  if (baselineUse === "write") (await import("./write-baseline.ts")).writeBaselines(workspace, paths, results);
  process.stdout.write(formatResults(results, style));
  return exitStatus(results);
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

/** A file that is named is checked even if the settings exclude it, unless `forcesExclude` is set. */
export function findFiles(workspace: Workspace, paths: readonly string[], forcesExclude = false): string[] {
  const found = paths.flatMap((given) => {
    const path = workspace.normalize(resolve(given));
    return isFolder(given) ? [...workspace.files(path)] : [path];
  });
  const wanted = forcesExclude ? new Set(workspace.files()) : undefined;
  const files = [...new Set(found)].filter((path) => wanted?.has(path) ?? true).sort();
  for (const path of files) workspace.projectOf(path);
  requireSoundSettings(workspace);
  return files;
}

function isFolder(path: string): boolean {
  try {
    const stats = statSync(path);
    if (stats.isDirectory() || stats.isFile()) return stats.isDirectory();
  } catch (error) {
    const isBrokenLink =
      (error as NodeJS.ErrnoException).code === "ENOENT" && lstatSync(path, { throwIfNoEntry: false });
    throw new UsageError(`Cannot check "${path}": ${isBrokenLink ? "it is a broken link" : describeFailure(error)}.`);
  }
  throw new UsageError(`Cannot check "${path}": it is not a file or a folder.`);
}

function exitStatus(results: readonly FileResult[]): ExitStatus {
  if (results.some(({ diagnostics }) => diagnostics.some(({ rule }) => rule === "internal-error")))
    return ExitStatus.fault;
  return summarize(results).errors > 0 ? ExitStatus.errors : ExitStatus.clean;
}
