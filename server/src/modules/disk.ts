import type { PlatformPath } from "node:path";
import type { EntryKind, FileStatus, FileSystem } from "./file-system.ts";
import { childPath, normalizePath } from "./paths.ts";
import { decodeText } from "./text-encoding.ts";

export type Listing = ReadonlyMap<string, EntryKind>;

/** What a look at the disk found to be different from what was read. */
export interface DiskChanges {
  readonly files: Set<string>;
  /** Whether entries came or went in a folder that was listed. */
  foldersChanged: boolean;
  /** Whether a file that was read with `text` changed. */
  textsChanged: boolean;
}

interface Observation {
  stamp: string | undefined;
  /** Set while the change is so recent that another could leave the same stamp. Content decides until then. */
  recentContent: Uint8Array | Listing | undefined;
}

const EMPTY: Listing = new Map();
/** The files that anything looks for in a listing. Logs and editors' swap files come and go unnoticed. */
const MEANINGFUL_FILE = /\.(?:py[icdx]?|ipynb|so|dll|pth|typed|toml|cfg|ini|json|git|gitignore)$/;
const SCAN_BATCH = 500;
const TEXT_LIMIT = 200_000_000;
/** The coarsest clock of a common file system. */
const CLOCK_TICK_MS = 2000;

/** A cached view of the file system, which remembers what it has read so as to notice when that changes. */
export class Disk {
  readonly paths: PlatformPath;
  private readonly listings = new Map<string, Listing>();
  private readonly texts = new Map<string, string | undefined>();
  private readonly observedFiles = new Map<string, Observation>();
  private readonly observedFolders = new Map<string, Observation>();
  private readonly probed = new Map<string, EntryKind | undefined>();
  private readonly unsaved = new Set<string>();
  /** Why a folder that exists could not be listed. */
  readonly listingFailures = new Map<string, unknown>();

  constructor(
    readonly fileSystem: FileSystem,
    private readonly tracksChanges: boolean,
  ) {
    this.paths = fileSystem.path;
  }

  child(folder: string, name: string): string {
    return childPath(this.paths, folder, name);
  }

  normalize(...segments: string[]): string {
    return normalizePath(this.paths, ...segments);
  }

  realPath(path: string): string {
    return this.normalize(this.fileSystem.realPath(path));
  }

  /** A folder's entries, in the case they are stored in. A missing or unreadable folder is empty. */
  list(folder: string): Listing {
    let listing = this.listings.get(folder);
    if (!listing) {
      const status = this.tracksChanges ? this.fileSystem.status(folder) : undefined;
      listing = this.readListing(folder);
      this.listings.set(folder, listing);
      if (this.tracksChanges) this.observedFolders.set(folder, observe(status, listing));
    }
    return listing;
  }

  /** What is at a path, without listing its folder. */
  kindOf(path: string): EntryKind | undefined {
    if (!this.probed.has(path)) this.probed.set(path, this.fileSystem.status(path)?.kind);
    return this.probed.get(path);
  }

  /** A file's bytes, or only its size when that is over `limit`. Throws when it cannot be read. */
  bytes(path: string, limit: number): Uint8Array | number {
    const status = this.fileSystem.status(path);
    let content: Uint8Array | undefined;
    try {
      if (status?.kind !== "file") throw Object.assign(new Error(path), { code: status ? "EISDIR" : "ENOENT" });
      if (status.size > limit) return status.size;
      content = this.fileSystem.read(path);
      return content;
    } finally {
      // An earlier reader's observation stays, so that it too learns of a change in between.
      if (this.tracksChanges && !this.observedFiles.has(path)) this.observedFiles.set(path, observe(status, content));
    }
  }

  /** The text of a small settings or environment file, with "\n" line ends, if it can be read. */
  text(path: string): string | undefined {
    if (!this.texts.has(path)) this.texts.set(path, this.readText(path));
    return this.texts.get(path);
  }

  /** Makes a buffer that is not saved yet appear in its folder, or stop appearing. Tells whether listings changed. */
  setUnsaved(path: string, isPresent: boolean): boolean {
    if (isPresent) this.unsaved.add(path);
    else this.unsaved.delete(path);
    return this.recheck([path], true).foldersChanged;
  }

