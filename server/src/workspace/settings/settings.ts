import type { PythonVersion } from "../../syntax/parsed-file.ts";
import type { Reporting } from "./levels.ts";

/** Some of a project's files. */
export interface Selection {
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  /** Dotted names, where `pkg.*` is a package and all below it. */
  readonly modules?: readonly string[];
}

export interface Override extends Reporting, Selection {}

export type Scalars = Readonly<Record<string, string | boolean>>;

/** A folder whose code has import roots, or a target, of its own. */
export interface Subtree {
  readonly root: string;
  readonly extraPaths: readonly string[];
  readonly pythonVersion?: PythonVersion;
  readonly pythonPlatform?: string;
}

/** A project's settings, as docs/settings.md describes them. Paths and patterns start from the settings file's folder. */
export interface Settings extends Reporting {
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  /** Regular expressions in Python's syntax. */
  readonly excludeMatching?: readonly string[];
  readonly respectGitignore?: boolean;
  readonly python?: string;
  readonly pythonVersion?: PythonVersion;
  readonly pythonPlatform?: string;
  readonly extraPaths?: readonly string[];
  readonly stubPaths?: readonly string[];
  readonly ignoreMissingImports?: readonly string[];
  readonly unknownImports?: readonly string[];
  readonly readUntypedPackages?: boolean;
  readonly inferReturns?: boolean;
  readonly inferContainers?: boolean;
  readonly strictCallables?: boolean;
  readonly promoteBytes?: boolean;
  readonly docstringTypes?: boolean;
  readonly constants?: Scalars;
  readonly libraries?: Scalars;
  readonly baseline?: string;
  readonly overrides?: readonly Override[];
  /** Only other checkers give the rest. These modules are checked too, when a checked file imports them. */
  readonly followedImports?: readonly string[];
  /** These are Unknown, unless they are stubs or are checked. */
  readonly skippedImports?: readonly string[];
  readonly subtrees?: readonly Subtree[];
}

export type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

/** A mistake in a settings or baseline file. Its line and columns start at zero. */
export interface SettingsProblem {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly endColumn: number;
  readonly message: string;
}

export type CheckerName = "mypy" | "pyright" | "ty" | "pyrefly";

/** What another checker is told about some files, in its own words. */
export interface Section extends Selection {
  readonly options: Scalars;
}

export interface SettingsFile {
  readonly path: string;
  readonly tool: "taipan" | CheckerName;
  readonly settings: Settings;
  /** Another checker's options for all files, and then for some. A later section stands above an earlier one. */
  readonly options?: Scalars;
  readonly sections?: readonly Section[];
  readonly problems: readonly SettingsProblem[];
  /** The keys of another tool that were carried over. */
  readonly taken: readonly string[];
  /** The keys of another tool that were not. */
  readonly skipped: readonly string[];
}

/** Whether a file that `include` spells out is checked though it is excluded. */
export function putsNamedFilesFirst(tool: SettingsFile["tool"]): boolean {
  return tool === "taipan" || tool === "mypy";
}
