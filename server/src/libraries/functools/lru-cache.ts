/** `functools.lru_cache` and `functools.cache`. */

import { callType } from "../../evaluator/calls/call.ts";
import { signaturesOf } from "../../evaluator/calls/callables.ts";
import type { CallResult } from "../../evaluator/calls/model.ts";
import type { LibraryCall } from "../../evaluator/library.ts";
import type { Program } from "../../evaluator/program.ts";
import { instance, wrapper } from "../../types/constructors.ts";
import type { Instance } from "../../types/type.ts";

export function refineCaching({ callee, args }: LibraryCall, made: Instance, result: CallResult): CallResult {
  const [maker] = signaturesOf(callee);
  const cached = args[0]?.type;
  // What `lru_cache(maxsize=8)` gives has no definition. Anyone else's function may wrap more than its argument.
  const isCaching = maker?.definition
    ? maker.definition.module.name === "functools"
    : maker?.returns.kind === "instance";
  return isCaching && !made.wrapped && cached && signaturesOf(cached).length > 0
    ? { ...result, type: wrapper(made.cls, made.args, cached) }
    : result;
}

/** Arguments that suit the function must also serve as the cache's key, as the stub says. */
export function requireHashable(
  program: Program,
  callee: Instance,
  { args }: LibraryCall,
  result: CallResult,
): CallResult {
  if (callee.cls.name !== "_lru_cache_wrapper") return result;
  return { ...result, problems: callType(program, instance(callee.cls, callee.args), args).problems };
}
