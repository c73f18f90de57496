import type { Declaration } from "../../binder/model.ts";
import { enumMemberNamed, hasCustomConstructor, memberValue } from "../../evaluator/surface/classes.ts";
import { type Context, report, silent } from "../../evaluator/surface/context.ts";
import { mismatchOf } from "../../evaluator/surface/expressions.ts";
import { findMember } from "../../evaluator/surface/members.ts";
import { evaluateDeclaredType } from "../../evaluator/surface/names.ts";

export function checkEnum(ctx: Context): void {
  const { program, owner: cls, unit } = ctx;
  for (const [name, declarations] of unit.scope.symbols) {
    if (!enumMemberNamed(program, cls, name)) continue;
    const [first, ...again] = declarations.filter(({ isDead, source }) => !isDead && source.kind !== "annotation-only");
    if (!first) continue;
    if (first.annotation && !first.annotationIsComment && evaluateDeclaredType(silent(ctx), first).type) {
      const message = `Member "${name}" must not be annotated: its type is "${cls.name}", whatever its value`;
      report(ctx, "invalid-enum", first.annotation, message);
    }
    for (const { target } of again.filter((other) => isInSameBlock(ctx, first, other))) {
      report(ctx, "invalid-enum", target, `"${name}" is already a member of "${cls.name}"`);
    }
    checkValue(ctx, first);
  }
}

/** Each branch of an `if` may define the member in its own way. */
function isInSameBlock({ unit }: Context, ...declarations: Declaration[]): boolean {
  const { node } = unit.scope;
  const branching = node.kind === "ClassDef" ? node.body.filter(({ kind }) => kind === "If" || kind === "Try") : [];
  return !branching.some(({ start, end }) =>
    declarations.every(({ target }) => target.start >= start && target.end <= end),
  );
}

/** A declared `_value_` is the type of every member's value, unless a constructor computes it. */
function checkValue(ctx: Context, { name, source }: Declaration): void {
  const { program, owner: cls } = ctx;
  const declared = findMember(program, cls, "_value_");
  if (!declared?.type || declared.owner.file.origin === "stdlib" || source.kind !== "value") return;
  if (hasCustomConstructor(program, cls)) return;
  const mismatch = mismatchOf(ctx, memberValue(program, cls, name), declared.type, source.value);
  if (!mismatch) return;
  const message = `The value of "${name}" must be ${mismatch.expected}, as "_value_" is declared, but is ${mismatch.came}`;
  report(ctx, "assignment-type", source.value, message);
}
