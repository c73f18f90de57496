import type { Declaration } from "../../binder/model.ts";
import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { literal, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { LiteralType, Type } from "../../types/type.ts";
import { mapUnion, union } from "../../types/union.ts";
import { type Context, contextFor, headerContext } from "../context.ts";
import { callOf, keywordArgument, positionalArguments, unitOf } from "../definitions.ts";
import { returnTypeOf } from "../functions/returns.ts";
import { boolLiteral, isInstanceOf, known, stringValueOf, strLiteral } from "../known-types.ts";
import { attributeAssignments } from "../members/instance-attributes.ts";
import { findMember, memberTypeOf } from "../members/lookup.ts";
import { definitionOf, fullNameOf } from "../names/meaning.ts";
import { typeOfDefinition } from "../names/symbol-types.ts";
import { ownSymbol } from "../names/symbols.ts";
import type { Program } from "../program.ts";
import { classDetailsOf } from "./details.ts";
import { splitNames } from "./fields.ts";
import { derivesFrom } from "./hierarchy.ts";
import { genericInstance } from "./type-parameters.ts";

/** Each name of a member, with the name of the member that it is or is an alias of. */
const enumNamesOf = defineQuery<Program, Definition, ReadonlyMap<string, string>>(
  { name: "enum-names", seed: new Map() },
  (program, cls) => {
    const names = new Map<string, string>();
    if (!classDetailsOf(program, cls).isEnum || cls.kind === "synthetic") return names;
    const call = callOf(program, cls);
    if (call) return new Map(namesInCall(headerContext(program, cls), call)?.map((name) => [name, name]));

    const ctx = contextFor(program, cls);
    const ignored = ignoredNames(program, cls);
    for (const [name, declarations] of unitOf(program, cls).scope.symbols) {
      const declaration = declarations.find(({ isDead, source }) => !isDead && source.kind !== "annotation-only");
      const isReserved = name.startsWith("__") || (name.length > 2 && name.startsWith("_") && name.endsWith("_"));
      if (!declaration || isReserved || ignored.includes(name) || !isMember(ctx, declaration)) continue;
      const { source } = declaration;
      const original = source.kind === "value" && source.value.kind === "Name" ? names.get(source.value.id) : undefined;
      names.set(name, original ?? name);
    }
    return names;
  },
);

function ignoredNames(program: Program, cls: Definition): string[] {
  const source = unitOf(program, cls).scope.symbols.get("_ignore_")?.[0]?.source;
  if (source?.kind !== "value") return [];
  const nodes = source.value.kind === "List" || source.value.kind === "Tuple" ? source.value.elements : [source.value];
  return nodes.flatMap((node) => (node.kind === "String" ? splitNames(node.value) : []));
}

const NOT_MEMBERS = new Set([
  "enum.nonmember",
  "builtins.staticmethod",
  "builtins.classmethod",
  "builtins.property",
  "enum.property",
]);

function isMember(ctx: Context, { source }: Declaration): boolean {
  if (source.kind === "function" || source.kind === "class") {
    return source.node.decorators.some((decorator) => fullNameOf(ctx, decorator) === "enum.member");
  }
  if (source.kind !== "value") return source.kind === "unpacked";
  const { value } = source;
  if (value.kind === "Lambda" || definitionOf(ctx, value)?.kind === "function") return false;
  const made = value.kind === "Call" ? definitionOf(ctx, value.callee) : undefined;
  return made?.kind !== "class" || !(NOT_MEMBERS.has(made.fullName) || findMember(ctx.program, made, "__get__"));
}

/** The names given to `Enum("Color", ...)`, or `undefined` if they are computed. */
export function namesInCall(ctx: Context, { args }: ast.Call): string[] | undefined {
  const spec = positionalArguments(args)[1] ?? keywordArgument(args, "names");
  if (!spec) return undefined;
  const nameIn = (node: ast.Expression | undefined): string | undefined => {
    const named = node?.kind === "Tuple" || node?.kind === "List" ? node.elements[0] : node;
    return named && stringValueOf(ctx.program.code.infer(ctx, named));
  };
  if (spec.kind !== "List" && spec.kind !== "Tuple" && spec.kind !== "Dict") {
    const text = nameIn(spec);
    return text === undefined ? undefined : splitNames(text);
  }
  const names = spec.kind === "Dict" ? spec.entries.map((entry) => nameIn(entry.key)) : spec.elements.map(nameIn);
  return names.every((name) => name !== undefined) ? names : undefined;
}

export const enumMembersOf = defineQuery<Program, Definition, readonly LiteralType[]>(
  { name: "enum-members", seed: [] },
  (program, cls) => {
    const names = [...new Set(enumNamesOf(program, cls).values())];
    // A flag's members combine into values that have no name.
    const valueCount = derivesFrom(program, cls, "enum.Flag") ? 0 : names.length;
    return names.map((name) => literal(genericInstance(program, cls), name, false, valueCount));
  },
);

export function enumMemberNamed(program: Program, cls: Definition, name: string): LiteralType | undefined {
  const original = classDetailsOf(program, cls).isEnum ? enumNamesOf(program, cls).get(name) : undefined;
  const first = original === undefined ? undefined : enumMembersOf(program, cls)[0];
  return first && literal(first.base, original as string, true, first.valueCount);
}

/** All the values of a `bool` or an enum, when they are a closed set. */
export function valuesOf(program: Program, type: Type): readonly LiteralType[] | undefined {
  if (type.kind !== "instance") return undefined;
  if (type.cls.fullName === "builtins.bool") return [boolLiteral(program, true), boolLiteral(program, false)];
  const members = classDetailsOf(program, type.cls).isEnum ? enumMembersOf(program, type.cls) : [];
  return members[0]?.valueCount ? members : undefined;
}

/** The `name` or `value` of a member, or of any member, when the class leaves them to `Enum`. */
export function enumAttribute(program: Program, receiver: Type, name: string): Type | undefined {
  const isName = name === "name" || name === "_name_";
  if (!isName && name !== "value" && name !== "_value_") return undefined;
  const instance = receiver.kind === "literal" ? receiver.base : receiver;
  const cls = instance.kind === "instance" ? instance.cls : undefined;
  if (!cls || !classDetailsOf(program, cls).isEnum) return undefined;
  const isStandard = (attribute: string): boolean => findMember(program, cls, attribute)?.owner.module.name === "enum";
  if (!isStandard(name)) return undefined;
  const members = receiver.kind === "literal" ? receiver : union(valuesOf(program, receiver) ?? []);
  if (isName) return members.kind === "literal" ? strLiteral(program, members.value as string) : undefined;

  const declared = findMember(program, cls, "_value_");
  if (declared && !isStandard("_value_")) return memberTypeOf(program, declared);
  if (members.kind === "never" || cls.kind !== "class") return undefined;
  if (isCustom(program, cls, "__new__") || attributeAssignments(program, cls, "_value_").length > 0) return undefined;
  const all = receiver.kind === "literal" ? [receiver] : enumMembersOf(program, cls);
  return union(all.map((member) => memberValue(program, cls, member.value as string)));
}

function isCustom(program: Program, cls: Definition, method: string): boolean {
  return findMember(program, cls, method)?.owner.file.origin !== "stdlib";
}

export function hasCustomConstructor(program: Program, cls: Definition): boolean {
  return isCustom(program, cls, "__new__") || isCustom(program, cls, "__init__");
}

export function memberValue(program: Program, cls: Definition, name: string): Type {
  const symbol = ownSymbol(program, cls, name);
  return mapUnion(symbol ? typeOfDefinition(program, symbol) : UNKNOWN, (value) => {
    if (isInstanceOf(value, "types.EllipsisType") && cls.isInStub) return UNKNOWN;
    if (value.kind === "instance" && value.cls.fullName === "enum.member") return value.args[0];
    if (!isInstanceOf(value, "enum.auto")) return value;
    const generator = findMember(program, cls, "_generate_next_value_");
    const type = generator && generator.owner.fullName !== "enum.Enum" ? memberTypeOf(program, generator) : undefined;
    return type?.kind === "function" ? returnTypeOf(program, type) : known(program, "int");
  });
}
