/** What a method's signature owes to its class: the type of `self`, and the variance of the class's variables. */

import { declaredVarianceOf, openVariables, upperBoundOf } from "../../evaluator/surface/annotations.ts";
import { classDetailsOf, genericInstance, typeParametersOf, Use, useIn } from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { type Context, quote, report } from "../../evaluator/surface/context.ts";
import { functionFactsOf, hasReceiver, headerOf, MARKER_DECORATORS } from "../../evaluator/surface/functions.ts";
import { fullNameOf } from "../../evaluator/surface/names.ts";
import { isAssignable } from "../../evaluator/surface/relations.ts";
import type * as ast from "../../syntax/ast.ts";
import { isMangledName } from "../../syntax/name-kinds.ts";
import { classObject, NONE, selfType } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { eraseVariables } from "../../types/substitution.ts";
import { freeVariables } from "../../types/transform.ts";
import type { Type, TypeVariable } from "../../types/type.ts";
import { someMember } from "../../types/union.ts";
import { checkImplicitArguments } from "./special-methods.ts";

export function checkMethodSignature(ctx: Context, cls: Definition, fn: Definition, node: ast.FunctionDef): void {
  const { program } = ctx;
  const { parameters, returns } = headerOf(program, fn);
  const [first] = parameters;
  const annotation = node.parameters[0]?.annotation;
  if (
    first &&
    annotation &&
    (first.kind === "standard" || first.kind === "positional-only") &&
    hasReceiver(program, fn)
  ) {
    if (!isWrapped(ctx, node)) checkReceiverType(ctx, cls, fn, annotation);
    checkReceiverVariables(ctx, cls, fn, annotation);
  }
  if (fn.name === "__init__" && node.returns && returns && !isAssignable(program, returns, NONE)) {
    const message = `"__init__" must be declared to return "None", not ${quote(program, returns)}`;
    report(ctx, "invalid-signature", node.returns, message);
  }
  checkHasReceiver(ctx, cls, fn, node);
  checkImplicitArguments(ctx, fn, node);
  const { isAbstract, isFinal } = functionFactsOf(program, fn);
  if (isAbstract && isFinal)
    report(
      ctx,
      "invalid-qualifier",
      node.name,
      `"${fn.name}" cannot be both abstract and "@final": nothing could implement it`,
    );
  checkVariance(ctx, cls, fn, node);
}

function checkHasReceiver(ctx: Context, cls: Definition, fn: Definition, node: ast.FunctionDef): void {
  const { program } = ctx;
  const [first] = node.parameters;
  if (first && first.category !== "keyword-only" && first.category !== "double-star") return;
  if (!hasReceiver(program, fn) || isWrapped(ctx, node)) return;
  // A metaclass may take methods as mere descriptions, and a class body may call a helper of its own.
  const { hasUnknownBase, metaclass } = classDetailsOf(program, cls);
  if (hasUnknownBase || (metaclass && (metaclass.kind !== "instance" || metaclass.cls.file.origin !== "stdlib")))
    return;
  if ([...ctx.unit.uses.keys()].some((use) => use.kind === "Name" && use.id === fn.name)) return;
  const receiver = functionFactsOf(program, fn).binding === "function" ? "self" : "cls";
  const message = `Method "${fn.name}" has no parameter for "${receiver}"\nAdd one, or mark the method "@staticmethod"`;
  report(ctx, "invalid-signature", node.name, message);
}

/** A decorator may pass anything as the first argument. */
function isWrapped(ctx: Context, { decorators }: ast.FunctionDef): boolean {
  return decorators.some((decorator) => {
    const name = fullNameOf(ctx, decorator) ?? "";
    return name !== "builtins.property" && !MARKER_DECORATORS.has(name);
  });
}

