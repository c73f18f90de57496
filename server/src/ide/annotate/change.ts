import type { Span } from "../../syntax/ast.ts";
import type { NewImport } from "../imports/add-import.ts";
import type { TextEdit } from "../text-edit.ts";

export interface AnnotateOptions {
  readonly docstrings?: boolean | undefined;
  readonly returns?: boolean | undefined;
  /** Also annotate where a decorator or a base class that we cannot see through may read the annotations. */
  readonly unsafe?: boolean | undefined;
}

export interface NeededImport extends NewImport {
  /** It goes under `if TYPE_CHECKING:`, where it can cause no import cycle. */
  readonly isForChecking: boolean;
}

/** All that one statement gets from one source of types. */
export interface Change {
  readonly source: "type-comment" | "docstring" | "inferred-return";
  /** The statement or header, with its comment. */
  readonly at: Span;
  readonly edits: readonly TextEdit[];
  readonly imports: readonly NeededImport[];
}

/** A statement that is left as it is. */
export interface Refusal {
  readonly at: Span;
  readonly reason: string;
}
