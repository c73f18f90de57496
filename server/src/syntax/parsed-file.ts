import type { Module, Span } from "./ast.ts";

/** `major * 100 + minor`: Python 3.12 is 312. */
export type PythonVersion = number;

export interface SyntaxProblem extends Span {
  readonly rule:
    | "syntax-error"
    | "invalid-escape"
    | "invalid-type-comment"
    | "misplaced-type-comment"
    | "limit-exceeded";
  readonly message: string;
  /** Set for syntax that is valid from this version on: it is a problem only for an older target. */
  readonly validSince?: PythonVersion;
  /** Set for `await` and its kin outside a function, which a notebook allows. */
  readonly validInNotebook?: boolean;
}

export interface ParsedFile {
  readonly text: string;
  readonly module: Module;
  readonly problems: readonly SyntaxProblem[];
  /** Every comment in order, from its `#` to the end of its line. */
  readonly comments: readonly Span[];
}
