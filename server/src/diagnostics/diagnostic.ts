import type { Span } from "../syntax/ast.ts";
import type { Definition } from "../types/definition.ts";
import type { RuleName } from "./catalog.ts";

/** Another place that helps to understand a finding. It is named by its definition, which outlives edits. */
export interface RelatedPlace {
  readonly definition: Definition;
  readonly message: string;
}

/** What tools need to know of a finding, so that none has to read its message. */
export interface DiagnosticData {
  /** The name, key or keyword that could not be found. */
  readonly unknownName?: string | undefined;
  /** What was probably meant instead, where the check knows it anyway. */
  readonly suggestion?: string | undefined;
  /** For a `possible-failure`: the rule that it would break if the type were declared. */
  readonly insteadOf?: RuleName | undefined;
  readonly related?: readonly RelatedPlace[] | undefined;
}

/** A finding, before settings give it a severity and ignore comments filter it. */
export interface Diagnostic {
  readonly rule: RuleName;
  /** The first line stands alone; further lines explain it. */
  readonly message: string;
  /** Usually a node, whose offsets follow edits. */
  readonly at: Span;
  readonly data?: DiagnosticData | undefined;
}
