/** Reads what an environment is from its folders, without starting its interpreter. */
import type { PythonVersion } from "../../syntax/parsed-file.ts";
import { findVersion, formatVersion } from "../python-version.ts";
import type { EnvironmentContext } from "./machine.ts";

export interface Installation {
  /** Its top folder: Python's `sys.prefix`. */
  readonly prefix: string;
  readonly version: PythonVersion | undefined;
  readonly standardLibrary: string | undefined;
  readonly sitePackages: readonly string[];
}

const LIBRARY_FOLDER = /^(?:python|pypy)3\.\d+t?$/;

/** The `key = value` lines of a pyvenv.cfg. */
export function parseVenvConfig(text: string): Map<string, string> {
  const values = new Map<string, string>();
  for (const line of text.split("\n")) {
    const equals = line.indexOf("=");
    if (equals > 0) values.set(line.slice(0, equals).trim().toLowerCase(), line.slice(equals + 1).trim());
  }
  return values;
}

export function installationAt(context: EnvironmentContext, prefix: string): Installation | undefined {
  return virtualEnvironment(context, prefix) ?? baseInstallation(context, prefix, undefined);
}

export function installationOf(context: EnvironmentContext, interpreter: string): Installation | undefined {
  const { disk } = context;
  if (!/^(?:python|pypy)[\d.]*[tw]?(?:\.exe)?$/i.test(disk.paths.basename(interpreter))) return undefined;
  // A virtual environment's interpreter is a link out of it, so look here before following links.
  const environment = virtualEnvironment(context, prefixOf(context, interpreter));
  if (environment || disk.kindOf(interpreter) !== "file") return environment;
  const real = disk.realPath(interpreter);
  const name = disk.paths.basename(real);
  return baseInstallation(context, prefixOf(context, real), findVersion(name), /\dt(?:\.exe)?$/i.test(name));
}

/** An interpreter is in `bin` or `Scripts`, or on Windows at the top. */
function prefixOf({ disk }: EnvironmentContext, interpreter: string): string {
  const folder = disk.paths.dirname(interpreter);
  return /^(?:bin|scripts)$/i.test(disk.paths.basename(folder)) ? disk.paths.dirname(folder) : folder;
}

function virtualEnvironment(context: EnvironmentContext, prefix: string): Installation | undefined {
  const { disk } = context;
  const text = disk.text(disk.child(prefix, "pyvenv.cfg"));
  if (text === undefined) return undefined;
  const config = parseVenvConfig(text);
  const declared = findVersion(config.get("version_info") ?? config.get("version") ?? "");
  const matching = libraryFolders(context, prefix, declared);
  const libraries = matching.length > 0 ? matching : libraryFolders(context, prefix, undefined);
  const version = declared ?? findVersion(disk.paths.basename(libraries[0] ?? ""));

  const own = [...libraries, disk.child(prefix, "Lib")].map((library) => disk.child(library, "site-packages"));
  const base = baseOf(context, prefix, config.get("home"), version, libraries[0]?.endsWith("t") === true);
  const inherited = config.get("include-system-site-packages")?.toLowerCase() === "true" ? base?.sitePackages : [];
  return {
    prefix,
    version: version ?? base?.version,
    standardLibrary: base?.standardLibrary,
    sitePackages: existingFolders(context, [...own, ...(inherited ?? [])]),
  };
}

function baseOf(
  context: EnvironmentContext,
  prefix: string,
  home: string | undefined,
  version: PythonVersion | undefined,
  isFreeThreaded: boolean,
): Installation | undefined {
  const { disk } = context;
  const linked = disk.realPath(disk.normalize(prefix, "bin", "python"));
  const behind = (interpreter: string): Installation | undefined =>
    baseInstallation(context, prefixOf(context, interpreter), version, isFreeThreaded);
  return behind(linked) ?? (home ? behind(disk.normalize(prefix, home, "python")) : undefined);
}

