/** How instances are laid out in memory: `__slots__` and disjoint bases. */
import {
  classDetailsOf,
  classFactsOf,
  conflictingLayouts,
  findDecorator,
  resolveDecorators,
} from "../../evaluator/surface/classes.ts";
import { type Context, headerContext, report } from "../../evaluator/surface/context.ts";
import { slotNamesOf } from "../../evaluator/surface/members.ts";
import type * as ast from "../../syntax/ast.ts";

export function checkLayout(ctx: Context, node: ast.ClassDef): void {
  const { program, owner: cls } = ctx;
  const { bases, isProtocol, isTypedDict } = classDetailsOf(program, cls);
  if ((isProtocol || isTypedDict) && classFactsOf(program, cls).isDisjointBase) {
    const decorators = resolveDecorators(headerContext(program, cls), node.decorators);
    const at = findDecorator(decorators, "typing.disjoint_base")?.node ?? node.name;
    const [rule, kind] = isProtocol
      ? (["invalid-protocol", "protocol"] as const)
      : (["invalid-typed-dict", "TypedDict"] as const);
    report(ctx, rule, at, `"${cls.name}" is a ${kind}, and cannot be a disjoint base`);
  }
  const conflict = conflictingLayouts(
    program,
    bases.map((base) => base.cls),
  );
  if (conflict && !isTypedDict) {
    const [first, second] = conflict;
    const message = `"${cls.name}" cannot derive from both "${first.name}" and "${second.name}": their instances have different layouts`;
    report(ctx, "invalid-base", node.name, message);
  }
  checkSlotsAreFree(ctx);
}

/** A slot is a class attribute, so the class body cannot give the same name a value. */
function checkSlotsAreFree(ctx: Context): void {
  const { program, owner: cls, unit } = ctx;
  if (cls.isInStub) return;
  for (const name of slotNamesOf(program, cls) ?? []) {
    const assignment = unit.scope.symbols.get(name)?.find(({ source, isDead }) => source.kind === "value" && !isDead);
    // A metaclass may take the value out before the class is made.
    if (!assignment || classDetailsOf(program, cls).metaclass) continue;
    report(ctx, "invalid-slots", assignment.target, `"${name}" is in "__slots__", so the class cannot give it a value`);
  }
}
