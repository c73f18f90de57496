import { declaredVarianceOf } from "../../evaluator/surface/annotations.ts";
import { classDetailsOf, inferredUse, isObject, typeParametersOf } from "../../evaluator/surface/classes.ts";
import { type Context, report } from "../../evaluator/surface/context.ts";
import type * as ast from "../../syntax/ast.ts";
import { varianceNeededBy } from "./generic-classes.ts";

export function checkProtocol(ctx: Context, node: ast.ClassDef): void {
  const { program, owner: cls } = ctx;
  const { bases, hasUnknownBase } = classDetailsOf(program, cls);
  const nominal = bases.find((base) => {
    const details = classDetailsOf(program, base.cls);
    return !details.isProtocol && !details.hasUnknownBase && !isObject(base);
  });
  if (nominal) {
    const message = `Protocol "${cls.name}" can derive only from protocols, and "${nominal.cls.name}" is not one`;
    report(ctx, "invalid-protocol", node.name, message);
  } else if (!hasUnknownBase) {
    checkVariance(ctx, node);
  }
}

/** Matching is structural, so a protocol has the variance of its members whatever it declares. */
function checkVariance(ctx: Context, node: ast.ClassDef): void {
  const { program, owner: cls } = ctx;
  for (const variable of typeParametersOf(program, cls)) {
    const declared = declaredVarianceOf(program, variable.definition);
    if (!declared || variable.flavor !== "type") continue;
    const actual = varianceNeededBy(inferredUse(program, cls, variable));
    if (actual === declared) continue;
    const message = `"${variable.definition.name}" is ${declared}, but the members of protocol "${cls.name}" make it ${actual}`;
    report(ctx, "invalid-variance", node.name, message);
  }
}
