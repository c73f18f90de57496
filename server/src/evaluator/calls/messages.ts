/** What is said about a call that does not fit. Most such calls are only tries, so the words are built on demand. */

import { UNKNOWN } from "../../types/constructors.ts";
import { eraseVariables } from "../../types/substitution.ts";
import type { FunctionType, Type } from "../../types/type.ts";
import { Contains } from "../../types/type.ts";
import type { Problem } from "../context.ts";
import { displayInMessage, quotePair } from "../display.ts";
import type { Program } from "../program.ts";
import { adviceFor } from "../relations/advice.ts";
import type { Relation } from "../relations/assignable.ts";
import { formatNotes, relate } from "../relations/assignable.ts";
import type { Pairing } from "./arguments.ts";
import type { CallArgument, CallResult } from "./model.ts";
import { callSignature } from "./signature-call.ts";

export function argumentMismatch(rel: Relation, callee: FunctionType, pair: Pairing, given: Type): Problem {
  const { program, solver } = rel;
  const { argument, parameter } = pair;
  const wanted = solver ? solver.rename(parameter.type) : parameter.type;
  // The solver moves on, so its part of the reason is taken now.
  const solverThen = solver && wanted.contains & Contains.SolverVariable ? solver.frozen() : undefined;
  const message = (): string => {
    // A bare variable is explained by a note of its own.
    const shown = solverThen && wanted.kind !== "variable" ? solverThen.solvedSoFar(wanted) : wanted;
    const [came, expected] = quotePair(program, given, shown);
    const notes: string[] = [];
    relate({ program, solver: solverThen, notes }, given, wanted);
    const reason = argument.explain?.(wanted) ?? formatNotes(notes) + adviceFor(program, given, eraseVariables(shown));
    return `${describeArgument(pair)} of ${describeCallee(callee)} must be ${expected}, but got ${came}${reason}`;
  };
  return { rule: "argument-type", at: argument.at, message };
}

function describeArgument({ argument, parameter }: Pairing): string {
  const name = parameter.kind.endsWith("star") ? argument.name : parameter.name || argument.name;
  return name === "" ? "An argument" : `Argument "${name}"`;
}

/** Names the overload that came closest, and the part of it that does not fit. */
export function noMatchingOverload(
  program: Program,
  overloads: readonly FunctionType[],
  args: readonly CallArgument[],
): CallResult {
  const message = (): string => {
    const outcomes = overloads.map((signature) => ({
      signature,
      problems: callSignature(program, signature, args, undefined).problems,
    }));
    const fewest = Math.min(...outcomes.map(({ problems }) => problems.length));
    const near = outcomes.filter(({ problems }) => problems.length === fewest);
    // Overloads tend to run from few parameters to many, and from special types to general ones.
    const isShapeWrong = near[0]?.problems[0]?.rule === "call-arguments";
    const closest = near.at(isShapeWrong ? 0 : -1) as (typeof near)[number];
    return [
      `No overload of ${describeCallee(closest.signature)} accepts these arguments`,
      `The closest is ${displayInMessage(program, closest.signature)}`,
      closest.problems[0]?.message() ?? "",
    ].join("\n");
  };
  return { type: UNKNOWN, problems: [{ rule: "no-matching-overload", message }] };
}

export function describeCallee({ name, returns, definition }: FunctionType): string {
  if (name === "") return "this callable";
  if (name !== "__init__" && name !== "__new__") return `"${name}"`;
  // A constructor may be inherited, so what it makes names it best, unless that is only an interface.
  const made = returns.kind === "instance" && returns.cls.module.name !== "typing" ? returns.cls : undefined;
  const cls = made ?? (name === "__new__" ? definition?.parent : undefined);
  return `"${cls?.name ?? name}"`;
}
