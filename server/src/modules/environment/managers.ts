/** Where Poetry, Pipenv, Hatch, pyenv and uv keep a project's Python. */
import { parse } from "smol-toml";
import { loadBuiltin } from "../builtin-modules.ts";
import { isWithin } from "../paths.ts";
import { type EnvironmentContext, expandPath } from "./machine.ts";
import { userFolder } from "./user-folders.ts";

function newestFirst(a: string, b: string): number {
  const padded = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(6, "0"));
  return padded(a) < padded(b) ? 1 : -1;
}

function folderHash({ disk, machine }: EnvironmentContext, folder: string, foldsCaseOn: readonly string[]): string {
  const real = disk.realPath(folder);
  const hashed = foldsCaseOn.includes(machine.platform) ? real.toLowerCase() : real;
  return loadBuiltin("node:crypto").createHash("sha256").update(hashed).digest("base64url").slice(0, 8);
}

/** Poetry names an environment after a hash of the project's folder. */
export function poetryEnvironment(context: EnvironmentContext, root: string): string | undefined {
  const { disk } = context;
  const usesPoetry =
    disk.kindOf(disk.child(root, "poetry.lock")) === "file" ||
    disk.text(disk.child(root, "pyproject.toml"))?.includes("poetry");
  if (!usesPoetry) return undefined;

  const hash = folderHash(context, root, ["win32"]);
  const store = poetryStore(context, root);
  const names = [...disk.list(store).keys()].filter((name) => name.includes(`-${hash}-py`)).sort(newestFirst);
  const active = names.find((name) => {
    const [base = "", minor] = name.split(/-py(?=[\d.]+$)/);
    return tomlText(context, disk.child(store, "envs.toml"), base, "minor") === minor;
  });
  const chosen = active ?? names[0];
  return chosen === undefined ? undefined : disk.child(store, chosen);
}

function poetryStore(context: EnvironmentContext, root: string): string {
  const { disk, machine } = context;
  const { variables } = machine;
  const cache = userFolder(context, "cache", { name: "pypoetry", windows: ["LOCALAPPDATA", "pypoetry/Cache"] });
  const config = userFolder(context, "config", { name: "pypoetry", windows: ["APPDATA", "pypoetry"] });
  const files = [disk.child(root, "poetry.toml"), disk.normalize(variables.POETRY_CONFIG_DIR || config, "config.toml")];
  const setting = (...keys: string[]): string | undefined =>
    files.map((file) => tomlText(context, file, ...keys)).find(Boolean);
  const cacheFolder = variables.POETRY_CACHE_DIR || setting("cache-dir") || cache;
  const store = variables.POETRY_VIRTUALENVS_PATH || setting("virtualenvs", "path") || "{cache-dir}/virtualenvs";
  return expandPath(context, root, store.split("{cache-dir}").join(cacheFolder));
}

export function virtualenvStore(context: EnvironmentContext): string {
  const { variables, home, platform } = context.machine;
  const usual = platform === "win32" ? "~/.virtualenvs" : `${variables.XDG_DATA_HOME || "~/.local/share"}/virtualenvs`;
  return expandPath(context, home, variables.WORKON_HOME || usual);
}

/** Pipenv writes the project's folder into each environment. */
export function pipenvEnvironment(context: EnvironmentContext, root: string): string | undefined {
  const { disk } = context;
  if (disk.kindOf(disk.child(root, "Pipfile")) !== "file") return undefined;
  const store = virtualenvStore(context);
  const isOurs = (prefix: string): boolean => {
    const project = disk.text(disk.child(prefix, ".project"))?.trim();
    return !!project && disk.realPath(project) === disk.realPath(root);
  };
  return [...disk.list(store).keys()]
    .sort()
    .map((name) => disk.child(store, name))
    .find(isOurs);
}

