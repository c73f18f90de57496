/** Names that one body defines twice, in ways that cannot both be meant. */

import type { Declaration } from "../binder/model.ts";
import { Qualifier } from "../evaluator/surface/annotations.ts";
import { type Context, quotePair, report, silent } from "../evaluator/surface/context.ts";
import { mismatchOf } from "../evaluator/surface/expressions.ts";
import { inferDeclaration, isReachable } from "../evaluator/surface/flow.ts";
import { declaredParameterType } from "../evaluator/surface/functions.ts";
import { definitionFor, evaluateDeclaredType, typeOfDefinition } from "../evaluator/surface/names.ts";
import { isUnannotated, onlyPossible } from "../evaluator/surface/provenance.ts";
import { isAssignable } from "../evaluator/surface/relations.ts";
import type * as ast from "../syntax/ast.ts";
import { forEachChild } from "../syntax/walk.ts";
import { UNKNOWN, withSignature } from "../types/constructors.ts";
import type { Type } from "../types/type.ts";

export function checkRedefinitions(ctx: Context): void {
  for (const table of [ctx.unit.scope.symbols, ctx.unit.receiverAttributes]) {
    for (const [name, all] of table) {
      if (all.length < 2 || name === "_") continue;
      const declarations = all.filter(({ isDead, isFallback }) => !isDead && !isFallback);
      checkAnnotationsAgree(ctx, declarations);
      checkFinalIsBoundOnce(ctx, declarations);
      checkImportsFit(ctx, declarations);
      checkDefinitionsAreKept(ctx, declarations);
    }
  }
}

function annotatedType(ctx: Context, declaration: Declaration): Type | undefined {
  const { source, annotation } = declaration;
  if (source.kind !== "parameter") return annotation && evaluateDeclaredType(silent(ctx), declaration).type;
  return source.node.annotation && declaredParameterType(ctx.program, ctx.owner, source.index);
}

function checkAnnotationsAgree(ctx: Context, declarations: readonly Declaration[]): void {
  const { program } = ctx;
  let previous: { declaration: Declaration; type: Type } | undefined;
  for (const declaration of declarations) {
    const type = annotatedType(ctx, declaration);
    if (!type || !isReachable(ctx, declaration.control)) continue;
    if (previous && !(isAssignable(program, type, previous.type) && isAssignable(program, previous.type, type))) {
      const [first, second] = quotePair(program, previous.type, type);
      const message = `"${declaration.name}" is declared as ${first} here, and later as ${second}`;
      report(ctx, "redefinition", previous.declaration.target, message);
    }
    previous = { declaration, type };
  }
}

/** The rule for assignments sees those without an annotation. This is for the other ways to bind a name. */
function checkFinalIsBoundOnce(ctx: Context, declarations: readonly Declaration[]): void {
  const isFinal = (declaration: Declaration): boolean =>
    (evaluateDeclaredType(silent(ctx), declaration).qualifiers & Qualifier.Final) !== 0;
  const bindings = declarations.filter(({ source }) => source.kind !== "annotation-only");
  const first = bindings.findIndex(isFinal);
  if (first < 0) return;
  for (const binding of bindings.slice(Math.max(first, 1))) {
    const { name, target, annotation, control } = binding;
    if (target.kind === "Attribute" || (target.kind === "Name" && !annotation) || !isReachable(ctx, control)) continue;
    report(ctx, "read-only", target, `"${name}" is Final, and cannot be assigned again`);
  }
}

function checkImportsFit(ctx: Context, declarations: readonly Declaration[]): void {
  const annotated = declarations.find(({ annotation }) => annotation);
  if (!annotated) return;
  for (const declaration of declarations.slice(declarations.indexOf(annotated))) {
    const { name, source, target, control } = declaration;
    if (source.kind !== "import-from") continue;
    const declared = isReachable(ctx, control) ? annotatedType(ctx, annotated) : undefined;
    const mismatch = declared && mismatchOf(ctx, inferDeclaration(silent(ctx), declaration), declared);
    if (!mismatch) continue;
    const message = `"${name}" is declared as ${mismatch.expected}, but this imports ${mismatch.came}`;
    report(ctx, "assignment-type", target, message + mismatch.reason);
  }
}

