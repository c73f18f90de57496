/** The check of one module, class or function body. The definitions inside it are checked on their own. */

import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { boundsOf } from "../evaluator/surface/annotations.ts";
import { genericInstance } from "../evaluator/surface/classes.ts";
import type { Program } from "../evaluator/surface/context.ts";
import { type Context, contextFor, LIMITS, type RunOptions, type Sink } from "../evaluator/surface/context.ts";
import { functionFactsOf, headerOf, variablesInScope } from "../evaluator/surface/functions.ts";
import { librariesOf } from "../evaluator/surface/libraries.ts";
import { bodyOf, enclosingClass, nodeOf } from "../evaluator/surface/names.ts";
import { unlessForeseen } from "../evaluator/surface/provenance.ts";
import { defineQuery, sameObject } from "../queries/query.ts";
import type { Span } from "../syntax/ast.ts";
import { selfType, UNKNOWN } from "../types/constructors.ts";
import type { Definition } from "../types/definition.ts";
import { type Substitution, substitute } from "../types/substitution.ts";
import { freeVariables } from "../types/transform.ts";
import { checkClassBody } from "./classes.ts";
import { newWatcher } from "./expressions.ts";
import { checkSpecialResult } from "./functions/special-methods.ts";
import { checkExports } from "./imports/exports.ts";
import { checkRedefinitions } from "./redefinitions.ts";
import { checkFunctionEnd } from "./returns.ts";
import { checkBlock } from "./statements.ts";
import { checkVariablesAreKnown } from "./strict/annotations.ts";

export interface BodyResult {
  readonly diagnostics: readonly Diagnostic[];
  readonly unreachable: readonly Span[];
  /** The classes and functions whose statements can run. */
  readonly children: readonly Definition[];
}

const NOTHING: BodyResult = { diagnostics: [], unreachable: [], children: [] };

/** Runs the rules over one body, and returns the definitions in it. Editors call this with a sink that records types. */
export function checkBody(program: Program, owner: Definition, sink: Sink, options?: RunOptions): Definition[] {
  const ctx: Context = contextFor(program, owner, sink, options);
  const node = nodeOf(program, owner);
  const children: Definition[] = [];
  checkBlock(ctx, node.kind === "FunctionDef" ? bodyOf(program, owner).statements : node.body, children);
  if (node.kind === "FunctionDef") checkFunctionEnd(ctx, node);
  if (node.kind === "FunctionDef") checkSpecialResult(ctx, node);
  if (node.kind === "ClassDef") checkClassBody(ctx, node);
  if (node.kind === "Module") checkExports(ctx);
  checkRedefinitions(ctx);
  for (const library of librariesOf(program, owner)) library.checkBody?.(ctx);
  if (program.looksFor("unknown-type")) checkVariablesAreKnown(ctx);
  return children;
}

export const checkedBody = defineQuery<Program, Definition, BodyResult>(
  { name: "check", seed: NOTHING, equals: sameObject },
  (program, owner) => {
    if (owner.kind === "function" && functionFactsOf(program, owner).skipsChecks) return NOTHING;
    const diagnostics: Diagnostic[] = [];
    const seen = new Map<Span, Set<string>>();
    const report = (diagnostic: Diagnostic): void => {
      const rules = seen.get(diagnostic.at) ?? new Set();
      const found = !rules.has(diagnostic.rule) && unlessForeseen(program, owner, diagnostic);
      if (found) diagnostics.push(found);
      seen.set(diagnostic.at, rules.add(diagnostic.rule));
    };
    const unreachable: Span[] = [];
    const children = new Set<Definition>();
    const choices = constraintChoices(program, owner);
    for (const constraints of choices) {
      // Code that one choice of constraints skips is there for another.
      const sink: Sink = {
        report,
        unreachable: choices.length === 1 ? (span) => unreachable.push(span) : () => {},
        watcher: newWatcher(),
      };
      for (const child of checkBody(program, owner, sink, { constraints })) children.add(child);
    }
    // A None that does not fit where it is used has been reported as that.
    const isEcho = ({ rule, at }: Diagnostic): boolean => rule === "none-result" && seen.get(at)?.size !== 1;
    return {
      diagnostics: diagnostics.filter((diagnostic) => !isEcho(diagnostic)),
      unreachable,
      children: [...children],
    };
  },
);

/** A function with `AnyStr` must be right for `str` and right for `bytes`, so it is checked once for each. */
function constraintChoices(program: Program, owner: Definition): (Substitution | undefined)[] {
  let choices: (Substitution | undefined)[] = [undefined];
  if (owner.kind !== "function" || owner.isInStub) return choices;
  for (const variable of variablesInScope(program, owner)) {
    const { constraints } = boundsOf(program, variable);
    if (constraints.length === 0) continue;
    // One that only the return type mentions is for the body to choose.
    const { parameters, typeParameters } = headerOf(program, owner);
    const isChosenByCaller =
      !typeParameters.includes(variable) || freeVariables(parameters.map(({ type }) => type)).includes(variable);
    const isAffordable = choices.length * constraints.length <= LIMITS.constraintCombinations;
    const options = isChosenByCaller && isAffordable ? constraints : [UNKNOWN];
    choices = choices.flatMap((choice) => options.map((option) => new Map(choice).set(variable, option)));
  }
  // `self` is of the class with the chosen arguments.
  const cls = enclosingClass(owner);
  const own = cls && genericInstance(program, cls);
  return choices.map((choice) => {
    const chosen = choice && own && substitute(own, choice);
    return cls && chosen && chosen !== own ? new Map(choice).set(selfType(cls), chosen) : choice;
  });
}
