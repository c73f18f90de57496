import type * as ast from "../syntax/ast.ts";
import type { Definition } from "../types/definition.ts";
import type { Type } from "../types/type.ts";
import { classFactsOf } from "./classes/facts.ts";
import { type Context, report } from "./context.ts";
import { functionFactsOf } from "./functions/facts.ts";

/** Reports the use of a class or function that is marked `@deprecated`, outside its own definition. */
export function reportIfDeprecated(ctx: Context, at: ast.Span, definition: Definition | undefined): void {
  if (!ctx.sink || (definition?.kind !== "class" && definition?.kind !== "function")) return;
  const { program } = ctx;
  const { deprecation } =
    definition.kind === "class" ? classFactsOf(program, definition) : functionFactsOf(program, definition);
  if (deprecation === undefined) return;
  for (let user: Definition | undefined = ctx.owner; user; user = user.parent) if (user === definition) return;
  // A text in triple quotes often starts on the next line.
  const reason = deprecation.trim();
  report(ctx, "deprecated", at, `"${definition.name}" is deprecated${reason ? `: ${reason}` : ""}`);
}

/** A deprecated overload is reported when a call chooses it, not when its name is read. */
export function reportUseOfDeprecated(ctx: Context, at: ast.Span, value: Type): void {
  if (value.kind === "function") reportIfDeprecated(ctx, at, value.definition);
  else if (value.kind === "class" && value.form !== "declared" && value.instance.kind === "instance")
    reportIfDeprecated(ctx, at, value.instance.cls);
}
