/** Chooses a project's Python environment, in the order that docs/imports.md gives. */
import { ancestors, isWithin } from "../paths.ts";
import { findVersion } from "../python-version.ts";
import { existingFolders, type Installation, installationAt, installationOf, userSite } from "./layout.ts";
import { type EnvironmentContext, expandPath } from "./machine.ts";
import {
  hatchEnvironment,
  parseVersionFile,
  pipenvEnvironment,
  poetryEnvironment,
  pyenvRoot,
  pyenvVersion,
  pyenvVersions,
  uvPython,
  uvPythons,
  virtualenvStore,
} from "./managers.ts";

export interface Environment extends Installation {
  /** Completes "chosen because ...". */
  readonly reason: string;
}

/** An interpreter, a command's name or an environment's folder that somebody asked for. */
export interface PythonRequest {
  readonly python: string;
  /** The folder that a relative path starts from. */
  readonly base: string;
  readonly reason: string;
  /** False when a project's file asked: such a request never starts a program. */
  readonly isFromUser: boolean;
}

export interface EnvironmentSearch {
  readonly requests: readonly PythonRequest[];
  /** What an editor picked by itself. It yields to the environment of a project below its `base`. */
  readonly suggestion?: PythonRequest | undefined;
  /** The project's folder and those above it that may hold its environment, nearest first. */
  readonly folders: readonly string[];
  /** Whether any interpreter may be started. */
  readonly isTrusted: boolean;
}

export interface EnvironmentChoice {
  readonly environment: Environment | undefined;
  /** Requests that named no Python, and were passed over. */
  readonly unmet: readonly PythonRequest[];
}

const LOCAL_NAMES = [".venv", "venv", "env", ".env", ".conda", ".pixi/envs/default"];

export function chooseEnvironment(context: EnvironmentContext, search: EnvironmentSearch): EnvironmentChoice {
  const unmet: PythonRequest[] = [];
  for (const request of search.requests) {
    const installation = requested(context, search, request);
    if (installation) return { environment: { ...installation, reason: request.reason }, unmet };
    unmet.push(request);
  }
  const [environment] = suggested(context, search);
  return { environment: environment ?? discover(context, search).next().value ?? undefined, unmet };
}

function* suggested(context: EnvironmentContext, search: EnvironmentSearch): Generator<Environment, void> {
  const { suggestion } = search;
  if (!suggestion) return;
  for (const folder of search.folders) {
    if (folder !== suggestion.base && isWithin(context.disk.paths, suggestion.base, folder))
      yield* ofProject(context, folder);
  }
  yield* found(requested(context, search, suggestion), suggestion.reason);
}

/** The environments that a folder holds, names, or has in a tool's store. */
function* ofProject(context: EnvironmentContext, folder: string): Generator<Environment, void> {
  const { disk } = context;
  const at = (prefix: string | undefined, reason: string): Environment[] =>
    prefix ? found(installationAt(context, prefix), reason) : [];
  const lineOf = (name: string): string | undefined => disk.text(disk.child(folder, name))?.trim();

  const pdm = lineOf(".pdm-python");
  if (pdm) yield* found(installationOf(context, expandPath(context, folder, pdm)), ".pdm-python names it");
  for (const name of LOCAL_NAMES) {
    const prefix = disk.normalize(folder, name);
    if (disk.kindOf(prefix) === "folder") yield* at(prefix, `it is the project's ${name} folder`);
  }
  const named = disk.kindOf(disk.child(folder, ".venv")) === "file" ? lineOf(".venv") : undefined;
  for (const base of named ? [folder, virtualenvStore(context)] : [])
    yield* at(expandPath(context, base, named ?? ""), "the project's .venv file names it");
  yield* at(poetryEnvironment(context, folder), "Poetry made it for this project");
  yield* at(pipenvEnvironment(context, folder), "Pipenv made it for this project");
  yield* at(hatchEnvironment(context, folder), "Hatch made it for this project");
}

/** Every environment that can be found without being named, best first. */
export function listEnvironments(context: EnvironmentContext, search: EnvironmentSearch): Environment[] {
  const installed = (prefixes: readonly string[], tool: string): Environment[] =>
    prefixes.flatMap((prefix) => found(installationAt(context, prefix), `${tool} has it`));
  const all = [
    ...discover(context, search),
    ...installed(pyenvVersions(context), "pyenv"),
    ...installed(uvPythons(context), "uv"),
  ];
  return all.filter((environment, index) => all.findIndex((other) => other.prefix === environment.prefix) === index);
}

function found(installation: Installation | undefined, reason: string): Environment[] {
  return installation ? [{ ...installation, reason }] : [];
}

