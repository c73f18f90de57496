import { ExitStatus } from "./command.ts";
import type { FileResult } from "./file-result.ts";
import { summarize } from "./output.ts";

export function hasFault(results: readonly FileResult[]): boolean {
  return results.some(({ diagnostics }) => diagnostics.some(({ rule }) => rule === "internal-error"));
}

export function exitStatus(results: readonly FileResult[]): ExitStatus {
  if (hasFault(results)) return ExitStatus.fault;
  return summarize(results).errors > 0 ? ExitStatus.errors : ExitStatus.clean;
}
