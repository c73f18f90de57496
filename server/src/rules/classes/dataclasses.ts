import { Qualifier } from "../../evaluator/surface/annotations.ts";
import { signaturesOf } from "../../evaluator/surface/calls.ts";
import type { DataclassOptions } from "../../evaluator/surface/classes.ts";
import {
  annotatedFieldsOf,
  classDetailsOf,
  classFactsOf,
  dataclassFieldsOf,
  dataclassOptionsOf,
  derivesFrom,
  genericInstance,
  isInstanceOf,
} from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { type Context, quoteNames, report } from "../../evaluator/surface/context.ts";
import { lacksHash } from "../../evaluator/surface/expressions.ts";
import { findMember, ownMember, readMember } from "../../evaluator/surface/members.ts";
import { fullNameOf, keywordArgument } from "../../evaluator/surface/names.ts";
import { explain, isAssignable } from "../../evaluator/surface/relations.ts";
import type * as ast from "../../syntax/ast.ts";
import { ANY, callable, parameter } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { typeOf } from "../checked.ts";

export function checkDataclass(ctx: Context, node: ast.ClassDef): void {
  const { program, owner: cls, unit } = ctx;
  const options = dataclassOptionsOf(program, cls);
  if (!options) return;
  if (options.init && !unit.scope.symbols.has("__init__")) checkDefaultsComeLast(ctx, node);
  // A dialect makes a subclass frozen as its base is, and has its own hooks.
  if (options.dialect) return;
  checkFrozenLikeBases(ctx, node, options);
  checkFieldsAreAnnotated(ctx);
  checkKeywordMarkers(ctx);
  checkPostInit(ctx);
  if (options.maker.fullName === "dataclasses.dataclass") {
    checkDefaultsAreImmutable(ctx);
    checkGeneratedMethods(ctx, node, options);
  }
  if (options.slots && unit.scope.symbols.has("__slots__")) {
    const message = `"${cls.name}" defines "__slots__" itself, so it cannot have "slots=True"`;
    report(ctx, "invalid-dataclass", node.name, message);
  }
}

function checkDefaultsComeLast(ctx: Context, node: ast.ClassDef): void {
  let optional: string | undefined;
  for (const { name, isInInit, isKeywordOnly, hasDefault } of dataclassFieldsOf(ctx.program, ctx.owner)) {
    if (!isInInit || isKeywordOnly) continue;
    if (hasDefault) optional = name;
    if (hasDefault || !optional) continue;
    const own = ctx.unit.scope.symbols.get(name)?.[0];
    // What is wrong in a single base is reported there.
    if (!own && !ctx.unit.scope.symbols.has(optional)) continue;
    const message = `Field "${name}" needs a default, since it follows "${optional}", which has one`;
    report(ctx, "invalid-dataclass", own?.target ?? node.name, message);
  }
}

/** All instances would share the default. Python takes the want of a hash as the sign that it can change. */
function checkDefaultsAreImmutable(ctx: Context): void {
  const { program, owner: cls } = ctx;
  for (const { name, value, qualifiers } of annotatedFieldsOf(program, cls)) {
    if (!value || qualifiers & (Qualifier.ClassVar | Qualifier.InitVar)) continue;
    const isField = value.kind === "Call" && fullNameOf(ctx, value.callee) === "dataclasses.field";
    const node = isField ? keywordArgument(value.args, "default") : value;
    if (!node || !isMutable(program, typeOf(ctx, node))) continue;
    const message = `The default of "${name}" is mutable, which a dataclass refuses\nUse "field(default_factory=...)"`;
    report(ctx, "invalid-dataclass", node, message);
  }
}

function isMutable(program: Program, type: Type): boolean {
  if (type.kind !== "instance" || findMember(program, type.cls, "__get__")) return false;
  if (classDetailsOf(program, type.cls).isTypedDict) return true;
  const isBuiltin = ["list", "dict", "set"].some((name) => derivesFrom(program, type.cls, `builtins.${name}`));
  return program.host.options.target.version < 311 ? isBuiltin : lacksHash(program, type);
}

