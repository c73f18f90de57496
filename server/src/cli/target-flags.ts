/** The flags that choose what to check against, and the workspace that they open. */
import { relative, resolve } from "node:path";
import { parseVersion, SUPPORTED_VERSIONS } from "../modules/python-version.ts";
import { PLATFORMS, parsePlatform } from "../workspace/settings/keys.ts";
import type { SettingsProblem } from "../workspace/settings/settings.ts";
import type { Workspace, WorkspaceOptions } from "../workspace/workspace.ts";
import { type FlagValues, UsageError } from "./command.ts";

export const targetFlags = {
  python: { type: "string" },
  "python-version": { type: "string" },
  "python-platform": { type: "string" },
  strict: { type: "boolean" },
} as const;

/** The part of a workspace's options that can be sent to another thread. */
export type PlainOptions = Pick<
  WorkspaceOptions,
  "assetsDir" | "folders" | "python" | "version" | "platform" | "strict"
>;

export function workspaceOptions(flags: FlagValues<typeof targetFlags>, assetsDir: string): PlainOptions {
  const { python, strict, "python-version": versionText, "python-platform": platformText } = flags;
  const version = versionText === undefined ? undefined : parseVersion(versionText);
  if (versionText !== undefined && version === undefined) {
    throw new UsageError(`--python-version must be ${SUPPORTED_VERSIONS}, not "${versionText}".`);
  }
  const platform = platformText === undefined ? undefined : parsePlatform(platformText);
  if (platformText !== undefined && platform === undefined) {
    throw new UsageError(`--python-platform must be one of ${PLATFORMS.join(", ")}, not "${platformText}".`);
  }
  return { assetsDir, folders: [process.cwd()], python, strict, version, platform };
}

/** Throws when `--python` names no Python, or the settings of a project so far have mistakes. */
export function requireSoundSettings(workspace: Workspace): void {
  const python = workspace.projects().find((project) => project.configuration.unmetChoice)?.configuration.unmetChoice;
  if (python) throw new UsageError(`--python: there is no Python interpreter or environment at "${python}".`);
  const problems = workspace.settingsProblems();
  if (problems.length > 0) throw new UsageError(...problems.map(describeProblem));
}

/** Call when no file was found. Throws if one of the paths is the folder of settings that name some. */
export function requireNamedFiles(workspace: Workspace, paths: readonly string[]): void {
  requireSoundSettings(workspace);
  for (const folder of paths.map((path) => workspace.normalize(resolve(path)))) {
    const { settingsFiles, settingsFolder } = workspace.projectOfFolder(folder).configuration;
    const lines = settingsFiles.flatMap(({ path, settings: { include = [] } }) =>
      include.length > 0
        ? `${displayPath(path)} names ${include.join(", ")}, but no Python file to check was found there.`
        : [],
    );
    if (settingsFolder === folder && lines.length > 0) throw new UsageError(...lines);
  }
}

function describeProblem({ path, line, column, message }: SettingsProblem): string {
  return `${displayPath(path)}:${line + 1}:${column + 1}: ${message}`;
}

/** Relative for a path below the current folder, and absolute for any other. */
export function displayPath(path: string): string {
  const short = relative(process.cwd(), path);
  return /^\.\.(?:$|[\\/])/.test(short) ? path : short || ".";
}
