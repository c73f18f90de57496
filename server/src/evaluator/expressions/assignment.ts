/** Checking a value against the type that it must have, and assigning it to a name. */

import type { Declaration } from "../../binder/model.ts";
import type * as ast from "../../syntax/ast.ts";
import { NONE } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import { isEllipsis } from "../annotations/type-arguments.ts";
import { optionalAdvice } from "../annotations/withdrawn-spellings.ts";
import { type Context, report, silent } from "../context.ts";
import { quotePair } from "../display.ts";
import { typeAfterAssignment } from "../flow/assignment-narrowing.ts";
import { keptType, targetTypeOf } from "../flow/declaration-types.ts";
import { recordDeclarationType } from "../flow/flow-types.ts";
import type { TargetType } from "../members/model.ts";
import { weighed } from "../provenance/verdicts.ts";
import { adviceFor } from "../relations/advice.ts";
import { explain, isAssignable } from "../relations/assignable.ts";
import { checkNotFinal } from "./final-names.ts";
import { infer } from "./infer.ts";
import { misfitIn } from "./misfits.ts";
import { explainDisplay } from "./typed-dict-displays.ts";

export interface Mismatch {
  /** Where to report it: as a possible failure, if the value's type is inferred and it may fit. */
  readonly ctx: Context;
  readonly came: string;
  readonly expected: string;
  /** Further lines of the message, each starting with a line break. */
  readonly reason: string;
  /** The part of the value that is at fault. */
  readonly at: ast.Expression | undefined;
}

/** The parts of a message about a value that does not fit, or `undefined` if it does. */
export function mismatchOf(
  ctx: Context,
  type: Type,
  wanted: Type,
  value?: ast.Expression,
  target?: ast.Expression,
): Mismatch | undefined {
  const { program } = ctx;
  if (isAssignable(program, type, wanted)) return undefined;
  const [came, expected] = quotePair(program, type, wanted);
  return {
    ctx: weighed(ctx, [{ node: value ?? target, type, wanted }], ([other]) => isAssignable(program, other, wanted)),
    came,
    expected,
    at: value && misfitIn(silent(ctx), value, wanted),
    reason:
      (value && explainDisplay(silent(ctx), value, wanted)) ??
      explain(program, type, wanted) + adviceFor(program, type, wanted),
  };
}

/** Infers `value` for a name, checks it, and returns the name's type afterwards. */
export function assignToName(ctx: Context, name: ast.Name, value: ast.Expression, expected: Type | undefined): Type {
  const declaration = ctx.unit.declarations.get(name);
  if (!declaration) return infer(ctx, value, expected);
  const target = targetTypeOf(silent(ctx), declaration);
  const type = infer(ctx, value, target.expected ?? expected);
  return ctx.sink
    ? checkNameAssignment(ctx, declaration, target, type, value)
    : typeAfterAssignment(ctx, declaration, target.declared, type);
}

export function checkNameAssignment(
  ctx: Context,
  declaration: Declaration,
  target: TargetType,
  type: Type,
  value: ast.Expression | undefined,
): Type {
  const { declared, expected } = target;
  if (declared && expected && !onlyDeclares(ctx, declaration, type, value))
    checkFitsDeclaration(ctx, declaration, expected, type, value);
  if (!declaration.annotation) checkNotFinal(ctx, declaration);
  const after = keptType(ctx, declaration, type) ?? typeAfterAssignment(ctx, declaration, declared, type);
  if (declaration.source.kind !== "pattern") recordDeclarationType(ctx, declaration, after);
  ctx.sink?.recordType?.(declaration.target, after, expected);
  return after;
}

/** `x: T = ...` in a stub or a class, and `x = None  # type: T`, only declare a variable. */
function onlyDeclares(
  { owner }: Context,
  declaration: Declaration,
  type: Type,
  value: ast.Expression | undefined,
): boolean {
  if (declaration.annotationIsComment) return isEllipsis(value) || type === NONE;
  return isEllipsis(value) && (owner.isInStub || owner.kind === "class");
}

function checkFitsDeclaration(
  ctx: Context,
  declaration: Declaration,
  expected: Type,
  type: Type,
  value: ast.Expression | undefined,
): void {
  const { target } = declaration;
  const mismatch = mismatchOf(ctx, type, expected, value, target.kind === "Identifier" ? undefined : target);
  if (!mismatch) return;
  const startsAsNone = type === NONE && declaration.annotation !== undefined;
  const reason = startsAsNone ? optionalAdvice(ctx, expected) : mismatch.reason;
  const message = `"${declaration.name}" is declared as ${mismatch.expected}, but is given ${mismatch.came}`;
  report(mismatch.ctx, "assignment-type", mismatch.at ?? target, message + reason);
}
