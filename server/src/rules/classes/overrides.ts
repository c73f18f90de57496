/** Members that take the place of inherited ones: in a class's body, or through the order of its bases. */

import type { DiagnosticData } from "../../diagnostics/diagnostic.ts";
import { classDetailsOf, isSubclass } from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { type Context, report } from "../../evaluator/surface/context.ts";
import { functionFactsOf } from "../../evaluator/surface/functions.ts";
import {
  attributeAssignments,
  findMember,
  type Member,
  ownMember,
  ownMemberNames,
  Trait,
} from "../../evaluator/surface/members.ts";
import { declarationOf, symbolFor } from "../../evaluator/surface/names.ts";
import { isUnannotated, onlyPossible } from "../../evaluator/surface/provenance.ts";
import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { isMangledName } from "../../syntax/name-kinds.ts";
import type { Definition } from "../../types/definition.ts";
import { methodsOf, overrideFault } from "./override-faults.ts";

/** Constructors are called on a class that is known, so they need not fit their base's. */
const CONSTRUCTORS = new Set(["__init__", "__new__", "__init_subclass__", "__post_init__"]);

/** Each class has its own, whatever its bases say. A proxy gives that of its target as `__class__`. */
const NOT_INHERITED = new Set(["__class__", "__slots__", "__match_args__", "_generate_next_value_"]);

function isFinal(program: Program, member: Member): boolean {
  if (member.traits & Trait.EnumMember) return false;
  return (
    (member.traits & Trait.Final) !== 0 ||
    methodsOf(program, member).some((method) => functionFactsOf(program, method).isFinal)
  );
}

/** What each direct base has under this name. */
function inheritedMembers(program: Program, cls: Definition, name: string): Member[] {
  return classDetailsOf(program, cls).bases.flatMap((base) => findMember(program, base.cls, name) ?? []);
}

export function checkOverrides(ctx: Context): void {
  const { program, owner: cls, unit } = ctx;
  for (const name of ownMemberNames(program, cls)) {
    const inherited = isMangledName(name) ? [] : inheritedMembers(program, cls, name);
    if (inherited.length === 0 && !unit.scope.symbols.has(name)) continue;
    const member = ownMember(program, cls, name);
    // A plain `self.name = ...` writes to the inherited member, and is checked where it stands.
    if (member && member.traits & (Trait.InBody | Trait.Annotated | Trait.Final)) checkOverride(ctx, member, inherited);
  }
}

function checkOverride(ctx: Context, member: Member, inherited: readonly Member[]): void {
  const { program, owner: cls } = ctx;
  const { name } = member;
  const isMarked = methodsOf(program, member).some((method) => functionFactsOf(program, method).isOverride);
  if (isMarked && inherited.length === 0 && !classDetailsOf(program, cls).hasUnknownBase) {
    const message = `"${name}" is marked "@override", but no base of "${cls.name}" has it`;
    report(ctx, "nothing-to-override", placeOf(ctx, member), message);
  }
  const final = inherited.find((base) => isFinal(program, base));
  if (final) {
    const at = (final.traits & Trait.Final && firstDecoratorOf(ctx, name)) || placeOf(ctx, member);
    report(ctx, "final-override", at, `"${name}" is final in "${final.owner.name}", and cannot be overridden`);
    return;
  }
  if (NOT_INHERITED.has(name) || (CONSTRUCTORS.has(name) && !isMarked) || member.traits & Trait.EnumMember) return;
  for (const base of inherited.flatMap((each) => withHiddenPromise(program, each))) {
    const fault = overrideFault(program, cls, member, base);
    if (!fault) continue;
    const message = `"${name}" does not fit "${base.owner.name}.${name}", which it overrides\n${fault}`;
    report(
      onlyPossible(ctx, promisesNothing(program, base)),
      "incompatible-override",
      placeOf(ctx, member),
      message,
      overriding(base),
    );
    if (!promisesNothing(program, base)) return;
  }
}

