/** Which files a project's settings leave in. With settings of several checkers, each must leave a file in. */
import type { Disk } from "../../modules/disk.ts";
import { portablePath } from "../../modules/paths.ts";
import type { Configuration } from "../projects/configuration.ts";
import { baseOf, leadsToPaths, matchPaths, namesOneFile } from "../settings/patterns.ts";
import { pythonExpression } from "../settings/python-regex.ts";
import { putsNamedFilesFirst, type SettingsFile } from "../settings/settings.ts";

/** Tells whether an entry of a folder is left out. */
export type Filter = (path: string, isFolder: boolean) => boolean;

/** An edit must reach files that are not checked, such as tests. "editable" leaves out only Taipan's own `exclude`. */
export type Extent = "checked" | "editable";

export class FileSelection {
  readonly filters: readonly Filter[];
  /** The files and folders that `include` spells out, or in which its wildcards start. */
  readonly named: readonly string[];
  private readonly folder: string;

  constructor(
    private readonly disk: Disk,
    { settingsFiles, settingsFolder }: Configuration,
    private readonly extent: Extent = "checked",
  ) {
    this.folder = settingsFolder;
    this.named = settingsFiles
      .flatMap((file) => this.includeOf(file))
      .map((each) => disk.normalize(settingsFolder, baseOf(each)));
    this.filters = settingsFiles.flatMap((file) => this.filtersOf(file));
  }

  leavesOut(path: string, isFolder: boolean): boolean {
    return this.filters.some((leavesOut) => leavesOut(path, isFolder));
  }

  private relative(path: string): string {
    return portablePath(this.disk.paths, this.folder, path);
  }

  /** `/src` is the project's folder of that name, unless it has none and the machine does. */
  private includeOf({ settings }: SettingsFile): string[] {
    const { disk, folder } = this;
    return (settings.include ?? []).map((pattern) => {
      const base = disk.normalize(folder, pattern.replace(/[^\\/]*[*?[].*/, "") || ".");
      const isInside = disk.kindOf(disk.normalize(folder, baseOf(pattern))) !== undefined;
      if (disk.paths.isAbsolute(pattern) && (isInside || !disk.kindOf(base))) return pattern;
      return this.relative(disk.normalize(folder, pattern)) || ".";
    });
  }

  private filtersOf(file: SettingsFile): Filter[] {
    const { tool, settings } = file;
    if (this.extent === "editable" && tool !== "taipan") return [];
    const include = this.includeOf(file);
    const filters: Filter[] = [];
    if (include.length > 0 && this.extent === "checked") {
      const [matches, leadsTo] = [matchPaths(include), leadsToPaths(include)];
      filters.push((path, isFolder) => !(isFolder ? leadsTo : matches)(this.relative(path)));
    }
    const spelt = putsNamedFilesFirst(tool) ? include.filter(namesOneFile) : [];
    const [isSpelt, leadsToSpelt] = [matchPaths(spelt), leadsToPaths(spelt)];
    const excluding = (isExcluded: (relative: string, isFolder: boolean) => boolean): void => {
      filters.push((path, isFolder) => {
        const relative = this.relative(path);
        return isExcluded(relative, isFolder) && !(isFolder ? leadsToSpelt : isSpelt)(relative);
      });
    };
    if (settings.exclude) excluding(matchPaths(settings.exclude));
    for (const expression of (settings.excludeMatching ?? []).map(pythonExpression)) {
      excluding((relative, isFolder) => expression?.test(relative + (isFolder ? "/" : "")) === true);
    }
    if (tool === "mypy" || tool === "pyright") excluding((relative) => relative.endsWith(".ipynb"));
    if (tool === "mypy") excluding((relative) => relative.endsWith(".py") && this.hasStub(relative));
    return filters;
  }

  private hasStub(relative: string): boolean {
    const { paths } = this.disk;
    const stub = `${this.disk.normalize(this.folder, relative)}i`;
    return this.disk.list(paths.dirname(stub)).has(paths.basename(stub));
  }
}
