/** One `case` of a `match` statement. */

import { type Context, plural, quote, report, silent } from "../evaluator/surface/context.ts";
import { faultOfTestedClass, infer } from "../evaluator/surface/expressions.ts";
import { captureTypes, flowType, matchArgumentsOf } from "../evaluator/surface/flow.ts";
import { accessMember } from "../evaluator/surface/members.ts";
import type * as ast from "../syntax/ast.ts";
import { forEachChild } from "../syntax/walk.ts";
import { UNKNOWN } from "../types/constructors.ts";
import type { Type } from "../types/type.ts";
import { assignTo } from "./assignments.ts";
import { checkCondition } from "./expressions/conditions.ts";

export function checkPattern(ctx: Context, matchCase: ast.MatchCase): void {
  const visit = (node: ast.Node): void => {
    if (node.kind === "ValuePattern") infer(ctx, node.value);
    else if (node.kind === "ClassPattern") checkClassPattern(ctx, node);
    else if (node.kind === "MappingPattern") for (const { key } of node.entries) infer(ctx, key);
    if (node.kind.endsWith("Pattern")) forEachChild(node, visit);
  };
  visit(matchCase.pattern);
  const subject = ctx.unit.matchSubjects.get(matchCase);
  const captures = subject && captureTypes(silent(ctx), flowType(ctx, subject), matchCase.pattern);
  for (const [name, type] of captures ?? []) assignTo(ctx, name, type);
  if (!matchCase.guard) return;
  infer(ctx, matchCase.guard);
  checkCondition(ctx, matchCase.guard);
}

function checkClassPattern(ctx: Context, node: ast.ClassPattern): void {
  const { program } = ctx;
  const cls = infer(ctx, node.cls);
  if (cls.kind !== "class") {
    if (!mayBeClass(cls))
      report(ctx, "invalid-pattern", node.cls, `A class pattern needs a class, but got ${quote(program, cls)}`);
    return;
  }
  const fault = faultOfTestedClass(program, "isinstance", UNKNOWN, cls);
  if (fault) report(ctx, "invalid-pattern", node.cls, `A class pattern cannot test for this: ${fault}`);
  for (const { name } of node.args) {
    if (name?.text && !accessMember(program, cls.instance, name.text))
      report(ctx, "unknown-attribute", name, `${quote(program, cls.instance)} has no attribute "${name.text}"`, {
        unknownName: name.text,
      });
  }
  const names = matchArgumentsOf(program, cls.instance);
  const taken = Array.isArray(names) ? names.slice(0, node.args.filter(({ name }) => !name).length) : [];
  for (const { name } of node.args) {
    if (name && taken.includes(name.text))
      report(ctx, "invalid-pattern", name, `"${name.text}" is already matched by a positional pattern`);
  }
  const limit = names === "self" ? 1 : (names?.length ?? Infinity);
  const extra = node.args.filter(({ name }) => !name)[limit];
  if (!extra) return;
  const message = `${quote(program, cls.instance)} takes ${plural(limit, "positional pattern")}`;
  report(ctx, "invalid-pattern", extra.pattern, message);
}

function mayBeClass(type: Type): boolean {
  const isCallableClass = type.kind === "form" && type.denoted.kind === "function";
  return isCallableClass || type.kind === "any" || type.kind === "never" || type.kind === "union";
}
