/** What `Final` and `@final` ask of the class that uses them. Overriding is in `overrides.ts`. */
import { Qualifier } from "../../evaluator/surface/annotations.ts";
import {
  abstractNamesOf,
  annotatedFieldsOf,
  classDetailsOf,
  classFactsOf,
  dataclassOptionsOf,
} from "../../evaluator/surface/classes.ts";
import { type Context, quoteNames, report } from "../../evaluator/surface/context.ts";
import { attributeAssignments } from "../../evaluator/surface/members.ts";
import type * as ast from "../../syntax/ast.ts";

export function checkFinalsAreAssigned(ctx: Context): void {
  const { program, owner: cls } = ctx;
  const { isProtocol, isNamedTuple } = classDetailsOf(program, cls);
  if (cls.isInStub || isProtocol || isNamedTuple) return;
  for (const { name, type, qualifiers, value, declaration } of annotatedFieldsOf(program, cls)) {
    if (!(qualifiers & Qualifier.Final) || !type || value) continue;
    const isField = dataclassOptionsOf(program, cls) && !(qualifiers & Qualifier.ClassVar);
    if (isField || attributeAssignments(program, cls, name).length > 0) continue;
    const message = `"${name}" is Final, so it must be given a value here or in "__init__"`;
    report(ctx, "invalid-qualifier", declaration.target, message);
  }
}

export function checkFinalClassIsConcrete(ctx: Context, node: ast.ClassDef): void {
  const { program, owner: cls } = ctx;
  if (cls.isInStub || !classFactsOf(program, cls).isFinal || classDetailsOf(program, cls).isProtocol) return;
  const missing = abstractNamesOf(program, cls);
  if (missing.length === 0) return;
  const message = `"${cls.name}" is final, so it must implement ${quoteNames(missing)}: no subclass can`;
  report(ctx, "abstract-class", node.name, message);
}
