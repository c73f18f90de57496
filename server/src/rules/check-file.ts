import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Program } from "../evaluator/surface/context.ts";
import { childrenOf, nodeOf } from "../evaluator/surface/names.ts";
import type { ModuleFile } from "../modules/module-file.ts";
import type { Span } from "../syntax/ast.ts";
import type { Definition } from "../types/definition.ts";
import { type BodyResult, checkedBody } from "./bodies.ts";
import { unusedIn } from "./strict/unused.ts";

export interface CheckResult {
  /** Syntax problems are not among these: they are in the ParsedFile. */
  readonly diagnostics: readonly Diagnostic[];
  readonly unreachable: readonly Span[];
}

/**
 * Checks a file, yielding one result for each definition so that the caller can pause or stop between them.
 * After a change to the program, start again: what is still valid comes from the cache.
 */
export function* checkFile(program: Program, file: ModuleFile): Generator<CheckResult, void> {
  const waiting = [program.moduleOf(file)];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const result = checkContained(program, next);
    for (let i = result.children.length - 1; i >= 0; i--) waiting.push(result.children[i] as Definition);
    yield result;
  }
  if (program.looksFor("unused-import") || program.looksFor("unused-variable"))
    yield { diagnostics: unusedIn(file, program.read(file)), unreachable: [] };
}

/** A fault in one definition costs only that definition's diagnostics. */
function checkContained(program: Program, definition: Definition): BodyResult {
  try {
    const check = (): BodyResult => checkedBody(program, definition);
    return program.host.archive?.recall(program, definition, check) ?? check();
  } catch (error) {
    program.host.logFault(error);
    const node = nodeOf(program, definition);
    const at = node.kind === "Module" ? { start: 0, end: 0 } : node.name;
    const cause = error instanceof Error ? error.message : String(error);
    const diagnostic: Diagnostic = {
      rule: "internal-error",
      at,
      message: `Taipan failed while checking "${definition.name}": ${cause}`,
    };
    const children = [...childrenOf(program, definition, "class"), ...childrenOf(program, definition, "function")];
    return { diagnostics: [diagnostic], unreachable: [], children };
  }
}
