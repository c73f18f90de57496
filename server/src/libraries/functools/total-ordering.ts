import { findDecorator, resolveDecorators } from "../../evaluator/classes/facts.ts";
import { synthesizedMethod } from "../../evaluator/classes/synthesized-method.ts";
import { headerContext } from "../../evaluator/context.ts";
import { classNodeOf } from "../../evaluator/definitions.ts";
import { known } from "../../evaluator/known-types.ts";
import { typeOfDefinition } from "../../evaluator/names/symbol-types.ts";
import { ownSymbol } from "../../evaluator/names/symbols.ts";
import type { Program } from "../../evaluator/program.ts";
import { parameter, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";

const ORDERINGS = ["__lt__", "__le__", "__gt__", "__ge__"];

/** `total_ordering` fills in the comparisons from the one that is there. */
export function orderingMethod(program: Program, cls: Definition, name: string): Type | undefined {
  const node = ORDERINGS.includes(name) ? classNodeOf(program, cls) : undefined;
  const decorators = node ? resolveDecorators(headerContext(program, cls), node.decorators) : [];
  if (!findDecorator(decorators, "functools.total_ordering")) return undefined;
  const written = ORDERINGS.map((other) => ownSymbol(program, cls, other)).find((symbol) => symbol);
  const model = written && typeOfDefinition(program, written);
  const other = (model?.kind === "function" && model.parameters[1]?.type) || UNKNOWN;
  return synthesizedMethod(cls, name, [parameter("other", "positional-only", other)], known(program, "bool"));
}
