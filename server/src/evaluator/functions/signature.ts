/** A function's type as its `def` declares it, before decorators. */

import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import {
  ANY,
  asArgument,
  callable,
  functionType,
  gradualParameters,
  inferredReturn,
  NONE,
  selfType,
  UNKNOWN,
} from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { freeVariables, starParameters } from "../../types/transform.ts";
import type { FunctionType, Parameter, Type, TypeVariable } from "../../types/type.ts";
import { annotationContext, evaluateType } from "../annotations/type-expression.ts";
import { declaredTypeParameters } from "../annotations/type-variables.ts";
import { typeParametersOf } from "../classes/type-parameters.ts";
import { type Context, deferred, headerContext } from "../context.ts";
import { functionNodeOf } from "../definitions.ts";
import { known } from "../known-types.ts";
import { askLibraries } from "../library-dispatch.ts";
import type { Program } from "../program.ts";
import { functionFactsOf, isGenerator } from "./facts.ts";
import { evaluateParameters } from "./parameters.ts";

export interface Header {
  /** One for each parameter that is written. */
  readonly parameters: readonly Parameter[];
  /** What `return` statements must give, or a generator's own type. Absent without an annotation. */
  readonly returns: Type | undefined;
  readonly typeParameters: readonly TypeVariable[];
}

export function evaluateReturnAnnotation(
  ctx: Context,
  { returns, returnsIsComment }: ast.FunctionDef,
): Type | undefined {
  return returns && evaluateType(returnsIsComment ? deferred(ctx) : annotationContext(ctx), returns);
}

const NO_HEADER: Header = { parameters: [], returns: UNKNOWN, typeParameters: [] };

export const headerOf: (program: Program, fn: Definition) => Header = defineQuery<Program, Definition, Header>(
  { name: "header", seed: NO_HEADER },
  (program, fn) => {
    const node = functionNodeOf(program, fn);
    const ctx = headerContext(program, fn);
    const parameters = evaluateParameters(ctx, fn, node);
    const returns = functionFactsOf(program, fn).skipsChecks
      ? UNKNOWN
      : (evaluateReturnAnnotation(ctx, node) ??
        askLibraries(program, fn, (library) => library.declaredReturn?.(program, fn)));
    const used = freeVariables(
      [...parameters.map((parameter) => parameter.type), returns ?? NONE],
      [...declaredTypeParameters(program, fn)],
    );
    const outer = used.some((variable) => variable.flavor !== "self")
      ? variablesInScope(program, fn.parent as Definition)
      : [];
    return {
      parameters,
      returns,
      typeParameters: used.filter((variable) => variable.flavor !== "self" && !outer.includes(variable)),
    };
  },
);

/** The type variables that mean something in a body: its own, and those of the functions and the class around it. */
export function variablesInScope(program: Program, owner: Definition): TypeVariable[] {
  const variables: TypeVariable[] = [];
  let isInsideClass = false;
  for (let body: Definition | undefined = owner; body; body = body.parent) {
    if (body.kind === "function") variables.push(...headerOf(program, body).typeParameters);
    if (body.kind !== "class") continue;
    // Only variables of the `[T]` syntax reach into a nested class.
    variables.push(
      ...(isInsideClass ? declaredTypeParameters(program, body) : [...typeParametersOf(program, body), selfType(body)]),
    );
    isInsideClass = true;
  }
  return variables;
}

const UNKNOWN_FUNCTION = callable(gradualParameters(UNKNOWN), UNKNOWN);

export const signatureOf = defineQuery<Program, Definition, FunctionType>(
  { name: "signature", seed: UNKNOWN_FUNCTION },
  (program, fn) => {
    const header = headerOf(program, fn);
    const parameters = header.parameters.flatMap((parameter) =>
      parameter.kind === "star" && parameter.mode === "packed" && parameter.type.kind === "tuple"
        ? starParameters(parameter.name, parameter.type.elements)
        : parameter,
    );
    const { binding } = functionFactsOf(program, fn);
    return functionType({
      name: fn.name,
      parameters,
      returns: resultOfCalling(program, fn, header),
      typeParameters: header.typeParameters,
      binding,
      definition: fn,
    });
  },
);

function resultOfCalling(program: Program, fn: Definition, { returns }: Header): Type {
  const declared = returns ?? (program.host.options.inferReturns ? impliedReturn(fn) : UNKNOWN);
  if (!declared) {
    const variables = variablesInScope(program, fn);
    return inferredReturn(fn, variables, variables.map(asArgument));
  }
  return functionNodeOf(program, fn).isAsync && !isGenerator(program, fn) ? coroutineOf(program, declared) : declared;
}

/** The result of an unannotated function whose body need not, or cannot, be read. */
function impliedReturn(fn: Definition): Type | undefined {
  if (fn.name === "__init__") return NONE;
  return fn.isInStub ? UNKNOWN : undefined;
}

export function coroutineOf(program: Program, result: Type): Type {
  return known(program, "typing.Coroutine", ANY, ANY, result);
}
