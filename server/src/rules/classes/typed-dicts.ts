/** The definition of a TypedDict: its keywords, its body, and what it inherits. */

import { evaluateAnnotation, Qualifier } from "../../evaluator/surface/annotations.ts";
import { classDetailsOf, genericInstance, ownShapeOf, shapeOf } from "../../evaluator/surface/classes.ts";
import { type Context, report } from "../../evaluator/surface/context.ts";
import { isEllipsisStatement } from "../../evaluator/surface/functions.ts";
import { booleanArgument, keywordArgument } from "../../evaluator/surface/names.ts";
import { itemFault } from "../../evaluator/surface/relations.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Instance } from "../../types/type.ts";

export function checkTypedDictKeywords(ctx: Context, args: readonly ast.Argument[]): void {
  for (const { name, value } of args) {
    if (!name) continue;
    if (name.text === "extra_items") {
      evaluateAnnotation(ctx, value, Qualifier.ReadOnly);
    } else if (name.text !== "total" && name.text !== "closed") {
      const message = `A TypedDict takes "total", "closed" and "extra_items", but got "${name.text}"`;
      report(ctx, "invalid-typed-dict", name, message);
    } else if (booleanArgument(args, name.text) === undefined) {
      report(ctx, "invalid-typed-dict", value, `"${name.text}" must be written as True or False`);
    }
  }
  const closed = keywordArgument(args, "closed");
  if (closed && keywordArgument(args, "extra_items")) {
    report(ctx, "invalid-typed-dict", closed, 'A TypedDict cannot have both "closed" and "extra_items"');
  }
}

export function checkTypedDict(ctx: Context, node: ast.ClassDef): void {
  const { program, owner: cls } = ctx;
  checkStatements(ctx, node.body);
  for (const base of classDetailsOf(program, cls).bases) {
    const { isTypedDict, hasUnknownBase } = classDetailsOf(program, base.cls);
    if (isTypedDict) {
      checkInheritedItems(ctx, node, base);
      checkInheritedOpenness(ctx, node, base);
    } else if (!hasUnknownBase && base.cls.name !== "TypedDictFallback") {
      const message = `TypedDict "${cls.name}" can derive only from TypedDicts, and "${base.cls.name}" is not one`;
      report(ctx, "invalid-typed-dict", node.name, message);
    }
  }
}

const NOT_A_KEY = 'this statement is not of the form "key: type"';

function checkStatements(ctx: Context, statements: readonly ast.Statement[]): void {
  const refuse = (at: ast.Span, what: string): void =>
    report(ctx, "invalid-typed-dict", at, `TypedDict "${ctx.owner.name}" can only declare keys, and ${what}`);
  for (const statement of statements) {
    switch (statement.kind) {
      case "If":
        for (const { body } of statement.branches) checkStatements(ctx, body);
        checkStatements(ctx, statement.orElse);
        break;
      case "AnnotatedAssign":
        if (statement.value) refuse(statement.value, "they have no defaults");
        break;
      case "FunctionDef":
      case "ClassDef":
        refuse(statement.decorators[0] ?? statement.name, `"${statement.name.text}" is not one`);
        break;
      case "ExpressionStatement":
        if (statement.value.kind !== "String" && !isEllipsisStatement(statement)) refuse(statement, NOT_A_KEY);
        break;
      case "Pass":
        break;
      default:
        refuse(statement, NOT_A_KEY);
    }
  }
}

/** Every item, whether written here or taken from another base, must fit what this base says of its key. */
function checkInheritedItems(ctx: Context, node: ast.ClassDef, base: Instance): void {
  const { program, owner: cls, unit } = ctx;
  const inherited = shapeOf(program, base);
  for (const [key, item] of shapeOf(program, genericInstance(program, cls)).items) {
    const wanted = inherited.items.get(key) ?? inherited.extra;
    const isRefused = !inherited.items.has(key) && wanted?.type.kind === "never" && item.type.kind !== "never";
    const fault = isRefused ? "cannot be added: it is closed" : wanted && itemFault({ program }, item, wanted);
    if (!fault) continue;
    const at = unit.scope.symbols.get(key)?.[0]?.target ?? node.name;
    report(
      ctx,
      "invalid-typed-dict",
      at,
      `"${cls.name}" does not fit its base "${base.cls.name}"\nKey "${key}" ${fault}`,
    );
  }
}

function checkInheritedOpenness(ctx: Context, node: ast.ClassDef, base: Instance): void {
  const { program, owner: cls } = ctx;
  const inherited = shapeOf(program, base).extra;
  if (!inherited) return;
  const own = ownShapeOf(program, cls).extra;
  const isReopened = booleanArgument(node.args, "closed") === false;
  const fault = isReopened ? "cannot be left open again" : own && itemFault({ program }, own, inherited);
  if (!fault) return;
  const message = `"${cls.name}" does not fit its base "${base.cls.name}"\nAny other key ${fault}`;
  report(ctx, "invalid-typed-dict", node.name, message);
}
