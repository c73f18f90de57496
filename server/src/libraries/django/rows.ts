/** The methods that change what a queryset's rows are: `annotate`, `values` and `values_list`. */

import { madeClassOf, madeInstance } from "../../evaluator/classes/made-classes.ts";
import type { Context } from "../../evaluator/context.ts";
import { booleanArgument } from "../../evaluator/definitions.ts";
import { known } from "../../evaluator/known-types.ts";
import type { Program } from "../../evaluator/program.ts";
import type * as ast from "../../syntax/ast.ts";
import { ANY, tuple } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import { defineProjectSearch, definitionNamed, textOf } from "../common/definitions.ts";
import { reportUnknownField } from "../common/written-names.ts";
import { type Annotations, annotatedModel, annotationsIn, prefetchedIn } from "./annotations.ts";
import { QUERY_SET } from "./classes.ts";
import { boundQuerySet, type Rows, rowsOf } from "./managers.ts";
import { typeOfPath } from "./paths.ts";

/** The roles of made rows, whose notes are their columns. */
const DICTIONARY = "values";
export const NAMED_ROW = "named-row";

function madeRow(program: Program, role: string, name: string, base: Type, notes: ReadonlyMap<string, Type>): Type {
  const home = definitionNamed(program, QUERY_SET);
  return home ? madeInstance({ home, name, bases: [base], role, notes }) : base;
}

function dictionaryRow(program: Program, { types, isOpen }: Annotations): Type {
  const plain = known(program, "dict", known(program, "str"), ANY);
  return isOpen || types.size === 0 ? plain : madeRow(program, DICTIONARY, "dict[str, Any]", plain, types);
}

function withAnnotations(program: Program, { model, row }: Rows, added: Annotations): Rows {
  const annotated = annotatedModel(program, model, added);
  if (row === model) return { model: annotated, row: annotated };
  const columns = madeClassOf(row, DICTIONARY)?.notes;
  if (columns)
    return {
      model: annotated,
      row: dictionaryRow(program, { ...added, types: new Map([...columns, ...added.types]) }),
    };
  return { model: annotated, row: row.kind === "tuple" || madeClassOf(row, NAMED_ROW) ? ANY : row };
}

function selected(ctx: Context, model: Type, method: string, args: readonly ast.Argument[]): Rows {
  const { program } = ctx;
  const positional = args.filter(({ name }) => !name);
  const paths = positional.map(({ value }) => textOf(value));
  const columns = paths.map((path): [string, Type] => [
    path ?? "",
    path === undefined ? ANY : typeOfPath(program, model, path),
  ]);
  if (method === "values") {
    const added = annotationsIn(ctx, args);
    const types = new Map([...columns, ...added.types]);
    return {
      model: annotatedModel(program, model, added),
      row: dictionaryRow(program, { types, isOpen: paths.includes(undefined) }),
    };
  }
  const flags = args.filter(({ name }) => name);
  const isKnown =
    columns.length > 0 &&
    args.every(({ star }) => star === "") &&
    flags.every(({ value }) => value.kind === "Constant");
  if (!isKnown) return { model, row: ANY };
  const types = columns.map(([, type]) => type);
  if (booleanArgument(args, "flat")) return { model, row: types[0] ?? ANY };
  if (!booleanArgument(args, "named")) return { model, row: tuple(types) };
  return {
    model,
    row: paths.includes(undefined) ? ANY : madeRow(program, NAMED_ROW, "Row", tuple(types), new Map(columns)),
  };
}

/** The result of a queryset's method, from the one that its signature gives. */
export function querySetAfter(ctx: Context, method: string, { args }: ast.Call, result: Type): Type | undefined {
  const { program } = ctx;
  const rows = rowsOf(program, result);
  if (!rows) return undefined;
  switch (method) {
    case "annotate":
    case "alias":
      return boundQuerySet(program, result, withAnnotations(program, rows, annotationsIn(ctx, args)));
    case "extra":
      return boundQuerySet(program, result, withAnnotations(program, rows, { types: new Map(), isOpen: true }));
    case "prefetch_related":
      return rows.row === rows.model
        ? boundQuerySet(program, result, withAnnotations(program, rows, prefetchedIn(args)))
        : undefined;
    case "values":
    case "values_list":
      return boundQuerySet(program, result, selected(ctx, rows.model, method, args));
    default:
      return undefined;
  }
}

const isStoredAsKey = defineProjectSearch(
  "django-stored-key",
  (key) => new RegExp(`\\[["']${key}["']\\]\\s*=(?!=)|setdefault\\(["']${key}["']`),
);

/** `row["name"]` on a row of `values`. */
export function readColumn(ctx: Context, receiver: Type, { index }: ast.Subscript): Type | undefined {
  const columns = madeClassOf(receiver, DICTIONARY)?.notes;
  const key = textOf(index);
  if (!columns || key === undefined) return undefined;
  const type = columns.get(key);
  if (!type && ctx.sink && !isStoredAsKey(ctx.program, key))
    reportUnknownField(ctx, index, `The query does not select "${key}"`, key, columns.keys());
  return type;
}
