/** The standard library answers literal strings with `LiteralString`, which most authors have never asked for. */

import type * as ast from "../../syntax/ast.ts";
import { instance, literalString } from "../../types/constructors.ts";
import { mapParts } from "../../types/transform.ts";
import type { Type } from "../../types/type.ts";
import { Contains } from "../../types/type.ts";
import type { CallResult } from "../calls/model.ts";
import type { Context } from "../context.ts";
import { silent } from "../context.ts";
import { isAssignable } from "../relations/assignable.ts";
import { infer } from "./infer.ts";

/** Such a result still counts as literal where that is required, but is shown and stored as a `str`. */
export function withFreshStrings(result: CallResult): CallResult {
  const { type, signature } = result;
  const mayHoldString = type.kind === "literal-string" || type.kind === "tuple";
  if (!mayHoldString || signature?.definition?.file.origin !== "stdlib") return result;
  if (signature.typeParameters.length > 0 && signature.returns.contains & Contains.Variable) return result;
  return { ...result, type: type.kind === "tuple" ? mapParts(type, asFresh) : asFresh(type) };
}

function asFresh(type: Type): Type {
  return type.kind === "literal-string" ? literalString(type.base, true) : type;
}

/** `"a b".split()` is a list that takes any string, unless its author is working with `LiteralString`. */
export function withPlainStringList(
  ctx: Context,
  { callee }: ast.Call,
  result: CallResult,
  expected: Type | undefined,
): CallResult {
  const { program } = ctx;
  const { type } = result;
  if (type.kind !== "instance" || type.args[0]?.kind !== "literal-string" || callee.kind !== "Attribute") return result;
  const receiver = infer(silent(ctx), callee.value);
  if (!(receiver.contains & Contains.FreshLiteral)) return result;
  const plain = instance(type.cls, [type.args[0].base]);
  return expected && !isAssignable(program, plain, expected) ? result : { ...result, type: plain };
}
