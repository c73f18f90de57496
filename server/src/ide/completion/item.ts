import type { Program } from "../../evaluator/surface/context.ts";
import type { Span } from "../../syntax/ast.ts";
import type { Type } from "../../types/type.ts";
import { documentationOf } from "../docstrings/documentation.ts";
import type { TextFormat } from "../docstrings/render.ts";
import type { NewImport } from "../imports/add-import.ts";
import { type Entity, originOf } from "../names/entity.ts";
import { describeEntity } from "../reading/describe.ts";
import { generalTypeOf } from "../reading/hover.ts";
import type { SymbolKind } from "../structure/outline.ts";
import type { TextEdit } from "../text-edit.ts";

/** Best first. */
export enum Rank {
  Expected,
  KeywordArgument,
  Local,
  Enclosing,
  Keyword,
  Builtin,
  Private,
  Special,
  AutoImport,
}

export interface Details {
  readonly declaration: string;
  readonly documentation: string | undefined;
}

export interface Completion {
  readonly label: string;
  /** What the typed word is compared with, when that is not the label. */
  readonly matchedBy?: string;
  readonly kind: SymbolKind | "keyword" | "value";
  readonly rank: Rank;
  /** Among those of one rank, the heavier comes first. */
  readonly weight?: number;
  /** Below 1 for an attribute that the value is not known to have. */
  readonly trust?: number;
  /** The name of the class that defines it. */
  readonly owner?: string;
  /** Whether the value is only guessed to be of that class. */
  readonly isGuess?: boolean;
  readonly isDeprecated?: boolean;
  /** What to write in place of the word at the cursor, when that is not the label. */
  readonly edit?: TextEdit;
  /** The part of the edit's text to leave selected. */
  readonly selection?: Span;
  /** Made elsewhere when it is chosen: an import, or a decorator. */
  readonly extraEdit?: TextEdit | undefined;
  /** The import that choosing it adds. */
  readonly importing?: NewImport;
  /** Asked for only when the item is shown, which may be after an edit has made it stale. */
  readonly details?: (format: TextFormat) => Details | undefined;
}

export function rankByPrivacy(name: string, rank: Rank): Rank {
  if (/^__\w+__$/.test(name)) return Rank.Special;
  return name.startsWith("_") ? Rank.Private : rank;
}

export function detailsOf(program: Program, entity: Entity, format: TextFormat, type?: Type): Details {
  const origin = originOf(program, entity);
  return {
    declaration: describeEntity(program, origin, type ?? generalTypeOf(program, origin)),
    documentation: documentationOf(program, origin, format),
  };
}
