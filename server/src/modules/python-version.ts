import type { PythonVersion } from "../syntax/parsed-file.ts";

export const OLDEST_VERSION: PythonVersion = 309;
export const NEWEST_VERSION: PythonVersion = 315;
/** The target when nothing tells of one. */
export const DEFAULT_VERSION: PythonVersion = 314;
export const SUPPORTED_VERSIONS = `from ${formatVersion(OLDEST_VERSION)} to ${formatVersion(NEWEST_VERSION)}`;

/** The first `3.Y` in a text such as `3.12.1`, `cpython-3.12` or `python3.13t`. */
export function findVersion(text: string): PythonVersion | undefined {
  const minor = /(?<![\d.])3\.(\d{1,2})(?!\d)/.exec(text)?.[1];
  return minor === undefined ? undefined : 300 + Number(minor);
}

/** A supported version that a user wrote as `3.Y` or `3.Y.Z`. */
export function parseVersion(text: string): PythonVersion | undefined {
  const version = /^3\.\d{1,2}(?:\.\d+)?$/.test(text) ? findVersion(text) : undefined;
  return version !== undefined && version >= OLDEST_VERSION && version <= NEWEST_VERSION ? version : undefined;
}

/** The version in another tool's text. The bundled stubs describe none older than ours. */
export function nearestSupportedVersion(text: string): PythonVersion | undefined {
  const version = findVersion(text);
  return version === undefined ? undefined : Math.max(version, OLDEST_VERSION);
}

export function formatVersion(version: PythonVersion): string {
  return `${Math.floor(version / 100)}.${version % 100}`;
}
