/** What `with manager as x` binds, and whether it lets exceptions through. */

import type * as ast from "../../syntax/ast.ts";
import { UNKNOWN } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import { mapUnion, someMember } from "../../types/union.ts";
import { positional } from "../calls/arguments.ts";
import { callSpecial } from "../calls/call.ts";
import { type Context, report } from "../context.ts";
import { quote } from "../display.ts";
import { isInstanceOf } from "../known-types.ts";
import type { Program } from "../program.ts";
import { checkUse } from "../provenance/verdicts.ts";
import { awaitedType } from "./generators.ts";
import { infer } from "./infer.ts";
import { ruleForMember } from "./optional-values.ts";

const EXIT_ARGUMENTS = [UNKNOWN, UNKNOWN, UNKNOWN].map((type) => positional(type));

type Step = "enter" | "exit";

function methodFor(step: Step, isAsync: boolean): string {
  return isAsync ? `__a${step}__` : `__${step}__`;
}

/** What a step gives, or `undefined` if the manager cannot take it. */
function resultOf(program: Program, manager: Type, step: Step, isAsync: boolean): Type | undefined {
  const result = callSpecial(program, manager, methodFor(step, isAsync), step === "exit" ? EXIT_ARGUMENTS : []);
  if (!result || result.problems.length > 0) return undefined;
  return isAsync ? awaitedType(program, result.type) : result.type;
}

export function enteredType(ctx: Context, type: Type, node: ast.Expression, isAsync: boolean): Type {
  return checkUse(ctx, [{ node, type }], (inner, [manager]) => enter(inner, manager, node, isAsync));
}

function enter(ctx: Context, manager: Type, at: ast.Span, isAsync: boolean): Type {
  const { program } = ctx;
  return mapUnion(manager, (member) => {
    const entered = resultOf(program, member, "enter", isAsync);
    if (ctx.sink && !(entered && resultOf(program, member, "exit", isAsync))) {
      const lacking = methodFor(entered ? "exit" : "enter", isAsync);
      const statement = isAsync ? "async with" : "with";
      const message = `${quote(program, member)} cannot be used in "${statement}": it has no usable "${lacking}"`;
      report(ctx, ruleForMember(member, manager, "not-context-manager"), at, message);
    }
    return entered ?? (manager === member ? UNKNOWN : undefined);
  });
}

/** By the specification, a manager swallows exceptions if its `__exit__` is declared to return exactly `bool`. */
export function swallowsExceptions(ctx: Context, { items, isAsync }: ast.With): boolean {
  const swallows = (manager: Type): boolean => {
    const result = manager.kind === "any" ? undefined : resultOf(ctx.program, manager, "exit", isAsync);
    if (result?.kind === "literal") return result.value === true && !result.isFresh;
    return result !== undefined && isInstanceOf(result, "builtins.bool");
  };
  return items.some(({ manager }) => someMember(infer(ctx, manager), swallows));
}
