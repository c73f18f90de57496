/** Finds the Python files below a folder that its settings and .gitignore files leave in. */
import ignore, { type Ignore } from "ignore";
import type { Disk } from "../../modules/disk.ts";
import { ancestors, isWithin, portablePath } from "../../modules/paths.ts";
import type { Configuration } from "../projects/configuration.ts";
import { leadsToPaths, matchPaths } from "../settings/patterns.ts";

const PYTHON_FILE = /\.(?:pyi?|ipynb)$/;
const NEVER_WALKED = new Set(["node_modules", "__pycache__", "site-packages", "dist-packages"]);

/** Tells whether an entry of a folder is left out. */
type Filter = (path: string, isFolder: boolean) => boolean;

interface Gitignore {
  readonly folder: string;
  readonly rules: Ignore;
}

interface Scope {
  readonly settingsFolder: string;
  readonly filters: readonly Filter[];
  /** Nearest first. */
  readonly gitignores: readonly Gitignore[];
}

export class FileWalker {
  private readonly realStart: string;
  private readonly visited = new Set<string>();

  constructor(
    private readonly disk: Disk,
    private readonly start: string,
    private readonly configurationOf: (folder: string) => Configuration,
  ) {
    this.realStart = disk.realPath(start);
  }

  /** Files in sorted order, and the folders that cannot be listed. The start counts even if it is excluded. */
  *walk(): Generator<string, void> {
    const configuration = this.configurationOf(this.start);
    const inherited = this.inheritedGitignores(configuration);
    yield* this.walkFolder(this.start, {
      settingsFolder: configuration.settingsFolder,
      filters: this.filtersOf(configuration).filter((leavesOut) => !leavesOut(this.start, true)),
      gitignores: this.isGitignored(inherited, this.start, true) ? [] : inherited,
    });
  }

  private *walkFolder(folder: string, outer: Scope): Generator<string, void> {
    const { disk } = this;
    const listing = disk.list(folder);
    if (disk.listingFailures.has(folder)) yield folder;
    const configuration = this.configurationOf(folder);
    const { settingsFolder } = configuration;
    const isNested = settingsFolder !== outer.settingsFolder;
    const filters = isNested ? [...outer.filters, ...this.filtersOf(configuration)] : outer.filters;
    const own = listing.has(".gitignore") ? this.gitignoreIn(folder) : [];
    const gitignores = configuration.settings.respectGitignore === false ? [] : [...own, ...outer.gitignores];

    for (const name of [...listing.keys()].sort()) {
      const isFolder = listing.get(name) === "folder";
      if (name.startsWith(".") && !this.isNamedByInclude(configuration, folder, name)) continue;
      if (isFolder ? NEVER_WALKED.has(name) : !PYTHON_FILE.test(name)) continue;
      const path = disk.child(folder, name);
      if (filters.some((leavesOut) => leavesOut(path, isFolder))) continue;
      if (this.isGitignored(gitignores, path, isFolder)) continue;
      if (!isFolder) yield path;
      else if (this.isNewFolder(path) && !this.isEnvironment(path)) {
        yield* this.walkFolder(path, { settingsFolder, filters, gitignores });
      }
    }
  }

  private filtersOf({ settings, settingsFolder }: Configuration): Filter[] {
    const { include, exclude, excludeMatching } = settings;
    const relative = (path: string): string => portablePath(this.disk.paths, settingsFolder, path);
    const filters: Filter[] = [];
    if (include && include.length > 0) {
      const [matches, leadsTo] = [matchPaths(include), leadsToPaths(include)];
      filters.push((path, isFolder) => !(isFolder ? leadsTo : matches)(relative(path)));
    }
    if (exclude) {
      const matches = matchPaths(exclude);
      filters.push((path) => matches(relative(path)));
    }
    for (const expression of (excludeMatching ?? []).map((source) => new RegExp(source))) {
      filters.push((path, isFolder) => expression.test(relative(path) + (isFolder ? "/" : "")));
    }
    return filters;
  }

  private isNamedByInclude({ settings, settingsFolder }: Configuration, folder: string, name: string): boolean {
    if (!settings.include) return false;
    const path = `${portablePath(this.disk.paths, settingsFolder, this.disk.child(folder, name))}/`;
    return settings.include.some((pattern) => `${pattern.replace(/^\.\//, "")}/`.startsWith(path));
  }

  /** Those above the start: up to the top of its repository, or else of its project. */
  private inheritedGitignores({ settingsFolder, root }: Configuration): Gitignore[] {
    const { disk } = this;
    const chain = ancestors(disk.paths, this.start);
    const repository = chain.findIndex((folder) => disk.kindOf(disk.child(folder, ".git")) !== undefined);
    const last = repository >= 0 ? repository : Math.max(0, chain.indexOf(settingsFolder), chain.indexOf(root));
    return chain.slice(1, last + 1).flatMap((folder) => this.gitignoreIn(folder));
  }

  private gitignoreIn(folder: string): Gitignore[] {
    const text = this.disk.text(this.disk.child(folder, ".gitignore"));
    return text ? [{ folder, rules: ignore({ ignorecase: false, allowRelativePaths: true }).add(text) }] : [];
  }

  private isGitignored(gitignores: readonly Gitignore[], path: string, isFolder: boolean): boolean {
    for (const { folder, rules } of gitignores) {
      const { ignored, unignored } = rules.test(portablePath(this.disk.paths, folder, path) + (isFolder ? "/" : ""));
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** A link is followed only out of the walked tree, and only once. That also ends every loop. */
  private isNewFolder(path: string): boolean {
    const { disk, realStart, start } = this;
    const real = disk.realPath(path);
    if (isWithin(disk.paths, realStart, real)) return real === disk.paths.join(realStart, path.slice(start.length));
    if (isWithin(disk.paths, real, realStart) || this.visited.has(real)) return false;
    this.visited.add(real);
    return true;
  }

  private isEnvironment(folder: string): boolean {
    const listing = this.disk.list(folder);
    return listing.has("pyvenv.cfg") || listing.has("conda-meta");
  }
}
