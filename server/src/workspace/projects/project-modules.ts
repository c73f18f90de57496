/** How a project's settings see a module. */
import type { Disk } from "../../modules/disk.ts";
import { isRegularPackage } from "../../modules/folder-modules.ts";
import type { ModuleFile } from "../../modules/module-file.ts";
import { portablePath } from "../../modules/paths.ts";
import { FileSelection } from "../files/file-selection.ts";
import type { FileFacts } from "../settings/file-rules.ts";
import { matchModules } from "../settings/patterns.ts";
import type { Configuration } from "./configuration.ts";

export function fileFacts(disk: Disk, configuration: Configuration, file: ModuleFile, text: string): FileFacts {
  const { paths } = disk;
  if (!paths.isAbsolute(file.path)) return { path: file.path, names: [file.name], text };
  const path = portablePath(paths, configuration.settingsFolder, file.path);
  if (!configuration.checkers.includes("mypy")) return { path, names: [file.name], text };
  // mypy names a file from its folder, its package or the project's folder, by its flags and by what imports it.
  const parts = path.replace(/(?:\/__init__)?\.\w+$/, "").split("/");
  const bare = isRegularPackage(disk, paths.dirname(file.path)) ? [] : parts.slice(-1);
  return { path, names: [file.name, parts.join("."), ...bare], text };
}

/** Tells the modules that are Unknown to the check, if the settings name any. */
export function hiddenModules(disk: Disk, configuration: Configuration): ((module: ModuleFile) => boolean) | undefined {
  const { unknownImports = [], skippedImports = [], readUntypedPackages = true } = configuration.settings;
  const hidesNothing = [...unknownImports, ...skippedImports].every((pattern) => pattern.startsWith("!"));
  if (hidesNothing && readUntypedPackages) return undefined;
  const [isUnknown, isSkipped] = [matchModules(unknownImports), matchModules(skippedImports)];
  const selection = new FileSelection(disk, configuration);
  return ({ name, path, origin, form, isTyped }) => {
    if (isUnknown(name)) return true;
    if (origin === "bundled-stub") return !readUntypedPackages && name !== "mypy_extensions";
    if (form !== "source") return false;
    if (origin === "project") return isSkipped(name) && selection.leavesOut(path, false);
    return isSkipped(name) || !(isTyped || readUntypedPackages);
  };
}