  /** Looks again at these paths and the folders above them. */
  recheck(paths: Iterable<string>, onlyFolders = false): DiskChanges {
    const changes = noChanges();
    const folders = new Set<string>();
    for (const path of paths) {
      if (!onlyFolders) this.recheckFile(path, changes);
      for (let folder = path; !folders.has(folder); folder = this.paths.dirname(folder)) folders.add(folder);
    }
    for (const folder of folders) {
      this.recheckFolder(folder, changes, true);
      this.recheckProbe(folder, changes);
    }
    return changes;
  }

  /** Looks again at all that was read, and yields what differs in each batch of paths. */
  *scan(): Generator<DiskChanges, void> {
    const steps = [
      ...[...this.observedFolders.keys()].map((path) => (c: DiskChanges) => this.recheckFolder(path, c, false)),
      ...[...this.probed.keys()].map((path) => (c: DiskChanges) => this.recheckProbe(path, c)),
      ...[...this.observedFiles.keys()].map((path) => (c: DiskChanges) => this.recheckFile(path, c)),
    ];
    for (let start = 0; start < steps.length; start += SCAN_BATCH) {
      const changes = noChanges();
      for (const step of steps.slice(start, start + SCAN_BATCH)) step(changes);
      yield changes;
    }
  }

  private recheckProbe(path: string, changes: DiskChanges): void {
    if (!this.probed.has(path)) return;
    const kind = this.fileSystem.status(path)?.kind;
    if (kind === this.probed.get(path)) return;
    this.probed.set(path, kind);
    changes.foldersChanged = true;
  }

  private recheckFolder(folder: string, changes: DiskChanges, force: boolean): void {
    const before = this.observedFolders.get(folder);
    if (!before) return;
    const status = this.fileSystem.status(folder);
    if (status?.stamp === before.stamp && !before.recentContent && !force) return;
    const listing = this.readListing(folder);
    this.observedFolders.set(folder, observe(status, listing));
    const old = this.list(folder);
    this.listings.set(folder, listing);
    if (hasNews(listing, old) || hasNews(old, listing)) changes.foldersChanged = true;
  }

  private recheckFile(path: string, changes: DiskChanges): void {
    const before = this.observedFiles.get(path);
    if (!before) return;
    const status = this.fileSystem.status(path);
    if (status?.stamp === before.stamp) {
      if (!(before.recentContent instanceof Uint8Array)) return;
      if (this.stillHolds(path, before.recentContent)) {
        this.observedFiles.set(path, observe(status, before.recentContent));
        return;
      }
    }
    this.observedFiles.delete(path);
    changes.files.add(path);
    if (this.texts.delete(path)) changes.textsChanged = true;
  }

  private stillHolds(path: string, content: Uint8Array): boolean {
    try {
      return Buffer.compare(this.fileSystem.read(path), content) === 0;
    } catch {
      return false;
    }
  }

  private readListing(folder: string): Listing {
    let entries: Map<string, EntryKind> | undefined;
    try {
      entries = this.fileSystem.list(folder);
      this.listingFailures.delete(folder);
    } catch (error) {
      if (this.fileSystem.status(folder)?.kind === "folder") this.listingFailures.set(folder, error);
    }
    const prefix = this.child(folder, "");
    for (const path of this.unsaved) {
      if (!path.startsWith(prefix)) continue;
      const [name = "", below] = path.slice(prefix.length).split(this.paths.sep);
      entries ??= new Map();
      if (!entries.has(name)) entries.set(name, below === undefined ? "file" : "folder");
    }
    return entries ?? EMPTY;
  }

  private readText(path: string): string | undefined {
    try {
      const content = this.bytes(path, TEXT_LIMIT);
      if (typeof content === "number") return undefined;
      return decodeText(content).replace(/\r\n?/g, "\n");
    } catch {
      return undefined;
    }
  }
}

function noChanges(): DiskChanges {
  return { files: new Set(), foldersChanged: false, textsChanged: false };
}

function observe(status: FileStatus | undefined, content: Uint8Array | Listing | undefined): Observation {
  const isRecent = status !== undefined && Math.abs(Date.now() - status.changedAt) < CLOCK_TICK_MS;
  return { stamp: status?.stamp, recentContent: isRecent ? content : undefined };
}

/** Whether one listing has an entry that matters and that the other lacks. */
function hasNews(listing: Listing, other: Listing): boolean {
  return [...listing].some(
    ([name, kind]) =>
      other.get(name) !== kind && (kind === "folder" ? name !== "__pycache__" : MEANINGFUL_FILE.test(name)),
  );
}
