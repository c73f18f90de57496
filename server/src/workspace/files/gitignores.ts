/** What Git ignores in a folder. */
import ignore, { type Ignore } from "ignore";
import type { Disk } from "../../modules/disk.ts";
import { ancestors, portablePath } from "../../modules/paths.ts";
import { pathsInIndex } from "./git-index.ts";

interface Patterns {
  readonly folder: string;
  readonly rules: Ignore;
}

const INDEX_LIMIT = 500_000_000;

class Repository {
  private tracked: ReadonlySet<string> | undefined;
  /** A worktree or a submodule has a file in place of `.git`, which names the folder. */
  private readonly own: string;
  readonly common: string;

  constructor(
    private readonly disk: Disk,
    readonly top: string,
  ) {
    const dotGit = disk.child(top, ".git");
    const named = disk.kindOf(dotGit) === "file" ? /^gitdir: (.*)/.exec(disk.text(dotGit) ?? "")?.[1] : undefined;
    this.own = disk.normalize(top, named ?? ".git");
    this.common = disk.normalize(this.own, disk.text(disk.child(this.own, "commondir"))?.trim() ?? ".");
  }

  /** Whether it tracks this Python file, or one in this folder. */
  tracks(path: string): boolean {
    this.tracked ??= this.readTracked();
    return this.tracked.has(portablePath(this.disk.paths, this.top, path));
  }

  private readTracked(): Set<string> {
    const { disk } = this;
    const index = disk.child(this.own, "index");
    const tracked = new Set<string>();
    const hashSize = /objectformat\s*=\s*sha256/i.test(disk.text(disk.child(this.common, "config")) ?? "") ? 32 : 20;
    try {
      const content = disk.bytes(index, INDEX_LIMIT);
      for (const file of typeof content === "number" ? [] : pathsInIndex(content, hashSize)) {
        if (!/\.(?:pyi?|ipynb)$/.test(file)) continue;
        for (let end = file.length; end > 0; end = file.lastIndexOf("/", end - 1)) tracked.add(file.slice(0, end));
      }
    } catch {
      // A repository without an index tracks nothing.
    }
    return tracked;
  }
}

export class Gitignores {
  private constructor(
    private readonly disk: Disk,
    /** Nearest first. */
    private readonly patterns: readonly Patterns[],
    private readonly repository: Repository | undefined,
  ) {}

  static none(disk: Disk): Gitignores {
    return new Gitignores(disk, [], undefined);
  }

  /** Those that hold for the entries of the folder above `start`, from the top of its repository or else from `top`. */
  static above(disk: Disk, start: string, top: string): Gitignores {
    const chain = ancestors(disk.paths, start);
    const repository = chain.findIndex((folder) => disk.kindOf(disk.child(folder, ".git")) !== undefined);
    const last = repository >= 0 ? repository : Math.max(0, chain.indexOf(top));
    return chain.slice(1, last + 1).reduceRight((outer, folder) => outer.inside(folder, false), Gitignores.none(disk));
  }

  /** Those that hold for the entries of one of this folder's folders. A busy folder above the project is not listed. */
  inside(folder: string, isListed = true): Gitignores {
    const { disk } = this;
    const has = (name: string): boolean =>
      isListed ? disk.list(folder).has(name) : disk.kindOf(disk.child(folder, name)) !== undefined;
    const own = has(".gitignore") ? this.read(folder, disk.child(folder, ".gitignore")) : [];
    if (has(".git")) {
      const repository = new Repository(disk, folder);
      const excluded = this.read(folder, disk.normalize(repository.common, "info/exclude"));
      return new Gitignores(disk, [...own, ...excluded], repository);
    }
    const outer =
      this.verdictOn(folder, true) === false ? this.patterns.map((each) => this.letIn(each, folder)) : this.patterns;
    return own.length === 0 && outer === this.patterns
      ? this
      : new Gitignores(disk, [...own, ...outer], this.repository);
  }

  ignores(path: string, isFolder: boolean): boolean {
    return this.verdictOn(path, isFolder) === true && !this.repository?.tracks(path);
  }

  private verdictOn(path: string, isFolder: boolean): boolean | undefined {
    for (const { folder, rules } of this.patterns) {
      const { ignored, unignored } = rules.test(portablePath(this.disk.paths, folder, path) + (isFolder ? "/" : ""));
      if (ignored || unignored) return ignored;
    }
    return undefined;
  }

  /** A `!` in a nearer file lets a folder back in, so an outer file's word on that folder must not reach its entries. */
  private letIn({ folder, rules }: Patterns, inner: string): Patterns {
    const path = portablePath(this.disk.paths, folder, inner).replace(/[\\*?[\]]/g, "\\$&");
    return { folder, rules: newRules().add(rules).add(`!/${path}/`) };
  }

  private read(folder: string, file: string): Patterns[] {
    const text = this.disk.text(file);
    return text ? [{ folder, rules: newRules().add(text) }] : [];
  }
}

function newRules(): Ignore {
  return ignore({ ignorecase: false, allowRelativePaths: true });
}
