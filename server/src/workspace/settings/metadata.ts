/** What packaging metadata says: a project's pyproject.toml, and a script's header (PEP 723). */
import type { Disk } from "../../modules/disk.ts";
import { nearestSupportedVersion } from "../../modules/python-version.ts";
import type { PythonVersion } from "../../syntax/parsed-file.ts";
import { parseIni } from "./checkers/ini.ts";
import { stringsOf, tablesOf, tomlOrNothing } from "./checkers/reading.ts";
import { valueAt } from "./values.ts";

export interface ProjectMetadata {
  /** The oldest version that `requires-python` allows. */
  readonly oldestVersion: PythonVersion | undefined;
  /** The folders that its build backend and pytest import from. */
  readonly sourceFolders: readonly string[];
}

export function readMetadata(disk: Disk, root: string): ProjectMetadata {
  const document = tomlOrNothing(disk.text(disk.child(root, "pyproject.toml")));
  const tool = valueAt(document, "tool");
  const requirement =
    valueAt(document, "project", "requires-python") ??
    valueAt(tool, "poetry", "dependencies", "python") ??
    parseIni(disk.text(disk.child(root, "setup.cfg")) ?? "").get("options")?.python_requires;
  const folders = [
    valueAt(tool, "setuptools", "package-dir", ""),
    valueAt(tool, "setuptools", "packages", "find", "where"),
    valueAt(tool, "maturin", "python-source"),
    valueAt(tool, "pytest", "ini_options", "pythonpath"),
    valueAt(tool, "pytest", "pythonpath"),
    ...tablesOf(valueAt(tool, "poetry", "packages")).map((entry) => entry.from),
  ];
  return { oldestVersion: oldestAllowed(requirement), sourceFolders: folders.flatMap((each) => stringsOf(each) ?? []) };
}

export interface ScriptMetadata {
  readonly oldestVersion: PythonVersion | undefined;
}

export function readScriptMetadata(text: string): ScriptMetadata | undefined {
  if (!text.includes("# /// script")) return undefined;
  const block = /^# \/\/\/ script\r?\n((?:#(?: .*)?\r?\n)*)# \/\/\/$/m.exec(text)?.[1];
  if (block === undefined) return undefined;
  return { oldestVersion: oldestAllowed(tomlOrNothing(block.replace(/^# ?/gm, ""))["requires-python"]) };
}

function oldestAllowed(specifier: unknown): PythonVersion | undefined {
  if (typeof specifier !== "string") return undefined;
  const lowerBound = specifier.split(/,|\|\|/).find((clause) => !/^\s*(?:<|!=)/.test(clause));
  return nearestSupportedVersion(lowerBound ?? "");
}
