/** Applies a file's ignore comments, and finds the mistaken and the unused ones. */
import { isRuleName, type RuleName } from "../../diagnostics/catalog.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../syntax/ast.ts";
import type { LineIndex } from "../../syntax/line-index.ts";
import type { ParsedFile } from "../../syntax/parsed-file.ts";
import { unknownRuleMessage } from "../settings/own-settings.ts";
import { logicalLineAt } from "./enclosing-statements.ts";
import { findIgnoreComments, type IgnoreComment, type IgnoredName } from "./ignore-comments.ts";

export class Silencer {
  readonly comments: readonly IgnoreComment[];
  private readonly forFile: readonly IgnoreComment[];
  private readonly byLine = new Map<number, IgnoreComment[]>();
  private readonly used = new Set<IgnoreComment | IgnoredName>();

  constructor(
    private readonly parsed: ParsedFile,
    private readonly lines: LineIndex,
  ) {
    this.comments = findIgnoreComments(parsed);
    this.forFile = this.comments.filter((comment) => comment.coversFile);
    for (const comment of this.comments) {
      const line = lines.lineAt(comment.start);
      this.byLine.set(line, [...(this.byLine.get(line) ?? []), comment]);
    }
  }

  /** Whether a comment silences the diagnostic. Every comment that does then counts as used. */
  silences({ rule, at, data }: Diagnostic): boolean {
    if (data?.insteadOf && this.silences({ rule: data.insteadOf, at, message: "" })) return true;
    if (this.comments.length === 0 || rule === "internal-error") return false;
    const nearby = [...this.forFile];
    for (let line = this.lines.lineAt(at.start), last = this.lines.lineAt(at.end); line <= last; line++) {
      nearby.push(...(this.byLine.get(line) ?? []));
    }
    if (this.apply(nearby, rule)) return true;
    // mypy reports many errors at the start of their statement, so that is where its users put the comment.
    const statement = logicalLineAt(this.parsed.module, at.start);
    const atStart = statement && this.byLine.get(this.lines.lineAt(statement.start));
    return this.apply(atStart?.filter((comment) => comment.tool === "type") ?? [], rule);
  }

  /** Call after `silences` has seen every diagnostic. Nothing is checked in unreachable code, so no comment there is unused. */
  mistakes(unreachable: readonly Span[]): Diagnostic[] {
    const found: Diagnostic[] = [];
    const lineOf = (offset: number): number => this.lines.lineAt(offset);
    for (const comment of this.comments) {
      const names = comment.tool === "taipan" ? comment.names : undefined;
      const unknown = names?.filter((name) => !isRuleName(name.text)) ?? [];
      for (const at of unknown) found.push({ rule: "invalid-ignore", message: unknownRuleMessage(at.text), at });

      const line = lineOf(comment.start);
      const isUnchecked = unreachable.some((span) => lineOf(span.start) <= line && line <= lineOf(span.end));
      const isExempt = comment.tool === "pyright" || comment.names?.some((name) => name.text === "unused-ignore");
      if (isUnchecked || isExempt || unknown.length > 0) continue;
      if (!this.used.has(comment)) {
        found.push({ rule: "unused-ignore", message: `This "${comment.tool}: ignore" silences nothing.`, at: comment });
        continue;
      }
      for (const at of names?.filter((name) => !this.used.has(name)) ?? []) {
        found.push({ rule: "unused-ignore", message: `There is no "${at.text}" to ignore here.`, at });
      }
    }
    return found;
  }

  private apply(comments: readonly IgnoreComment[], rule: RuleName): boolean {
    let isSilenced = false;
    for (const comment of comments) {
      const name = comment.names?.find((candidate) => candidate.text === rule);
      if (comment.tool === "taipan" && comment.names && !name) continue;
      this.used.add(comment);
      if (name) this.used.add(name);
      isSilenced = true;
    }
    return isSilenced;
  }
}
