import type { Declaration } from "../../binder/model.ts";
import { type CallArgument, callType, positional } from "../../evaluator/surface/calls.ts";
import {
  classDetailsOf,
  derivesFrom,
  enumMemberNamed,
  genericInstance,
  hasCustomConstructor,
  known,
  memberValue,
  nominalOf,
  stringValueOf,
  tupleOf,
  typeParametersOf,
} from "../../evaluator/surface/classes.ts";
import {
  type Context,
  headerContext,
  type Program,
  quote,
  report,
  reportProblems,
  silent,
} from "../../evaluator/surface/context.ts";
import { mismatchOf } from "../../evaluator/surface/expressions.ts";
import { findMember, readMember } from "../../evaluator/surface/members.ts";
import { evaluateDeclaredType, fullNameOf } from "../../evaluator/surface/names.ts";
import { isAssignable } from "../../evaluator/surface/relations.ts";
import type * as ast from "../../syntax/ast.ts";
import { classObject, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { isFixedLength } from "../../types/tuples.ts";
import type { LiteralValue } from "../../types/type.ts";
import { typeOf } from "../checked.ts";

export function checkEnum(ctx: Context, node: ast.ClassDef): void {
  const { program, owner: cls, unit } = ctx;
  for (const [name, declarations] of unit.scope.symbols) {
    if (!enumMemberNamed(program, cls, name)) continue;
    const [first, ...again] = declarations.filter(({ isDead, source }) => !isDead && source.kind !== "annotation-only");
    if (!first) continue;
    if (first.annotation && !first.annotationIsComment && evaluateDeclaredType(silent(ctx), first).type) {
      const message = `Member "${name}" must not be annotated: its type is "${cls.name}", whatever its value`;
      report(ctx, "invalid-enum", first.annotation, message);
    }
    for (const { target } of again.filter((other) => isInSameBlock(ctx, first, other))) {
      report(ctx, "invalid-enum", target, `"${name}" is already a member of "${cls.name}"`);
    }
    checkValue(ctx, first);
    if (first.source.kind === "value" && !cls.isInStub) checkConstruction(ctx, name, first.source.value);
  }
  if (typeParametersOf(program, cls).length > 0)
    report(ctx, "invalid-enum", node.name, `Enum "${cls.name}" cannot be generic`);
  if (node.decorators.some((decorator) => fullNameOf(headerContext(program, cls), decorator) === "enum.unique"))
    checkValuesAreUnique(ctx);
}

function checkValuesAreUnique(ctx: Context): void {
  const { program, owner: cls, unit } = ctx;
  const holders = new Map<LiteralValue, string>();
  for (const [name, [declaration]] of unit.scope.symbols) {
    const value = declaration?.source.kind === "value" ? declaration.source.value : undefined;
    const type = value && enumMemberNamed(program, cls, name) ? typeOf(ctx, value) : undefined;
    if (!value || type?.kind !== "literal") continue;
    const holder = holders.get(type.value);
    if (holder) report(ctx, "invalid-enum", value, `"${name}" has the value of "${holder}", which "@unique" forbids`);
    else holders.set(type.value, name);
  }
}

/** A member's value, or the items of its tuple, are the arguments of the enum's constructor. */
function checkConstruction(ctx: Context, name: string, value: ast.Expression): void {
  const { program, owner: cls } = ctx;
  const type = typeOf(ctx, value);
  const { mro, metaclass, hasUnknownBase } = classDetailsOf(program, cls);
  const isStandard = metaclass?.kind === "instance" && metaclass.cls.file.origin === "stdlib";
  const isMarker = nominalOf(program, type)?.cls.module.name === "enum" && type.kind === "instance";
  if (!isStandard || hasUnknownBase || isMarker || type.kind === "any" || type.kind === "union") return;
  const shape = tupleOf(program, type);
  if (shape && !isFixedLength(shape)) return;
  const args = (shape?.elements ?? [type]).map((element) => positional(element, value));
  if (!hasCustomConstructor(program, cls)) {
    const fault = faultOfData(program, cls, args);
    if (fault)
      report(ctx, "invalid-enum", value, `The value of "${name}" must be ${fault}, but is ${quote(program, type)}`);
    return;
  }
  const initializer = findMember(program, cls, "__init__");
  // A tuple as the data type is passed whole.
  if (!initializer || initializer.owner.isInStub || mro.some((base) => base.cls.fullName === "builtins.tuple")) return;
  const self = genericInstance(program, cls);
  reportProblems(ctx, callType(program, readMember(program, initializer, self, self).type, args).problems, value);
}

/** What the data type that an enum derives from wants, if it does not get that. */
function faultOfData(program: Program, cls: Definition, args: readonly CallArgument[]): string | undefined {
  const first = args[0]?.type ?? UNKNOWN;
  if (derivesFrom(program, cls, "enum.StrEnum"))
    return args.length > 1 || isAssignable(program, first, known(program, "str")) ? undefined : "a string";
  const isInteger = derivesFrom(program, cls, "builtins.int");
  if (!isInteger && derivesFrom(program, cls, "enum.Flag"))
    return isAssignable(program, first, known(program, "int")) || first.kind === "none" ? undefined : "an integer";
  if (!isInteger && !derivesFrom(program, cls, "builtins.float")) return undefined;
  const maker = classObject(known(program, isInteger ? "int" : "float"), "exact");
  const isWord = /^(?!\s*[-+]?(?:[\d.]|inf|nan))/i.test(stringValueOf(first) ?? "0") && args.length === 1;
  return isWord || callType(program, maker, args).problems.length > 0 ? "a number" : undefined;
}

/** Each branch of an `if` may define the member in its own way. */
function isInSameBlock({ unit }: Context, ...declarations: Declaration[]): boolean {
  const { node } = unit.scope;
  const branching = node.kind === "ClassDef" ? node.body.filter(({ kind }) => kind === "If" || kind === "Try") : [];
  return !branching.some(({ start, end }) =>
    declarations.every(({ target }) => target.start >= start && target.end <= end),
  );
}

/** A declared `_value_` is the type of every member's value, unless a constructor computes it. */
function checkValue(ctx: Context, { name, source }: Declaration): void {
  const { program, owner: cls } = ctx;
  const declared = findMember(program, cls, "_value_");
  if (!declared?.type || declared.owner.file.origin === "stdlib" || source.kind !== "value") return;
  if (hasCustomConstructor(program, cls)) return;
  const mismatch = mismatchOf(ctx, memberValue(program, cls, name), declared.type, source.value);
  if (!mismatch) return;
  const message = `The value of "${name}" must be ${mismatch.expected}, as "_value_" is declared, but is ${mismatch.came}`;
  report(ctx, "assignment-type", source.value, message);
}
