import { closeSync, existsSync, mkdirSync, openSync, readFileSync, readSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { parseFile } from "../syntax/parse.ts";
import type { ParsedFile, PythonVersion } from "../syntax/parsed-file.ts";
import { decodeStub } from "../syntax/stubs/decoder.ts";
import { DATA_FILE, type IndexEntry, indexFile, type StubIndex, type StubSet } from "./typeshed-format.ts";
import { userCacheFolder } from "./user-cache.ts";

export type { StubSet };

const KEY_PREFIX = "typeshed:";

export interface BundledStub {
  /** Such as `typeshed:stdlib/os/__init__.pyi`. */
  readonly key: string;
  readonly name: string;
  readonly isPackage: boolean;
  /** The distribution that a third-party stub describes, such as `PyYAML`. */
  readonly distribution: string | undefined;
}

export function isTypeshedKey(path: string): boolean {
  return path.startsWith(KEY_PREFIX);
}

/** The bundled stubs. `assetsDir` is the folder that holds `typeshed/`. */
export class Typeshed {
  private readonly directory: string;
  private readonly indexes = new Map<StubSet, StubIndex>();
  private readonly childNames = new Map<StubSet, Map<string, Set<string>>>();
  private readonly loaded = new Map<string, ParsedFile>();

  constructor(
    assetsDir: string,
    private readonly cacheDir?: string,
  ) {
    this.directory = join(assetsDir, "typeshed");
  }

  /** A namespace package, such as `google`, has children but no stub. */
  find(set: StubSet, name: string): BundledStub | undefined {
    const path = own(this.index(set).modules, name)?.[0];
    if (path === undefined) return undefined;
    const distribution = set === "stdlib" ? undefined : path.split("/")[1];
    return { key: KEY_PREFIX + path, name, isPackage: path.endsWith("/__init__.pyi"), distribution };
  }

  /** The Python versions that have a module of the standard library. */
  versionsOf(name: string): { since: PythonVersion; until: PythonVersion | undefined } | undefined {
    const { versions } = this.index("stdlib");
    for (let prefix = name; prefix !== ""; prefix = parentOf(prefix)) {
      const range = own(versions, prefix);
      if (range) return { since: range[0], until: range[1] };
    }
    return undefined;
  }

  isAvailable(name: string, version: PythonVersion): boolean {
    const range = this.find("stdlib", name) && this.versionsOf(name);
    return range !== undefined && range.since <= version && version <= (range.until ?? version);
  }

  /** The undotted names of a package's modules, or for "" those at the top level. */
  children(set: StubSet, parent: string): string[] {
    let byParent = this.childNames.get(set);
    if (!byParent) {
      byParent = new Map();
      for (const module of Object.keys(this.index(set).modules)) {
        for (let name = module; name !== ""; name = parentOf(name)) {
          const names = byParent.get(parentOf(name)) ?? new Set();
          byParent.set(parentOf(name), names.add(name.slice(name.lastIndexOf(".") + 1)));
        }
      }
      this.childNames.set(set, byParent);
    }
    return [...(byParent.get(parent) ?? [])];
  }

  /** The same object on each call. */
  load(key: string): ParsedFile {
    let parsed = this.loaded.get(key);
    if (!parsed) {
      parsed = this.decode(key);
      this.loaded.set(key, parsed);
    }
    return parsed;
  }

  text(key: string): string {
    const [, offset, textSize] = this.entry(key);
    return this.read(offset, textSize).toString("utf8");
  }

  /** Writes a stub to the user's cache folder, read-only, so that an editor can open it. Returns its path. */
  fileOf(key: string): string {
    const path = join(this.extractionRoot(), this.entry(key)[0]);
    if (!existsSync(path)) {
      mkdirSync(dirname(path), { recursive: true });
      const partial = `${path}.${process.pid}.tmp`;
      writeFileSync(partial, this.text(key), { mode: 0o444 });
      renameSync(partial, path);
    }
    return path;
  }

  /** The stub for a key, or for a path that `fileOf` gives. */
  stubAt(pathOrKey: string): BundledStub | undefined {
    if (!pathOrKey.endsWith(".pyi")) return undefined;
    const path = isTypeshedKey(pathOrKey)
      ? pathOrKey.slice(KEY_PREFIX.length)
      : relative(this.extractionRoot(), pathOrKey).split(sep).join("/");
    const match = /^(stdlib|stubs\/[^/]+)\/(.+?)(?:\/__init__)?\.pyi$/.exec(path);
    const stub =
      match?.[2] && this.find(match[1] === "stdlib" ? "stdlib" : "third-party", match[2].replaceAll("/", "."));
    return stub && stub.key === KEY_PREFIX + path ? stub : undefined;
  }

  private decode(key: string): ParsedFile {
    const [, offset, textSize, textLength, treeSize] = this.entry(key);
    if (treeSize === 0) return parseFile(this.text(key), "dependency");
    let text: string | undefined;
    const readText = (): string => {
      text ??= this.text(key);
      return text;
    };
    return {
      get text(): string {
        return readText();
      },
      module: decodeStub(this.read(offset + textSize, treeSize), textLength, readText),
      problems: [],
      comments: [],
    };
  }

  private entry(key: string): IndexEntry {
    const stub = this.stubAt(key);
    const entry = stub && this.index(stub.distribution ? "third-party" : "stdlib").modules[stub.name];
    if (!entry) throw new Error(`There is no bundled stub ${key}`);
    return entry;
  }

  private index(set: StubSet): StubIndex {
    let index = this.indexes.get(set);
    if (!index) {
      index = JSON.parse(readFileSync(join(this.directory, indexFile(set)), "utf8")) as StubIndex;
      this.indexes.set(set, index);
    }
    return index;
  }

  private read(offset: number, size: number): Buffer {
    const buffer = Buffer.allocUnsafe(size);
    const file = openSync(join(this.directory, DATA_FILE), "r");
    try {
      if (readSync(file, buffer, 0, size, offset) < size)
        throw new Error("The bundled stubs are damaged: reinstall Taipan");
    } finally {
      closeSync(file);
    }
    return buffer;
  }

  private extractionRoot(): string {
    return join(this.cacheDir ?? userCacheFolder(), `typeshed-${this.index("stdlib").stamp}`);
  }
}

function parentOf(name: string): string {
  return name.slice(0, Math.max(name.lastIndexOf("."), 0));
}

/** A module may be named `constructor`. */
function own<T>(record: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}