/** A `def`, `class` or `type` statement that no decorator can register somewhere, or turn into something else. */
function plainDefinition({ source }: Declaration): ast.Statement | undefined {
  if (source.kind === "type-alias") return source.node;
  const isDefinition = source.kind === "function" || source.kind === "class";
  return isDefinition && source.node.decorators.length === 0 ? source.node : undefined;
}

function checkDefinitionsAreKept(ctx: Context, declarations: readonly Declaration[]): void {
  for (const [i, declaration] of declarations.entries()) {
    const node = plainDefinition(declaration);
    const next = declarations[i + 1];
    if (!node || !next || !isReachable(ctx, next.control)) continue;
    const replacement = plainDefinition(next);
    if (replacement && isNeverUsed(ctx, declaration, node, replacement)) {
      const message = `This "${declaration.name}" is never used: a later definition of the same name replaces it`;
      report(ctx, "redefinition", declaration.target, message);
    }
  }
  const [first, ...rest] = declarations;
  if (first && plainDefinition(first) && rest.every(isPlainAssignment)) {
    for (const assignment of rest) checkReplacementFits(ctx, first, assignment);
  }
}

/** Whether the two stand in one block, and nothing between them or in the second one's header names the first. */
function isNeverUsed(ctx: Context, { name }: Declaration, node: ast.Statement, replacement: ast.Statement): boolean {
  const block = blockOf(ctx.unit.scope.node, node);
  const end = block.indexOf(replacement);
  if (end < 0) return false;
  const between = block.slice(block.indexOf(node) + 1, replacement.kind === "ClassDef" ? end + 1 : end);
  return !between.some((statement) => mentions(statement, name));
}

/** The list of statements that holds `target`. */
function blockOf(parent: ast.Node, target: ast.Statement): readonly ast.Node[] {
  const lists: readonly unknown[] = parent.kind === "FunctionDef" ? [parent.body.statements] : Object.values(parent);
  const own = lists.find((list): list is ast.Node[] => Array.isArray(list) && list.includes(target));
  if (own) return own;
  let found: readonly ast.Node[] = [];
  forEachChild(parent, (child) => {
    if (child.start <= target.start && target.end <= child.end) found = blockOf(child, target);
  });
  return found;
}

/** It stays out of function bodies, which run later, and whose edits do not check this body again. */
function mentions(node: ast.Node, name: string): boolean {
  if (node.kind === "FunctionDef") return [...node.decorators, ...node.parameters].some((part) => mentions(part, name));
  let found = node.kind === "Name" && node.id === name;
  forEachChild(node, (child) => {
    found ||= mentions(child, name);
  });
  return found;
}

function isPlainAssignment({ source, annotation }: Declaration): boolean {
  return source.kind === "value" && !annotation;
}

/** A function or a class declares the type of its name, and its users rely on that whatever is assigned later. */
function checkReplacementFits(ctx: Context, definition: Declaration, assignment: Declaration): void {
  const { name, source } = assignment;
  const defined = definitionFor(ctx.owner, ctx.unit, definition);
  if (!defined || source.kind !== "value" || !isReachable(ctx, assignment.control)) return;
  const assigned = inferDeclaration(silent(ctx), assignment);
  // `area = property(area)` is a decorator written out.
  if ((assigned.kind !== "function" || ctx.owner.kind === "class") && mentions(source.value, name)) return;
  const mismatch = mismatchOf(ctx, assigned, promiseOf(typeOfDefinition(ctx.program, defined)));
  if (mismatch) {
    const message = `"${name}" is defined as ${mismatch.expected}, but is given ${mismatch.came}${mismatch.reason}`;
    report(onlyPossible(ctx, isUnannotated(ctx.program, defined)), "assignment-type", source.value, message);
  }
}

/** A return type that was only inferred is no promise. */
function promiseOf(type: Type): Type {
  const isInferred = type.kind === "function" && type.returns.kind === "inferred-return";
  return isInferred ? withSignature(type, { returns: UNKNOWN }) : type;
}