function overriding({ owner, name }: Member): DiagnosticData {
  return { related: [{ definition: symbolFor(owner, name), message: `"${owner.name}.${name}" is defined here` }] };
}

function promisesNothing(program: Program, member: Member): boolean {
  const methods = methodsOf(program, member);
  return methods.length > 0 && methods.every((method) => isUnannotated(program, method));
}

/** A method without annotations promises little, so the one that it overrides in turn still counts. */
function withHiddenPromise(program: Program, member: Member): Member[] {
  if (!promisesNothing(program, member)) return [member];
  const [hidden] = inheritedMembers(program, member.owner, member.name);
  // What the method in between has already broken is reported there.
  const holds = hidden && !overrideFault(program, member.owner, member, hidden);
  return holds ? [member, ...withHiddenPromise(program, hidden)] : [member];
}

function firstDecoratorOf({ unit }: Context, name: string): ast.Span | undefined {
  const source = unit.scope.symbols.get(name)?.[0]?.source;
  return source?.kind === "function" ? source.node.decorators[0] : undefined;
}

/** Where a member is declared: its annotation, a property's getter, the first of overloads alone, or else its last definition. */
function placeOf({ program, owner: cls, unit }: Context, member: Member): ast.Span {
  const inBody = (unit.scope.symbols.get(member.name) ?? []).filter(({ isDead }) => !isDead);
  const inMethods = attributeAssignments(program, cls, member.name).map((each) => declarationOf(program, each));
  const annotated = [...inBody, ...inMethods].find(({ annotation }) => annotation);
  const isAccessor = (decorator: ast.Expression): boolean =>
    decorator.kind === "Attribute" && decorator.value.kind === "Name" && decorator.value.id === member.name;
  const main = inBody.findLast(({ source }) => source.kind !== "function" || !source.node.decorators.some(isAccessor));
  const lastMethod = methodsOf(program, member).at(-1);
  if (lastMethod && functionFactsOf(program, lastMethod).isOverload && inBody[0]) return inBody[0].target;
  const declaration = lastMethod ? main : (annotated ?? main);
  return declaration?.target ?? (unit.scope.node as ast.ClassDef).name;
}

const memberNamesOf = defineQuery<Program, Definition, readonly string[]>(
  { name: "member-names", seed: [] },
  (program, cls) => [...ownMemberNames(program, cls)],
);

/** With several bases, a member of an earlier one overrides its namesake in a later one. */
export function checkBasesAgree(ctx: Context, node: ast.ClassDef): void {
  const { program, owner: cls } = ctx;
  const { bases, isNamedTuple } = classDetailsOf(program, cls);
  const [first, ...later] = bases;
  if (!first || later.length === 0 || isNamedTuple) return;
  const { mro } = classDetailsOf(program, cls);
  const mixedIn = mro.slice(1).filter((base) => !isSubclass(program, first.cls, base.cls));
  for (const name of new Set(mixedIn.flatMap((base) => memberNamesOf(program, base.cls)))) {
    if (isMangledName(name) || CONSTRUCTORS.has(name) || NOT_INHERITED.has(name)) continue;
    const winner = mro.map((base) => ownMember(program, base.cls, name)).find((member) => member);
    if (!winner || winner.owner === cls || !(winner.traits & (Trait.Declared | Trait.Final))) continue;
    for (const hidden of inheritedMembers(program, cls, name)) {
      const areStandard = winner.owner.file.origin === "stdlib" && hidden.owner.file.origin === "stdlib";
      if (areStandard || isSubclass(program, winner.owner, hidden.owner)) continue;
      const fault = isFinal(program, hidden) ? "It is final there" : overrideFault(program, cls, winner, hidden);
      if (!fault) continue;
      const message = `In "${cls.name}", "${winner.owner.name}.${name}" overrides "${hidden.owner.name}.${name}" and does not fit it\n${fault}`;
      report(
        onlyPossible(ctx, promisesNothing(program, hidden)),
        "incompatible-override",
        node.name,
        message,
        overriding(hidden),
      );
      return;
    }
  }
}
