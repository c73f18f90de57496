/** What is special about calling a function that is generic in a ParamSpec. */

import { callable, guessed, NONE, overloaded, paramSpecPart, UNKNOWN } from "../../types/constructors.ts";
import type { FunctionType, ParameterList, TypeVariable } from "../../types/type.ts";
import { Contains } from "../../types/type.ts";
import type { Problem } from "../context.ts";
import type { Program } from "../program.ts";
import type { ArgumentMatch, Pairing } from "./arguments.ts";
import { asCallable, signaturesOf } from "./callables.ts";
import { describeCallee } from "./messages.ts";
import type { CallArgument, CallResult } from "./model.ts";
import { shapeOfParameters } from "./parameter-shape.ts";
import { callSignature } from "./signature-call.ts";

/** A ParamSpec can hold one signature, so a call that gives it an overloaded function is made once for each. */
export function callPerOverload(
  program: Program,
  callee: FunctionType,
  args: readonly CallArgument[],
  match: ArgumentMatch,
): CallResult | undefined {
  const takesParameters = ({ parameter: { type } }: Pairing): boolean =>
    type.kind === "function" && shapeOfParameters(type.parameters).paramSpec !== undefined;
  const argument = match.pairs.find(takesParameters)?.argument;
  if (!argument || argument.waits || !args.includes(argument)) return undefined;
  const overloads = signaturesOf(asCallable(program, argument.type) ?? UNKNOWN);
  if (overloads.length < 2) return undefined;

  const results = overloads.map((type) => {
    const narrowed = args.with(args.indexOf(argument), { ...argument, type, inferAs: undefined });
    return callSignature(program, callee, narrowed, undefined);
  });
  const successes = results.filter(({ problems }) => problems.length === 0);
  const [first] = successes;
  if (!first) return results.at(-1);
  if (shapeOfParameters(callee.parameters).paramSpec) {
    // As in a direct call, an Unknown argument may have been meant for any of the overloads that take it.
    const isInDoubt = args.some(
      (other) => other !== argument && !other.waits && other.type.contains & Contains.Unknown,
    );
    return isInDoubt && successes.some(({ type }) => type !== first.type)
      ? { ...first, type: guessed(first.type) }
      : first;
  }
  const types = successes.map(({ type }) => type);
  if (types.every((type) => type.kind === "function")) return { ...first, type: overloaded(types) };
  return types.length > 1 && first.type.kind === "instance" ? { ...first, type: guessed(first.type) } : first;
}

/** Checks the arguments that go to `*args: P.args, **kwargs: P.kwargs` against what `P` was solved as. */
export function checkSolvedForwarding(
  program: Program,
  callee: FunctionType,
  args: readonly CallArgument[],
  solved: ParameterList,
  open: readonly TypeVariable[],
): readonly Problem[] {
  const signature = callable(solved.parameters, NONE, { name: callee.name, typeParameters: [...new Set(open)] });
  return callSignature(program, signature, args, undefined).problems;
}

/** While `P` is not known, only `*args, **kwargs` of that very `P` can be passed on. */
export function checkOpenForwarding(
  callee: FunctionType,
  args: readonly CallArgument[],
  variable: TypeVariable,
): readonly Problem[] {
  const isPart = (argument: CallArgument | undefined, form: "*" | "**", part: "args" | "kwargs"): boolean =>
    argument?.form === form && (argument.type.kind === "any" || argument.type === paramSpecPart(variable, part));
  if (args.length === 2 && isPart(args[0], "*", "args") && isPart(args[1], "**", "kwargs")) return [];
  const { name } = variable.definition;
  const message = (): string =>
    `The arguments for ${describeCallee(callee)} must end with "*args: ${name}.args, **kwargs: ${name}.kwargs"`;
  return [{ rule: "call-arguments", message }];
}
