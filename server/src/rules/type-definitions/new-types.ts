import { evaluateType, openVariables } from "../../evaluator/surface/annotations.ts";
import { classDetailsOf } from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { type Context, quote, report } from "../../evaluator/surface/context.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { checkFactoryCall, type Factory } from "./factory-calls.ts";

const NEW_TYPE: Factory = { name: "NewType", required: ["name", "tp"], keywords: [] };

export function checkNewType(ctx: Context, { name }: Definition, call: ast.Call): void {
  const node = checkFactoryCall(ctx, call, NEW_TYPE, name).get("tp");
  if (!node) return;
  const base = evaluateType(ctx, node);
  const expected = unmetRequirement(ctx.program, base);
  if (expected) {
    report(ctx, "invalid-new-type", node, `The base of "${name}" must be ${expected}, not ${quote(ctx.program, base)}`);
  }
}

function unmetRequirement(program: Program, base: Type): string | undefined {
  if (openVariables(base).length > 0) return "free of type variables";
  switch (base.kind) {
    case "any":
      return base.isUnknown ? undefined : "a class";
    case "tuple":
    case "class":
    case "none":
      return undefined;
    case "instance": {
      const { isProtocol, isTypedDict } = classDetailsOf(program, base.cls);
      if (isProtocol) return "a class that is no protocol";
      return isTypedDict ? "a class that is no TypedDict" : undefined;
    }
    default:
      return "a class";
  }
}
