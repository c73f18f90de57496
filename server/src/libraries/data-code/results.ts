/** Results whose annotations list cases that the call at hand rules out. */

import { positional } from "../../evaluator/calls/arguments.ts";
import { callSpecial } from "../../evaluator/calls/call.ts";
import { signaturesOf } from "../../evaluator/calls/callables.ts";
import { type Context, silent } from "../../evaluator/context.ts";
import { infer } from "../../evaluator/expressions/infer.ts";
import { isInstanceOf, known } from "../../evaluator/known-types.ts";
import type { LibraryCall } from "../../evaluator/library.ts";
import type { Program } from "../../evaluator/program.ts";
import type * as ast from "../../syntax/ast.ts";
import { guessed, NONE, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { filterUnion, someMember } from "../../types/union.ts";
import { isInPackage } from "../common/definitions.ts";

/** pandas returns None in place of a result only when it is given one of these. */
const DESTINATIONS = new Set(["path_or_buf", "buf", "path", "inplace"]);

function hasNoDestination({ callee, args }: LibraryCall): boolean {
  const parameters = signaturesOf(callee)[0]?.parameters ?? [];
  const index = parameters.findIndex(({ name }) => DESTINATIONS.has(name));
  const reaches = ({ form, name }: LibraryCall["args"][number], i: number): boolean =>
    form === "keyword" ? DESTINATIONS.has(name) : form !== "positional" || i === index;
  return index >= 0 && !args.some(reaches);
}

export function everydayResult(program: Program, called: Definition, call: LibraryCall, type: Type): Type | undefined {
  if (type.kind === "instance" && type.cls.name === "Array" && isInPackage(type.cls, "scipy")) return UNKNOWN;
  if (
    type.kind === "instance" &&
    type.cls.fullName === "typing.Iterable" &&
    /^(?:iterrows|itertuples|items)$/.test(called.name)
  )
    return known(program, "typing.Iterator", type.args[0] ?? UNKNOWN);
  if (type.kind !== "union") return undefined;
  // `Timestamp("2030")` is NaT only for a missing value.
  if (called.kind === "class")
    return filterUnion(type, (each) => each.kind !== "instance" || each.cls.name !== "NaTType");
  if (isInPackage(called, "pandas") && hasNoDestination(call)) return filterUnion(type, (each) => each !== NONE);
  // Which member it is depends on a flag or on the data, as a frame or a series does, or a tuple's length.
  const isOpen = isAnyScalar(type) || (!called.isInStub && !someMember(type, (each) => each === NONE));
  return isOpen ? guessed(type) : undefined;
}

/** The stubs of pandas give a cell the union of all that any cell can hold. */
function isAnyScalar(type: Type): boolean {
  return ["builtins.bytes", "datetime.timedelta"].every((name) => someMember(type, (each) => isInstanceOf(each, name)));
}

/** `frame.loc[row, column]` and its kin. */
export function readCell(ctx: Context, receiver: Type, { index }: ast.Subscript): Type | undefined {
  if (receiver.kind !== "instance" || !/^_i?(?:Loc|At)Indexer/.test(receiver.cls.name) || !receiver.cls.isInStub)
    return undefined;
  const result = callSpecial(ctx.program, receiver, "__getitem__", [positional(infer(silent(ctx), index))]);
  return result?.problems.length === 0 && isAnyScalar(result.type) ? guessed(result.type) : undefined;
}
