import * as fs from "node:fs";
import nodePath, { type PlatformPath } from "node:path";

/** Sockets, pipes, devices and broken links are neither, and are never opened. */
export type EntryKind = "file" | "folder";

export interface FileStatus {
  readonly kind: EntryKind;
  readonly size: number;
  /** The last change of content or permissions, in milliseconds since 1970. */
  readonly changedAt: number;
  /** Differs whenever the file was written or replaced. */
  readonly stamp: string;
}

/** All of Taipan's reading goes through this. Links are followed. */
export interface FileSystem {
  readonly path: PlatformPath;
  status(path: string): FileStatus | undefined;
  /** Throws when the file cannot be read. */
  read(path: string): Uint8Array;
  /** Throws when the folder cannot be read. `onLink` hears of each entry whose kind is that of something else. */
  list(folder: string, onLink?: (path: string) => void): Map<string, EntryKind>;
  realPath(path: string): string;
}

function status(path: string): FileStatus | undefined {
  try {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    if (!stats || !(stats.isFile() || stats.isDirectory())) return undefined;
    return {
      kind: stats.isFile() ? "file" : "folder",
      size: stats.size,
      changedAt: Math.max(stats.mtimeMs, stats.ctimeMs),
      stamp: `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}`,
    };
  } catch {
    return undefined;
  }
}

function list(folder: string, onLink?: (path: string) => void): Map<string, EntryKind> {
  const entries = new Map<string, EntryKind>();
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    if (entry.isFile()) entries.set(entry.name, "file");
    else if (entry.isDirectory()) entries.set(entry.name, "folder");
    else {
      const path = nodePath.join(folder, entry.name);
      onLink?.(path);
      const target = status(path);
      if (target) entries.set(entry.name, target.kind);
    }
  }
  return entries;
}

function realPath(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch {
    return path;
  }
}

export const nodeFileSystem: FileSystem = {
  path: nodePath,
  status,
  read: (path) => fs.readFileSync(path),
  list,
  realPath,
};

const REASONS: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  ENOENT: "it does not exist",
  EISDIR: "it is a folder",
  ELOOP: "its symbolic links form a loop",
  EROFS: "the file system is read-only",
};

/** The cause of a failed read or write, in words. */
export function describeFailure(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return REASONS[code ?? ""] ?? message;
}
