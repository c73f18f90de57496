/** All that a run learnt from the file system and the machine, so that the next can tell what has changed. */
import type { Machine } from "../../modules/environment/machine.ts";
import type { EntryKind, FileStatus, FileSystem } from "../../modules/file-system.ts";
import { hashOfBytes, hashOfText } from "./hash.ts";

export const CACHE_FOLDER = ".taipan_cache";

/** `source` is a file's content as code. All other facts are the layout, which decides settings and imports. */
type Fact = "source" | "kind" | "size" | "time" | "content" | "listing" | "real";

interface Observed extends Partial<Record<Fact, string>> {
  /** The facts hold for as long as the path has this stamp. Empty if it was too recent to tell changes apart. */
  stamp: string;
}

export interface JournalData {
  readonly paths: readonly (readonly [string, Observed])[];
  readonly variables: readonly (readonly [string, string])[];
  /** False if the layout rests on something that cannot be looked at again without running it. */
  readonly isRepeatable: boolean;
  /** Whether something changed while it was being read. */
  readonly isTorn: boolean;
}

export interface Changes {
  readonly layout: boolean;
  readonly sources: readonly string[];
  /** How many paths had to be read to tell. */
  readonly reread: number;
}

const MISSING = "-";
/** Of a file that is too large, say. Any change of its stamp counts. */
const UNREAD = "?";
const UNREAD_FOLDERS: ReadonlySet<string> = new Set([CACHE_FOLDER, "__pycache__"]);
/** The coarsest clock of a common file system, and ten times that of one with fractions of a second. */
const COARSE_TICK_MS = 2000;
const FINE_TICK_MS = 100;

export class Journal {
  private readonly paths = new Map<string, Observed>();
  private readonly variables = new Map<string, string>();
  private isRepeatable = true;
  private isTorn = false;
  private isReadingSource = false;

  constructor(
    private readonly real: FileSystem,
    private readonly realMachine: Machine,
  ) {}

  get data(): JournalData {
    const { paths, variables, isRepeatable, isTorn } = this;
    return { paths: [...paths], variables: [...variables], isRepeatable, isTorn };
  }

  /** The file system for the run. */
  get fileSystem(): FileSystem {
    return {
      path: this.real.path,
      status: (path) => this.status(path),
      read: (path) => this.read(path),
      list: (folder) => this.list(folder),
      realPath: (path) => this.realPath(path),
    };
  }

  /** The machine for the run. */
  get machine(): Machine {
    const { realMachine } = this;
    const variables = new Proxy(realMachine.variables, {
      get: (values, name: string) => {
        this.variables.set(name, this.variableNow(name));
        return values[name];
      },
      ownKeys: (values) => {
        this.isRepeatable = false;
        return Reflect.ownKeys(values);
      },
    });
    const askInterpreter: Machine["askInterpreter"] = (path) => {
      // No cache may name a program to start.
      this.isRepeatable = false;
      return realMachine.askInterpreter(path);
    };
    return { ...realMachine, variables, askInterpreter };
  }

  /** Reads a file as code. What `read` learns of it is no part of the layout. */
  readingSource<Content>(path: string, read: () => Content): Content {
    this.isReadingSource = true;
    try {
      return read();
    } finally {
      this.isReadingSource = false;
      this.observe(path).source ??= UNREAD;
    }
  }

  hasSource(path: string): boolean {
    return this.paths.get(path)?.source !== undefined;
  }

  /** Takes over what still holds of an earlier run's journal. If any of the layout does not, none of it is taken. */
  resume(earlier: JournalData, hasSameSetting: boolean): Changes {
    let hasSameLayout =
      hasSameSetting &&
      earlier.isRepeatable &&
      earlier.variables.every(([name, value]) => this.variableNow(name) === value);
    const sources: string[] = [];
    let reread = 0;
    for (const [path, observed] of earlier.paths) {
      if (!hasSameLayout && observed.source === undefined) continue;
      const status = this.real.status(path);
      // A link may lead to the same file by another way.
      const isDirect = observed.real === undefined || observed.real === path;
      if ((status?.stamp ?? MISSING) !== observed.stamp || !isDirect) {
        const { stamp, source, ...layout } = observed;
        observed.stamp = trustedStamp(status);
        reread++;
        hasSameLayout &&= Object.entries(layout).every(
          ([fact, was]) => this.lookAt(path, fact as Fact, status) === was,
        );
        if (source !== undefined && this.lookAt(path, "source", status) !== source) {
          sources.push(path);
          delete observed.source;
        }
      }
      this.paths.set(path, observed);
    }
    if (hasSameLayout) for (const [name, value] of earlier.variables) this.variables.set(name, value);
    else this.forgetLayout();
    return { layout: !hasSameLayout, sources, reread };
  }

