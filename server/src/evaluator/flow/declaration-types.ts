/** The type that one declaration gives its target. */

import type { Declaration, Source } from "../../binder/model.ts";
import type * as ast from "../../syntax/ast.ts";
import { guessed, NONE, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import { Qualifier } from "../annotations/annotated.ts";
import { valueOfTypeDefinition } from "../annotations/type-values.ts";
import { type Context, flowContext, lambdaFrameOf } from "../context.ts";
import { definitionFor } from "../definitions.ts";
import { enteredType } from "../expressions/context-managers.ts";
import { caughtType } from "../expressions/except-clauses.ts";
import { applyConstraints, infer } from "../expressions/infer.ts";
import { iterate } from "../expressions/iteration.ts";
import { inferAugmented } from "../expressions/operators.ts";
import { inferItemRead } from "../expressions/subscripts.ts";
import { expectedForUnpacking, unpack } from "../expressions/unpacking.ts";
import { parameterTypeInBody } from "../functions/parameters.ts";
import { inheritedDeclaredType } from "../members/lookup.ts";
import type { TargetType } from "../members/model.ts";
import { moduleFallbackType } from "../members/modules.ts";
import { attributeTargetOf } from "../members/writes.ts";
import { declaredTypeOf, evaluateDeclaredType } from "../names/declared-types.ts";
import { importedModule, importTarget } from "../names/imports.ts";
import { lookupOuter } from "../names/lookup.ts";
import { isSilenced } from "../names/silenced.ts";
import { typeOfDefinition } from "../names/symbol-types.ts";
import { symbolFor } from "../names/symbols.ts";
import type { Program } from "../program.ts";
import { isAssignable } from "../relations/assignable.ts";
import { typeAfterAssignment } from "./assignment-narrowing.ts";
import { flowType } from "./flow-types.ts";
import { captureTypes } from "./patterns.ts";

const UNCONSTRAINED: TargetType = { expected: undefined, declared: undefined };

/** The symbol that a declaration of a name assigns, unless it belongs to a lambda or a comprehension. */
export function symbolAssignedBy(ctx: Context, declaration: Declaration): Definition | undefined {
  const { name, ordinal } = declaration;
  if (ctx.unit.scope.symbols.get(name)?.[ordinal] === declaration) return symbolFor(ctx.owner, name);
  const outer = ctx.unit.outerWrites.get(name)?.[ordinal] === declaration ? lookupOuter(ctx, name) : undefined;
  return outer?.kind === "symbol" ? outer : undefined;
}

/** A quick look that spares most names a query. Over many declarations, the query is the quicker. */
function mayBeDeclared(declarations: readonly Declaration[] = []): boolean {
  return declarations.length > 16 || declarations.some(hasAnnotation);
}

function hasAnnotation({ annotation, source }: Declaration): boolean {
  return annotation !== undefined || (source.kind === "parameter" && source.node.annotation !== undefined);
}

export function targetTypeOf(ctx: Context, declaration: Declaration): TargetType {
  const { target, name } = declaration;
  let declared: Type | undefined;
  if (declaration.annotation) {
    const annotated = evaluateDeclaredType(ctx, declaration);
    declared = annotated.qualifiers & Qualifier.TypeAlias ? undefined : annotated.type;
  } else if (target.kind === "Attribute") {
    const isDefining = ctx.unit.receiverAttributes.get(name)?.[declaration.ordinal] === declaration;
    const wanted = attributeTargetOf(ctx.program, infer(ctx, target.value), name, isDefining);
    return {
      expected: wanted.expected && applyConstraints(ctx, wanted.expected),
      declared: wanted.declared && applyConstraints(ctx, wanted.declared),
    };
  } else if (target.kind === "Subscript") {
    const item = inferItemRead(ctx, target);
    return { expected: item, declared: item };
  } else if (ctx.unit.outerNames.has(name) || mayBeDeclared(ctx.unit.scope.symbols.get(name))) {
    const symbol = symbolAssignedBy(ctx, declaration);
    declared = symbol && declaredTypeOf(ctx.program, symbol).type;
  }
  if (!declared && ctx.owner.kind === "class" && declaration.scope === ctx.unit.scope) {
    return { expected: inheritedDeclaredType(ctx.program, ctx.owner, name), declared: undefined };
  }
  declared &&= applyConstraints(ctx, declared);
  return declared ? { expected: declared, declared } : UNCONSTRAINED;
}

/** The type of a target just after its declaration has run. */
export function inferDeclaration(outer: Context, declaration: Declaration): Type {
  const ctx = flowContext(outer, declaration.scope);
  const { program, owner, unit } = ctx;
  const { source } = declaration;
  switch (source.kind) {
    case "function":
    case "class": {
      const definition = definitionFor(owner, unit, declaration);
      const type = definition ? typeOfDefinition(program, definition) : UNKNOWN;
      return (owner.kind === "function" && keptType(ctx, declaration, type)) || type;
    }
    case "parameter":
      if (declaration.scope.kind !== "lambda") return applyConstraints(ctx, parameterTypeInBody(ctx, source.index));
      return lambdaFrameOf(ctx, declaration.scope)?.parameterTypes[source.index] ?? UNKNOWN;
    case "import":
    case "import-from":
      return importedType(program, owner, declaration);
    case "annotation-only":
      return evaluateDeclaredType(ctx, declaration).type ?? UNKNOWN;
    default: {
      const special = valueOfTypeDefinition(ctx, declaration);
      if (special) return special;
      const target = targetTypeOf(ctx, declaration);
      const assigned = inferSource(ctx, declaration, source, target.expected);
      return keptType(ctx, declaration, assigned) ?? typeAfterAssignment(ctx, declaration, target.declared, assigned);
    }
  }
}

/** The type that a name keeps through an assignment which is not meant to change it. */
export function keptType(ctx: Context, declaration: Declaration, assigned: Type): Type | undefined {
  const { name, ordinal, scope } = declaration;
  const siblings = ordinal > 0 ? scope.symbols.get(name) : undefined;
  const first = siblings?.[ordinal] === declaration && isSilenced(ctx.program, ctx.owner, declaration) && siblings[0];
  const before = first && first.source.kind !== "annotation-only" ? widenFreshLiterals(flowType(ctx, first)) : NONE;
  if (before === NONE || isAssignable(ctx.program, assigned, before))
    return redecoratedClass(ctx, declaration, assigned);
  return assigned === NONE ? before : guessed(assigned);
}

/** `C = decorate(C)` is a class decorator written by hand, and like one it leaves the class as it is. */
function redecoratedClass(
  ctx: Context,
  { name, ordinal, source, scope }: Declaration,
  assigned: Type,
): Type | undefined {
  if (assigned.kind !== "any" || source.kind !== "value" || source.value.kind !== "Call") return undefined;
  const previous = scope.symbols.get(name)?.[ordinal - 1];
  return previous?.source.kind === "class" && previous.isFallback === false ? flowType(ctx, previous) : undefined;
}

function importedType(program: Program, owner: Definition, declaration: Declaration): Type {
  const target = importTarget(program, owner, declaration);
  if (target) return typeOfDefinition(program, target);
  const { source } = declaration;
  if (source.kind !== "import-from") return UNKNOWN;
  const module = importedModule(program, owner, source.statement.level, source.statement.path);
  return (module && moduleFallbackType(program, module, source.node.name.text)) ?? UNKNOWN;
}

/** The value that reaches a declaration's target, before the target's own type narrows it. */
export function inferSource(ctx: Context, declaration: Declaration, source: Source, expected: Type | undefined): Type {
  switch (source.kind) {
    case "value":
      return infer(ctx, source.value, expected);
    case "augmented":
      return inferAugmented(ctx, source.node, expected);
    case "iteration":
      return iterate(ctx, infer(flowContext(ctx, source.scope), source.iterable), source.iterable, source.isAsync);
    case "with":
      return enteredType(ctx, infer(ctx, source.manager), source.manager, source.isAsync);
    case "except":
      return caughtType(ctx, source.node);
    case "unpacked": {
      const whole = inferSource(ctx, declaration, source.whole, expectedForUnpacking(ctx, source.target));
      return unpack(ctx, whole, source.target)[source.index] ?? UNKNOWN;
    }
    case "pattern":
      return (
        captureTypes(ctx, flowType(ctx, source.subject), source.pattern).get(declaration.target as ast.Name) ?? UNKNOWN
      );
    default:
      return UNKNOWN;
  }
}