/** `@dataclass` refuses to replace a method that the class has written. */
function checkGeneratedMethods(ctx: Context, node: ast.ClassDef, options: DataclassOptions): void {
  if (options.order && !options.eq) report(ctx, "invalid-dataclass", node.name, '"order=True" needs "eq=True"');
  const generated = [
    ["order", options.order, ["__lt__", "__le__", "__gt__", "__ge__"]],
    ["frozen", options.frozen, ["__setattr__", "__delattr__"]],
    ["unsafe_hash", options.unsafeHash, ["__hash__"]],
  ] as const;
  for (const [option, isSet, names] of ctx.owner.isInStub ? [] : generated) {
    for (const name of isSet ? names : []) {
      const own = ctx.unit.scope.symbols.get(name)?.find(({ isDead }) => !isDead);
      if (own)
        report(ctx, "invalid-dataclass", own.target, `"${option}=True" makes "${name}", so the class cannot define it`);
    }
  }
}

/** A class that only brings in a `dataclass_transform` metaclass is neither frozen nor not. */
function isNeutral(program: Program, cls: Definition): boolean {
  const { bases, metaclass } = classDetailsOf(program, cls);
  const isMadeByMetaclass = metaclass?.kind === "instance" && dataclassOptionsOf(program, cls)?.maker.kind === "class";
  const bringsMetaclass = bases.every((base) => classDetailsOf(program, base.cls).metaclass !== metaclass);
  return classFactsOf(program, cls).transform !== undefined || (isMadeByMetaclass && bringsMetaclass);
}

function checkFrozenLikeBases(ctx: Context, node: ast.ClassDef, { frozen }: DataclassOptions): void {
  const { program, owner: cls } = ctx;
  const other = classDetailsOf(program, cls)
    .bases.flatMap(
      (base) => classDetailsOf(program, base.cls).mro.find((each) => dataclassOptionsOf(program, each.cls)) ?? [],
    )
    .find((base) => dataclassOptionsOf(program, base.cls)?.frozen === !frozen && !isNeutral(program, base.cls));
  if (!other) return;
  const message = frozen
    ? `"${cls.name}" cannot be frozen, since its base "${other.cls.name}" is not`
    : `"${cls.name}" must be frozen, since its base "${other.cls.name}" is`;
  report(ctx, "invalid-dataclass", node.name, message);
}

function checkFieldsAreAnnotated(ctx: Context): void {
  for (const [name, declarations] of ctx.unit.scope.symbols) {
    if (declarations.some(({ annotation }) => annotation)) continue;
    for (const { source, target } of declarations) {
      const callee = source.kind === "value" && source.value.kind === "Call" ? source.value.callee : undefined;
      if (!callee || fullNameOf(ctx, callee) !== "dataclasses.field") continue;
      report(ctx, "invalid-dataclass", target, `Field "${name}" needs a type annotation`);
    }
  }
}

function checkKeywordMarkers(ctx: Context): void {
  const [, ...others] = annotatedFieldsOf(ctx.program, ctx.owner).filter(
    ({ type }) => type && isInstanceOf(type, "dataclasses.KW_ONLY"),
  );
  for (const { declaration } of others) {
    report(ctx, "invalid-dataclass", declaration.target, `"${ctx.owner.name}" already has a "KW_ONLY" marker`);
  }
}

/** `__post_init__` is given the `InitVar` fields, in order. */
function checkPostInit(ctx: Context): void {
  const { program, owner: cls, unit } = ctx;
  const declaration = unit.scope.symbols.get("__post_init__")?.at(-1);
  const member = declaration && ownMember(program, cls, "__post_init__");
  if (!declaration || !member || classDetailsOf(program, cls).hasUnknownBase) return;
  const self = genericInstance(program, cls);
  const method = readMember(program, member, self, self).type;
  const fields = dataclassFieldsOf(program, cls).filter((field) => field.form === "InitVar");
  const call = callable(
    fields.map((field) => parameter(field.name, "positional-only", field.parameterType)),
    ANY,
  );
  if (signaturesOf(method).length === 0 || isAssignable(program, method, call)) return;
  const passed =
    fields.length > 0
      ? `must take the InitVar fields ${quoteNames(fields.map((field) => field.name))}`
      : "is called with no arguments, since no field is an InitVar";
  report(ctx, "invalid-dataclass", declaration.target, `"__post_init__" ${passed}${explain(program, method, call)}`);
}
