/** How the evaluator uses documented types: as annotations if a setting says so, and otherwise as guesses for editors. */

import { functionNodeOf } from "../../evaluator/definitions.ts";
import { isGenerator } from "../../evaluator/functions/facts.ts";
import { coroutineOf } from "../../evaluator/functions/signature.ts";
import type { Library } from "../../evaluator/library.ts";
import type { Program } from "../../evaluator/program.ts";
import { guessed } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { withGuess } from "../../types/guesses.ts";
import { documentedAttribute, documentedParameter, documentedReturn } from "./documented-types.ts";

/** An installed library's docstrings are not the user's to mend, so they stay guesses. */
function declares({ host }: Program, owner: Definition): boolean {
  return host.options.docstringTypes && owner.file.origin === "project" && !owner.isInStub;
}

/** A guess changes no diagnostic, so a single check does not look for any. */
function guesses(program: Program, owner: Definition): boolean {
  return program.host.isIncremental && owner.file.origin !== "stdlib" && !declares(program, owner);
}

export const docstrings: Library = {
  packages: [],
  claims: (program, module) => declares(program, module) || guesses(program, module),

  declaredParameter(program, fn, index) {
    if (declares(program, fn)) return documentedParameter(program, fn, index);
    const documented = guesses(program, fn) ? documentedParameter(program, fn, index) : undefined;
    return documented && guessed(documented);
  },

  declaredReturn(program, fn) {
    if (declares(program, fn)) return documentedReturn(program, fn);
    // A stub has no body to infer from, so a guess is all that it can have.
    const documented = fn.isInStub && guesses(program, fn) ? documentedReturn(program, fn) : undefined;
    return documented && guessed(documented);
  },

  declaredAttribute: (program, cls, name) =>
    declares(program, cls) ? documentedAttribute(program, cls, name) : undefined,

  inferredResult(program, fn, inferred) {
    const documented = guesses(program, fn) ? documentedReturn(program, fn) : undefined;
    if (!documented) return undefined;
    const isCoroutine = functionNodeOf(program, fn).isAsync && !isGenerator(program, fn);
    return withGuess(inferred, isCoroutine ? coroutineOf(program, documented) : documented);
  },

  inferredAttribute(program, cls, name, inferred) {
    const documented = guesses(program, cls) ? documentedAttribute(program, cls, name) : undefined;
    return documented && withGuess(inferred, documented);
  },
};