function baseInstallation(
  context: EnvironmentContext,
  prefix: string,
  wanted: PythonVersion | undefined,
  isFreeThreaded = false,
): Installation | undefined {
  const { disk } = context;
  const hasStandardLibrary = (folder: string): boolean => disk.kindOf(disk.child(folder, "os.py")) === "file";
  const windowsLibrary = disk.child(prefix, "Lib");
  if (hasStandardLibrary(windowsLibrary)) {
    const minor = [...disk.list(prefix).keys()].map((name) => /^python3(\d+)t?\.dll$/i.exec(name)?.[1]).find(Boolean);
    const version = minor === undefined ? wanted : 300 + Number(minor);
    const sites = [...userSite(context, version), disk.child(windowsLibrary, "site-packages")];
    return { prefix, version, standardLibrary: windowsLibrary, sitePackages: existingFolders(context, sites) };
  }

  // Conda links `python3.1` to `python3.12`, so only real names tell.
  const libraries = libraryFolders(context, prefix, wanted).filter(hasStandardLibrary);
  const names = libraries.map((folder) => disk.paths.basename(disk.realPath(folder)));
  // A free-threaded build has a library of its own, often beside the other's.
  const name = names.find((each) => each.endsWith("t") === isFreeThreaded) ?? names[0];
  const version = findVersion(name ?? "");
  if (name === undefined || names.some((other) => findVersion(other) !== version)) return undefined;

  const at = (...parts: string[]): string => disk.normalize(prefix, ...parts);
  const isDebian = disk.kindOf(at("lib/python3/dist-packages")) === "folder";
  const system = isDebian
    ? [at("local/lib", name, "dist-packages"), at("lib/python3/dist-packages"), at("lib", name, "dist-packages")]
    : ["local/lib64", "local/lib", "lib", "lib64"].map((folder) => at(folder, name, "site-packages"));
  const sitePackages = existingFolders(context, [...userSite(context, version, name.endsWith("t")), ...system]);
  return { prefix, version, standardLibrary: at(libraries[0] ?? "", "..", name), sitePackages };
}

function libraryFolders({ disk }: EnvironmentContext, prefix: string, version: PythonVersion | undefined): string[] {
  return ["lib", "lib64"].flatMap((name) => {
    const folder = disk.child(prefix, name);
    return [...disk.list(folder).keys()]
      .filter((entry) => LIBRARY_FOLDER.test(entry) && (version === undefined || findVersion(entry) === version))
      .sort()
      .map((entry) => disk.child(folder, entry));
  });
}

/** Where `pip install --user` puts packages. */
export function userSite(
  { disk, machine }: EnvironmentContext,
  version: PythonVersion | undefined,
  isFreeThreaded = false,
): string[] {
  const { variables, home, platform } = machine;
  if (version === undefined || variables.PYTHONNOUSERSITE) return [];
  const dotted = formatVersion(version) + (isFreeThreaded ? "t" : "");
  if (platform === "win32") {
    const base = variables.PYTHONUSERBASE || disk.normalize(variables.APPDATA ?? home, "Python");
    return [disk.normalize(base, `Python${dotted.replace(".", "")}`, "site-packages")];
  }
  const base = variables.PYTHONUSERBASE || disk.normalize(home, ".local");
  const sites = [disk.normalize(base, "lib", `python${dotted}`, "site-packages")];
  if (platform === "darwin") sites.push(disk.normalize(home, "Library/Python", dotted, "lib/python/site-packages"));
  return sites;
}

/** Those that exist, without the ones that are links to an earlier one. */
export function existingFolders({ disk }: EnvironmentContext, folders: readonly string[]): string[] {
  const byRealPath = new Map<string, string>();
  for (const folder of folders) {
    if (disk.kindOf(folder) !== "folder") continue;
    const real = disk.realPath(folder);
    if (!byRealPath.has(real)) byRealPath.set(real, folder);
  }
  return [...byRealPath.values()];
}
