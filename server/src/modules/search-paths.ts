import type { PythonVersion } from "../syntax/parsed-file.ts";
import type { Environment } from "./environment/discovery.ts";
import { type EnvironmentContext, pathList } from "./environment/machine.ts";
import { readSiteAdditions } from "./environment/site-packages.ts";
import { isRegularPackage } from "./folder-modules.ts";
import { ancestors, isWithin, segmentsBelow } from "./paths.ts";
import { formatVersion } from "./python-version.ts";

/** The folders that imports are looked up in, each list in order. All paths are normalised. */
export interface SearchPaths {
  /** The project's own folder: an import that is found nowhere else is tried in the folders up to it. */
  readonly root: string;
  /** Stubs that stand above everything: `stub-paths`, `typings` and MYPYPATH. */
  readonly stubs: readonly string[];
  readonly project: readonly string[];
  /** The first of these whose root holds the importer has its folders tried first. */
  readonly subtrees: readonly SubtreePaths[];
  /** The import roots of the projects around this one, which are tried last. */
  readonly enclosing: readonly string[];
  /** PYTHONPATH, site-packages, and the folders that its .pth files add. */
  readonly installed: readonly string[];
  /** The folder or extension-less file of each module that an editable install maps by name. */
  readonly editable: Readonly<Record<string, string>>;
  /** PEP 484's `shared/typehints/pythonX.Y`. */
  readonly typehints: readonly string[];
  /** The environment's own library: the source behind the bundled stubs. */
  readonly standardLibrary: readonly string[];
  /** Names the environment in messages. Undefined when there is none. */
  readonly environmentName: string | undefined;
}

export interface SubtreePaths {
  readonly root: string;
  readonly folders: readonly string[];
}

export interface ProjectLayout {
  readonly root: string;
  readonly enclosingRoots: readonly string[];
  readonly extraPaths: readonly string[];
  readonly stubPaths: readonly string[];
  readonly subtrees: readonly SubtreePaths[];
  /** What a relative entry of PYTHONPATH or MYPYPATH starts from. */
  readonly currentFolder: string;
}

export function buildSearchPaths(
  context: EnvironmentContext,
  layout: ProjectLayout,
  environment: Environment | undefined,
  version: PythonVersion,
): SearchPaths {
  const { disk } = context;
  const { root, currentFolder } = layout;
  const existing = (folders: readonly string[]): string[] =>
    [...new Set(folders)].filter((folder) => disk.kindOf(folder) === "folder");
  const respell = projectSpelling(context, root);

  const sites = (environment?.sitePackages ?? []).map((site) => ({ site, ...readSiteAdditions(disk, site) }));
  const installed = [
    ...pathList(context, currentFolder, "PYTHONPATH").map(respell),
    ...sites.flatMap(({ site, folders }) => [site, ...folders.map(respell)]),
  ];
  const editable = sites.flatMap((site) => site.editable).map(([name, location]) => [name, respell(location)]);
  const typehints =
    environment && disk.normalize(environment.prefix, `shared/typehints/python${formatVersion(version)}`);
  const typings = [root, ...layout.enclosingRoots].map((folder) => disk.child(folder, "typings"));
  // Checking an installed package from inside must not turn all of site-packages into the project.
  const ofSubtrees = layout.subtrees.flatMap(({ folders }) => folders);
  const project = existing([...importRoots(context, root), ...layout.extraPaths, ...ofSubtrees]).filter(
    (folder) => !environment?.sitePackages.includes(folder),
  );
  return {
    root,
    stubs: existing([
      ...layout.stubPaths,
      ...existing(typings).filter((folder) => !disk.list(folder).has("__init__.py")),
      ...pathList(context, currentFolder, "MYPYPATH").filter((folder) => !project.includes(folder)),
    ]),
    project,
    subtrees: layout.subtrees,
    enclosing: layout.enclosingRoots.flatMap((folder) => importRoots(context, folder)),
    installed: existing(installed).filter((folder) => !project.includes(folder)),
    editable: Object.fromEntries(editable.reverse()),
    typehints: existing(typehints ? [typehints] : []),
    standardLibrary: environment?.standardLibrary ? [environment.standardLibrary] : [],
    environmentName: environment && `the environment at ${environment.prefix}`,
  };
}

/** The root and its `src`. A root that is itself a package is imported from the folder above. */
function importRoots({ disk }: EnvironmentContext, root: string): string[] {
  const top = ancestors(disk.paths, root).find((folder) => !isRegularPackage(disk, folder)) ?? root;
  const source = disk.child(root, "src");
  const hasSourceLayout = disk.list(root).get("src") === "folder" && !isRegularPackage(disk, source);
  return hasSourceLayout ? [top, source] : [top];
}

/** Installers record real paths. A project opened through a link must keep one spelling for each of its files. */
function projectSpelling({ disk }: EnvironmentContext, root: string): (path: string) => string {
  const realRoot = disk.realPath(root);
  return (path) => {
    const real = disk.realPath(path);
    if (isWithin(disk.paths, root, path) || !isWithin(disk.paths, realRoot, real)) return path;
    return disk.normalize(root, ...segmentsBelow(disk.paths, realRoot, real));
  };
}
