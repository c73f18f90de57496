/** The wrappers of `functools`. Their stubs take any arguments, so each instance carries the signature that it calls. */

import { signaturesOf } from "../../evaluator/calls/callables.ts";
import type { CallResult } from "../../evaluator/calls/model.ts";
import type { Context } from "../../evaluator/context.ts";
import { isUnannotatedWrapper } from "../../evaluator/functions/decorators.ts";
import { isInstanceOf, knownClass } from "../../evaluator/known-types.ts";
import type { DescriptorRead, Library, LibraryCall } from "../../evaluator/library.ts";
import { bindMethod } from "../../evaluator/members/binding.ts";
import { specialMethod } from "../../evaluator/members/special-methods.ts";
import type { Program } from "../../evaluator/program.ts";
import { guessed, instance, wrapper } from "../../types/constructors.ts";
import type { Instance, Type } from "../../types/type.ts";
import { refineCaching, requireHashable } from "./lru-cache.ts";
import { refinePartial } from "./partial.ts";
import { refineDispatcher, refineRegistration } from "./singledispatch.ts";
import { checkHasOrdering, orderingMethod } from "./total-ordering.ts";

export const functools: Library = {
  packages: ["functools"],
  callResult(ctx, call, result) {
    const refined = refineFunctoolsCall(ctx, call, result);
    return refined === result ? undefined : refined;
  },
  decoratedType: (_, { callee, args: [decorated] }, result) =>
    decorated && isInstanceOf(result, WRAPPED) && isUnannotatedWrapper(callee, result)
      ? guessed(decorated.type)
      : undefined,
  descriptorRead: readWrapper,
  madeMember: orderingMethod,
  checkBody: checkHasOrdering,
};

/** What `wraps` returns is the wrapper function itself, though its stub makes it an object. */
const WRAPPED = "functools._Wrapped";

function readWrapper(program: Program, { held, self, owner, bindsFunctions }: DescriptorRead): Type | undefined {
  const fn = bindsFunctions && isInstanceOf(held, WRAPPED) ? specialMethod(program, held, "__call__") : undefined;
  if (fn) return bindMethod(program, fn, self) ?? fn;
  return held.wrapped && bindWrapper(program, held, self, owner);
}

/** Makes `result`, which the stubs give, as exact as the arguments allow. */
function refineFunctoolsCall(ctx: Context, call: LibraryCall, result: CallResult): CallResult {
  const { callee, calleeNode } = call;
  const { type, problems } = result;
  const named = calleeNode.kind === "Call" ? calleeNode.callee : calleeNode;
  if (named.kind === "Attribute" && named.name.text === "register" && isFromFunctools(callee))
    return refineRegistration(ctx, call, named, result);
  if (problems.length > 0) return result;
  if (callee.kind === "instance" && callee.wrapped)
    return ctx.sink ? requireHashable(ctx.program, callee, call, result) : result;
  if (type.kind !== "instance" || type.cls.module.name !== "functools") return result;
  switch (type.cls.name) {
    case "partial":
      return refinePartial(ctx.program, call, type, result);
    case "_lru_cache_wrapper":
      return refineCaching(call, type, result);
    case "_SingleDispatchCallable":
    case "singledispatchmethod":
      return refineDispatcher(call, type, result);
    default:
      return result;
  }
}

/** One of its functions, or a decorator that one may have returned. */
function isFromFunctools(callee: Type): boolean {
  const [signature] = signaturesOf(callee);
  return signature !== undefined && (signature.definition?.module.name ?? "functools") === "functools";
}

/** A wrapper that is a class attribute, as it is read on an instance, or on the class if `self` is None. */
function bindWrapper(program: Program, held: Instance, self: Type, owner: Type): Type {
  const { args, wrapped } = held;
  const isPartial = held.cls.name === "partial";
  if (!wrapped || (isPartial && program.host.options.target.version < 314)) return held;
  // This one is read as a function that has `register`, which its stub leaves out.
  const cls =
    held.cls.name === "singledispatchmethod" ? knownClass(program, "functools._SingleDispatchCallable") : held.cls;
  const binding = signaturesOf(wrapped)[0]?.binding;
  if (binding === "static" || (self.kind === "none" && binding !== "class")) return wrapper(cls, args, wrapped);
  const bound = bindMethod(program, wrapped, binding === "class" ? owner : self);
  return bound ? wrapper(cls, args, bound) : instance(cls, args);
}
