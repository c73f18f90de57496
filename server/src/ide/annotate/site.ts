/** The places of a file where an annotation could go. */

import type { Program } from "../../evaluator/surface/context.ts";
import { type Context, contextFor, deferred } from "../../evaluator/surface/context.ts";
import { definitionOfStatement } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import type { ParsedFile } from "../../syntax/parsed-file.ts";
import type { Definition } from "../../types/definition.ts";

/** A block, and the index of the statement in it that is or holds the site's. */
export interface Step {
  readonly owner: Definition;
  readonly block: readonly ast.Statement[];
  readonly index: number;
}

export interface Site {
  readonly parsed: ParsedFile;
  /** Names are looked up as in a type comment, where later definitions count. */
  readonly ctx: Context;
  readonly statement: ast.Statement;
  /** Innermost first. */
  readonly steps: readonly Step[];
  /** Whether the annotation is for a function's signature. By default, that is so at a `def`. */
  readonly isForSignature?: boolean;
}

export function blocksOf(statement: ast.Node): (readonly ast.Statement[])[] {
  switch (statement.kind) {
    case "If":
      return [...statement.branches.map(({ body }) => body), statement.orElse];
    case "For":
    case "While":
      return [statement.body, statement.orElse];
    case "With":
      return [statement.body];
    case "Try":
      return [statement.body, ...statement.handlers.map(({ body }) => body), statement.orElse, statement.finalBody];
    case "Match":
      return statement.cases.map(({ body }) => body);
    default:
      return [];
  }
}

/** The statements that touch `within`, in order. A statement's comment counts as part of it. */
export function sitesIn(program: Program, module: Definition, parsed: ParsedFile, within: ast.Span): Site[] {
  const sites: Site[] = [];
  const visit = (ctx: Context, block: readonly ast.Statement[], outer: readonly Step[]): void => {
    for (const [index, statement] of block.entries()) {
      if (statement.start > within.end || (block[index + 1]?.start ?? within.start) < within.start) continue;
      const steps = [{ owner: ctx.owner, block, index }, ...outer];
      if (statement.kind !== "FunctionDef" && statement.kind !== "ClassDef") {
        sites.push({ parsed, ctx, statement, steps });
        for (const inner of blocksOf(statement)) visit(ctx, inner, steps);
        continue;
      }
      const header = definitionOfStatement(ctx.owner, ctx.unit, statement);
      if (!header) continue;
      sites.push({ parsed, ctx: { ...ctx, header }, statement, steps });
      const body = statement.kind === "ClassDef" ? statement.body : statement.body.statements;
      visit(deferred(contextFor(program, header)), body, steps);
    }
  };
  visit(deferred(contextFor(program, module)), parsed.module.body, []);
  return sites;
}
