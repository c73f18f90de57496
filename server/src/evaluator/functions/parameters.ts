/** The types of parameters: for callers, and for the body. */

import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { isMangledName } from "../../syntax/name-kinds.ts";
import { classObject, homogeneousTuple, NONE, parameter, selfType, tuple, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { withGuess } from "../../types/guesses.ts";
import type { Parameter, Type } from "../../types/type.ts";
import { everyMember, filterUnion, union } from "../../types/union.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import { specialFormOf } from "../annotations/special-forms.ts";
import { annotatedArgument } from "../annotations/subscripted-forms.ts";
import { tupleElements, unpackedOperand } from "../annotations/type-arguments.ts";
import {
  annotationContext,
  evaluateType,
  invalidType,
  paramSpecPartOf,
  withUnquoted,
} from "../annotations/type-expression.ts";
import { typedDictOf } from "../classes/typed-dicts.ts";
import { type Context, deferred, headerContext } from "../context.ts";
import { classOfMethod, functionNodeOf } from "../definitions.ts";
import { known } from "../known-types.ts";
import { askLibraries } from "../library-dispatch.ts";
import { definitionOf } from "../names/meaning.ts";
import type { Program } from "../program.ts";
import { functionFactsOf } from "./facts.ts";
import { inheritedParameterTypes } from "./inherited-parameters.ts";
import { isPlainFunction } from "./receivers.ts";
import { headerOf } from "./signature.ts";

export function isNone(node: ast.Expression | undefined): boolean {
  return node?.kind === "Constant" && node.value === "None";
}

/** A name like `__x` made a parameter positional-only before there was `/`. */
export function hasPositionalName({ name }: ast.Parameter): boolean {
  return isMangledName(name.text);
}

/** Whether the first parameter of a function is its object or its class. */
export function hasReceiver(program: Program, fn: Definition): boolean {
  return (
    classOfMethod(fn) !== undefined && (fn.name === "__new__" || functionFactsOf(program, fn).binding !== "static")
  );
}

/** Decorators and defaults run outside the scope of a function's `[T]` parameters. */
export function outsideTypeParameters(ctx: Context, node: ast.FunctionDef): Context {
  return node.typeParameters.length > 0 ? { ...ctx, header: undefined } : ctx;
}

export function evaluateParameters(ctx: Context, fn: Definition, node: ast.FunctionDef): Parameter[] {
  const { program } = ctx;
  const { skipsChecks } = functionFactsOf(program, fn);
  const lastPositional = lastPositionalByName(node);
  const parameters = node.parameters.map((written, i) => {
    const kind = i <= lastPositional ? "positional-only" : written.category;
    const bare = parameter(written.name.text, kind, UNKNOWN, written.defaultValue !== undefined);
    if (written.annotation && !skipsChecks) return annotatedParameter(ctx, bare, written, written.annotation);
    const mayBeReceiver = i === 0 && (kind === "standard" || kind === "positional-only");
    const receiver = mayBeReceiver ? impliedReceiver(program, fn) : undefined;
    const type = receiver ?? askLibraries(program, fn, (library) => library.declaredParameter?.(program, fn, i));
    return type ? { ...bare, type } : bare;
  });
  return withGradualTail(parameters);
}

function lastPositionalByName({ parameters }: ast.FunctionDef): number {
  if (parameters.some(({ category }) => category === "positional-only")) return -1;
  return parameters.findLastIndex((written) => written.category === "standard" && hasPositionalName(written));
}

function impliedReceiver(program: Program, fn: Definition): Type | undefined {
  const cls = classOfMethod(fn);
  if (!cls || !hasReceiver(program, fn)) return undefined;
  if (functionFactsOf(program, fn).binding !== "function") return classObject(selfType(cls));
  return isPlainFunction(program, cls, fn) ? undefined : selfType(cls);
}

/** `*args: Any, **kwargs: Any` together mean what `...` does in a `Callable`. */
function withGradualTail(parameters: Parameter[]): Parameter[] {
  const variadics = parameters.filter(({ kind, type }) => kind.endsWith("star") && type.kind === "any");
  if (variadics.length < 2) return parameters;
  return parameters.map((each) => (variadics.includes(each) ? { ...each, mode: "gradual" } : each));
}

function annotatedParameter(ctx: Context, bare: Parameter, written: ast.Parameter, node: ast.Expression): Parameter {
  const annotated = annotate(written.annotationIsComment ? deferred(ctx) : annotationContext(ctx), bare, node);
  const isOptional = isNone(written.defaultValue) && ctx.program.host.hasImplicitOptional(ctx.owner.file);
  return isOptional ? { ...annotated, type: union([annotated.type, NONE]) } : annotated;
}

function annotate(ctx: Context, bare: Parameter, annotation: ast.Expression): Parameter {
  if (bare.kind !== "star" && bare.kind !== "double-star") return { ...bare, type: evaluateType(ctx, annotation) };
  if (annotation.kind === "String")
    return withUnquoted(ctx, annotation, (inner, quoted) => annotate(inner, bare, quoted)) ?? bare;
  if (annotation.kind === "Subscript" && specialFormOf(definitionOf(ctx, annotation.value)) === "Annotated")
    return annotate(ctx, bare, annotatedArgument(ctx, annotation));
  const part = paramSpecPartOf(ctx, annotation);
  if (part && (part.part === "args") === (bare.kind === "star")) return { ...bare, type: part };
  const operand = unpackedOperand(ctx, annotation);
  if (!operand) return { ...bare, type: evaluateType(ctx, annotation) };
  if (bare.kind === "star") return { ...bare, type: tuple(tupleElements(ctx, annotation)), mode: "packed" };
  const type = evaluateType(ctx, operand);
  if (type.kind === "instance" && typedDictOf(ctx.program, type)) return { ...bare, type, mode: "packed" };
  if (type.kind !== "any") invalidType(ctx, annotation, 'Only a TypedDict can be unpacked for "**kwargs"');
  return bare;
}

/** What a parameter's name holds: a tuple for `*args`, a dict for `**kwargs`. */
export function heldType(program: Program, { kind, type, mode }: Parameter): Type {
  if (mode === "packed" || type.kind === "param-spec-part") return type;
  if (kind === "star") return homogeneousTuple(type);
  return kind === "double-star" ? known(program, "dict", known(program, "str"), type) : type;
}

export function declaredParameterType(program: Program, fn: Definition, index: number): Type {
  const declared = headerOf(program, fn).parameters[index];
  return declared ? heldType(program, declared) : UNKNOWN;
}

/** A marker object or an empty container says nothing of what is really passed. */
function suggestsArgumentType(type: Type): boolean {
  if (type.kind !== "instance") return type === NONE;
  return type.args.length === 0 && type.cls.module.name === "builtins" && type.cls.name !== "object";
}

/** What the defaults of unannotated parameters suggest. A caller may pass anything else, hence the Unknown. */
const defaultTypesOf = defineQuery<Program, Definition, readonly Type[]>(
  { name: "default-types", seed: [] },
  (program, fn) => {
    const node = functionNodeOf(program, fn);
    const ctx = outsideTypeParameters(headerContext(program, fn), node);
    return node.parameters.map(({ annotation, defaultValue }) => {
      const type =
        defaultValue && !annotation ? widenFreshLiterals(ctx.program.code.infer(ctx, defaultValue)) : UNKNOWN;
      return everyMember(type, suggestsArgumentType) ? union([type, UNKNOWN]) : UNKNOWN;
    });
  },
);

export function parameterTypeInBody({ program, owner, run }: Context, index: number): Type {
  const declared = headerOf(program, owner).parameters[index];
  if (!declared) return UNKNOWN;
  const isUnannotated = declared.type.kind === "any" && declared.type.isUnknown;
  if (!isUnannotated || declared.kind.endsWith("star")) return heldType(program, declared);
  const given = run.options.call?.given[index] ?? UNKNOWN;
  if (given !== UNKNOWN) return given;
  const inferred =
    (declared.hasDefault
      ? defaultTypesOf(program, owner)[index]
      : askLibraries(program, owner, (library) => library.passedArgument?.(program, owner, index))) ?? UNKNOWN;
  const inherited = classOfMethod(owner) && inheritedParameterTypes(program, owner)[index];
  if (!inherited || (inferred !== UNKNOWN && !declared.hasDefault)) return withGuess(inferred, declared.type);
  return union([inherited, filterUnion(inferred, (member) => member !== UNKNOWN)]);
}
