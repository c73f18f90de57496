import type { Span } from "../../syntax/ast.ts";
import type { FileReport, Finding } from "../../workspace/reporting/report.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import type { FileScope, Site } from "../context/site.ts";
import type { SymbolIndex } from "../index/symbol-index.ts";
import { nameAt } from "../names/resolve.ts";
import type { Task } from "../task.ts";
import type { FileEdits, TextEdit } from "../text-edit.ts";

/** The protocol's names for them. */
export type ActionKind =
  | "quickfix"
  | `refactor.${"extract" | "inline" | "move" | "rewrite"}`
  | `source.${"organizeImports" | "removeUnusedImports" | "fixAll"}`;

/** Why an action would change what the program does. Its message is for the user. */
export class Refusal extends Error {}

export function refuse(reason: string): never {
  throw new Refusal(reason);
}

export interface Action {
  readonly title: string;
  /** Actions are offered at every move of the cursor, so all but the cheapest edits are put off. Those may `refuse`. */
  readonly edits: FileEdits | (() => Task<FileEdits>);
  /** Whether working out the edits reads other files of the project. */
  readonly isCostly?: boolean;
  /** The path of a file that must be made before it is edited. */
  readonly newFile?: string | undefined;
  /** The finding that it mends. */
  readonly finding?: Finding | undefined;
  readonly isPreferred?: boolean;
}

export function* outcomeOf({ edits }: Action): Task<FileEdits | Refusal> {
  try {
    return typeof edits === "function" ? yield* edits() : edits;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

export interface ActionRequest {
  readonly workspace: Workspace;
  readonly index: SymbolIndex;
  readonly scope: FileScope;
  readonly range: Span;
  /** Whether the editor asks by itself, to show a light bulb. */
  readonly isAutomatic: boolean;
  /** Whether it asks for the actions on the whole file, wherever the cursor is. */
  readonly isForFile: boolean;
  readonly createsFiles: boolean;
  /** The file's report, and those of its findings that the request is about. The first call checks the file. */
  diagnose(): Task<{ report: FileReport; findings: readonly Finding[] }>;
}

export interface ActionProvider {
  readonly kind: ActionKind;
  provide(request: ActionRequest): Task<readonly Action[]>;
}

/** Edits to the file of a request alone. */
export function editing({ file }: FileScope, ...edits: TextEdit[]): FileEdits {
  return new Map([[file.module.path, edits]]);
}

/** Where the name that a finding could not resolve is written: at an end of its span, or as its argument's keyword. */
export function unknownNameAt(scope: FileScope, { start, end, data }: Finding): Site | undefined {
  if (data?.unknownName === undefined) return undefined;
  const argument = scope.siteAt(start).lineage.find((site) => site.is("Argument"));
  return [end, start, end - 1, argument?.node.start ?? start]
    .map((offset) => scope.siteAt(offset))
    .find((site) => nameAt(site) === data.unknownName);
}
