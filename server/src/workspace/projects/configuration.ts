/** Decides, for one project, which settings, environment, target and search paths hold. */
import type { Target } from "../../binder/target.ts";
import {
  chooseEnvironment,
  type Environment,
  type EnvironmentSearch,
  type PythonRequest,
} from "../../modules/environment/discovery.ts";
import { type EnvironmentContext, expandPath } from "../../modules/environment/machine.ts";
import { DEFAULT_VERSION, formatVersion, OLDEST_VERSION } from "../../modules/python-version.ts";
import { buildSearchPaths, type SearchPaths } from "../../modules/search-paths.ts";
import type { PythonVersion } from "../../syntax/parsed-file.ts";
import { BASELINE_NAME } from "../reporting/baseline.ts";
import type { RuleSources } from "../settings/file-rules.ts";
import { locateKey } from "../settings/locate-key.ts";
import { readMetadata } from "../settings/metadata.ts";
import type { Settings, SettingsProblem } from "../settings/settings.ts";
import { combined, findSettings } from "../settings/settings-files.ts";
import type { ProjectLocation } from "./project-location.ts";

/** What the user chose, on the command line or in the editor. It stands above a project's settings. */
export interface Choices {
  readonly python?: PythonRequest;
  /** An interpreter that an editor picked by itself. It yields to what the project says or holds. */
  readonly suggestedPython?: PythonRequest | undefined;
  readonly version?: PythonVersion;
  readonly platform?: string;
  readonly strict?: boolean;
  readonly isTrusted: boolean;
  readonly currentFolder: string;
}

/** A folder, script or notebook of a project that has a target or an environment of its own. */
export interface Part {
  readonly version?: PythonVersion | undefined;
  readonly platform?: string | undefined;
  /** A script's `requires-python`. */
  readonly oldestVersion?: PythonVersion | undefined;
  readonly python?: PythonRequest | undefined;
}

/** Plain data, so that two can be compared. */
export interface Configuration extends RuleSources {
  readonly root: string;
  readonly part: Part | undefined;
  /** The folder that the settings' paths and patterns start from. */
  readonly settingsFolder: string;
  readonly baselinePath: string;
  readonly environment: Environment | undefined;
  readonly environmentSearch: EnvironmentSearch;
  /** The user's own choice of Python, if it names none. Another environment is used in its place. */
  readonly unmetChoice: string | undefined;
  readonly target: Target;
  /** Completes "the version is from ...". */
  readonly versionSource: string;
  readonly searchPaths: SearchPaths;
  readonly problems: readonly SettingsProblem[];
}

export function configure(
  context: EnvironmentContext,
  location: ProjectLocation,
  choices: Choices,
  part?: Part,
): Configuration {
  const { disk, machine } = context;
  const { root, folders, enclosingRoots } = location;
  const { own, foreign } = findSettings(context, folders);
  const settingsFiles = own ? [own] : foreign;
  const strict = choices.strict && { strict: true, checkUnannotated: true };
  const settings: Settings = { ...combined(settingsFiles), ...strict };
  const [first] = settingsFiles;
  const settingsFolder = first ? disk.paths.dirname(first.path) : (enclosingRoots.at(-1) ?? root);
  const expand = (path: string): string => expandPath(context, settingsFolder, path);
  const sourceOf = (key: keyof Settings): string => settingsFiles.find((file) => file.settings[key])?.path ?? "";

  const named = settings.python && {
    python: settings.python,
    base: settingsFolder,
    reason: `${sourceOf("python")} names it`,
    isFromUser: false,
  };
  const metadata = readMetadata(disk, root);
  const oldestVersion = part?.oldestVersion ?? metadata.oldestVersion;
  const environmentSearch: EnvironmentSearch = {
    requests: [choices.python, part?.python, named].flatMap((request) => request || []),
    suggestion: choices.suggestedPython,
    folders,
    isTrusted: choices.isTrusted,
  };
  const { environment, unmet } = chooseEnvironment(context, environmentSearch);
  const problems = settingsFiles.flatMap((file) => file.problems);
  // Another checker's settings often name a folder that only one developer has, so only ours must hold.
  if (own && named && unmet.includes(named)) {
    const key = own.path.endsWith("pyproject.toml") ? ["tool", "taipan", "python"] : ["python"];
    const message = `There is no Python environment at "${settings.python}".`;
    problems.push({ path: own.path, ...locateKey(disk.text(own.path) ?? "", key), message });
  }

  const versions: readonly (readonly [PythonVersion | undefined, string])[] = [
    [choices.version, "--python-version"],
    [part?.version, sourceOf("subtrees")],
    [part?.oldestVersion === undefined ? settings.pythonVersion : undefined, sourceOf("pythonVersion")],
    versionOf(environment, oldestVersion),
    [oldestVersion, "requires-python"],
  ];
  const [version = DEFAULT_VERSION, versionSource = "the default"] = versions.find(([each]) => each) ?? [];
  const layout = {
    root,
    enclosingRoots,
    extraPaths: [
      ...(settings.extraPaths ?? []).map(expand),
      ...metadata.sourceFolders.map((folder) => disk.normalize(root, folder)),
    ],
    stubPaths: (settings.stubPaths ?? []).map(expand),
    subtrees: (settings.subtrees ?? []).map((each) => ({
      root: expand(each.root),
      folders: [each.root, ...each.extraPaths].map(expand),
    })),
    currentFolder: choices.currentFolder,
  };
  const platform = choices.platform ?? part?.platform ?? settings.pythonPlatform ?? machine.platform;
  return {
    root,
    part,
    settings,
    settingsFiles,
    checkers: foreign.flatMap(({ tool }) => (tool === "taipan" ? [] : tool)),
    settingsFolder,
    baselinePath: expand(settings.baseline ?? BASELINE_NAME),
    environment,
    environmentSearch,
    unmetChoice: unmet.find((request) => request.isFromUser)?.python,
    target: { version, platform, constants: settings.constants },
    versionSource,
    searchPaths: buildSearchPaths(context, layout, environment, version),
    problems,
  };
}

/** The code cannot run in an environment that is older than `requires-python` allows, so that one says nothing. */
function versionOf(
  environment: Environment | undefined,
  oldestAllowed: PythonVersion | undefined,
): [PythonVersion | undefined, string] {
  const version = environment?.version;
  if (version === undefined || version < (oldestAllowed ?? 0)) return [undefined, ""];
  if (version >= OLDEST_VERSION) return [version, "the environment"];
  return [OLDEST_VERSION, `the environment, whose ${formatVersion(version)} is older than Taipan supports`];
}
