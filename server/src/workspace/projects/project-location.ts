/** Which project a folder belongs to. */
import type { EnvironmentContext } from "../../modules/environment/machine.ts";
import { isInSitePackages } from "../../modules/module-table.ts";
import { ancestors, isWithin } from "../../modules/paths.ts";
import { ownSettingsIn } from "../settings/settings-files.ts";

export interface ProjectLocation {
  readonly root: string;
  /** The root and the folders above it that may hold its settings and environment, nearest first. */
  readonly folders: readonly string[];
  /** The roots of the projects around it, nearest first. */
  readonly enclosingRoots: readonly string[];
}

const PROJECT_FILES = [
  "taipan.toml",
  "pyproject.toml",
  "pyrightconfig.json",
  "mypy.ini",
  ".mypy.ini",
  "ty.toml",
  "pyrefly.toml",
  "setup.cfg",
  "setup.py",
];
const ENVIRONMENT_FOLDERS = [".venv", "venv"];

/** It looks only at the folders above the one that is asked about, so its cost is not the workspace's size. */
export class ProjectLocator {
  private readonly roots = new Map<string, string>();
  private readonly marked = new Map<string, boolean>();

  constructor(
    private readonly context: EnvironmentContext,
    private readonly workspaceFolders: readonly string[],
  ) {}

  rootOf(folder: string): string {
    let root = this.roots.get(folder);
    if (root === undefined) {
      root = this.reach(folder).find((candidate) => this.isMarked(candidate)) ?? this.defaultRoot(folder);
      this.roots.set(folder, root);
    }
    return root;
  }

  locate(root: string): ProjectLocation {
    const reached = this.reach(root);
    const isRoot = (folder: string): boolean => this.isMarked(folder) || this.workspaceFolders.includes(folder);
    // Outside a repository, a `venv` that merely lies somewhere above is not this project's.
    const last = reached.findLastIndex((folder) => folder === root || isRoot(folder) || this.has(folder, ".git"));
    const folders = reached.slice(0, last + 1);
    return { root, folders, enclosingRoots: folders.slice(1).filter(isRoot) };
  }

  /** The innermost workspace folder that holds a path. */
  workspaceFolderOf(path: string): string | undefined {
    const holders = this.workspaceFolders.filter((folder) => isWithin(this.context.disk.paths, folder, path));
    return holders.sort((a, b) => b.length - a.length)[0];
  }

  /** A folder and those above it: through its workspace folder, then up to the repository's top or below home. */
  private reach(start: string): string[] {
    const { disk, machine } = this.context;
    const home = disk.normalize(machine.home);
    const found: string[] = [];
    for (const folder of ancestors(disk.paths, start)) {
      const workspaceFolder = this.workspaceFolderOf(folder);
      const isShared = folder === home && workspaceFolder === undefined && folder !== start;
      if (isShared && !this.has(folder, "pyproject.toml") && !this.has(folder, "taipan.toml")) break;
      found.push(folder);
      if ((workspaceFolder ?? folder) === folder && this.has(folder, ".git")) break;
    }
    return found;
  }

  private isMarked(folder: string): boolean {
    let isMarked = this.marked.get(folder);
    if (isMarked === undefined) {
      const { disk } = this.context;
      const isInWorkspace = this.workspaceFolderOf(folder) !== undefined;
      const hasEnvironment = (name: string): boolean =>
        this.has(folder, name) && disk.kindOf(disk.paths.join(folder, name, "pyvenv.cfg")) === "file";
      isMarked =
        PROJECT_FILES.some((name) => this.has(folder, name)) ||
        ((isInWorkspace || this.workspaceFolders.length === 0) && ENVIRONMENT_FOLDERS.some(hasEnvironment));
      // Packages ship such files inside themselves.
      if (isMarked && !this.workspaceFolders.includes(folder)) {
        if (isInSitePackages(folder)) isMarked = false;
        else if (this.has(folder, "__init__.py")) isMarked = ownSettingsIn(disk, folder) !== undefined;
      }
      this.marked.set(folder, isMarked);
    }
    return isMarked;
  }

  private defaultRoot(folder: string): string {
    const outsidePackages = (): string | undefined =>
      ancestors(this.context.disk.paths, folder).find((candidate) => !this.has(candidate, "__init__.py"));
    return this.workspaceFolderOf(folder) ?? this.workspaceFolders[0] ?? outsidePackages() ?? folder;
  }

  /** Folders above the workspace can be large and busy, so they are not listed. */
  private has(folder: string, name: string): boolean {
    const { disk } = this.context;
    if (this.workspaceFolderOf(folder) !== undefined) return disk.list(folder).has(name);
    return disk.kindOf(disk.child(folder, name)) !== undefined;
  }
}
