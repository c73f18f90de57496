/** What a class's decorators say about it. */

import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import { type Context, headerContext } from "../context.ts";
import { booleanArgument, classNodeOf, keywordArgument } from "../definitions.ts";
import { definitionOf } from "../names/meaning.ts";
import type { Program } from "../program.ts";
import type { TransformOptions } from "./dataclass-model.ts";

export interface ClassFacts {
  readonly isFinal: boolean;
  readonly isRuntimeCheckable: boolean;
  readonly isDisjointBase: boolean;
  readonly skipsChecks: boolean;
  readonly deprecation: string | undefined;
  readonly transform: TransformOptions | undefined;
}

export interface Decorator {
  readonly node: ast.Expression;
  readonly definition: Definition | undefined;
  readonly args: readonly ast.Argument[];
}

export function resolveDecorators(ctx: Context, decorators: readonly ast.Expression[]): Decorator[] {
  return decorators.map((node) =>
    node.kind === "Call"
      ? { node, definition: definitionOf(ctx, node.callee), args: node.args }
      : { node, definition: definitionOf(ctx, node), args: [] },
  );
}

export function findDecorator(decorators: readonly Decorator[], ...fullNames: string[]): Decorator | undefined {
  return decorators.find(({ definition }) => definition && fullNames.includes(definition.fullName));
}

export function deprecationIn(decorators: readonly Decorator[]): string | undefined {
  const marker = findDecorator(decorators, "typing.deprecated", "warnings.deprecated");
  const message = marker?.args[0]?.value;
  return marker && (message?.kind === "String" ? message.value : "");
}

export function transformIn(ctx: Context, decorators: readonly Decorator[]): TransformOptions | undefined {
  const args = decorators.find(
    ({ definition }) =>
      definition?.fullName === "typing.dataclass_transform" || definition?.name === "__dataclass_transform__",
  )?.args;
  if (!args) return undefined;
  const specifiers = keywordArgument(args, "field_specifiers") ?? keywordArgument(args, "field_descriptors");
  return {
    eq: booleanArgument(args, "eq_default") ?? true,
    order: booleanArgument(args, "order_default") ?? false,
    kwOnly: booleanArgument(args, "kw_only_default") ?? false,
    frozen: booleanArgument(args, "frozen_default") ?? false,
    fieldSpecifiers:
      specifiers?.kind === "Tuple" ? specifiers.elements.flatMap((element) => definitionOf(ctx, element) ?? []) : [],
  };
}

const PLAIN: ClassFacts = {
  isFinal: false,
  isRuntimeCheckable: false,
  isDisjointBase: false,
  skipsChecks: false,
  deprecation: undefined,
  transform: undefined,
};

export const classFactsOf = defineQuery<Program, Definition, ClassFacts>(
  { name: "class-facts", seed: PLAIN },
  (program, cls) => {
    const node = classNodeOf(program, cls);
    if (!node || node.decorators.length === 0) return PLAIN;
    const ctx = headerContext(program, cls);
    const decorators = resolveDecorators(ctx, node.decorators);
    const has = (fullName: string): boolean => findDecorator(decorators, fullName) !== undefined;
    return {
      isFinal: has("typing.final"),
      isRuntimeCheckable: has("typing.runtime_checkable"),
      isDisjointBase: has("typing.disjoint_base"),
      skipsChecks: has("typing.no_type_check"),
      deprecation: deprecationIn(decorators),
      transform: transformIn(ctx, decorators),
    };
  },
);
