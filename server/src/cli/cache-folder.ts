/** Where the cache lies, and how it is written. Nothing here may fail a run. */
import { lstatSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import nodePath from "node:path";
import { Disk } from "../modules/disk.ts";
import { realMachine } from "../modules/environment/interpreter.ts";
import { nodeFileSystem } from "../modules/file-system.ts";
import { ancestors, isWithin } from "../modules/paths.ts";
import { CACHE_FOLDER } from "../workspace/cache/journal.ts";
import { ProjectLocator } from "../workspace/projects/project-location.ts";
import { absolute, isFolder } from "./find-files.ts";
import { writeAtomically } from "./write-atomically.ts";

const MARKERS = {
  ".gitignore": "# Taipan's cache. It is safe to delete.\n*\n",
  "CACHEDIR.TAG": "Signature: 8a477f597d28d172789f06886806bc55\n",
};

/** After this long, a half-written file belongs to no living run. */
const ABANDONED_MS = 10 * 60_000;

/** In the project that holds all the paths. A link of that name, which a checkout may bring, is not followed. */
export function defaultCacheFolder(paths: readonly string[]): string | undefined {
  const folders = paths.map((given) => (isFolder(given) ? absolute(given) : nodePath.dirname(absolute(given))));
  const holdsAll = (folder: string): boolean => folders.every((other) => isWithin(nodePath, folder, other));
  const common = ancestors(nodePath, folders[0] as string).find(holdsAll) ?? absolute(".");
  const locator = new ProjectLocator({ disk: new Disk(nodeFileSystem, false), machine: realMachine() }, [
    absolute("."),
  ]);
  const folder = nodePath.join(locator.rootOf(common), CACHE_FOLDER);
  try {
    return lstatSync(folder).isDirectory() ? folder : undefined;
  } catch {
    return folder;
  }
}

export function writeCache(path: string, content: readonly Uint8Array[] | undefined): void {
  if (!content) return;
  const folder = nodePath.dirname(path);
  try {
    mkdirSync(folder, { recursive: true });
    const names = readdirSync(folder);
    // A folder that the user named may hold other things, which git must go on seeing.
    const isOwn = names.every((name) => name in MARKERS || /^[0-9a-f]+\.bin\b/.test(name));
    for (const [name, text] of Object.entries(MARKERS)) {
      if (isOwn && !names.includes(name)) writeFileSync(nodePath.join(folder, name), text, { flag: "wx" });
    }
    for (const name of names.filter(
      (each) => each.startsWith(`${nodePath.basename(path)}.`) && each.endsWith(".tmp"),
    )) {
      const partial = nodePath.join(folder, name);
      if (Date.now() - lstatSync(partial).mtimeMs > ABANDONED_MS) rmSync(partial);
    }
    writeAtomically(path, content);
  } catch {
    // The folder is read-only or the disk is full, so the next run does the work again.
  }
}
