/** The files that the paths on the command line stand for. */
import { lstatSync, statSync } from "node:fs";
import nodePath from "node:path";
import { describeFailure } from "../modules/file-system.ts";
import { normalizePath } from "../modules/paths.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { UsageError } from "./command.ts";
import { requireSoundSettings } from "./target-flags.ts";

export function absolute(given: string): string {
  return normalizePath(nodePath, nodePath.resolve(given));
}

/** A file that is named is checked even if the settings exclude it, unless `forcesExclude` is set. */
export function listFiles(
  paths: readonly string[],
  forcesExclude: boolean,
  walk: (folder: string) => Iterable<string>,
): string[] {
  const found = paths.flatMap((given) => (isFolder(given) ? [...walk(absolute(given))] : [absolute(given)]));
  const wanted = forcesExclude ? new Set(walk(absolute("."))) : undefined;
  return [...new Set(found)].filter((path) => wanted?.has(path) ?? true).sort();
}

export function findFiles(workspace: Workspace, paths: readonly string[], forcesExclude = false): string[] {
  const files = listFiles(paths, forcesExclude, (folder) => workspace.files(folder));
  requireSettingsOf(workspace, files);
  return files;
}

export function requireSettingsOf(workspace: Workspace, files: readonly string[]): void {
  for (const path of files) workspace.projectOf(path);
  requireSoundSettings(workspace);
}

export function isFolder(path: string): boolean {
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
