/** `taipan env`: what was chosen for a path, and why. */
import { resolve } from "node:path";
import { nodeFileSystem } from "../modules/file-system.ts";
import { formatVersion } from "../modules/python-version.ts";
import type { Project } from "../workspace/projects/project.ts";
import type { SettingsFile } from "../workspace/settings/settings.ts";
import { Workspace } from "../workspace/workspace.ts";
import { ExitStatus, logFault, parseFlags, UsageError } from "./command.ts";
import { printable } from "./printable.ts";
import { requireSoundSettings, targetFlags, workspaceOptions } from "./target-flags.ts";

type Row = readonly [label: string, ...lines: string[]];

const LABEL_WIDTH = 14;

export function runEnv(args: string[], assetsDir: string): ExitStatus {
  const { values, positionals } = parseFlags(args, targetFlags, 1);
  const workspace = new Workspace({ ...workspaceOptions(values, assetsDir), isIncremental: false, logFault });
  const path = workspace.normalize(resolve(positionals[0] ?? "."));
  const kind = nodeFileSystem.status(path)?.kind;
  if (!kind) throw new UsageError(`There is no file or folder "${positionals[0]}".`);

  const project = kind === "folder" ? workspace.projectOfFolder(path) : workspace.projectOf(path);
  const module: Row[] = kind === "file" ? [["Module", project.resolver.moduleAt(path).name]] : [];
  for (const [label, ...lines] of [...module, ...settingsRows(project), ...environmentRows(project)]) {
    for (const [index, line] of lines.entries()) {
      process.stdout.write(`${(index === 0 ? label : "").padEnd(LABEL_WIDTH)}${printable(line)}\n`);
    }
  }
  requireSoundSettings(workspace);
  return ExitStatus.clean;
}

function listed(label: string, items: readonly string[] = []): Row[] {
  return items.length > 0 ? [[label, items.join(", ")]] : [];
}

function fileRows({ path, tool, taken, skipped, settings }: SettingsFile): Row[] {
  return [
    ["Settings", tool === "taipan" ? path : `${path} (${tool}'s, since Taipan has none)`],
    ...listed("  taken", taken),
    ...listed("  not taken", skipped),
    ...listed("Include", settings.include),
    ...listed("Exclude", [...(settings.exclude ?? []), ...(settings.excludeMatching ?? [])]),
  ];
}

function settingsRows(project: Project): Row[] {
  const { root, settings, settingsFiles: files, baselinePath } = project.configuration;
  const recorded = [...project.baseline().values()].flat().length;
  const several: Row = [
    "Combined",
    `Taipan cannot tell whether the project runs ${files.map(({ tool }) => tool).join(" or ")}.`,
    "A rule is on and a file is checked only where each says so, and the comments of each count.",
    "`taipan init --from CHECKER` takes the settings of one.",
  ];
  return [
    ["Project", root],
    ...(files.length > 0 ? files.flatMap(fileRows) : listed("Settings", ["the defaults"])),
    ...(files.length > 1 ? [several] : []),
    ...listed("Preset", settings.strict ? ["strict"] : []),
    ...listed("Baseline", recorded > 0 ? [`${baselinePath} (${recorded} recorded)`] : []),
  ];
}

function environmentRows({ configuration }: Project): Row[] {
  const { environment, target, versionSource, searchPaths } = configuration;
  const marked = (kind: string, folders: readonly string[]): string[] => folders.map((folder) => `${folder} (${kind})`);
  const version = environment?.version === undefined ? "" : ` (Python ${formatVersion(environment.version)})`;
  return [
    environment
      ? ["Environment", environment.prefix + version, `chosen because ${environment.reason}`]
      : ["Environment", "none was found, so only the project and the bundled stubs can be imported"],
    ["Version", `${formatVersion(target.version)}, from ${versionSource}`],
    ["Platform", target.platform],
    [
      "Search paths",
      ...marked("stubs", searchPaths.stubs),
      ...marked("project", searchPaths.project),
      "the bundled standard library",
      ...marked("installed", searchPaths.installed),
      ...Object.entries(searchPaths.editable).map(([name, location]) => `${location} (editable, as ${name})`),
      ...marked("type hints", searchPaths.typehints),
      "the bundled third-party stubs",
      ...marked("enclosing project", searchPaths.enclosing),
    ],
  ];
}
