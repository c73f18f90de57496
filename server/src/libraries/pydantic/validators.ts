/** The methods that validate a model's fields, and the fields that they name. */

import { dataclassFieldsOf } from "../../evaluator/classes/dataclasses.ts";
import { classDetailsOf } from "../../evaluator/classes/details.ts";
import { type Decorator, resolveDecorators } from "../../evaluator/classes/facts.ts";
import { type Context, headerContext } from "../../evaluator/context.ts";
import {
  booleanArgument,
  childrenOf,
  functionNodeOf,
  keywordArgument,
  positionalArguments,
} from "../../evaluator/definitions.ts";
import type { OfferedName, WrittenName } from "../../evaluator/library.ts";
import { findMember } from "../../evaluator/members/lookup.ts";
import { definitionOf } from "../../evaluator/names/meaning.ts";
import { symbolFor } from "../../evaluator/names/symbols.ts";
import type { Program } from "../../evaluator/program.ts";
import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import { textOf } from "../common/definitions.ts";
import { reportUnknownField, stringsIn, writtenName } from "../common/written-names.ts";
import { isFromPydantic } from "./field-calls.ts";

const NAMES_FIELDS = new Set(["field_validator", "validator", "field_serializer"]);
const SEES_WHOLE_INPUT = new Set(["model_validator", "root_validator"]);

/** Stands for every field; `WHOLE_INPUT` also for the keywords themselves. */
export const ALL_FIELDS = "*";
export const WHOLE_INPUT = "**";

function decoratorsIn(program: Program, cls: Definition): Decorator[] {
  return childrenOf(program, cls, "function")
    .flatMap((fn) => resolveDecorators(headerContext(program, fn), functionNodeOf(program, fn).decorators))
    .filter(({ definition }) => definition && isFromPydantic(definition));
}

function runsBefore(args: readonly ast.Argument[]): boolean {
  const mode = keywordArgument(args, "mode");
  return booleanArgument(args, "pre") === true || (mode !== undefined && textOf(mode) !== "after");
}

/** The fields whose input a class's own methods see before pydantic does. */
export const preValidatedIn = defineQuery<Program, Definition, readonly string[]>(
  { name: "pydantic-before-validators", seed: [] },
  (program, cls) =>
    decoratorsIn(program, cls).flatMap(({ definition, args }) => {
      if (!definition?.name.endsWith("validator") || !runsBefore(args)) return [];
      if (SEES_WHOLE_INPUT.has(definition.name)) return WHOLE_INPUT;
      return args.flatMap(({ name, value }) => (name ? [] : (textOf(value) ?? ALL_FIELDS)));
    }),
);

/** pydantic wraps a validator in `classmethod` if it is written without. */
export function makesClassMethod(
  { name }: Definition,
  args: readonly ast.Argument[],
  { parameters }: ast.FunctionDef,
): boolean {
  const isValidator = name.endsWith("validator") && (NAMES_FIELDS.has(name) || SEES_WHOLE_INPUT.has(name));
  const takesInstance = name === "model_validator" && !runsBefore(args);
  return isValidator && !takesInstance && parameters[0]?.name.text === "cls";
}

function fieldsOf(program: Program, cls: Definition): OfferedName[] {
  return dataclassFieldsOf(program, cls).map(({ name, parameterType }) => ({
    name,
    definition: symbolFor(findMember(program, cls, name)?.owner ?? cls, name),
    type: () => parameterType,
  }));
}

export function checkValidators(ctx: Context): void {
  const { program, owner } = ctx;
  for (const { definition, args } of decoratorsIn(program, owner)) {
    const isChecked = NAMES_FIELDS.has(definition?.name ?? "") && !keywordArgument(args, "check_fields");
    if (!isChecked || classDetailsOf(program, owner).hasUnknownBase) continue;
    for (const { node, text } of stringsIn(positionalArguments(args))) {
      // A serializer may also name a computed field.
      if (text === ALL_FIELDS || findMember(program, owner, text)) continue;
      const names = fieldsOf(program, owner).map(({ name }) => name);
      reportUnknownField(ctx, node, `Model "${owner.name}" has no field "${text}"`, text, names);
    }
  }
}

export function namesInValidator(ctx: Context, { callee, args }: ast.Call): WrittenName[] {
  const { program, owner } = ctx;
  if (owner.kind !== "class" || !NAMES_FIELDS.has(definitionOf(ctx, callee)?.name ?? "")) return [];
  const fields = fieldsOf(program, owner);
  return stringsIn(positionalArguments(args)).flatMap((spelling) =>
    writtenName(
      spelling,
      0,
      spelling.text,
      fields.find(({ name }) => name === spelling.text)?.definition,
      () => fields,
    ),
  );
}
