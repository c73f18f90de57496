/** Return types that are inferred from a body. */

import { UNKNOWN } from "../../types/constructors.ts";
import { substitute, substitutionOf } from "../../types/substitution.ts";
import type { FunctionType, InferredReturn, Type } from "../../types/type.ts";
import { unfold } from "../annotations/aliases.ts";
import { contextFor } from "../context.ts";
import { defineInference } from "../inference.ts";
import { askLibraries } from "../library-dispatch.ts";
import { LIMITS } from "../limits.ts";
import type { Program } from "../program.ts";

export function returnTypeOf(program: Program, { returns }: FunctionType): Type {
  return unfold(program, returns.kind === "inferred-return" ? resolveReturn(program, returns) : returns);
}

export function resolveReturn(program: Program, { definition, variables, args }: InferredReturn): Type {
  return substitute(inferredReturnOf(program, definition), substitutionOf(variables, args));
}

const inferredReturnOf = defineInference("inferred-return", (program, fn) => {
  const ctx = contextFor(program, fn);
  const isAffordable = fn.file.origin !== "installed" || ctx.unit.uses.size <= LIMITS.libraryReads;
  const inferred = isAffordable ? program.code.inferResult(ctx) : UNKNOWN;
  return askLibraries(program, fn, (library) => library.inferredResult?.(program, fn, inferred)) ?? inferred;
});