/** Hatch's default environment, or else the first other one that it made for the project. */
export function hatchEnvironment(context: EnvironmentContext, root: string): string | undefined {
  const { disk, machine } = context;
  const { variables } = machine;
  const pyproject = disk.child(root, "pyproject.toml");
  const named =
    tomlText(context, disk.child(root, "hatch.toml"), "envs", "default", "path") ??
    (disk.text(pyproject)?.includes("tool.hatch.envs")
      ? tomlText(context, pyproject, "tool", "hatch", "envs", "default", "path")
      : undefined);
  if (named !== undefined || disk.text(pyproject) === undefined) return named && expandPath(context, root, named);

  const hatch = { name: "hatch", windows: ["LOCALAPPDATA", "hatch"] } as const;
  const config = variables.HATCH_CONFIG || disk.child(userFolder(context, "config", hatch), "config.toml");
  const data =
    variables.HATCH_DATA_DIR || tomlText(context, config, "dirs", "data") || userFolder(context, "data", hatch);
  const store = expandPath(context, root, tomlText(context, config, "dirs", "env", "virtual") ?? `${data}/env/virtual`);
  if (disk.list(store).size === 0) return undefined;
  const name =
    tomlText(context, pyproject, "project", "name")
      ?.toLowerCase()
      .replace(/[-_.]+/g, "-") ?? "";
  // A store inside the project holds the environments directly.
  const folder = isWithin(disk.paths, root, store)
    ? store
    : disk.normalize(store, name, folderHash(context, root, ["win32", "darwin"]));
  const made = [...disk.list(folder).keys()]
    .filter((each) => !/^hatch-(?:build|static-analysis|uv)|^\./.test(each))
    .sort();
  const chosen = made.includes(name) ? name : made[0];
  return chosen === undefined ? undefined : disk.child(folder, chosen);
}

function tomlText({ disk }: EnvironmentContext, path: string, ...keys: string[]): string | undefined {
  try {
    let value: unknown = parse(disk.text(path) ?? "");
    for (const key of keys) value = (value as Record<string, unknown> | undefined)?.[key];
    return typeof value === "string" ? value : undefined;
  } catch {
    return undefined;
  }
}

export function pyenvRoot({ disk, machine }: EnvironmentContext): string {
  const fallback = machine.platform === "win32" ? ".pyenv/pyenv-win" : ".pyenv";
  return disk.normalize(machine.variables.PYENV_ROOT || disk.normalize(machine.home, fallback));
}

/** The first version that a `.python-version` file names. */
export function parseVersionFile(text: string): string | undefined {
  const lines = text.split("\n").map((line) => line.trim());
  return lines.find((line) => line !== "" && !line.startsWith("#"))?.split(/[\s:]/)[0];
}

/** The folder of an installed version. `3.12` stands for the newest 3.12.x. */
export function pyenvVersion({ disk }: EnvironmentContext, root: string, name: string): string | undefined {
  const folder = disk.child(root, "versions");
  const installed = [...disk.list(folder).keys()].sort(newestFirst);
  const fits = (other: string): boolean =>
    other.startsWith(`${name.replace(/t$/, "")}.`) && other.endsWith("t") === name.endsWith("t");
  const chosen = installed.includes(name) ? name : installed.find(fits);
  if (chosen !== undefined) return disk.child(folder, chosen);
  // pyenv-virtualenv also accepts `3.12.1/envs/name`.
  return /^\w[\w.-]*\/envs\/\w[\w.-]*$/.test(name) ? disk.normalize(folder, name) : undefined;
}

/** The Pythons that uv has installed, newest first. Their names are like `cpython-3.13.1+freethreaded-linux-x86_64-gnu`. */
export function uvPythons(context: EnvironmentContext): string[] {
  const { disk, machine } = context;
  const usual = userFolder(context, "data", { name: "uv", windows: ["APPDATA", "uv"], isXdgOnMac: true });
  const folder = disk.normalize(machine.variables.UV_PYTHON_INSTALL_DIR || disk.child(usual, "python"));
  return [...disk.list(folder).keys()].sort(newestFirst).map((name) => disk.child(folder, name));
}

/** The one that a request such as `3.12`, `3.13t`, `pypy@3.10` or a full name stands for. */
export function uvPython(context: EnvironmentContext, request: string): string | undefined {
  const [, implementation, version, variant] = /^([a-z]*)[@-]?(\d+(?:\.\d+)*)(t|\+freethreaded)?/.exec(request) ?? [];
  const start = `${!implementation || implementation === "python" ? "cpython" : implementation}-${version}`;
  return uvPythons(context).find((prefix) => {
    const name = context.disk.paths.basename(prefix);
    return (
      name.startsWith(start) && !/\d/.test(name.charAt(start.length)) && name.includes("freethreaded") === !!variant
    );
  });
}

export function pyenvVersions(context: EnvironmentContext): string[] {
  const folder = context.disk.child(pyenvRoot(context), "versions");
  return [...context.disk.list(folder).keys()].sort(newestFirst).map((name) => context.disk.child(folder, name));
}
