/** The names that an editor fades, whether or not their rules are on. */
import { unusedIn } from "../../rules/strict/unused.ts";
import type { Span } from "../../syntax/ast.ts";
import type { WorkspaceFile } from "../../workspace/workspace.ts";

export interface UnusedName extends Span {
  readonly text: string;
}

export function unusedNames({ module, parsed, notebook }: WorkspaceFile): UnusedName[] {
  // A notebook's imports are often there for its next cell.
  if (notebook) return [];
  return unusedIn(module, parsed).map(({ at: { start, end } }) => ({
    text: parsed.text.slice(start, end),
    start,
    end,
  }));
}
