/** Whether a use that fails is an error, or only a `possible-failure`. */

import { rules } from "../../diagnostics/catalog.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { UNKNOWN } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import type { Context } from "../context.ts";
import { startsEmpty } from "../flow/filled-containers.ts";
import { LIMITS } from "../limits.ts";
import { isInferred } from "./inferred.ts";
import { type Operand, possibilitiesOf } from "./possibilities.ts";

/** One type for each operand. */
export type TypesOf<Operands extends readonly Operand[]> = { readonly [Index in keyof Operands]: Type };

/** Whether the operands whose types are inferred have possibilities that `work` together. */
export function canWork<const Operands extends readonly Operand[]>(
  ctx: Context,
  operands: Operands,
  work: (types: TypesOf<Operands>) => boolean,
): boolean {
  const works = work as (types: readonly Type[]) => boolean;
  const open = operands.filter(
    ({ node, type, isContainer }) =>
      node && type.kind !== "any" && (isInferred(ctx, node) || (isContainer && startsEmpty(ctx, node))),
  );
  const loose = operands.map((operand) => (open.includes(operand) ? UNKNOWN : operand.type));
  if (open.length === 0 || !works(loose)) return false;
  function* choices(operand: Operand, types: readonly Type[]): Generator<readonly Type[]> {
    const tried = new Set<Type>();
    for (const possibility of possibilitiesOf(ctx, operand)) {
      const chosen = types.with(operands.indexOf(operand), possibility);
      if (!tried.has(possibility) && works(chosen)) yield chosen;
      tried.add(possibility);
    }
  }
  // Most sure failures are those of one operand, whatever the others are.
  if (open.some((operand) => choices(operand, loose).next().done)) return false;
  let left: number = LIMITS.possibilityChoices;
  const completes = (index: number, types: readonly Type[]): boolean => {
    const operand = open[index];
    if (!operand || left-- <= 0) return true;
    for (const chosen of choices(operand, types)) if (completes(index + 1, chosen)) return true;
    return false;
  };
  return open.length === 1 || completes(0, loose);
}

function isError({ rule }: Diagnostic): boolean {
  return rules[rule].severity === "error";
}

function reportingTo(ctx: Context, report: (diagnostic: Diagnostic) => void): Context {
  return { ...ctx, sink: { unreachable: () => {}, ...ctx.sink, report } };
}

/** The context in which errors are reported as possible failures, if `isOnlyPossible`. */
export function onlyPossible(ctx: Context, isOnlyPossible = true): Context {
  const { sink } = ctx;
  if (!sink || !isOnlyPossible) return ctx;
  return reportingTo(ctx, (diagnostic) => sink.report(asPossibleFailure(diagnostic)));
}

export function asPossibleFailure(diagnostic: Diagnostic): Diagnostic {
  const data = { ...diagnostic.data, insteadOf: diagnostic.rule };
  return isError(diagnostic) ? { ...diagnostic, rule: "possible-failure", data } : diagnostic;
}

/** The context in which to report that a use of the operands has failed. */
export function weighed<const Operands extends readonly Operand[]>(
  ctx: Context,
  operands: Operands,
  work: (types: TypesOf<Operands>) => boolean,
): Context {
  return onlyPossible(ctx, ctx.sink !== undefined && canWork(ctx, operands, work));
}

/** Runs `use` on the operands. Its errors are possible failures if it has none for some of their possibilities. */
export function checkUse<const Operands extends readonly Operand[], Result>(
  ctx: Context,
  operands: Operands,
  use: (ctx: Context, types: TypesOf<Operands>) => Result,
): Result {
  const types = operands.map(({ type }) => type) as TypesOf<Operands>;
  if (!ctx.sink) return use(ctx, types);
  const found: Diagnostic[] = [];
  const result = use(
    reportingTo(ctx, (diagnostic) => found.push(diagnostic)),
    types,
  );
  const works = (others: TypesOf<Operands>): boolean => {
    let hasError = false;
    const report = (diagnostic: Diagnostic): void => {
      hasError ||= isError(diagnostic);
    };
    use({ ...ctx, sink: { report, unreachable: () => {} } }, others);
    return !hasError;
  };
  const { sink } = found.some(isError) ? weighed(ctx, operands, works) : ctx;
  for (const diagnostic of found) sink?.report(diagnostic);
  return result;
}
