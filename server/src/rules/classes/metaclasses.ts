import { evaluateType } from "../../evaluator/surface/annotations.ts";
import { classDetailsOf, derivesFrom, isSubclass } from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { type Context, quote, report, silent } from "../../evaluator/surface/context.ts";
import { infer } from "../../evaluator/surface/expressions.ts";
import { keywordArgument } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import { freeVariables } from "../../types/transform.ts";

export function checkMetaclass(ctx: Context, cls: Definition, node: ast.ClassDef): void {
  const { program } = ctx;
  const written = keywordArgument(node.args, "metaclass");
  const own = written && checkWrittenMetaclass(ctx, written);
  const { bases, metaclass } = classDetailsOf(program, cls);
  if (metaclass?.kind !== "instance" || (written && !own)) return;
  const candidates = [own, ...bases.map((base) => runtimeMetaclassOf(program, base.cls))].filter(
    (candidate) => candidate !== undefined,
  );
  const coversAll = (candidate: Definition): boolean =>
    classDetailsOf(program, candidate).hasUnknownBase ||
    candidates.every((other) => isSubclass(program, candidate, other));
  if (candidates.length < 2 || candidates.some(coversAll)) return;
  const names = [...new Set(candidates)].map(({ name }) => `"${name}"`).join(" and ");
  const message = `The metaclass of "${cls.name}" must derive from those of all its bases, but ${names} are unrelated`;
  report(ctx, "invalid-metaclass", node.name, message);
}

/** Returns the class after `metaclass=`, if it is a valid one. */
function checkWrittenMetaclass(ctx: Context, node: ast.Expression): Definition | undefined {
  const { program } = ctx;
  infer(ctx, node);
  const type = evaluateType(silent(ctx), node);
  if (type.kind !== "instance") return undefined;
  const { isMetaclass, hasUnknownBase } = classDetailsOf(program, type.cls);
  if (freeVariables([type]).length > 0) {
    report(ctx, "invalid-metaclass", node, `A metaclass cannot have type variables, but got ${quote(program, type)}`);
  } else if (!isMetaclass && !hasUnknownBase) {
    report(ctx, "invalid-metaclass", node, `Metaclass "${type.cls.name}" must derive from "type"`);
  }
  return isMetaclass ? type.cls : undefined;
}

/** The stubs give `ABCMeta` to many classes that lack it, such as `str`. Only `ABC` shows that it is really there. */
function runtimeMetaclassOf(program: Program, cls: Definition): Definition | undefined {
  const { metaclass } = classDetailsOf(program, cls);
  if (metaclass?.kind !== "instance") return undefined;
  return metaclass.cls.fullName !== "abc.ABCMeta" || derivesFrom(program, cls, "abc.ABC") ? metaclass.cls : undefined;
}
