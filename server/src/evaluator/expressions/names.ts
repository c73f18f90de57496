/** Reading a name, which may be unbound or belong to an outer scope. */

import { type FlowValue, UNSET } from "../../binder/flow-graph.ts";
import type { Scope } from "../../binder/model.ts";
import type * as ast from "../../syntax/ast.ts";
import { classObject, NEVER, NONE, selfType, UNKNOWN } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import { union } from "../../types/union.ts";
import { isMaybeUnset, withoutUnset } from "../../types/unset.ts";
import { reportIfWithdrawnGlobal } from "../annotations/withdrawn-spellings.ts";
import { type Context, report } from "../context.ts";
import { enclosingClass } from "../definitions.ts";
import { reportUseOfDeprecated } from "../deprecation.ts";
import { flowType } from "../flow/flow-types.ts";
import { unboundnessOf } from "../flow/paths.ts";
import { known } from "../known-types.ts";
import { implicitGlobalType } from "../members/modules.ts";
import { hasOpaqueWildcard } from "../names/imports.ts";
import { localScopeOf, lookupOuter, typeParameterNamed } from "../names/lookup.ts";
import { outerSymbolType, typeOfDefinition, unlessReplaced } from "../names/symbol-types.ts";
import { outerWritesOf, ownSymbol, symbolFor } from "../names/symbols.ts";

export function inferName(ctx: Context, node: ast.Name, value: FlowValue): Type {
  const type = typeOfName(ctx, node, value);
  if (ctx.sink) reportUseOfDeprecated(ctx, node, type);
  return type;
}

function typeOfName(ctx: Context, node: ast.Name, value: FlowValue): Type {
  const { program, owner, unit } = ctx;
  const name = node.id;
  const typeParameter = ctx.header && typeParameterNamed(program, ctx.header, name);
  if (typeParameter) return typeOfDefinition(program, typeParameter);

  const scope = localScopeOf(ctx, name);
  if (scope === unit.scope && isReadLater(ctx, node, value) && ownSymbol(program, owner, name))
    return typeOfDefinition(program, symbolFor(owner, name));
  const isHiddenClassName =
    !scope && owner.kind === "class" && unit.scope.symbols.has(name) && value.kind !== "narrowing";
  if (value === UNSET || isHiddenClassName) return unsetName(ctx, node, scope, NEVER);

  const type = flowType(ctx, value);
  if (isMaybeUnset(type)) return unsetName(ctx, node, scope, withoutUnset(type));
  // A placeholder that an inner function replaces is not None for long.
  const waitsForValue = type === NONE && scope === unit.scope && value.kind === "declaration";
  if (waitsForValue && outerWritesOf(program, owner).has(name))
    return typeOfDefinition(program, symbolFor(owner, name));
  return type.kind === "union" ? unlessReplaced(type, scope?.symbols.get(name) ?? []) : type;
}

/** Whether the name is read when the order of statements no longer applies: in a stub, a lazy annotation or a lambda. */
function isReadLater(ctx: Context, node: ast.Name, value: FlowValue): boolean {
  if (!ctx.unit.hasFlow || ctx.isDeferred) return true;
  const lambda = ctx.scope.lambda;
  if (!lambda) return false;
  if (value === UNSET) return true;
  const isNarrowedInside = (value.kind === "narrowing" || value.kind === "merge") && value.scope.lambda;
  if (isNarrowedInside) return false;
  const { start, end } = lambda.node;
  const declarations = ctx.unit.scope.symbols.get(node.id) ?? [];
  if (!declarations.some(({ target }) => target.start > start)) return false;
  // No later assignment runs after a `return`.
  return !ctx.unit.returns.some((statement) => statement.start <= start && end <= statement.end);
}

/** A name that some path leaves unassigned. `assigned` is its type on the other paths. */
function unsetName(ctx: Context, node: ast.Name, scope: Scope | undefined, assigned: Type): Type {
  const name = node.id;
  const fallback = typeFromElsewhere(ctx, name, scope);
  if (fallback) return union([assigned, fallback]);
  if (ctx.unit.runtimeNames.has(name)) return assigned === NEVER ? (outerType(ctx, name) ?? UNKNOWN) : assigned;
  if (assigned.kind !== "never") {
    if (ctx.sink && !ctx.scope.lambda) reportPossiblyUnbound(ctx, node);
    return assigned;
  }
  if (scope) report(ctx, "unbound-name", node, `"${name}" is used before it is assigned`);
  else if (!reportIfWithdrawnGlobal(ctx, node))
    report(ctx, "undefined-name", node, `"${name}" is not defined`, { unknownName: name });
  // A later round of a loop may still bring a value.
  const mayComeLater = assigned !== NEVER || (!ctx.sink && scope?.symbols.get(name)?.some(({ isInLoop }) => isInLoop));
  return mayComeLater ? assigned : UNKNOWN;
}

function reportPossiblyUnbound(ctx: Context, node: ast.Name): void {
  const unboundness = unboundnessOf(ctx, node, ctx.unit.uses.get(node) ?? UNSET);
  const message = `"${node.id}" may not be assigned here`;
  if (unboundness === "plain") report(ctx, "possibly-unbound", node, message);
  else if (unboundness === "through-loop")
    report(ctx, "possible-failure", node, message, { insteadOf: "possibly-unbound" });
}

/** Whether a name that this body has not assigned has no value at all. */
export function isUndefined(ctx: Context, { id }: ast.Name): boolean {
  return !ctx.scope.lambda && typeFromElsewhere(ctx, id, localScopeOf(ctx, id)) === undefined;
}

/** What a name is where its own scope has not assigned it. */
function typeFromElsewhere(ctx: Context, name: string, scope: Scope | undefined): Type | undefined {
  const { program, owner } = ctx;
  const fallsThrough = !scope || scope.kind === "module" || scope.kind === "class";
  const outer = fallsThrough ? outerType(ctx, name) : undefined;
  if (outer) return outer;
  const isOnlyDeclared =
    fallsThrough && scope?.symbols.get(name)?.some(({ source }) => source.kind === "annotation-only");
  const isAssignedElsewhere = (!scope || scope === ctx.unit.scope) && outerWritesOf(program, owner).has(name);
  if (isOnlyDeclared || isAssignedElsewhere) return typeOfDefinition(program, symbolFor(owner, name));
  return fallsThrough && hasOpaqueWildcard(program, owner.module) ? UNKNOWN : undefined;
}

function outerType(ctx: Context, name: string): Type | undefined {
  const { program, owner } = ctx;
  if (owner.kind === "class" && (name === "__qualname__" || name === "__module__")) return known(program, "str");
  const symbol = lookupOuter(ctx, name);
  if (symbol?.kind === "symbol" && symbol.module === owner.module) return outerSymbolType(program, owner, symbol);
  if (symbol) return typeOfDefinition(program, symbol);
  const cls = name === "__class__" && owner.kind === "function" ? enclosingClass(owner) : undefined;
  if (cls) return classObject(selfType(cls));
  return name === "reveal_type" || name === "reveal_locals" ? UNKNOWN : implicitGlobalType(program, name);
}

/** Reports a name in an annotation that runs before the name is bound. */
export function checkNameIsBound(ctx: Context, node: ast.Name): void {
  if (ctx.isDeferred || !ctx.unit.hasFlow || !localScopeOf(ctx, node.id)) return;
  typeOfName(ctx, node, ctx.unit.uses.get(node) ?? UNSET);
}
