/** The annotation or type comment of a variable, and whether its qualifiers belong where it stands. */
import type { Declaration } from "../binder/model.ts";
import { type Annotated, checkVariablesInScope, openVariables, Qualifier } from "../evaluator/surface/annotations.ts";
import { classDetailsOf, dataclassOptionsOf } from "../evaluator/surface/classes.ts";
import { type Context, report, silent } from "../evaluator/surface/context.ts";
import { infer } from "../evaluator/surface/expressions.ts";
import { enclosingClass, evaluateDeclaredType, receiverNameOf } from "../evaluator/surface/names.ts";

export function checkVariableAnnotation(ctx: Context, declaration: Declaration): void {
  const { annotation, target, source } = declaration;
  if (!annotation) return;
  const annotated = evaluateDeclaredType(ctx, declaration);
  const { type, qualifiers } = annotated;
  if (type) checkVariablesInScope(ctx, type, annotation);
  if (type && source.kind === "annotation-only") ctx.sink?.recordType?.(target, type, undefined);
  if (!canBeAnnotated(ctx, target)) {
    const message = 'Only a name or an attribute of "self" can be given a type';
    report(ctx, "invalid-type-form", annotation, message);
  }
  if (qualifiers === Qualifier.None) return;
  const problem = placementProblem(ctx, declaration, annotated) ?? valueProblem(ctx, declaration, annotated);
  if (problem) report(ctx, "invalid-qualifier", annotation, problem);
}

function canBeAnnotated(ctx: Context, target: Declaration["target"]): boolean {
  if (target.kind !== "Attribute") return target.kind !== "Subscript";
  const receiver = target.value;
  if (receiver.kind !== "Name") return false;
  if (receiver.id === receiverNameOf(ctx.program, ctx.owner)) return true;
  // `__new__` and class methods name the object that they make as they like.
  return enclosingClass(ctx.owner) !== undefined && infer(silent(ctx), receiver).kind !== "module";
}

const ITEM_QUALIFIERS = [Qualifier.Required, Qualifier.NotRequired, Qualifier.ReadOnly];

function placementProblem(ctx: Context, { name, target }: Declaration, annotated: Annotated): string | undefined {
  const { program, owner } = ctx;
  const { type, qualifiers } = annotated;
  const has = (qualifier: Qualifier): boolean => (qualifiers & qualifier) !== 0;
  const cannotBe = (qualifier: Qualifier, reason: string): string =>
    `"${name}" cannot be "${Qualifier[qualifier]}"${reason}`;
  const cls = owner.kind === "class" && target.kind === "Name" ? classDetailsOf(program, owner) : undefined;

  const ofItem = ITEM_QUALIFIERS.find(has);
  if (ofItem && !cls?.isTypedDict && !cls?.hasUnknownBase) return cannotBe(ofItem, " outside a TypedDict");
  if (has(Qualifier.InitVar) && !cls) return cannotBe(Qualifier.InitVar, " outside the body of a dataclass");
  if (has(Qualifier.ClassVar) && !cls) return cannotBe(Qualifier.ClassVar, " outside the body of a class");

  const ofAttribute = [Qualifier.ClassVar, Qualifier.Final, Qualifier.InitVar].find(has);
  if (ofAttribute && cls?.isTypedDict) return cannotBe(ofAttribute, " in a TypedDict");
  if (ofAttribute && cls?.isNamedTuple) return cannotBe(ofAttribute, " in a NamedTuple");
  if (!has(Qualifier.ClassVar)) return undefined;

  if (has(Qualifier.Final) && !dataclassOptionsOf(program, owner)) {
    return cannotBe(Qualifier.Final, ' and "ClassVar" outside a dataclass; "Final" alone makes it a class variable');
  }
  const [variable] = type ? openVariables(type) : [];
  return variable && cannotBe(Qualifier.ClassVar, `, since its type uses "${variable.definition.name}"`);
}

function valueProblem(ctx: Context, declaration: Declaration, { type, qualifiers }: Annotated): string | undefined {
  const { owner, unit } = ctx;
  const { name, source, target, isInLoop } = declaration;
  const hasValue = source.kind !== "annotation-only";
  if (qualifiers & Qualifier.TypeAlias && !hasValue) return `Alias "${name}" needs a value`;
  if (!(qualifiers & Qualifier.Final)) return undefined;
  if (isInLoop) return `"${name}" cannot be "Final" inside a loop, which assigns it again`;
  if (hasValue || owner.isInStub) return undefined;
  // A class may leave the value to `__init__`, which the rules for classes check.
  if (owner.kind === "class") return type ? undefined : `"${name}" is "Final", so it needs a value or a type`;
  const namesakes = (target.kind === "Attribute" ? unit.receiverAttributes : unit.scope.symbols).get(name);
  const isAssigned = namesakes?.some((other) => other.source.kind !== "annotation-only");
  return isAssigned ? undefined : `"${name}" is "Final", but is never given a value`;
}
