import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import {
  ANY,
  callable,
  classObject,
  homogeneousTuple,
  instance,
  NONE,
  parameter,
  selfType,
  tuple,
  UNKNOWN,
} from "../../types/constructors.ts";
import { Definition } from "../../types/definition.ts";
import { intern } from "../../types/interning.ts";
import type { Type } from "../../types/type.ts";
import { Qualifier } from "../annotations/annotated.ts";
import { evaluateType } from "../annotations/type-expression.ts";
import { type Context, headerContext } from "../context.ts";
import { booleanArgument, callOf, classNodeOf, keywordArgument, positionalArguments } from "../definitions.ts";
import { stringValueOf, strLiteral } from "../known-types.ts";
import { fullNameOf } from "../names/meaning.ts";
import type { Program } from "../program.ts";
import { annotatedFieldsOf, splitNames } from "./fields.ts";
import { synthesizedMethod } from "./synthesized-method.ts";

export interface NamedTupleField {
  readonly name: string;
  readonly type: Type;
  readonly hasDefault: boolean;
}

export function isNamedTupleFactory(fullName: string | undefined): boolean {
  return fullName === "typing.NamedTuple" || fullName === "collections.namedtuple";
}

const KEYWORDS = new Set(
  `False None True and as assert async await break class continue def del elif else except finally for from
  global if import in is lambda nonlocal not or pass raise return try while with yield`.split(/\s+/),
);

export function isValidFieldName(name: string): boolean {
  return /^[\p{XID_Start}][\p{XID_Continue}]*$/u.test(name) && !KEYWORDS.has(name);
}

/** The class that the call makes in `class Point(namedtuple(...))`. */
export class InlineNamedTuple extends Definition {
  constructor(readonly subclass: Definition) {
    super("synthetic", subclass.file, subclass, subclass.name, 0);
  }
}

export function isNamedTupleCall(ctx: Context, node: ast.Expression): node is ast.Call {
  return node.kind === "Call" && isNamedTupleFactory(fullNameOf(ctx, node.callee));
}

export function inlineNamedTupleOf(subclass: Definition): Type {
  return instance(intern("inline-named-tuple", subclass, [], () => new InlineNamedTuple(subclass)));
}

/** `undefined` when the names are computed at run time. */
export const namedTupleFieldsOf = defineQuery<Program, Definition, readonly NamedTupleField[] | undefined>(
  { name: "named-tuple-fields", seed: undefined },
  (program, cls) => {
    const home = cls instanceof InlineNamedTuple ? cls.subclass : cls;
    const ctx = headerContext(program, home);
    const bases = positionalArguments(classNodeOf(program, home)?.args ?? []);
    const call = callOf(program, cls) ?? bases.find((base) => isNamedTupleCall(ctx, base));
    if (call) return fieldsInCall(ctx, call);
    return annotatedFieldsOf(program, cls)
      .filter(({ qualifiers }) => !(qualifiers & Qualifier.ClassVar))
      .map(({ name, type, value }) => ({ name, type: type ?? UNKNOWN, hasDefault: value !== undefined }));
  },
);

/** The fields as the call names them, before `rename=True` replaces the invalid ones. */
export function writtenFields(ctx: Context, { callee, args }: ast.Call): { name: string; type: Type }[] | undefined {
  const isTyped = fullNameOf(ctx, callee) === "typing.NamedTuple";
  const spec = positionalArguments(args)[1] ?? keywordArgument(args, "field_names");
  if (!spec)
    return args.flatMap(({ name, value }) =>
      name && isTyped ? { name: name.text, type: evaluateType(ctx, value) } : [],
    );
  if (spec.kind !== "List" && spec.kind !== "Tuple") {
    const text = stringValueOf(ctx.program.code.infer(ctx, spec));
    return text === undefined ? undefined : splitNames(text).map((name) => ({ name, type: UNKNOWN }));
  }
  const fields = spec.elements.map((element) => {
    const [nameNode, typeNode] =
      isTyped && (element.kind === "Tuple" || element.kind === "List") ? element.elements : [element];
    const name = nameNode && stringValueOf(ctx.program.code.infer(ctx, nameNode));
    return name === undefined ? undefined : { name, type: typeNode ? evaluateType(ctx, typeNode) : UNKNOWN };
  });
  return fields.every((field) => field !== undefined) ? fields : undefined;
}

function fieldsInCall(ctx: Context, call: ast.Call): NamedTupleField[] | undefined {
  const fields = writtenFields(ctx, call);
  const defaultCount = countDefaults(keywordArgument(call.args, "defaults"));
  return fields?.map(({ name, type }, i) => {
    const isRenamed =
      booleanArgument(call.args, "rename") &&
      (!isValidFieldName(name) || fields.findIndex((other) => other.name === name) < i);
    return { name: isRenamed ? `_${i}` : name, type, hasDefault: i >= fields.length - defaultCount };
  });
}

/** Defaults that are computed may cover every field. */
function countDefaults(defaults: ast.Expression | undefined): number {
  if (!defaults || defaults.kind === "Constant") return 0;
  return defaults.kind === "Tuple" || defaults.kind === "List" ? defaults.elements.length : Infinity;
}

export function namedTupleBase(program: Program, cls: Definition): Type {
  const fields = namedTupleFieldsOf(program, cls);
  return fields ? tuple(fields.map((field) => field.type)) : UNKNOWN;
}

export function namedTupleMember(program: Program, cls: Definition, name: string): Type | undefined {
  const fields = namedTupleFieldsOf(program, cls);
  const self = selfType(cls);

  const anything = [parameter("args", "star", ANY), parameter("kwargs", "double-star", ANY)];
  switch (name) {
    case "__new__": {
      const parameters =
        fields?.map((field) => parameter(field.name, "standard", field.type, field.hasDefault)) ?? anything;
      return callable([parameter("_cls", "positional-only", classObject(self)), ...parameters], self, {
        name,
        binding: "static",
      });
    }
    case "__init__":
      return synthesizedMethod(cls, name, anything, NONE);
    case "_replace":
    case "__replace__": {
      const parameters = fields?.map((field) => parameter(field.name, "keyword-only", field.type, true)) ?? anything;
      return synthesizedMethod(cls, name, parameters, self);
    }
    case "__match_args__":
      return fields ? tuple(fields.map((field) => strLiteral(program, field.name, false))) : homogeneousTuple(UNKNOWN);
    default:
      return undefined;
  }
}
