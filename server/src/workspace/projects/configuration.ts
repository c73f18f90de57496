/** Decides, for one project, which settings, environment, target and search paths hold. */
import type { Target } from "../../binder/target.ts";
import {
  chooseEnvironment,
  type Environment,
  type EnvironmentSearch,
  type PythonRequest,
} from "../../modules/environment/discovery.ts";
import { type EnvironmentContext, expandPath } from "../../modules/environment/machine.ts";
import { formatVersion, NEWEST_VERSION, OLDEST_VERSION } from "../../modules/python-version.ts";
import { buildSearchPaths, type SearchPaths } from "../../modules/search-paths.ts";
import type { PythonVersion } from "../../syntax/parsed-file.ts";
import { BASELINE_NAME } from "../reporting/baseline.ts";
import { locateKey } from "../settings/locate-key.ts";
import type { Settings, SettingsFile, SettingsProblem } from "../settings/settings.ts";
import { findSettings, type ProjectMetadata, readMetadata } from "../settings/settings-files.ts";
import type { ProjectLocation } from "./project-location.ts";

/** What the user chose, on the command line or in the editor. It stands above a project's settings. */
export interface Choices {
  readonly python?: PythonRequest;
  readonly version?: PythonVersion;
  readonly platform?: string;
  readonly strict?: boolean;
  readonly isTrusted: boolean;
  readonly currentFolder: string;
}

/** Plain data, so that two can be compared. */
export interface Configuration {
  readonly root: string;
  readonly settings: Settings;
  readonly settingsFile: SettingsFile | undefined;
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

export function configure(context: EnvironmentContext, location: ProjectLocation, choices: Choices): Configuration {
  const { disk, machine } = context;
  const { root, folders, enclosingRoots } = location;
  const settingsFile = findSettings(disk, folders);
  const settings: Settings = { ...settingsFile?.settings, ...(choices.strict && { strict: true }) };
  const settingsFolder = settingsFile ? disk.paths.dirname(settingsFile.path) : (enclosingRoots.at(-1) ?? root);
  const expand = (path: string): string => expandPath(context, settingsFolder, path);

  const requests = choices.python ? [choices.python] : [];
  if (settings.python !== undefined) {
    const reason = `${settingsFile?.path} names it`;
    requests.push({ python: settings.python, base: settingsFolder, reason, isFromUser: false });
  }
  const environmentSearch = { requests, folders, isTrusted: choices.isTrusted };
  const { environment, unmet } = chooseEnvironment(context, environmentSearch);
  const problems = [...(settingsFile?.problems ?? [])];
  // Another checker's settings often name a folder that only one developer has, so only ours must hold.
  if (settingsFile?.tool === "taipan" && unmet.some((request) => !request.isFromUser)) {
    const { path } = settingsFile;
    const key = path.endsWith("pyproject.toml") ? ["tool", "taipan", "python"] : ["python"];
    const message = `There is no Python environment at "${settings.python}".`;
    problems.push({ path, ...locateKey(disk.text(path) ?? "", key), message });
  }

  const metadata = readMetadata(disk, root);
  const [version, versionSource] = chooseVersion(choices, settingsFile, environment, metadata);
  const layout = {
    root,
    enclosingRoots,
    extraPaths: [
      ...(settings.extraPaths ?? []).map(expand),
      ...metadata.sourceFolders.map((folder) => disk.normalize(root, folder)),
    ],
    stubPaths: (settings.stubPaths ?? []).map(expand),
    currentFolder: choices.currentFolder,
  };
  return {
    root,
    settings,
    settingsFile,
    settingsFolder,
    baselinePath: expand(settings.baseline ?? BASELINE_NAME),
    environment,
    environmentSearch,
    unmetChoice: unmet.find((request) => request.isFromUser)?.python,
    target: { version, platform: choices.platform ?? settings.pythonPlatform ?? machine.platform },
    versionSource,
    searchPaths: buildSearchPaths(context, layout, environment, version),
    problems,
  };
}

function chooseVersion(
  choices: Choices,
  file: SettingsFile | undefined,
  environment: Environment | undefined,
  metadata: ProjectMetadata,
): [PythonVersion, string] {
  if (choices.version !== undefined) return [choices.version, "--python-version"];
  if (file?.settings.pythonVersion !== undefined) return [file.settings.pythonVersion, file.path];
  if (environment?.version !== undefined) {
    if (environment.version >= OLDEST_VERSION) return [environment.version, "the environment"];
    return [
      OLDEST_VERSION,
      `the environment, whose ${formatVersion(environment.version)} is older than Taipan supports`,
    ];
  }
  if (metadata.oldestVersion !== undefined) return [metadata.oldestVersion, "requires-python"];
  return [NEWEST_VERSION, "the default"];
}
