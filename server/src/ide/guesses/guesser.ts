/** What values probably are, for one of the editor's requests. No check ever asks, so a guess causes no diagnostic. */
import type { Declaration } from "../../binder/model.ts";
import type { Context } from "../../evaluator/surface/context.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Type } from "../../types/type.ts";
import { FileScope } from "../context/site.ts";
import type { UsageIndex } from "../usage/usage-index.ts";
import { Resemblances } from "./resemblance.ts";
import { isVague, Tracer } from "./tracer.ts";

export class Guesser {
  /** A view of the file in which expressions have their guessed types. */
  readonly scope: FileScope;
  readonly resemblances: Resemblances;
  private readonly guesses = new Map<ast.Expression, Type>();

  constructor(
    /** The view that a check has. */
    readonly plain: FileScope,
    readonly usage: UsageIndex,
  ) {
    this.resemblances = new Resemblances(plain, usage);
    this.scope = new FileScope(plain.file, (ctx, node, type) => this.expression(ctx, node, type));
  }

  declaration(ctx: Context, declaration: Declaration): Type {
    return new Tracer(this.plain, this.resemblances, ctx).declaration(ctx.owner, declaration);
  }

  private expression(ctx: Context, node: ast.Expression, type: Type): Type {
    // None is taken at its word, unless an attribute is read from it.
    if (!isVague(type) || (type.kind === "none" && this.plain.text[node.end] !== ".")) return type;
    const guess = this.guesses.get(node) ?? new Tracer(this.plain, this.resemblances, ctx).expression(ctx, node, type);
    this.guesses.set(node, guess);
    return guess;
  }
}
