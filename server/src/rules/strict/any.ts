/** Where `Any`, or code without annotations, gets into annotated code. */

import { specialFormOf } from "../../evaluator/surface/annotations.ts";
import { classBehind, isObject } from "../../evaluator/surface/classes.ts";
import { type Context, type Program, quote, report } from "../../evaluator/surface/context.ts";
import { headerOf } from "../../evaluator/surface/functions.ts";
import { findMember } from "../../evaluator/surface/members.ts";
import { definitionOf, meaningOf, ownSymbol } from "../../evaluator/surface/names.ts";
import { isUnannotated } from "../../evaluator/surface/provenance.ts";
import type * as ast from "../../syntax/ast.ts";
import { ANY } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { someMember } from "../../types/union.ts";
import { typeOf } from "../checked.ts";

export function checkExplicitAny(ctx: Context, node: ast.Expression, type: Type): void {
  if (type === ANY && ctx.program.looksFor("explicit-any") && specialFormOf(definitionOf(ctx, node)) === "Any")
    report(ctx, "explicit-any", node, '"Any" switches checking off for this value');
}

export function checkReturnIsTyped(ctx: Context, { value }: ast.Return): void {
  const { program, owner } = ctx;
  if (!value || typeOf(ctx, value) !== ANY || owner.kind !== "function" || !program.looksFor("return-any")) return;
  const declared = ctx.unit.yields.length === 0 ? headerOf(program, owner).returns : undefined;
  if (!declared || someMember(declared, (member) => member.kind === "any" || isObject(member))) return;
  report(ctx, "return-any", value, `"${owner.name}" must return ${quote(program, declared)}, but returns "Any"`);
}

export function checkBaseIsTyped(ctx: Context, cls: Definition, base: Type, at: ast.Span): void {
  if (base.kind === "any" && ctx.program.looksFor("any-base"))
    report(ctx, "any-base", at, `"${cls.name}" derives from ${quote(ctx.program, base)}, so it may have any member`);
}

/** The function without annotations that calling a value runs. A library that promises no types has none to miss. */
function unannotatedBehind(program: Program, callee: Type): Definition | undefined {
  const cls = callee.kind === "class" ? classBehind(program, callee)?.cls : undefined;
  const owner = cls && findMember(program, cls, "__init__")?.owner;
  const initializer = owner?.kind === "class" ? ownSymbol(program, owner, "__init__") : undefined;
  const fn = callee.kind === "function" ? callee.definition : initializer && meaningOf(program, initializer);
  return fn && (fn.file.origin === "project" || fn.file.isTyped) && isUnannotated(program, fn) ? fn : undefined;
}

export function checkCallIsTyped(ctx: Context, { callee }: ast.Call): void {
  const { program, owner } = ctx;
  if (!program.looksFor("untyped-call") || isUnannotated(program, owner)) return;
  const fn = unannotatedBehind(program, typeOf(ctx, callee));
  if (!fn) return;
  const name = fn.name === "__init__" ? `${fn.parent?.name}.__init__` : fn.name;
  report(ctx, "untyped-call", callee, `"${name}" has no annotations, so this call is not checked`);
}

export function checkDecoratorsAreTyped(ctx: Context, fn: Definition, { decorators }: ast.FunctionDef): void {
  const { program } = ctx;
  if (!program.looksFor("untyped-decorator") || isUnannotated(program, fn)) return;
  for (const node of decorators) {
    const types = [node, ...(node.kind === "Call" ? [node.callee] : [])].map((part) => typeOf(ctx, part));
    if (types.some((type) => type === ANY || (type.kind === "function" && unannotatedBehind(program, type))))
      report(ctx, "untyped-decorator", node, `This decorator has no types, so it may make anything of "${fn.name}"`);
  }
}
