/** `return` statements, and the end of a function's body. */

import { testsTypeChecking } from "../binder/static-conditions.ts";
import { classDetailsOf, isInstanceOf, known } from "../evaluator/surface/classes.ts";
import type { Context } from "../evaluator/surface/context.ts";
import { quote, report } from "../evaluator/surface/context.ts";
import { applyConstraints, generatorTypesOf, infer, mismatchOf } from "../evaluator/surface/expressions.ts";
import { isReachable } from "../evaluator/surface/flow.ts";
import { functionFactsOf, hasTrivialBody, headerOf, isEllipsisStatement } from "../evaluator/surface/functions.ts";
import { bodyOf, classOfMethod, functionNodeOf } from "../evaluator/surface/names.ts";
import { isAssignable } from "../evaluator/surface/relations.ts";
import type * as ast from "../syntax/ast.ts";
import { pathTo } from "../syntax/walk.ts";
import { NONE } from "../types/constructors.ts";
import type { Type } from "../types/type.ts";
import { filterUnion, mapUnion } from "../types/union.ts";

/** The type that `return` statements must give, or `undefined` if it is inferred. */
function declaredResult(ctx: Context): Type | undefined {
  const { program, owner, unit } = ctx;
  const written = owner.kind === "function" ? headerOf(program, owner).returns : undefined;
  const declared = written && applyConstraints(ctx, written);
  if (declared && unit.yields.length > 0)
    return generatorTypesOf(program, declared, functionNodeOf(program, owner).isAsync)?.returns;
  return declared && mapUnion(declared, (member) => (member.kind === "guard" ? known(program, "bool") : member));
}

export function checkReturn(ctx: Context, node: ast.Return): void {
  const declared = declaredResult(ctx);
  const returned = node.value ? infer(ctx, node.value, declared) : NONE;
  const { name } = ctx.owner;
  if (declared?.kind === "never" && returned.kind !== "never") {
    report(ctx, "return-type", node, `"${name}" is declared never to return`);
    return;
  }
  const type = filterUnion(returned, (member) => !isInstanceOf(member, "types.NotImplementedType"));
  const mismatch = declared && mismatchOf(ctx, type, declared, node.value);
  if (!mismatch) return;
  const message = `"${name}" must return ${mismatch.expected}, but returns ${mismatch.came}`;
  report(mismatch.ctx, "return-type", mismatch.at ?? node.value ?? node, message + mismatch.reason);
}

export function checkFunctionEnd(ctx: Context, node: ast.FunctionDef): void {
  const { program, owner, unit } = ctx;
  const written = headerOf(program, owner).returns;
  if (!node.returns || !written || owner.isInStub) return;
  if (unit.yields.length > 0 && !generatorTypesOf(program, written, node.isAsync)) {
    const wanted = node.isAsync ? '"AsyncGenerator" or "AsyncIterator"' : '"Generator" or "Iterator"';
    const message = `"${owner.name}" yields, so it must be declared to return ${wanted}, not ${quote(program, written)}`;
    report(ctx, "return-type", node.returns, message);
  }
  const declared = declaredResult(ctx);
  if (!declared || isAssignable(program, NONE, declared)) return;
  if (isOnlyDeclaration(ctx) || !isReachable(ctx, unit.end.control)) return;
  const promise = declared.kind === "never" ? "is declared never to return" : `must return ${quote(program, declared)}`;
  report(ctx, "missing-return", node.returns, `"${owner.name}" ${promise}, but can reach its end`);
}

/** A body of `...` or a docstring only declares a function. One of `pass` does so where no body is expected. */
function isOnlyDeclaration({ program, owner }: Context): boolean {
  if (!hasTrivialBody(program, owner)) return false;
  const { statements } = bodyOf(program, owner);
  if (statements.some(isEllipsisStatement) || !statements.some(({ kind }) => kind === "Pass")) return true;
  const { isAbstract, isOverload } = functionFactsOf(program, owner);
  const cls = classOfMethod(owner);
  if (isAbstract || isOverload || (cls !== undefined && classDetailsOf(program, cls).isProtocol)) return true;
  return pathTo(program.read(owner.file).module, functionNodeOf(program, owner).name.start).some(
    (node) => node.kind === "IfBranch" && node.test.kind !== "Unary" && testsTypeChecking(node.test),
  );
}
