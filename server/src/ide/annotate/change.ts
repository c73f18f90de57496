import type { Span } from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import type { NewImport } from "../imports/add-import.ts";
import type { TextEdit } from "../text-edit.ts";

export interface AnnotateOptions {
  readonly docstrings?: boolean | undefined;
  readonly returns?: boolean | undefined;
  /** Gives the types of a function's parameters, as its callers pass them. */
  readonly callers?: ((fn: Definition) => readonly (Type | undefined)[]) | undefined;
  /** Also annotate where a decorator or a base class that we cannot see through may read the annotations. */
  readonly unsafe?: boolean | undefined;
}

export interface NeededImport extends NewImport {
  /** It goes under `if TYPE_CHECKING:`, where it can cause no import cycle. */
  readonly isForChecking: boolean;
}

/** All that one statement gets from one source of types. */
export interface Change {
  readonly source: "type-comment" | "docstring" | "callers" | "inferred-return";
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