function* discover(context: EnvironmentContext, search: EnvironmentSearch): Generator<Environment, void> {
  const { disk, machine } = context;
  const { variables } = machine;
  const [root = machine.home] = search.folders;
  const at = (prefix: string | undefined, reason: string): Environment[] =>
    prefix ? found(installationAt(context, expandPath(context, root, prefix)), reason) : [];

  // Conda activates `base` in every shell, so it says nothing about this project.
  const isCondaBase = variables.CONDA_DEFAULT_ENV === "base";
  yield* at(variables.VIRTUAL_ENV, "VIRTUAL_ENV names it");
  if (!isCondaBase) yield* at(variables.CONDA_PREFIX, "CONDA_PREFIX names it");
  const uvEnvironment = variables.UV_PROJECT_ENVIRONMENT;
  if (uvEnvironment) {
    // A relative path starts from the top of uv's workspace.
    const isTop = (folder: string): boolean =>
      /^\[tool\.uv\.workspace\]/m.test(disk.text(disk.child(folder, "pyproject.toml")) ?? "");
    for (const base of [search.folders.find(isTop) ?? root, root])
      yield* at(expandPath(context, base, uvEnvironment), "UV_PROJECT_ENVIRONMENT names it");
  }
  for (const folder of search.folders) yield* ofProject(context, folder);
  const pinned = pinnedVersion(context, search);
  if (pinned) yield* at(pyenvVersion(context, pyenvRoot(context), pinned.name), `${pinned.file} names it`);
  if (pinned) yield* at(uvPython(context, pinned.name), `${pinned.file} names it`);
  // The command that pip installs sets this.
  yield* at(variables.TAIPAN_INSTALLED_IN, "Taipan is installed in it");
  if (isCondaBase) yield* at(variables.CONDA_PREFIX, "CONDA_PREFIX names it");

  const pinnedCommand = /^3\.\d+/.test(pinned?.name ?? "")
    ? [`python${pinned?.name.replace(/^(3\.\d+)[.\d]*/, "$1")}`]
    : [];
  for (const commands of [pinnedCommand, ["python3", "python"]]) {
    for (const interpreter of onPath(context, commands)) {
      yield* found(inspect(context, search, interpreter, false), `${interpreter} is on PATH`);
    }
  }
}

function pinnedVersion(
  { disk }: EnvironmentContext,
  search: EnvironmentSearch,
): { name: string; file: string } | undefined {
  for (const folder of search.folders.slice(0, 1).flatMap((root) => ancestors(disk.paths, root))) {
    const file = disk.child(folder, ".python-version");
    const name = parseVersionFile(disk.text(file) ?? "");
    if (name) return { name, file };
  }
  return undefined;
}

function* onPath({ disk, machine }: EnvironmentContext, commands: readonly string[]): Generator<string, void> {
  const { paths } = disk;
  const folders = (machine.variables.PATH ?? "").split(paths.delimiter).filter((folder) => paths.isAbsolute(folder));
  const suffixes = machine.platform === "win32" ? [".exe", ".bat"] : [""];
  const names = commands.flatMap((command) => suffixes.map((suffix) => command.replace(/\.exe$/i, "") + suffix));
  for (const path of folders.flatMap((folder) => names.map((name) => disk.normalize(folder, name)))) {
    if (disk.kindOf(path) === "file") yield path;
  }
}

function requested(
  context: EnvironmentContext,
  search: EnvironmentSearch,
  request: PythonRequest,
): Installation | undefined {
  const path = expandPath(context, request.base, request.python);
  const kind = context.disk.kindOf(path);
  const limited = { ...search, isTrusted: search.isTrusted && request.isFromUser };
  const inFolder = kind === "folder" ? installationAt(context, path) : undefined;
  if (inFolder) return inFolder;
  if (/[\\/]/.test(request.python)) {
    // A virtual environment outlives the interpreter that its link points to.
    return kind === "file" ? inspect(context, limited, path, true) : installationOf(context, path);
  }
  const [interpreter] = onPath(context, [request.python]);
  return interpreter === undefined ? undefined : inspect(context, limited, interpreter, false);
}

function inspect(
  context: EnvironmentContext,
  search: EnvironmentSearch,
  interpreter: string,
  isNamedByPath: boolean,
): Installation | undefined {
  const { disk, machine } = context;
  const folder = disk.paths.dirname(interpreter);
  const manager = disk.paths.dirname(folder);
  if (disk.paths.basename(folder) === "shims" && disk.kindOf(disk.child(manager, "versions")) === "folder") {
    return behindPyenvShim(context, search, manager, disk.paths.basename(interpreter));
  }
  const installation = installationOf(context, interpreter);
  if (installation) return installation;

  const isProjectFile = search.folders
    .filter((project) => !isWithin(disk.paths, project, disk.normalize(machine.home)))
    .some((project) => isWithin(disk.paths, disk.realPath(project), disk.realPath(folder)));
  if (!search.isTrusted || (isProjectFile && !isNamedByPath)) return undefined;
  return fromAnswer(context, interpreter);
}

function behindPyenvShim(
  context: EnvironmentContext,
  search: EnvironmentSearch,
  root: string,
  command: string,
): Installation | undefined {
  const { disk, machine } = context;
  const name =
    /3\.\d+t?/.exec(command)?.[0] ??
    parseVersionFile(machine.variables.PYENV_VERSION ?? "") ??
    pinnedVersion(context, search)?.name ??
    parseVersionFile(disk.text(disk.child(root, "version")) ?? "");
  const prefix = name === undefined ? undefined : pyenvVersion(context, root, name);
  return prefix === undefined ? undefined : installationAt(context, prefix);
}

/** For wrappers and shims, whose folders tell nothing. */
function fromAnswer(context: EnvironmentContext, interpreter: string): Installation | undefined {
  const { disk, machine } = context;
  const answer = machine.askInterpreter(interpreter);
  const version = answer && findVersion(answer.version);
  if (!answer || version === undefined) return undefined;
  const executable = disk.normalize(answer.executable);
  const sites = [...userSite(context, version), ...answer.sitePackages.map((site) => disk.normalize(site))];
  return (
    installationOf(context, executable) ?? {
      prefix: disk.normalize(executable, "..", ".."),
      version,
      standardLibrary: disk.normalize(answer.standardLibrary),
      sitePackages: existingFolders(context, sites),
    }
  );
}
