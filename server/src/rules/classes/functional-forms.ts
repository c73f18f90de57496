/** Classes that a call makes: `TypedDict(...)`, `NamedTuple(...)`, `namedtuple(...)` and `Enum(...)`. */

import { evaluateAnnotation, evaluateType, specialFormOf } from "../../evaluator/surface/annotations.ts";
import { callType } from "../../evaluator/surface/calls.ts";
import {
  classDetailsOf,
  ITEM_QUALIFIERS,
  isValidFieldName,
  known,
  writtenFields,
} from "../../evaluator/surface/classes.ts";
import { type Context, quote, report, reportProblems, silent, withTrials } from "../../evaluator/surface/context.ts";
import { buildArguments, finishArguments, infer } from "../../evaluator/surface/expressions.ts";
import { booleanArgument, definitionOf, keywordArgument, positionalArguments } from "../../evaluator/surface/names.ts";
import { isAssignable } from "../../evaluator/surface/relations.ts";
import type * as ast from "../../syntax/ast.ts";
import { checkTypedDictKeywords } from "./typed-dicts.ts";

/** Checks a call that makes a class, and says whether it was one. `targetName` is what it is assigned to. */
export function checkFunctionalClass(ctx: Context, call: ast.Call, targetName: string | undefined): boolean {
  const factory = definitionOf(ctx, call.callee);
  if (specialFormOf(factory) === "TypedDict") checkTypedDictCall(ctx, call, targetName);
  else if (factory?.fullName === "typing.NamedTuple") checkNamedTupleCall(ctx, call);
  else if (factory?.fullName === "collections.namedtuple") checkUntypedNamedTupleCall(ctx, call);
  else if (factory?.kind === "class" && classDetailsOf(ctx.program, factory).isEnum) checkEnumCall(ctx, call);
  else return false;
  return true;
}

type FormRule = "invalid-typed-dict" | "invalid-named-tuple" | "invalid-enum";

function checkName(ctx: Context, rule: FormRule, node: ast.Expression, targetName?: string): void {
  const { program } = ctx;
  const type = infer(ctx, node);
  if (!isAssignable(program, type, known(program, "str"))) {
    report(ctx, rule, node, `The name of the class must be a string, but got ${quote(program, type)}`);
  } else if (targetName !== undefined && node.kind === "String" && node.value !== targetName) {
    report(ctx, rule, node, `The class is assigned to "${targetName}", so it must not be named "${node.value}"`);
  }
}

function checkTypedDictCall(ctx: Context, call: ast.Call, targetName: string | undefined): void {
  const [name, items, extra] = positionalArguments(call.args);
  if (!name || !items || extra) {
    const message = '"TypedDict" takes two positional arguments: a name, and a dictionary of keys and their types';
    report(ctx, "invalid-typed-dict", extra ?? call, message);
    return;
  }
  checkName(ctx, "invalid-typed-dict", name, targetName);
  checkTypedDictKeywords(ctx, call.args);
  if (items.kind !== "Dict") {
    report(ctx, "invalid-typed-dict", items, 'The keys of a TypedDict must be written out, as in {"key": int}');
    return;
  }
  for (const { key, value } of items.entries) {
    if (key?.kind === "String") evaluateAnnotation(ctx, value, ITEM_QUALIFIERS);
    else report(ctx, "invalid-typed-dict", key ?? value, "A key of a TypedDict must be a string literal");
  }
}

function checkNamedTupleCall(ctx: Context, call: ast.Call): void {
  const [name, fields, extra] = positionalArguments(call.args);
  // Until Python 3.15 the fields may also be keywords, or be left out.
  if (!name || extra) {
    const message = '"NamedTuple" takes two positional arguments: a name, and a list of fields';
    report(ctx, "invalid-named-tuple", extra ?? call, message);
  }
  if (name) checkName(ctx, "invalid-named-tuple", name);
  for (const argument of call.args) if (argument.name) evaluateType(ctx, argument.value);
  if (!fields) return;
  const isListed = fields.kind === "List" || fields.kind === "Tuple";
  if (isListed || fields.kind === "String")
    for (const field of isListed ? fields.elements : [fields]) checkTypedField(ctx, field);
  else infer(ctx, fields);
  checkFieldNames(ctx, call, fields);
}

function checkUntypedNamedTupleCall(outer: Context, call: ast.Call): void {
  const ctx = withTrials(outer);
  const args = buildArguments(ctx, call.args);
  const result = callType(ctx.program, infer(ctx, call.callee), args);
  reportProblems(ctx, result.problems, call);
  finishArguments(ctx, args, result);
  const fields = positionalArguments(call.args)[1] ?? keywordArgument(call.args, "field_names");
  const mayRename = keywordArgument(call.args, "rename") && booleanArgument(call.args, "rename") !== false;
  if (fields && !mayRename) checkFieldNames(ctx, call, fields);
}

function checkTypedField(ctx: Context, field: ast.Expression): void {
  const isWrittenOut = field.kind === "Tuple" || field.kind === "List";
  const [name, type, extra] = isWrittenOut ? field.elements : [];
  if (name && type && !extra) {
    infer(ctx, name);
    evaluateType(ctx, type);
  } else if (isWrittenOut || field.kind === "String") {
    report(ctx, "invalid-named-tuple", field, 'A field must be a name and a type, as in ("x", int)');
  } else {
    infer(ctx, field);
  }
}

function checkFieldNames(ctx: Context, call: ast.Call, fields: ast.Expression): void {
  const names = writtenFields(silent(ctx), call)?.map((field) => field.name) ?? [];
  for (const [i, name] of names.entries()) {
    const at = (fields.kind === "List" || fields.kind === "Tuple" ? fields.elements[i] : undefined) ?? fields;
    if (name.startsWith("_")) report(ctx, "invalid-named-tuple", at, `Field "${name}" cannot start with an underscore`);
    else if (!isValidFieldName(name)) report(ctx, "invalid-named-tuple", at, `"${name}" is not a valid field name`);
    else if (names.indexOf(name) < i) report(ctx, "invalid-named-tuple", at, `There is already a field "${name}"`);
  }
}

function checkEnumCall(ctx: Context, call: ast.Call): void {
  const [name] = positionalArguments(call.args);
  if (name) checkName(ctx, "invalid-enum", name);
  for (const { value } of call.args) if (value !== name) infer(ctx, value);
}
