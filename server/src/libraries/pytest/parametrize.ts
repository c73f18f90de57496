/** `pytest.mark.parametrize`: whether it fits its test, and the types that it gives to parameters. */

import { type Context, headerContext, report } from "../../evaluator/context.ts";
import { bodyTextOf, functionNodeOf, keywordArgument, positionalArguments } from "../../evaluator/definitions.ts";
import { plural } from "../../evaluator/display.ts";
import { mismatchOf } from "../../evaluator/expressions/assignment.ts";
import { infer } from "../../evaluator/expressions/infer.ts";
import { headerOf } from "../../evaluator/functions/signature.ts";
import type { WrittenName } from "../../evaluator/library.ts";
import { symbolFor } from "../../evaluator/names/symbols.ts";
import type { Program } from "../../evaluator/program.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { guessed, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { Contains, type Type } from "../../types/type.ts";
import { union } from "../../types/union.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import { itemsOf } from "../common/definitions.ts";
import { type Spelling, slipFor, stringsIn, writtenName } from "../common/written-names.ts";
import { isRequestedBySomeFixture } from "./fixtures.ts";

interface Column {
  readonly name: string;
  readonly spelling: Spelling;
  readonly offset: number;
}

interface Table {
  readonly columns: readonly Column[];
  /** Each row with its values, if they are written out. None if the rows are computed. */
  readonly rows: readonly { node: ast.Expression; values: readonly ast.Expression[] | undefined }[] | undefined;
  /** The values go to fixtures. */
  readonly isIndirect: boolean;
}

function isDisplay(node: ast.Expression | undefined): node is ast.List | ast.Tuple {
  return (node?.kind === "List" || node?.kind === "Tuple") && node.elements.every(({ kind }) => kind !== "Starred");
}

function tableIn(node: ast.Expression): Table | undefined {
  if (node.kind !== "Call" || lastName(node.callee) !== "parametrize") return undefined;
  const [names = keywordArgument(node.args, "argnames"), values = keywordArgument(node.args, "argvalues")] =
    positionalArguments(node.args);
  const spellings = stringsIn(itemsOf(names));
  if (!names || spellings.length !== itemsOf(names).length) return undefined;
  const columns = spellings.flatMap((spelling) =>
    [...spelling.text.matchAll(/[^\s,]+|^$/g)].map(({ 0: name, index: offset }) => ({ name, spelling, offset })),
  );
  const isBare = names.kind === "String" && !names.value.includes(",");
  // With a comma after its one name, versions of pytest differ on what a row is.
  const isClear = columns.length > 1 || isBare || names.kind !== "String";
  const valuesIn = (row: ast.Expression): readonly ast.Expression[] | undefined => {
    if (row.kind === "Call" && lastName(row.callee) === "param")
      return row.args.some(({ star }) => star === "*") ? undefined : positionalArguments(row.args);
    if (isBare) return [row];
    return isDisplay(row) ? row.elements : undefined;
  };
  const rows =
    isClear && isDisplay(values) ? values.elements.map((row) => ({ node: row, values: valuesIn(row) })) : undefined;
  return { columns, rows, isIndirect: keywordArgument(node.args, "indirect") !== undefined };
}

function tablesOf(program: Program, fn: Definition): Table[] {
  return fn.kind === "function" ? functionNodeOf(program, fn).decorators.flatMap((node) => tableIn(node) ?? []) : [];
}

function isMark(node: ast.Expression): boolean {
  const named = node.kind === "Call" ? node.callee : node;
  return named.kind === "Attribute" && lastName(named.value) === "mark" && named.name.text !== "usefixtures";
}

export function checkParametrize(ctx: Context): void {
  const { program, owner } = ctx;
  for (const table of tablesOf(program, owner)) {
    // Another decorator may change the function's parameters.
    if (functionNodeOf(program, owner).decorators.every(isMark)) checkNames(ctx, table);
    for (const { node, values } of table.rows ?? []) {
      const { length } = table.columns;
      if (values && values.length !== length)
        report(
          ctx,
          "invalid-parametrize",
          node,
          `This row has ${plural(values.length, "value")} for ${plural(length, "name")}`,
        );
      else if (values && !table.isIndirect) checkRow(ctx, table, values);
    }
  }
}

function checkNames(ctx: Context, { columns }: Table): void {
  const { program, owner } = ctx;
  const names = functionNodeOf(program, owner).parameters.map(({ name }) => name.text);
  for (const { name, spelling } of columns) {
    if (names.includes(name) || isRequestedBySomeFixture(program, owner, name)) continue;
    const suggestion = slipFor(name, names);
    const advice = suggestion === undefined ? "" : `\nDid you mean "${suggestion}"?`;
    report(ctx, "invalid-parametrize", spelling.node, `"${owner.name}" has no parameter "${name}"${advice}`, {
      unknownName: name,
      suggestion,
    });
  }
}

/** A test of an error passes wrong values on purpose. */
function expectsFailure(program: Program, test: Definition): boolean {
  return /\braises\(/.test(bodyTextOf(program, test));
}

function checkRow(ctx: Context, { columns }: Table, values: readonly ast.Expression[]): void {
  const { program, owner } = ctx;
  const header = headerContext(program, owner);
  for (const [i, value] of values.entries()) {
    const parameter = headerOf(program, owner).parameters.find(({ name }) => name === columns[i]?.name);
    if (!parameter || parameter.type.kind === "any" || parameter.type.contains & Contains.Variable) continue;
    const given = infer(header, value, parameter.type);
    const isMade = given.kind === "instance" && /^_?pytest/.test(given.cls.module.name);
    const mismatch = isMade ? undefined : mismatchOf(header, given, parameter.type, value);
    if (!mismatch || expectsFailure(program, owner)) continue;
    const message = `Parameter "${parameter.name}" of "${owner.name}" must be ${mismatch.expected}, but is given ${mismatch.came}`;
    report(ctx, "invalid-parametrize", value, message + mismatch.reason);
  }
}

/** Columns often go together in ways that their types do not show, so only one of a single type is held against the test. */
export function parametrizedType(program: Program, fn: Definition, index: number): Type | undefined {
  const name = functionNodeOf(program, fn).parameters[index]?.name.text;
  for (const { columns, rows, isIndirect } of tablesOf(program, fn)) {
    const column = columns.findIndex((each) => each.name === name);
    if (column < 0 || isIndirect || !rows?.length) continue;
    const header = headerContext(program, fn);
    const values = rows.map(({ values }) => values?.[column]);
    const type = union(values.map((value) => (value ? widenFreshLiterals(infer(header, value)) : UNKNOWN)));
    const isPlain = type.kind === "instance" && type.args.length === 0 && !/^_?pytest/.test(type.cls.module.name);
    return isPlain && !expectsFailure(program, fn) ? type : guessed(type);
  }
  return undefined;
}

export function namesInParametrize({ program, header: fn }: Context, call: ast.Call): WrittenName[] | undefined {
  const table = tableIn(call);
  if (fn?.kind !== "function" || !table) return undefined;
  const parameters = headerOf(program, fn).parameters.map(({ name, type }) => ({
    name,
    definition: symbolFor(fn, name),
    type: () => type,
  }));
  return table.columns.flatMap(({ name, spelling, offset }) =>
    writtenName(spelling, offset, name, parameters.find((each) => each.name === name)?.definition, () => parameters),
  );
}
