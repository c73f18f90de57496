/** `functools.singledispatch` and `singledispatchmethod`: calls follow the base function, and registrations must fit it. */

import { tryType } from "../../evaluator/annotations/type-expression.ts";
import { signaturesOf } from "../../evaluator/calls/callables.ts";
import type { CallArgument, CallResult } from "../../evaluator/calls/model.ts";
import { classDetailsOf } from "../../evaluator/classes/details.ts";
import { nominalOf } from "../../evaluator/classes/hierarchy.ts";
import { type Context, type Problem, silent } from "../../evaluator/context.ts";
import { classOfMethod, functionNodeOf, keywordArgument, positionalArguments } from "../../evaluator/definitions.ts";
import { quote } from "../../evaluator/display.ts";
import { infer } from "../../evaluator/expressions/infer.ts";
import { isInstanceOf } from "../../evaluator/known-types.ts";
import type { LibraryCall } from "../../evaluator/library.ts";
import type { Program } from "../../evaluator/program.ts";
import { isAssignable } from "../../evaluator/relations/assignable.ts";
import type * as ast from "../../syntax/ast.ts";
import { guessed, instance, parameter, UNKNOWN, withSignature, wrapper } from "../../types/constructors.ts";
import { eraseVariables } from "../../types/substitution.ts";
import type { FunctionType, Instance, Type } from "../../types/type.ts";
import { someMember } from "../../types/union.ts";

/** The index of the parameter whose class chooses the implementation. */
function dispatchIndex({ binding, definition }: FunctionType): number {
  return definition && classOfMethod(definition) && (binding === "function" || binding === "class") ? 1 : 0;
}

export function refineDispatcher({ callee, args }: LibraryCall, made: Instance, result: CallResult): CallResult {
  const base = args[0]?.type;
  const isMaker =
    callee.kind === "class" || signaturesOf(callee)[0]?.definition?.fullName === "functools.singledispatch";
  if (!isMaker || base?.kind !== "function") return result;
  // What the fallback happens to return says little of the other implementations.
  const isInferred = base.returns.kind === "inferred-return";
  const inferred = made.args[0] ?? UNKNOWN;
  const guess = inferred.kind === "never" ? UNKNOWN : guessed(inferred);
  const returns = isInferred ? guess : base.returns;
  const typeArguments = isInferred ? [returns] : made.args;
  const index = made.cls.name === "singledispatchmethod" ? dispatchIndex(base) : 0;
  // Without annotations, implementations often take parameters that the fallback does not mention.
  if (isInferred && base.parameters.slice(index).every(({ type }) => type.kind === "any"))
    return { ...result, type: instance(made.cls, typeArguments) };

  const parameters = base.parameters.map((each, i) =>
    i <= index && each.kind === "standard" ? parameter(each.name, "positional-only", each.type) : each,
  );
  return { ...result, type: wrapper(made.cls, typeArguments, withSignature(base, { parameters, returns })) };
}

/** `f.register(function)`, `f.register(cls)`, `f.register(cls)(function)` or `f.register(cls, function)`. */
export function refineRegistration(
  ctx: Context,
  call: LibraryCall,
  register: ast.Attribute,
  result: CallResult,
): CallResult {
  const dispatcher = infer(silent(ctx), register.value);
  const isDispatcher = ["_SingleDispatchCallable", "singledispatchmethod"].some((name) =>
    isInstanceOf(dispatcher, `functools.${name}`),
  );
  if (!isDispatcher || dispatcher.kind !== "instance" || result.problems.length > 0) return result;

  const { calleeNode, args } = call;
  const last = args.at(-1)?.type;
  const implementation = last && signaturesOf(last).length > 0 ? last : undefined;
  const type = implementation ?? result.type;
  if (!ctx.sink) return { ...result, type };

  const classNode = registeredClassOf(calleeNode, args, implementation !== undefined);
  const cls = classNode && (tryType(ctx, classNode) ?? UNKNOWN);
  const base = dispatcher.wrapped?.kind === "function" ? dispatcher.wrapped : undefined;
  const { program } = ctx;
  const message = cls
    ? ((calleeNode.kind === "Call" ? undefined : foreignClass(program, base, cls)) ??
      unacceptedClass(program, implementation, cls))
    : faultInAnnotation(program, base, implementation);
  const problems: Problem[] = message ? [{ rule: "invalid-registration", message: () => message }] : [];
  return { ...result, type, problems };
}

/** No call that suits the base function can reach an implementation for a class that is unrelated to its parameter. */
function foreignClass(program: Program, base: FunctionType | undefined, cls: Type): string | undefined {
  const declared = base?.parameters[dispatchIndex(base)]?.type;
  if (!base || !declared) return undefined;
  const wanted = eraseVariables(declared);
  const isForeign = (member: Type): boolean => {
    const nominal = nominalOf(program, member);
    if (nominal && classDetailsOf(program, nominal.cls).isProtocol) return false;
    return (
      !isAssignable(program, member, wanted) && !someMember(wanted, (option) => isAssignable(program, option, member))
    );
  };
  return someMember(eraseVariables(cls), isForeign)
    ? `"${base.name}" takes ${quote(program, declared)}, so ${quote(program, cls)} cannot be registered for it`
    : undefined;
}

function unacceptedClass(program: Program, implementation: Type | undefined, cls: Type): string | undefined {
  if (implementation?.kind !== "function") return undefined;
  const taken = implementation.parameters[dispatchIndex(implementation)];
  if (!taken || taken.kind.endsWith("star")) return undefined;
  return isAssignable(program, cls, eraseVariables(taken.type))
    ? undefined
    : `"${implementation.name}" is registered for ${quote(program, cls)}, but its parameter "${taken.name}" takes ${quote(program, taken.type)}`;
}

/** Given no class, `register` takes the first annotation of the function. */
function faultInAnnotation(
  program: Program,
  base: FunctionType | undefined,
  implementation: Type | undefined,
): string | undefined {
  if (
    implementation?.kind !== "function" ||
    implementation.definition?.kind !== "function" ||
    implementation.binding === "bound"
  )
    return undefined;
  const { name, definition, parameters } = implementation;
  const written = functionNodeOf(program, definition).parameters;
  const index = written.findIndex(({ annotation, annotationIsComment }) => annotation && !annotationIsComment);
  const cls = parameters[index]?.type;
  if (!cls) return `"${name}" must annotate its first parameter, or be registered with a class, as in "register(int)"`;
  const isGeneric =
    written[index]?.annotation?.kind === "Subscript" &&
    (cls.kind === "tuple" || (cls.kind === "instance" && cls.args.length > 0));
  return isGeneric
    ? `${quote(program, cls)} is no class at run time, so "register" must be given one, as in "register(${nominalOf(program, cls)?.cls.name})"`
    : foreignClass(program, base, cls);
}

/** The `int` of `register(int)(f)`, `register(int, f)` or `register(int)`. */
function registeredClassOf(
  callee: ast.Expression,
  args: readonly CallArgument[],
  hasImplementation: boolean,
): ast.Expression | undefined {
  if (callee.kind === "Call") return positionalArguments(callee.args)[0] ?? keywordArgument(callee.args, "cls");
  return args.length > 1 || !hasImplementation ? (args[0]?.at as ast.Expression | undefined) : undefined;
}
