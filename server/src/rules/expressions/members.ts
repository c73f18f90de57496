/** Attributes that a class declares, but that are not there for this reader. */

import { classBehind, classDetailsOf, metaclassOf, nominalOf, ownSlotsOf } from "../../evaluator/surface/classes.ts";
import { type Context, type Program, report } from "../../evaluator/surface/context.ts";
import { functionFactsOf, hasTrivialBody } from "../../evaluator/surface/functions.ts";
import { findMember, ownMember, Trait } from "../../evaluator/surface/members.ts";
import { enclosingClass } from "../../evaluator/surface/names.ts";
import { isUnannotated, onlyPossible } from "../../evaluator/surface/provenance.ts";
import type * as ast from "../../syntax/ast.ts";
import { isMangledName } from "../../syntax/name-kinds.ts";
import type { Definition } from "../../types/definition.ts";
import type { ClassObject } from "../../types/type.ts";
import { functionCalledBy, isTried, typeOf } from "../checked.ts";

export function checkAttributeIsThere(ctx: Context, node: ast.Attribute): void {
  const receiver = typeOf(ctx, node.value);
  if (node.value.kind === "Call") checkSuperInNamedTuple(ctx, node.value);
  if (isMangledName(node.name.text)) checkMangledName(ctx, node);
  else if (receiver.kind === "class") checkIsOnClass(ctx, node, receiver);
}

/** Python renames `__x` after the class in which it is written. */
function checkMangledName(ctx: Context, { value, name }: ast.Attribute): void {
  const { program } = ctx;
  const receiver = typeOf(ctx, value);
  const cls = (receiver.kind === "class" ? classBehind(program, receiver) : nominalOf(program, receiver))?.cls;
  const owner = cls && findMember(program, cls, name.text)?.owner;
  const here = enclosingClass(ctx.owner);
  if (
    !owner ||
    owner.isInStub ||
    owner.name === here?.name ||
    (here && findMember(program, here, name.text)?.owner === here)
  )
    return;
  if (findMember(program, cls, "__getattr__")) return;
  const message = `"${name.text}" is there only for the code of "${owner.name}"\nElsewhere its name is "_${owner.name.replace(/^_+/, "")}${name.text}"`;
  report(ctx, "invalid-attribute-access", name, message);
}

/** What only `self.name = ...` defines is on the instances alone. */
function checkIsOnClass(ctx: Context, node: ast.Attribute, receiver: ClassObject): void {
  const { program } = ctx;
  const name = node.name.text;
  const cls = classBehind(program, receiver)?.cls;
  const member = cls && findMember(program, cls, name);
  if (!member || member.traits & (Trait.InBody | Trait.ClassValue) || member.owner.isInStub || ctx.unit.uses.has(node))
    return;
  const { hasUnknownBase, mro } = classDetailsOf(program, cls);
  const metaclass = metaclassOf(program, receiver).cls;
  if (
    hasUnknownBase ||
    metaclass.file.origin !== "stdlib" ||
    findMember(program, metaclass, name) ||
    isTried(ctx, node)
  )
    return;
  if (mro.some((base) => mayHoldOnClass(program, base.cls, name))) return;
  const message = `"${name}" is set on the instances of "${cls.name}", not on the class`;
  const isSure = receiver.form !== "declared" || !isUnannotated(program, ctx.owner);
  report(onlyPossible(ctx, !isSure), "invalid-attribute-access", node.name, message);
}

function mayHoldOnClass(program: Program, cls: Definition, name: string): boolean {
  const traits = ownMember(program, cls, name)?.traits ?? Trait.None;
  return (traits & (Trait.InBody | Trait.ClassValue)) !== 0 || (ownSlotsOf(program, cls)?.includes(name) ?? false);
}

/** A named tuple is another class than the one whose body was written, which `super()` cannot find. */
function checkSuperInNamedTuple(ctx: Context, call: ast.Call): void {
  const { callee, args } = call;
  const cls =
    callee.kind === "Name" && callee.id === "super" && args.length === 0 ? enclosingClass(ctx.owner) : undefined;
  if (cls && classDetailsOf(ctx.program, cls).isNamedTuple)
    report(ctx, "invalid-super", call, '"super()" cannot be used in the body of a named tuple');
}

/** A class method needs no instance, so nothing stops its being called on the abstract class itself. */
export function checkAbstractCall(ctx: Context, call: ast.Call): void {
  const { program } = ctx;
  const receiver = call.callee.kind === "Attribute" ? typeOf(ctx, call.callee.value) : undefined;
  const fn = receiver?.kind === "class" && receiver.form !== "declared" ? functionCalledBy(ctx, call) : undefined;
  if (fn?.kind !== "function" || fn.isInStub) return;
  const { isAbstract, binding } = functionFactsOf(program, fn);
  if (isAbstract && binding !== "function" && hasTrivialBody(program, fn))
    report(
      ctx,
      "abstract-class",
      call.callee,
      `"${fn.name}" of "${fn.parent?.name}" is abstract and has no implementation to call`,
    );
}