function checkReceiverType(ctx: Context, cls: Definition, fn: Definition, at: ast.Expression): void {
  const { program } = ctx;
  const { name, type } = headerOf(program, fn).parameters[0] ?? { name: "", type: NONE };
  const { binding, isOverload } = functionFactsOf(program, fn);
  // An overload may be meant for some subclass only.
  if (isOverload || leavesToSubclasses(program, type)) return;
  const self = genericInstance(program, cls);
  const receiver = binding === "function" ? self : classObject(self);
  const declared = type.kind === "variable" ? upperBoundOf(program, type) : type;
  if (isAssignable(program, eraseVariables(receiver), eraseVariables(declared))) return;
  const message = `The type of "${name}" must accept ${quote(program, receiver)}, but is ${quote(program, type)}`;
  report(ctx, "invalid-signature", at, message);
}

/** A mixin names a protocol that its subclasses will meet, and `Never` forbids the call. */
function leavesToSubclasses(program: Program, type: Type): boolean {
  if (type.kind === "never" || type.kind === "literal-string") return true;
  return someMember(type, (member) => {
    if (member.kind === "class") return leavesToSubclasses(program, member.instance);
    if (member.kind === "variable") return leavesToSubclasses(program, upperBoundOf(program, member));
    return member.kind === "instance" && classDetailsOf(program, member.cls).isProtocol;
  });
}

function checkReceiverVariables(ctx: Context, cls: Definition, fn: Definition, at: ast.Expression): void {
  const { program } = ctx;
  const { parameters, returns } = headerOf(program, fn);
  const types = [...parameters.map(({ type }) => type), returns ?? NONE];
  const receiver = types[0] as Type;
  const named = receiver.kind === "class" ? receiver.instance : receiver;
  if (named.kind === "variable" && named.flavor !== "self" && freeVariables(types).includes(selfType(cls))) {
    const message = `"${fn.name}" cannot use "Self", since it already calls that type "${named.definition.name}"`;
    report(ctx, "invalid-signature", at, message);
  }
  if (fn.name !== "__init__" || receiver === genericInstance(program, cls)) return;
  const ofClass = openVariables(receiver).find((variable) => typeParametersOf(program, cls).includes(variable));
  if (ofClass) {
    const message = `The "self" of "__init__" should not use "${ofClass.definition.name}", which belongs to the class`;
    report(ctx, "ambiguous-self-type", at, `${message}; use a type variable of its own`);
  }
}

/** These run before the object has a type that could be widened. */
const CONSTRUCTORS = new Set(["__init__", "__new__", "__post_init__"]);

function checkVariance(ctx: Context, cls: Definition, fn: Definition, node: ast.FunctionDef): void {
  const { program } = ctx;
  if (CONSTRUCTORS.has(fn.name) || isMangledName(fn.name)) return;
  const { parameters, returns } = headerOf(program, fn);
  const first = hasReceiver(program, fn) ? 1 : 0;
  for (const variable of typeParametersOf(program, cls)) {
    const variance = declaredVarianceOf(program, variable.definition);
    if (variance !== "covariant" && variance !== "contravariant") continue;
    const forbidden = variance === "covariant" ? Use.In : Use.Out;
    const check = (type: Type, position: Use, at: ast.Expression | undefined): void => {
      if (!at || plainUse(program, type, variable, position) !== forbidden) return;
      const verb = forbidden === Use.In ? "take it in" : "give it out";
      const message = `"${variable.definition.name}" is ${variance}, so "${fn.name}" cannot ${verb}`;
      report(ctx, "invalid-variance", at, message);
    };
    for (const [i, { type }] of parameters.entries()) {
      if (i >= first) check(type, Use.In, node.parameters[i]?.annotation);
    }
    if (returns) check(returns, Use.Out, node.returns);
  }
}

/** A TypeVar counts only when it is the whole type. The other kinds of variable never are. */
function plainUse(program: Program, type: Type, variable: TypeVariable, position: Use): Use {
  return variable.flavor === "type" && type !== variable ? Use.None : useIn(program, type, variable, position);
}
