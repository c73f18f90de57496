import { annotatedFieldsOf, evaluateBase } from "../../evaluator/surface/classes.ts";
import { type Context, headerContext, report } from "../../evaluator/surface/context.ts";
import { positionalArguments } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";

const RESERVED = [
  "__new__",
  "__init__",
  "__slots__",
  "__getnewargs__",
  "_fields",
  "_field_defaults",
  "_make",
  "_replace",
  "_asdict",
];

export function checkNamedTuple(ctx: Context, node: ast.ClassDef): void {
  const { program, owner: cls } = ctx;
  const bases = positionalArguments(node.args);
  const header = headerContext(program, cls);
  const other = bases.find((base) => typeof evaluateBase(header, base) !== "string");
  if (other) {
    report(ctx, "invalid-named-tuple", other, `Named tuple "${cls.name}" can have no other base than "Generic"`);
  }
  for (const name of cls.isInStub ? [] : RESERVED) {
    const own = ctx.unit.scope.symbols.get(name)?.find(({ isDead }) => !isDead);
    if (own) report(ctx, "invalid-named-tuple", own.target, `A named tuple cannot define "${name}" itself`);
  }
  let optional: string | undefined;
  for (const { name, value, declaration } of annotatedFieldsOf(program, cls)) {
    if (name.startsWith("_")) {
      report(ctx, "invalid-named-tuple", declaration.target, `Field "${name}" cannot start with an underscore`);
    } else if (optional && !value) {
      const message = `Field "${name}" needs a default, since it follows "${optional}", which has one`;
      report(ctx, "invalid-named-tuple", declaration.target, message);
    }
    if (value) optional = name;
  }
}
