/** What the calls that define a type have in common: their arguments are read as written, and never run. */
import { type Context, plural, report } from "../../evaluator/surface/context.ts";
import { infer } from "../../evaluator/surface/expressions.ts";
import type * as ast from "../../syntax/ast.ts";

export interface Factory {
  readonly name: string;
  /** The parameters that every call must fill, by position or by name. The first is the name of the new type. */
  readonly required: readonly string[];
  readonly keywords: readonly string[];
  readonly takesMorePositions?: boolean;
}

/** Checks the shape of a call, and that the name it gives is `target`. Returns its arguments by parameter name. */
export function checkFactoryCall(
  ctx: Context,
  call: ast.Call,
  factory: Factory,
  target: string,
): ReadonlyMap<string, ast.Expression> {
  const { required, keywords } = factory;
  const refuse = (at: ast.Span, problem: string): void =>
    report(ctx, "call-arguments", at, `"${factory.name}" ${problem}`);
  infer(ctx, call.callee);

  const given = new Map<string, ast.Expression>();
  for (const [i, argument] of call.args.entries()) {
    const name = argument.name?.text ?? required[i];
    if (argument.star) {
      refuse(argument, "needs its arguments written out, not unpacked");
      return new Map();
    }
    if (name === undefined) {
      if (!factory.takesMorePositions) refuse(argument, `takes ${plural(required.length, "positional argument")}`);
    } else if (required.includes(name) || keywords.includes(name)) given.set(name, argument.value);
    else refuse(argument, `has no parameter "${name}"`);
  }
  const missing = required.find((name) => !given.has(name));
  if (missing) refuse(call, `needs an argument for "${missing}"`);

  const name = given.get("name");
  if (name && (name.kind !== "String" || name.isBytes || name.value !== target)) {
    const message = `The first argument of "${factory.name}" must be the string "${target}", the name it is assigned to`;
    report(ctx, "type-name-mismatch", name, message);
  }
  return given;
}
