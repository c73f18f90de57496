/** Calling a value of any type. */

import { guessed, NEVER, UNKNOWN } from "../../types/constructors.ts";
import { instantiate } from "../../types/substitution.ts";
import type { FunctionType, Type } from "../../types/type.ts";
import { hasUnknownMember, membersOf, union } from "../../types/union.ts";
import { unfold } from "../annotations/aliases.ts";
import { upperBoundOf } from "../annotations/type-variables.ts";
import type { Problem } from "../context.ts";
import { quote } from "../display.ts";
import { nested } from "../inference.ts";
import { specialMethod } from "../members/special-methods.ts";
import type { Program } from "../program.ts";
import { construct } from "./constructors.ts";
import type { CallArgument, CallResult } from "./model.ts";
import { callOverloads } from "./overloads.ts";
import { callSignature } from "./signature-call.ts";

/** The result of a call that went well. */
export function resultOfType(type: Type): CallResult {
  return { type, problems: [] };
}

export const UNKNOWN_RESULT: CallResult = { type: UNKNOWN, problems: [] };

/** `expected` is a hint for the result: the call succeeds or fails the same without it. */
export function callType(program: Program, callee: Type, args: readonly CallArgument[], expected?: Type): CallResult {
  switch (callee.kind) {
    case "function":
      return callSignature(program, callee, args, expected);
    case "overloaded":
      return callOverloads(program, callee.overloads, args, expected);
    case "class":
      return construct(program, callee, args, expected);
    case "any": {
      if (!callee.guess) return resultOfType(callee);
      const { type, signature, solution } = callType(program, callee.guess, args, expected);
      return { type: type.kind === "never" ? UNKNOWN : guessed(type), problems: [], signature, solution };
    }
    case "never":
      return resultOfType(callee);
    case "union":
    case "alias": {
      const results = membersOf(unfold(program, callee)).map((member) => callType(program, member, args, expected));
      const result = combineResults(results);
      return hasUnknownMember(callee) ? { ...result, problems: [] } : result;
    }
    case "variable": {
      const bound = upperBoundOf(program, callee);
      if (bound.kind === "instance") return callInstance(program, callee, args, expected);
      return callType(program, bound, args, expected);
    }
    case "form": {
      const isSpecialForm = callee.runtime?.cls.name === "_SpecialForm" && callee.denoted.kind !== "instance";
      if (isSpecialForm || callee.denoted.kind === "any") return notCallable(program, callee);
      return callInstance(program, callee, args, expected);
    }
    default:
      return callInstance(program, callee, args, expected);
  }
}

export function solvedSignature({ signature, solution }: CallResult): FunctionType | undefined {
  return signature && solution ? instantiate(signature, [...solution.values()]) : signature;
}

export function combineResults(results: readonly CallResult[]): CallResult {
  const failed = results.find((result) => result.problems.length > 0);
  const described = results.find((result) => result.signature);
  return {
    ...described,
    type: results.length > 0 ? union(results.map((result) => result.type)) : NEVER,
    problems: failed?.problems ?? [],
  };
}

function callInstance(
  program: Program,
  callee: Type,
  args: readonly CallArgument[],
  expected: Type | undefined,
): CallResult {
  const method = specialMethod(program, callee, "__call__");
  if (!method) return notCallable(program, callee);
  return nested(program, UNKNOWN_RESULT, () => callType(program, method, args, expected));
}

function notCallable(program: Program, callee: Type): CallResult {
  const shown = callee.kind === "form" ? callee.denoted : callee;
  const problem: Problem =
    callee.kind === "none"
      ? { rule: "optional-access", message: () => 'A value that may be "None" cannot be called' }
      : { rule: "not-callable", message: () => `${quote(program, shown)} cannot be called` };
  return { type: UNKNOWN, problems: [problem] };
}

/** Calls a special method as the interpreter does. `undefined` if the receiver has none. */
export function callSpecial(
  program: Program,
  receiver: Type,
  name: string,
  args: readonly CallArgument[],
  expected?: Type,
): CallResult | undefined {
  const method = specialMethod(program, receiver, name);
  return method && method.kind !== "none" ? callType(program, method, args, expected) : undefined;
}

export function succeeded(result: CallResult | undefined): CallResult | undefined {
  return result && result.problems.length === 0 ? result : undefined;
}
