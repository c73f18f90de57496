/** The value that a `def` binds: its signature after decorators, with its overloads or accessors. */

import type * as ast from "../../syntax/ast.ts";
import { guessed, NONE, overloaded, property, UNKNOWN, withSignature } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { Contains, type FunctionType, type PropertyType, type Type } from "../../types/type.ts";
import { isOrHasAny } from "../../types/union.ts";
import { positional } from "../calls/arguments.ts";
import { callType } from "../calls/call.ts";
import { signaturesOf } from "../calls/callables.ts";
import { derivesFrom } from "../classes/hierarchy.ts";
import { type Context, headerContext, reportProblems, silent } from "../context.ts";
import { functionNodeOf } from "../definitions.ts";
import { defineInference } from "../inference.ts";
import { known } from "../known-types.ts";
import { askAboutCall, refinedByLibraries } from "../library-dispatch.ts";
import { findMember } from "../members/lookup.ts";
import { definitionOf } from "../names/meaning.ts";
import type { Program } from "../program.ts";
import { functionFactsOf, MARKER_DECORATORS, namesakesOf } from "./facts.ts";
import { outsideTypeParameters } from "./parameters.ts";
import { keptByDecorator } from "./plain-decorators.ts";
import { signatureOf } from "./signature.ts";

export const decoratedTypeOf = defineInference("decorated-type", (program, fn) => {
  const node = functionNodeOf(program, fn);
  return node.decorators.length === 0
    ? signatureOf(program, fn)
    : applyDecorators(outsideTypeParameters(headerContext(program, fn), node), fn, node);
});

export function applyDecorators(ctx: Context, fn: Definition, node: ast.FunctionDef): Type {
  const signature = signatureOf(ctx.program, fn);
  // Decorators run where the function's type parameters do not exist.
  const outside = { ...ctx, header: undefined };
  const decorated = node.decorators.reduceRight<Type>(
    (type, decorator) => applyDecorator(outside, fn, decorator, type),
    signature,
  );
  // `classmethod` and `staticmethod` hold for whatever the other decorators make of the function.
  const { binding } = signature;
  if (binding === "function" || decorated === signature) return decorated;
  const rebind = (type: Type): Type => {
    if (type.kind === "any") return type.guess ? guessed(rebind(type.guess)) : type;
    const signatures = signaturesOf(type);
    return signatures.length > 0 ? overloaded(signatures.map((each) => withSignature(each, { binding }))) : type;
  };
  return rebind(decorated);
}

const ACCESSORS = new Set(["getter", "setter", "deleter"]);

function applyDecorator(ctx: Context, fn: Definition, node: ast.Expression, decorated: Type): Type {
  const { program } = ctx;
  const marker = definitionOf(ctx, node.kind === "Call" ? node.callee : node);
  if (marker && MARKER_DECORATORS.has(marker.fullName)) {
    if (ctx.sink) ctx.program.code.infer(ctx, node);
    return decorated;
  }
  if (node.kind === "Attribute" && ACCESSORS.has(node.name.text)) {
    const isOwn = node.value.kind === "Name" && node.value.id === fn.name;
    const previous = isOwn ? namesakesOf(program, fn).findLast((other) => other.ordinal < fn.ordinal) : undefined;
    const base = previous ? decoratedTypeOf(program, previous) : ctx.program.code.infer(silent(ctx), node.value);
    if (base.kind === "property") return withAccessor(base, node.name.text, decorated);
    if (previous && base.kind === "instance" && !findMember(program, base.cls, node.name.text)) return base;
  }
  const decorator = ctx.program.code.infer(ctx, node);
  const asProperty = propertyMadeBy(program, decorator, decorated);
  if (asProperty) return asProperty;

  const call = { calleeNode: node, callee: decorator, args: [positional(decorated, node)] };
  const { type, problems } = refinedByLibraries(ctx, call, callType(program, decorator, call.args));
  if (problems.length > 0) reportProblems(program.code.weighDecorator(ctx, call), problems, node);
  const kept =
    keptOf(program, decorator, decorated) ??
    askAboutCall(ctx, call, type, (library) => library.decoratedType?.(ctx, call, type));
  return kept ?? (type !== NONE && losesSignature(decorator, type) ? guessed(decorated) : type);
}

function keptOf(program: Program, decorator: Type, decorated: Type): Type | undefined {
  if (decorator.kind !== "function" || decorator.returns.kind !== "inferred-return") return undefined;
  const [receiving] = decorator.parameters;
  if (receiving?.type.kind !== "any" || receiving.kind.endsWith("star")) return undefined;
  const kept = keptByDecorator(program, decorator.returns.definition, receiving.name);
  if (kept === "function") return decorated;
  if (!kept || decorated.kind !== "function") return undefined;
  const isAsync = decorated.definition?.kind === "function" && functionNodeOf(program, decorated.definition).isAsync;
  const keepsResult = kept === "signature" || (kept === "awaited" && isAsync);
  return keepsResult ? decorated : withSignature(decorated, { returns: UNKNOWN });
}

function losesSignature(decorator: Type, result: Type): boolean {
  if (result.kind !== "instance" && isUnannotatedWrapper(decorator, result)) return true;
  return isOrHasAny(result) && (result.contains & Contains.Unknown) !== 0;
}

/** A wrapper with no annotations hides the function, though it most likely keeps its signature. */
export function isUnannotatedWrapper(decorator: Type, result: Type): boolean {
  if (decorator.kind !== "function" || decorator.returns.kind !== "inferred-return") return false;
  return result.kind === "function" ? result.returns.kind === "inferred-return" : result.kind !== "property";
}

function withAccessor({ base, getter, setter, deleter }: PropertyType, accessor: string, type: Type): Type {
  return property(
    base,
    accessor === "getter" ? type : getter,
    accessor === "setter" ? type : setter,
    accessor === "deleter" ? type : deleter,
  );
}

/** `property` and the subclasses that leave `__get__` alone. The others are ordinary descriptors. */
export function propertyMadeBy(program: Program, maker: Type, getter: Type): PropertyType | undefined {
  const made = maker.kind === "class" ? maker.instance : UNKNOWN;
  if (made.kind !== "instance" || !derivesFrom(program, made.cls, "builtins.property")) return undefined;
  const reader = findMember(program, made.cls, "__get__")?.owner;
  if (reader?.file.origin !== "stdlib" || made.args.length > 0) return undefined;
  const base = made.cls.file.origin === "stdlib" ? known(program, "property") : made;
  return property(base, getter, undefined, undefined);
}

/** The overloads that end with `fn`, or that `fn` implements. */
export function overloadsOf(program: Program, fn: Definition): Definition[] {
  const namesakes = namesakesOf(program, fn);
  const end = namesakes.indexOf(fn) + (functionFactsOf(program, fn).isOverload ? 1 : 0);
  let start = end;
  while (start > 0 && functionFactsOf(program, namesakes[start - 1] as Definition).isOverload) start--;
  return namesakes.slice(start, Math.max(end, 0));
}

export const functionValueOf = defineInference("function-value", (program, fn) => {
  const overloads = fn.ordinal === 0 ? [] : overloadsOf(program, fn);
  if (overloads.length === 0) return decoratedTypeOf(program, fn);
  return overloaded(
    overloads.flatMap((overload): readonly FunctionType[] => {
      const signatures = signaturesOf(decoratedTypeOf(program, overload));
      return signatures.length > 0 ? signatures : [signatureOf(program, overload)];
    }),
  );
});
