/** A class's header, and the rules that look at its body as a whole. Each subject has a file in `classes/`. */

import { valueOfClass } from "../evaluator/surface/annotations.ts";
import { callType, positional } from "../evaluator/surface/calls.ts";
import { classDetailsOf } from "../evaluator/surface/classes.ts";
import type { Context } from "../evaluator/surface/context.ts";
import { inHeaderOf, reportProblems } from "../evaluator/surface/context.ts";
import { infer } from "../evaluator/surface/expressions.ts";
import type * as ast from "../syntax/ast.ts";
import { UNKNOWN } from "../types/constructors.ts";
import type { Definition } from "../types/definition.ts";
import { checkBases } from "./classes/bases.ts";
import { checkDataclass } from "./classes/dataclasses.ts";
import { checkEnum } from "./classes/enums.ts";
import { checkFinalClassIsConcrete, checkFinalsAreAssigned } from "./classes/finals.ts";
import { checkGenericClass } from "./classes/generic-classes.ts";
import { checkClassKeywords } from "./classes/keywords.ts";
import { checkLayout } from "./classes/layout.ts";
import { checkMetaclass } from "./classes/metaclasses.ts";
import { checkNamedTuple } from "./classes/named-tuples.ts";
import { checkBasesAgree, checkOverrides } from "./classes/overrides.ts";
import { checkProtocol } from "./classes/protocols.ts";
import { checkTypedDict, checkTypedDictKeywords } from "./classes/typed-dicts.ts";
import { checkClassParameters } from "./type-parameters.ts";

export function checkClassHeader(ctx: Context, cls: Definition, node: ast.ClassDef): void {
  // Decorators run outside the scope of the class's type parameters.
  if (node.decorators.length > 0) checkDecorators(inHeaderOf(ctx, undefined), cls, node);
  checkBases(ctx, cls, node);
  checkGenericClass(ctx, cls, node);
  checkClassParameters(ctx, cls, node);
  if (classDetailsOf(ctx.program, cls).isTypedDict) {
    checkTypedDictKeywords(ctx, node.args);
  } else {
    checkMetaclass(ctx, cls, node);
    checkClassKeywords(ctx, cls, node);
  }
}

/** The class keeps its type whatever they return, but each must accept what it is given. */
function checkDecorators(ctx: Context, cls: Definition, { decorators }: ast.ClassDef): void {
  let value = valueOfClass(ctx.program, cls);
  for (const decorator of decorators.toReversed()) {
    const { type, problems } = callType(ctx.program, infer(ctx, decorator), [positional(value, decorator)]);
    reportProblems(ctx, problems, decorator);
    value = problems.length > 0 ? UNKNOWN : type;
  }
}

export function checkClassBody(ctx: Context, node: ast.ClassDef): void {
  const { isTypedDict, isNamedTuple, isEnum, isProtocol } = classDetailsOf(ctx.program, ctx.owner);
  checkLayout(ctx, node);
  if (isTypedDict) {
    checkTypedDict(ctx, node);
    return;
  }
  if (isNamedTuple) checkNamedTuple(ctx, node);
  if (isEnum) checkEnum(ctx, node);
  if (isProtocol) checkProtocol(ctx, node);
  checkDataclass(ctx, node);
  checkOverrides(ctx);
  checkBasesAgree(ctx, node);
  checkFinalsAreAssigned(ctx);
  checkFinalClassIsConcrete(ctx, node);
}
