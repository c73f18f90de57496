/** These libraries convert what they are given, so a call that fails is tried again with the converted arguments. */

import { callType } from "../../evaluator/calls/call.ts";
import type { CallArgument, CallResult } from "../../evaluator/calls/model.ts";
import { derivesFrom, nominalOf } from "../../evaluator/classes/hierarchy.ts";
import { defaultInstance } from "../../evaluator/classes/type-parameters.ts";
import { childrenOf, functionNodeOf } from "../../evaluator/definitions.ts";
import { known } from "../../evaluator/known-types.ts";
import type { LibraryCall } from "../../evaluator/library.ts";
import type { Program } from "../../evaluator/program.ts";
import { ANY, homogeneousTuple, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { membersOf } from "../../types/union.ts";
import { instanceNamed, isInPackage } from "../common/definitions.ts";

const SEQUENCES = [
  "builtins.list",
  "builtins.tuple",
  "builtins.range",
  "numpy.ndarray",
  "pandas.core.base.IndexOpsMixin",
];

/** By function and keyword, those that take more than their annotations say. */
const WIDER_KEYWORDS = new Set([
  "replace.regex",
  "combine.func",
  "to_sql.dtype",
  "DatetimeIndex.freq",
  "drop.level",
  "case_when.caselist",
]);

/** What a value of one class may stand for. */
function conversionsOf(program: Program, called: Definition, type: Type): Type[] {
  const cls = nominalOf(program, type)?.cls;
  const is = (name: string): boolean => cls !== undefined && derivesFrom(program, cls, name);
  if (SEQUENCES.some(is)) {
    const arrays = isInPackage(called, "pandas") ? ["numpy.ndarray", "pandas.Index"] : ["numpy.ndarray"];
    return [
      homogeneousTuple(ANY),
      known(program, "list", ANY),
      ...arrays.map((name) => instanceNamed(program, name, ANY, ANY)),
    ];
  }
  if (is("numpy.integer")) return [known(program, "int")];
  if (is("numpy.floating")) return [known(program, "float")];
  const isFlag = is("numpy.bool") || (type.kind === "literal" && is("builtins.int") && /^[01]$/.test(`${type.value}`));
  return isFlag ? [known(program, "bool")] : [];
}

function choicesFor(program: Program, called: Definition, { name, type, waits }: CallArgument): Type[] {
  if (WIDER_KEYWORDS.has(`${called.name}.${name}`)) return [UNKNOWN];
  if (waits === "lambda") return [];
  const [first = [], ...others] = membersOf(type).flatMap((each) =>
    each.kind === "any" ? [] : [conversionsOf(program, called, each)],
  );
  return first.filter((choice) => others.every((list) => list.includes(choice)));
}

/** Whether a class's `__new__` takes any keyword, and picks a subclass by them. Its own `__init__` then never runs. */
function picksSubclass(program: Program, cls: Definition): boolean {
  const methods = cls.kind === "class" && !cls.isInStub ? childrenOf(program, cls, "function") : [];
  return methods.some(
    (fn) =>
      fn.name === "__new__" &&
      functionNodeOf(program, fn).parameters.some(({ category }) => category === "double-star"),
  );
}

export function withConvertedArguments(
  program: Program,
  called: Definition,
  { callee, args, expected }: LibraryCall,
  failed: CallResult,
): CallResult | undefined {
  if (picksSubclass(program, called)) return { type: defaultInstance(program, called), problems: [] };
  if (failed.problems.some(({ rule }) => rule === "call-arguments")) return undefined;
  const retyped = ({ form, name, at, nameAt }: CallArgument, type: Type): CallArgument => ({
    form,
    name,
    at,
    nameAt,
    type,
  });
  const attempt = (tried: readonly CallArgument[]): CallResult => callType(program, callee, tried, expected);
  const choices = args.map((argument) => choicesFor(program, called, argument));
  if (choices.every((list) => list.length === 0)) return undefined;
  // Each argument is settled in turn, while those after it may still be anything.
  let settled = args.map((argument, i) => (choices[i]?.length ? retyped(argument, UNKNOWN) : argument));
  for (const [i, argument] of args.entries()) {
    const options = choices[i]?.map((type) => retyped(argument, type)) ?? [];
    if (options.length === 0) continue;
    const chosen = [argument, ...options].find((option) => attempt(settled.with(i, option)).problems.length === 0);
    if (!chosen) return undefined;
    settled = settled.with(i, chosen);
  }
  return attempt(settled);
}
