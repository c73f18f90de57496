/** The rules of the `strict` preset that are about declarations. They are looked for only when it is on. */
import type { Declaration } from "../../binder/model.ts";
import { type Context, report, silent } from "../../evaluator/surface/context.ts";
import { inferDeclaration, isReachable } from "../../evaluator/surface/flow.ts";
import { functionFactsOf, hasReceiver, headerOf, overloadsOf } from "../../evaluator/surface/functions.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { someMember } from "../../types/union.ts";

function isUnknown(type: Type): boolean {
  return someMember(type, (member) => member.kind === "any" && member.isUnknown);
}

export const ANNOTATION_RULES = ["missing-parameter-type", "missing-return-type", "unknown-type"] as const;

export function checkIsAnnotated(ctx: Context, fn: Definition, node: ast.FunctionDef): void {
  const { program } = ctx;
  // Callers see only the overloads.
  const isImplementation = !functionFactsOf(program, fn).isOverload && overloadsOf(program, fn).length > 0;
  if (isImplementation) return;
  const { parameters } = headerOf(program, fn);
  for (const [i, { name, annotation, category }] of node.parameters.entries()) {
    const type = parameters[i]?.type;
    const isReceiver = i === 0 && !category.endsWith("star") && hasReceiver(program, fn);
    if (!annotation && !isReceiver) {
      report(ctx, "missing-parameter-type", name, `Parameter "${name.text}" of "${fn.name}" has no annotation`);
    } else if (annotation && type && isUnknown(type)) {
      report(ctx, "unknown-type", name, `The type of parameter "${name.text}" is Unknown`);
    }
  }
  const returnsNoneAnyway = fn.name === "__init__" && node.parameters.some(({ annotation }) => annotation);
  if (!node.returns && !returnsNoneAnyway) {
    report(ctx, "missing-return-type", node.name, `"${fn.name}" has no return annotation`);
  }
}

/** Parameters are checked with their function, and an import that fails has its own rule. */
const NOT_VARIABLES = new Set(["parameter", "function", "class", "type-alias", "import", "import-from"]);

/** Reports each variable of a body once, where it first becomes Unknown. */
export function checkVariablesAreKnown(ctx: Context): void {
  const { scope, receiverAttributes } = ctx.unit;
  const becomesUnknown = (declaration: Declaration): boolean =>
    !declaration.isDead &&
    !NOT_VARIABLES.has(declaration.source.kind) &&
    isReachable(ctx, declaration.control) &&
    isUnknown(inferDeclaration(silent(ctx), declaration));
  for (const [name, declarations] of [...scope.symbols, ...receiverAttributes]) {
    const first = name === "_" ? undefined : declarations.find(becomesUnknown);
    if (first) report(ctx, "unknown-type", first.target, `The type of "${name}" is Unknown`);
  }
}
