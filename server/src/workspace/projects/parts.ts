/** The files of a project that have a target or an environment of their own. */
import type { EnvironmentContext } from "../../modules/environment/machine.ts";
import { kernelInterpreter, uvScriptEnvironment } from "../../modules/environment/single-files.ts";
import { isRegularPackage } from "../../modules/folder-modules.ts";
import { isWithin } from "../../modules/paths.ts";
import type { Content } from "../files/sources.ts";
import { isNotebookPath } from "../notebooks/notebook.ts";
import { readScriptMetadata } from "../settings/metadata.ts";
import type { Configuration, Part } from "./configuration.ts";

export class Parts {
  private readonly ofFiles = new Map<string, Part | undefined>();

  constructor(
    private readonly context: EnvironmentContext,
    private readonly read: (path: string) => Content,
  ) {}

  of(path: string, configuration: Configuration): Part | undefined {
    if (!this.ofFiles.has(path))
      this.ofFiles.set(path, isNotebookPath(path) ? this.ofNotebook(path) : this.ofScript(path));
    return this.ofFiles.get(path) ?? this.ofSubtree(path, configuration);
  }

  /** Call when a file, or without a path anything, may have changed. */
  forget(path?: string): void {
    if (path === undefined) this.ofFiles.clear();
    else this.ofFiles.delete(path);
  }

  /** A package's module is no script, which spares reading most files. */
  private ofScript(path: string): Part | undefined {
    const { disk } = this.context;
    const folder = disk.paths.dirname(path);
    const metadata = isRegularPackage(disk, folder) ? undefined : readScriptMetadata(this.read(path).text);
    if (!metadata) return undefined;
    const python = uvScriptEnvironment(this.context, path);
    const request = python && { python, base: folder, reason: "uv made it for this script", isFromUser: false };
    return request || metadata.oldestVersion ? { ...metadata, python: request || undefined } : undefined;
  }

  private ofNotebook(path: string): Part | undefined {
    const { disk } = this.context;
    const kernel = this.read(path).notebook?.kernel;
    const python = kernel && kernelInterpreter(this.context, kernel);
    if (!python) return undefined;
    const reason = `it runs the notebook's kernel "${kernel}"`;
    return { python: { python, base: disk.normalize(python, ".."), reason, isFromUser: false } };
  }

  private ofSubtree(path: string, { settings, searchPaths, target }: Configuration): Part | undefined {
    const index = searchPaths.subtrees.findIndex(({ root }) => isWithin(this.context.disk.paths, root, path));
    const { pythonVersion: version, pythonPlatform: platform } = settings.subtrees?.[index] ?? {};
    const differs = (version ?? target.version) !== target.version || (platform ?? target.platform) !== target.platform;
    return differs ? { version, platform } : undefined;
  }
}
