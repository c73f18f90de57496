import { classDetailsOf } from "../../evaluator/classes/details.ts";
import { findDecorator, resolveDecorators } from "../../evaluator/classes/facts.ts";
import { synthesizedMethod } from "../../evaluator/classes/synthesized-method.ts";
import { type Context, headerContext, report } from "../../evaluator/context.ts";
import { classNodeOf } from "../../evaluator/definitions.ts";
import { quoteNames } from "../../evaluator/display.ts";
import { known } from "../../evaluator/known-types.ts";
import { findMemberIn } from "../../evaluator/members/lookup.ts";
import { typeOfDefinition } from "../../evaluator/names/symbol-types.ts";
import { ownSymbol } from "../../evaluator/names/symbols.ts";
import type { Program } from "../../evaluator/program.ts";
import type * as ast from "../../syntax/ast.ts";
import { parameter, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";

const ORDERINGS = ["__lt__", "__le__", "__gt__", "__ge__"];

/** `total_ordering` fills in the comparisons from the one that is there. */
export function orderingMethod(program: Program, cls: Definition, name: string): Type | undefined {
  if (!ORDERINGS.includes(name) || !orderingDecoratorOf(program, cls)) return undefined;
  const written = ORDERINGS.map((other) => ownSymbol(program, cls, other)).find((symbol) => symbol);
  const model = written && typeOfDefinition(program, written);
  const other = (model?.kind === "function" && model.parameters[1]?.type) || UNKNOWN;
  return synthesizedMethod(cls, name, [parameter("other", "positional-only", other)], known(program, "bool"));
}

function orderingDecoratorOf(program: Program, cls: Definition): ast.Expression | undefined {
  const node = classNodeOf(program, cls);
  const decorators = node ? resolveDecorators(headerContext(program, cls), node.decorators) : [];
  return findDecorator(decorators, "functools.total_ordering")?.node;
}

export function checkHasOrdering(ctx: Context): void {
  const { program, owner: cls } = ctx;
  const decorator = orderingDecoratorOf(program, cls);
  const isOnlyDecorator = decorator && classNodeOf(program, cls)?.decorators.length === 1;
  if (!isOnlyDecorator || cls.isInStub || ORDERINGS.some((name) => ownSymbol(program, cls, name))) return;
  const { mro, hasUnknownBase } = classDetailsOf(program, cls);
  if (hasUnknownBase || ORDERINGS.some((name) => findMemberIn(program, mro.slice(1), name))) return;
  report(ctx, "argument-type", decorator, `"total_ordering" needs one of ${quoteNames(ORDERINGS)} in "${cls.name}"`);
}
