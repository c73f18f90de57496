import type { PythonVersion } from "../syntax/parsed-file.ts";

/** The Python that the checked code is meant to run on. */
export interface Target {
  readonly version: PythonVersion;
  /** A value of `sys.platform`, or `all` to leave platform tests undecided. */
  readonly platform: string;
  /** Names whose value in a condition the settings fix. */
  readonly constants?: Readonly<Record<string, string | boolean>> | undefined;
}
