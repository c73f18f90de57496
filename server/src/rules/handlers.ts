/** `except` clauses that do not catch what they name. */

import { isSubclass } from "../evaluator/surface/classes.ts";
import { type Context, report } from "../evaluator/surface/context.ts";
import type * as ast from "../syntax/ast.ts";
import type { Definition } from "../types/definition.ts";
import type { Type } from "../types/type.ts";
import { typeOf } from "./checked.ts";

export function checkHandlers(ctx: Context, { handlers }: ast.Try): void {
  const caught: Definition[] = [];
  for (const { type: node } of handlers) {
    if (node?.kind === "Logical" && classesNamedBy(typeOf(ctx, node.operands[0] ?? node))[0]) {
      const message = `"${node.operator}" gives just one of these classes\nTo catch several, put them in a tuple`;
      report(ctx, "constant-condition", node, message);
    }
    if (!node || handlers.length < 2) continue;
    const classes = classesNamedBy(typeOf(ctx, node));
    const hiders = classes.map((cls) => cls && caught.find((earlier) => isSubclass(ctx.program, cls, earlier)));
    const [hider] = hiders;
    if (hider && hiders.every(Boolean))
      report(ctx, "unreachable-except", node, `This handler never runs: an earlier one catches "${hider.name}"`);
    caught.push(...classes.filter((cls) => cls !== undefined));
  }
}

/** `undefined` stands for what may be any of several classes. */
function classesNamedBy(type: Type): (Definition | undefined)[] {
  if (type.kind === "tuple") return type.elements.flatMap(classesNamedBy);
  const isExact = type.kind === "class" && type.form !== "declared";
  return [isExact && type.instance.kind === "instance" ? type.instance.cls : undefined];
}
