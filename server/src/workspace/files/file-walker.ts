/** Finds the Python files below a folder that its settings and .gitignore files leave in. */
import type { Disk } from "../../modules/disk.ts";
import { isWithin } from "../../modules/paths.ts";
import type { Configuration } from "../projects/configuration.ts";
import { type Extent, FileSelection, type Filter } from "./file-selection.ts";
import { Gitignores } from "./gitignores.ts";

const PYTHON_FILE = /\.(?:pyi?|ipynb)$/;
const NEVER_WALKED = new Set(["node_modules", "__pycache__", "site-packages", "dist-packages"]);

interface Scope {
  readonly settingsFolder: string;
  readonly filters: readonly Filter[];
  /** What the settings name. */
  readonly named: readonly string[];
  readonly gitignores: Gitignores;
}

export class FileWalker {
  private readonly realStart: string;
  private readonly visited = new Set<string>();

  constructor(
    private readonly disk: Disk,
    private readonly start: string,
    private readonly configurationOf: (folder: string) => Configuration,
    private readonly extent: Extent = "checked",
  ) {
    this.realStart = disk.realPath(start);
  }

  /**
   * Files in sorted order, and the folders that cannot be listed. The start counts even if it is excluded.
   * From the settings' own folder, that includes what they name outside it.
   */
  *walk(): Generator<string, void> {
    const { disk, start } = this;
    const configuration = this.configurationOf(start);
    const { settingsFolder, root } = configuration;
    const { filters, named } = new FileSelection(disk, configuration, this.extent);
    const inherited = Gitignores.above(disk, start, isWithin(disk.paths, root, settingsFolder) ? root : settingsFolder);
    const scope = {
      settingsFolder,
      named,
      filters: start === settingsFolder ? filters : filters.filter((leavesOut) => !leavesOut(start, true)),
      gitignores: inherited.ignores(start, true) ? Gitignores.none(disk) : inherited,
    };
    yield* this.walkFolder(start, scope);
    for (const path of start === settingsFolder ? named.filter((each) => !isWithin(disk.paths, start, each)) : []) {
      const kind = disk.kindOf(path);
      if (kind === "file" && !filters.some((leavesOut) => leavesOut(path, false))) yield path;
      if (kind !== "folder") continue;
      yield* new FileWalker(disk, path, () => configuration, this.extent).walkFolder(path, {
        ...scope,
        gitignores: Gitignores.none(disk),
      });
    }
  }

  private *walkFolder(folder: string, outer: Scope): Generator<string, void> {
    const { disk } = this;
    const listing = disk.list(folder);
    if (disk.listingFailures.has(folder)) yield folder;
    const configuration = this.configurationOf(folder);
    const { settingsFolder } = configuration;
    const nested =
      settingsFolder === outer.settingsFolder ? undefined : new FileSelection(disk, configuration, this.extent);
    const filters = nested ? [...outer.filters, ...nested.filters] : outer.filters;
    const named = nested ? [...outer.named, ...nested.named] : outer.named;
    const respectsGit = configuration.settings.respectGitignore !== false;
    const gitignores = respectsGit ? outer.gitignores.inside(folder) : Gitignores.none(disk);

    for (const name of [...listing.keys()].sort()) {
      const isFolder = listing.get(name) === "folder";
      if (isFolder ? NEVER_WALKED.has(name) : !PYTHON_FILE.test(name)) continue;
      const path = disk.child(folder, name);
      const leadsToNamed = (): boolean => named.some((each) => isWithin(disk.paths, path, each));
      if (name.startsWith(".") && !leadsToNamed()) continue;
      if (filters.some((leavesOut) => leavesOut(path, isFolder))) continue;
      const isIgnored = gitignores.ignores(path, isFolder);
      if (isIgnored && !leadsToNamed()) continue;
      if (!isFolder) yield path;
      else if (this.isNewFolder(path) && !this.isEnvironment(path)) {
        const inner = isIgnored && named.includes(path) ? Gitignores.none(disk) : gitignores;
        yield* this.walkFolder(path, { settingsFolder, filters, named, gitignores: inner });
      }
    }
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