  /** Adds what another thread of this run learnt. */
  merge(other: JournalData): void {
    for (const [path, { stamp, ...facts }] of other.paths) {
      const own = this.paths.get(path) ?? { stamp };
      if (own.stamp !== stamp) own.stamp = "";
      this.paths.set(path, own);
      for (const [fact, value] of Object.entries(facts)) this.note(own, fact as Fact, value);
    }
    for (const [name, value] of other.variables) this.variables.set(name, value);
    this.isRepeatable &&= other.isRepeatable;
    this.isTorn ||= other.isTorn;
  }

  private forgetLayout(): void {
    for (const [path, { stamp, source }] of this.paths) {
      if (source === undefined) this.paths.delete(path);
      else this.paths.set(path, { stamp, source });
    }
  }

  /** A hash, since a variable may hold a secret. */
  private variableNow(name: string): string {
    const value = this.realMachine.variables[name];
    return value === undefined ? MISSING : hashOfText(value);
  }

  private lookAt(path: string, fact: Fact, status: FileStatus | undefined): string {
    try {
      switch (fact) {
        case "source":
        case "content":
          return status?.kind === "file" ? hashOfBytes(this.real.read(path)) : MISSING;
        case "listing":
          return this.listWithLinks(path).hash;
        case "real":
          return this.real.realPath(path);
        default:
          return factOfStatus(fact, status);
      }
    } catch (error) {
      return failure(error);
    }
  }

  /** Call before reading: a stamp that is older than the facts is safe, and a newer one is not. */
  private observe(path: string, status: () => FileStatus | undefined = () => this.real.status(path)): Observed {
    let observed = this.paths.get(path);
    if (!observed) {
      observed = { stamp: trustedStamp(status()) };
      this.paths.set(path, observed);
    }
    return observed;
  }

  private note(observed: Observed, fact: Fact, value: string): void {
    observed[fact] ??= value;
    if (observed[fact] !== value) this.isTorn = true;
  }

  private status(path: string): FileStatus | undefined {
    const status = this.real.status(path);
    const observed = this.observe(path, () => status);
    if (this.isReadingSource) return status;
    this.note(observed, "kind", factOfStatus("kind", status));
    const used = (fact: Fact): FileStatus => {
      this.note(observed, fact, factOfStatus(fact, status));
      return status as FileStatus;
    };
    return (
      status && {
        kind: status.kind,
        get size(): number {
          return used("size").size;
        },
        get changedAt(): number {
          return used("time").changedAt;
        },
        get stamp(): string {
          return used("time").stamp;
        },
      }
    );
  }

  private read(path: string): Uint8Array {
    const observed = this.observe(path);
    const fact = this.isReadingSource ? "source" : "content";
    try {
      const bytes = this.real.read(path);
      this.note(observed, fact, hashOfBytes(bytes));
      return bytes;
    } catch (error) {
      this.note(observed, fact, failure(error));
      throw error;
    }
  }

  private list(folder: string): Map<string, EntryKind> {
    const observed = this.observe(folder);
    try {
      const { listing, links, hash } = this.listWithLinks(folder);
      // What a link leads to can come or go without a change to this folder.
      for (const link of links) this.status(link);
      this.note(observed, "listing", hash);
      return listing;
    } catch (error) {
      this.note(observed, "listing", failure(error));
      // Only a walk finds out why a folder cannot be checked.
      if (this.real.status(folder)?.kind === "folder") this.isRepeatable = false;
      throw error;
    }
  }

  private listWithLinks(folder: string): { listing: Map<string, EntryKind>; links: string[]; hash: string } {
    const links: string[] = [];
    const listing = this.real.list(folder, (link) => links.push(link));
    const entries = [...links];
    for (const [name, kind] of listing) if (!UNREAD_FOLDERS.has(name)) entries.push(`${name}/${kind}`);
    return { listing, links, hash: hashOfText(entries.sort().join("/")) };
  }

  private realPath(path: string): string {
    const observed = this.observe(path);
    const real = this.real.realPath(path);
    this.note(observed, "real", real);
    return real;
  }
}

function trustedStamp(status: FileStatus | undefined): string {
  if (!status) return MISSING;
  const tick = status.changedAt % 1000 === 0 ? COARSE_TICK_MS : FINE_TICK_MS;
  return Date.now() - status.changedAt > tick ? status.stamp : "";
}

function factOfStatus(fact: Fact, status: FileStatus | undefined): string {
  if (!status) return MISSING;
  if (fact === "kind") return status.kind;
  return fact === "size" ? String(status.size) : status.stamp;
}

function failure(error: unknown): string {
  return `!${(error as NodeJS.ErrnoException).code}`;
}
