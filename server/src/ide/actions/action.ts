import type { Span } from "../../syntax/ast.ts";
import type { FileReport, Finding } from "../../workspace/reporting/report.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import type { FileScope, Site } from "../context/site.ts";
import type { SymbolIndex } from "../index/symbol-index.ts";
import { nameAt } from "../names/resolve.ts";
import type { Task } from "../task.ts";
import type { FileEdits, TextEdit } from "../text-edit.ts";

/** The protocol's names for them. */
export type ActionKind = "quickfix" | "refactor.rewrite";

export interface Action {
  readonly title: string;
  readonly edits: FileEdits;
  /** The finding that it mends. */
  readonly finding?: Finding;
  readonly isPreferred?: boolean;
}

export interface ActionRequest {
  readonly workspace: Workspace;
  readonly index: SymbolIndex;
  readonly scope: FileScope;
  readonly range: Span;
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
