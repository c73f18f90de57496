/** What a class may derive from. */

import { aliasSyntaxOf } from "../../evaluator/surface/annotations.ts";
import {
  type BaseMarker,
  classDetailsOf,
  classFactsOf,
  evaluateBase,
  isFinalClass,
  isObject,
  nominalOf,
} from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { type Context, quote, quoteNames, report } from "../../evaluator/surface/context.ts";
import { infer } from "../../evaluator/surface/expressions.ts";
import { findMember } from "../../evaluator/surface/members.ts";
import { definitionOf, positionalArguments, roleOf } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import { ANY } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { everyMember } from "../../types/union.ts";
import { checkBaseIsTyped } from "../strict/any.ts";
import { checkFunctionalClass } from "./functional-forms.ts";

export function checkBases(ctx: Context, cls: Definition, node: ast.ClassDef): void {
  const seen = new Set<Definition | BaseMarker>();
  for (const written of positionalArguments(node.args)) {
    const base = checkedBase(ctx, cls, written);
    if (!base) continue;
    if (typeof base !== "string") checkMayDeriveFrom(ctx, cls, base, written);
    if (base === "Generic" && written.kind !== "Subscript") {
      report(ctx, "invalid-base", written, '"Generic" needs type variables, as in "Generic[T]"');
    }
    const key = typeof base === "string" ? base : classNamedBy(ctx.program, base);
    if (!key) continue;
    if (seen.has(key)) {
      const name = typeof key === "string" ? key : key.name;
      report(ctx, "invalid-base", written, `"${name}" is already a base of "${cls.name}"`);
    }
    seen.add(key);
  }
  checkResolutionOrder(ctx, cls, node);
}

function classNamedBy(program: Program, base: Type): Definition | undefined {
  return base.kind === "instance" || base.kind === "tuple" ? nominalOf(program, base)?.cls : undefined;
}

/** Evaluates one base. `undefined` if it is an ordinary value, since any expression can give a class at run time. */
function checkedBase(ctx: Context, cls: Definition, node: ast.Expression): Type | BaseMarker | undefined {
  const { program } = ctx;
  if (node.kind === "Call" && checkFunctionalClass(ctx, node, undefined)) return undefined;
  const definition = definitionOf(ctx, node.kind === "Subscript" ? node.value : node);
  const role = definition ? roleOf(program, definition) : "value";
  if (!definition || role === "value") {
    const value = infer(ctx, node);
    checkBaseIsTyped(ctx, cls, value, node);
    if (value.kind !== "never" && everyMember(value, (member) => isNoClass(program, member))) {
      report(ctx, "invalid-base", node, `A base must be a class, but got a value of type ${quote(program, value)}`);
    }
    return undefined;
  }
  const base = evaluateBase(ctx, node);
  const aliasForm = role === "alias" ? aliasSyntaxOf(program, definition).form : undefined;
  if (aliasForm !== "statement" && aliasForm !== "call") return base;
  report(ctx, "invalid-base", node, `"${definition.name}" is a type alias, which is not a class at run time`);
  return undefined;
}

function isNoClass(program: Program, value: Type): boolean {
  if (value.kind !== "instance") return ["literal", "none", "tuple", "module", "function"].includes(value.kind);
  const { isMetaclass, hasUnknownBase } = classDetailsOf(program, value.cls);
  // `object` and the objects of `typing` may be anything.
  const isVague = isObject(value) || value.cls.module.fullName === "typing" || hasUnknownBase;
  return !isVague && !isMetaclass && !findMember(program, value.cls, "__mro_entries__");
}

function checkMayDeriveFrom(ctx: Context, cls: Definition, base: Type, at: ast.Span): void {
  const { program } = ctx;
  if (["union", "literal", "variable", "none", "never"].includes(base.kind)) {
    report(ctx, "invalid-base", at, `A base must be a class, but got ${quote(program, base)}`);
  }
  if (base === ANY) checkBaseIsTyped(ctx, cls, base, at);
  if (base.kind !== "instance") return;
  const { name } = base.cls;
  if (classDetailsOf(program, base.cls).isNewType) {
    report(ctx, "invalid-base", at, `"${cls.name}" cannot derive from "${name}", which is a NewType`);
  } else if (isFinalClass(program, base.cls)) {
    const reason = classFactsOf(program, base.cls).isFinal ? "final" : "an enum with members";
    report(ctx, "final-override", at, `"${cls.name}" cannot derive from "${name}", which is ${reason}`);
  }
}

function checkResolutionOrder(ctx: Context, cls: Definition, node: ast.ClassDef): void {
  const { bases, isCyclic, hasMroConflict, isTypedDict, isNamedTuple } = classDetailsOf(ctx.program, cls);
  if (isCyclic) {
    report(ctx, "invalid-base", node.name, `The bases of "${cls.name}" form a cycle`);
  } else if (hasMroConflict && !isTypedDict && !isNamedTuple) {
    const names = quoteNames(bases.map((base) => base.cls.name));
    const advice = "A class must come before its own bases";
    const message = `"${cls.name}" has no consistent method resolution order for the bases ${names}\n${advice}`;
    report(ctx, "invalid-base", node.name, message);
  }
}
