/** Calls of a model and of `Field`, and the calls that make a type. */

import { evaluateType } from "../../evaluator/annotations/type-expression.ts";
import { callType } from "../../evaluator/calls/call.ts";
import { signaturesOf } from "../../evaluator/calls/callables.ts";
import type { CallArgument, CallResult } from "../../evaluator/calls/model.ts";
import type { DataclassField } from "../../evaluator/classes/dataclass-model.ts";
import { dataclassFieldsOf } from "../../evaluator/classes/dataclasses.ts";
import { MadeClass, madeInstance } from "../../evaluator/classes/made-classes.ts";
import { type Context, type Problem, silent } from "../../evaluator/context.ts";
import { keywordArgument, positionalArguments } from "../../evaluator/definitions.ts";
import { quotePair } from "../../evaluator/display.ts";
import { known } from "../../evaluator/known-types.ts";
import type { LibraryCall } from "../../evaluator/library.ts";
import type { Managed } from "../../evaluator/members/model.ts";
import type { Program } from "../../evaluator/program.ts";
import { isAssignable } from "../../evaluator/relations/assignable.ts";
import type * as ast from "../../syntax/ast.ts";
import { callable, gradualParameters, NONE, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { Contains, type Type } from "../../types/type.ts";
import { definitionNamed, instanceOf, textOf } from "../common/definitions.ts";
import { modelConfigOf } from "./config.ts";
import { hasBeforeValidator, mayConvertText, modeOf } from "./conversions.ts";
import { isSettings, keywordsOfField, modelParameters } from "./models.ts";

/** What the signature of a model's constructor cannot say. */
export function problemsOfConstruction(program: Program, cls: Definition, args: readonly CallArgument[]): Problem[] {
  if (!modelParameters(program, cls) || hasBeforeValidator(program, cls)) return [];
  const config = modelConfigOf(program, cls);
  const fields = dataclassFieldsOf(program, cls).filter(({ isInInit }) => isInInit);
  // A generated alias mostly differs from its name only in case and underscores.
  const plain = (name: string): string => (config.generatesAliases ? name.replaceAll("_", "").toLowerCase() : name);
  const fieldFor = ({ name }: CallArgument): DataclassField | undefined =>
    fields.find((field) => keywordsOfField(field, config).names.some((each) => plain(each) === plain(name)));
  const given = args.map(fieldFor);
  const problems = args.flatMap((argument, i) => (given[i] && unconvertible(program, cls, given[i], argument)) ?? []);
  if (given.includes(undefined) || isSettings(program, cls)) return problems;
  const missing = fields.find((field) => !field.hasDefault && !given.includes(field));
  if (!missing) return problems;
  const [name = missing.name] = keywordsOfField(missing, config).names;
  return [...problems, { rule: "call-arguments", message: () => `Missing argument "${name}" for "${cls.name}"` }];
}

function unconvertible(
  program: Program,
  cls: Definition,
  field: DataclassField,
  argument: CallArgument,
): Problem | undefined {
  const { name, parameterType } = field;
  if (argument.waits || argument.type.kind === "any" || parameterType.contains & Contains.Variable) return undefined;
  if (!isAssignable(program, argument.type, known(program, "str")) || modeOf(program, cls, name) !== "lax")
    return undefined;
  if (argument.type.kind === "never" || mayConvertText(program, argument.type, parameterType)) return undefined;
  const message = (): string => {
    const [came, expected] = quotePair(program, argument.type, parameterType);
    return `Argument "${argument.name}" of "${cls.name}" must be ${expected}, but got ${came}\nIt cannot be converted`;
  };
  return { rule: "argument-type", at: argument.at, message };
}

/** `Field` keeps the keywords that it does not know, as extras for the schema. */
export function callField(program: Program, { callee, args, expected }: LibraryCall): CallResult {
  const names = new Set(signaturesOf(callee).flatMap(({ parameters }) => parameters.map(({ name }) => name)));
  return callType(
    program,
    callee,
    args.filter(({ form, name }) => form !== "keyword" || names.has(name)),
    expected,
  );
}

const CONSTRAINED: Readonly<Record<string, string>> = {
  constr: "str",
  conbytes: "bytes",
  conint: "int",
  confloat: "float",
  condecimal: "decimal.Decimal",
  condate: "datetime.date",
  conlist: "list",
  conset: "set",
  confrozenset: "frozenset",
};

const CREATED = "created-model";

export function typeMadeByPydantic(outer: Context, { args }: ast.Call, { name, module }: Definition): Type | undefined {
  const ctx = silent(outer);
  const { program } = ctx;
  const [first] = positionalArguments(args);
  const item = first ?? keywordArgument(args, "item_type");
  if (Object.hasOwn(CONSTRAINED, name))
    return known(program, CONSTRAINED[name] as string, ...(item ? [evaluateType(ctx, item)] : []));
  const home = name === "create_model" ? definitionNamed(program, `${module.name}.BaseModel`) : undefined;
  if (!home) return undefined;
  const base = keywordArgument(args, "__base__");
  const written = base ? evaluateType(ctx, base) : instanceOf(program, home);
  const fields = args.flatMap(({ name: key, value }): [string, Type][] => {
    const type = value.kind === "Tuple" ? value.elements[0] : value;
    return key && type && !key.text.startsWith("__") ? [[key.text, evaluateType(ctx, type)]] : [];
  });
  const isOpen = written.kind !== "instance" || args.some(({ star }) => star === "**");
  const bases = [written.kind === "instance" ? written : instanceOf(program, home), ...(isOpen ? [UNKNOWN] : [])];
  return madeInstance({ home, name: textOf(first) ?? "Model", bases, role: CREATED, notes: new Map(fields) });
}

export function fieldsOfCreatedModel(cls: Definition): ReadonlyMap<string, Type> | undefined {
  return cls instanceof MadeClass && cls.role === CREATED ? cls.notes : undefined;
}

export function memberOfCreatedModel(cls: Definition, name: string): Managed | undefined {
  const fields = fieldsOfCreatedModel(cls);
  const type =
    fields && name === "__init__"
      ? callable(gradualParameters(), NONE, { name, binding: "function" })
      : fields?.get(name);
  return type && { type };
}
