/**
 * All that the lower floor, which works on types, may ask of the upper one, which works on code. Python makes the two
 * depend on each other: a member's type may be that of the expression assigned to it.
 */

import type { FlowValue } from "../binder/flow-graph.ts";
import type { Declaration } from "../binder/model.ts";
import type * as ast from "../syntax/ast.ts";
import type { Type } from "../types/type.ts";
import type { CallResult } from "./calls/model.ts";
import type { Context } from "./context.ts";
import type { LibraryCall } from "./library.ts";

export interface CodeEvaluator {
  infer(ctx: Context, node: ast.Expression, expected?: Type): Type;
  evaluateCall(ctx: Context, node: ast.Call, expected: Type | undefined): CallResult;
  /** The context in which to report that a decorator cannot be applied. */
  weighDecorator(ctx: Context, call: LibraryCall): Context;
  /** Reports a name that has no value where it is read. */
  checkNameIsBound(ctx: Context, node: ast.Name): void;
  /** The type of a target just after its declaration has run. */
  inferDeclaration(ctx: Context, declaration: Declaration): Type;
  flowType(ctx: Context, value: FlowValue): Type;
  /** What calling the function of `ctx` gives, by its body. */
  inferResult(ctx: Context): Type;
}
