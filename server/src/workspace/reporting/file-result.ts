/** A checked file as plain data, which can cross between threads and lie in the cache. */
import type { Severity } from "../../diagnostics/rule.ts";
import type { Position } from "../../syntax/line-index.ts";
import type { Fingerprint } from "./baseline.ts";

export interface ShownDiagnostic {
  /** In a notebook, the number of the cell, from 1. The range is then within that cell. */
  readonly cell: number | undefined;
  readonly range: { readonly start: Position; readonly end: Position };
  readonly severity: Severity;
  readonly rule: string;
  readonly message: string;
  /** The line that the range starts on. */
  readonly sourceLine: string;
}

export interface FileResult {
  readonly path: string;
  readonly diagnostics: readonly ShownDiagnostic[];
  /** How many the baseline hides. */
  readonly baselined: number;
  /** What to put in a new baseline. */
  readonly fingerprints: readonly Fingerprint[];
}

export type BaselineUse = "apply" | "ignore" | "write";
