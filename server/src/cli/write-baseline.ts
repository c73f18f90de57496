/** `taipan check --write-baseline`. */
import { existsSync } from "node:fs";
import nodePath from "node:path";
import { describeFailure } from "../modules/file-system.ts";
import { isWithin } from "../modules/paths.ts";
import type { Project } from "../workspace/projects/project.ts";
import { type Fingerprint, formatBaseline } from "../workspace/reporting/baseline.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { UsageError } from "./command.ts";
import type { FileResult } from "./file-result.ts";
import { counted } from "./output.ts";
import { printable } from "./printable.ts";
import { displayPath } from "./target-flags.ts";
import { writeAtomically } from "./write-atomically.ts";

/** Each baseline gets new entries for what lies below the checked paths, and keeps those of other files that still exist. */
export function writeBaselines(workspace: Workspace, paths: readonly string[], results: readonly FileResult[]): void {
  const checked = paths.map((path) => workspace.normalize(nodePath.resolve(path)));
  const baselines = new Map<string, Map<string, readonly Fingerprint[]>>();
  for (const { path, fingerprints } of results) {
    const project = workspace.projectOf(path);
    const { baselinePath } = project.configuration;
    const baseline = baselines.get(baselinePath) ?? keptEntries(project, checked);
    baselines.set(baselinePath, baseline.set(project.baselineKey(path), fingerprints));
  }
  for (const [path, baseline] of baselines) {
    const count = [...baseline.values()].flat().length;
    if (count === 0 && baselines.size > 1 && !existsSync(path)) continue;
    try {
      writeAtomically(path, formatBaseline(baseline));
    } catch (error) {
      throw new UsageError(`Cannot write ${displayPath(path)}: ${describeFailure(error)}.`);
    }
    process.stderr.write(`Recorded ${counted(count, "diagnostic")} in ${printable(displayPath(path))}.\n`);
  }
}

function keptEntries(project: Project, checked: readonly string[]): Map<string, readonly Fingerprint[]> {
  const isKept = (key: string): boolean => {
    const path = nodePath.resolve(project.configuration.baselinePath, "..", key);
    return existsSync(path) && !checked.some((start) => isWithin(nodePath, start, path));
  };
  return new Map([...project.baseline()].filter(([key]) => isKept(key)));
}
