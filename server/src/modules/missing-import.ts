import type { PythonVersion } from "../syntax/parsed-file.ts";
import type { ImportResolver, MissingModule, ModuleFile } from "./module-file.ts";
import { formatVersion } from "./python-version.ts";
import type { SearchPaths } from "./search-paths.ts";
import { nearestName } from "./spelling.ts";
import type { Typeshed } from "./typeshed.ts";

interface MissingImport {
  readonly importer: ModuleFile;
  readonly level: number;
  readonly name: string;
}

/** Says where an import was looked for, and what to do about it. */
export function explainMissingImport(
  resolver: ImportResolver & { readonly searchPaths: SearchPaths },
  typeshed: Typeshed,
  version: PythonVersion,
  { importer, level, name }: MissingImport,
): MissingModule {
  const versions = level === 0 && typeshed.find("stdlib", name) ? typeshed.versionsOf(name) : undefined;
  const target = `the target is Python ${formatVersion(version)}`;
  if (versions && version < versions.since) {
    return { reason: `It joined the standard library in Python ${formatVersion(versions.since)}, and ${target}.` };
  }
  if (versions?.until !== undefined && version > versions.until) {
    return { reason: `It left the standard library after Python ${formatVersion(versions.until)}, and ${target}.` };
  }

  const parts = name.split(".");
  for (let length = parts.length - 1; length >= (level > 0 ? 0 : 1); length--) {
    const parent = resolver.resolve(importer, level, parts.slice(0, length).join("."));
    if (!parent) continue;
    if (!parent.isPackage) return { reason: `"${parent.name}" is not a package, so it has no submodules.` };
    const wanted = parts[length] ?? "";
    const place = parent.origin === "project" || parent.origin === "installed" ? ` (${parent.path})` : "";
    const suggestion = nearestModule(wanted, resolver.listModules(importer, parent));
    return { reason: `Package "${parent.name}"${place} has no module "${wanted}".${offer(suggestion)}`, suggestion };
  }
  if (level > 0) return { reason: "A relative import needs a saved file inside a package." };

  const suggestion = nearestModule(parts[0] ?? "", resolver.listModules(importer, undefined));
  const environment = resolver.searchPaths.environmentName;
  if (environment === undefined) {
    return {
      reason: `It is not in the project or the standard library, and no Python environment was found.${offer(suggestion)}\nCreate a .venv, or choose an environment with --python or the "python" setting.`,
      suggestion,
    };
  }
  return {
    reason: `It is not in the project, the standard library or ${environment}.${offer(suggestion)}\nInstall it there, or choose another environment with --python or the "python" setting.`,
    suggestion,
  };
}

function nearestModule(wanted: string, names: readonly string[]): string | undefined {
  return nearestName(wanted, names, typosAllowedIn(wanted));
}

function offer(suggestion: string | undefined): string {
  return suggestion === undefined ? "" : ` Did you mean "${suggestion}"?`;
}

/** A short name is near to too many others. */
function typosAllowedIn(name: string): number {
  if (name.length < 3) return 0;
  return name.length < 8 ? 1 : 2;
}
