/** Applies a file's ignore comments, and finds the mistaken and the unused ones. */

import { isRuleName, type RuleName } from "../../diagnostics/catalog.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../syntax/ast.ts";
import type { LineIndex } from "../../syntax/line-index.ts";
import type { ParsedFile } from "../../syntax/parsed-file.ts";
import type { Reporting } from "../settings/levels.ts";
import { unknownRuleMessage } from "../settings/own-settings.ts";
import type { CheckerName } from "../settings/settings.ts";
import { placesOfPeers } from "./covered-lines.ts";
import { enclosingStatements } from "./enclosing-statements.ts";
import { isAboutOtherFaults } from "./foreign-codes.ts";
import { findIgnoreComments, type IgnoreComment, type IgnoredName } from "./ignore-comments.ts";
import { isPlainStatement } from "./plain-lines.ts";
import type { FileSites } from "./sites.ts";

export interface SilencingOptions {
  readonly reporting: Reporting;
  /** The other checkers that the project has settings for. */
  readonly checkers: readonly CheckerName[];
  /** Absent for a file that was not checked. */
  readonly sites: FileSites | undefined;
}

export class Silencer {
  readonly comments: readonly IgnoreComment[];
  private readonly forFile: readonly IgnoreComment[];
  private readonly byLine = new Map<number, IgnoreComment[]>();
  private readonly used = new Set<IgnoreComment | IgnoredName>();

  constructor(
    private readonly parsed: ParsedFile,
    private readonly lines: LineIndex,
    private readonly options: SilencingOptions,
  ) {
    const takesTypeIgnore = options.reporting.typeIgnoreComments !== false;
    this.comments = findIgnoreComments(parsed).filter(({ tool }) => takesTypeIgnore || tool !== "type");
    this.forFile = this.comments.filter((comment) => comment.coversFile);
    for (const comment of this.comments) {
      const line = lines.lineAt(comment.appliesAt);
      this.byLine.set(line, [...(this.byLine.get(line) ?? []), comment]);
    }
  }

  /** Whether a comment silences the diagnostic. Every comment that does then counts as used. */
  silences({ rule, at, data }: Diagnostic): boolean {
    if (data?.insteadOf && this.silences({ rule: data.insteadOf, at, message: "" })) return true;
    if (this.comments.length === 0 || rule === "internal-error") return false;
    if (this.apply([...this.forFile, ...this.commentsOn(at)], rule, at)) return true;
    const elsewhere = placesOfPeers(this.parsed.module, rule, at).flatMap((place) => this.commentsOn(place));
    return this.apply(
      elsewhere.filter(({ tool }) => tool !== "taipan"),
      rule,
      at,
    );
  }

  misspelt(): Diagnostic[] {
    return this.comments
      .flatMap(unknownNames)
      .map((at): Diagnostic => ({ rule: "invalid-ignore", message: unknownRuleMessage(at.text), at }));
  }

  /** Call after `silences` has seen every diagnostic. Nothing is checked in unreachable code, so no comment there is unused. */
  unused(unreachable: readonly Span[]): Diagnostic[] {
    const lineOf = (offset: number): number => this.lines.lineAt(offset);
    return this.comments.flatMap((comment): Diagnostic[] => {
      const line = lineOf(comment.appliesAt);
      const isUnchecked = unreachable.some((span) => lineOf(span.start) <= line && line <= lineOf(span.end));
      const isExempt = comment.names?.some((name) => name.text === "unused-ignore");
      if (isUnchecked || isExempt || unknownNames(comment).length > 0) return [];
      if (!this.used.has(comment)) {
        const message = `This "${comment.tool}: ignore" silences nothing.`;
        return this.isUnusedForAll(comment) ? [{ rule: "unused-ignore", message, at: comment }] : [];
      }
      const idle = comment.tool === "taipan" ? comment.names?.filter((name) => !this.used.has(name)) : undefined;
      return (idle ?? []).map((at) => ({
        rule: "unused-ignore",
        message: `There is no "${at.text}" to ignore here.`,
        at,
      }));
    });
  }

  /** Whether a comment that we have no use for has none for the checker that it may be meant for. */
  private isUnusedForAll({ tool, names, appliesAt }: IgnoreComment): boolean {
    const { checkers, sites } = this.options;
    const isBare = names?.every(({ text }) => isRuleName(text)) ?? true;
    if (tool === "taipan" || (tool === "type" && isBare && checkers.length === 0)) return true;
    if (!sites || (tool !== "type" && !checkers.includes(tool))) return false;
    const line = this.lines.lineAt(appliesAt);
    const start = this.lines.lineStart(line) + this.lines.lineText(line).search(/\S/);
    const statement = enclosingStatements(this.parsed.module, start).at(-1);
    if (statement?.start !== start || /^\s*;/.test(this.parsed.text.slice(statement.end, appliesAt))) return false;
    return isPlainStatement(sites, statement);
  }

  private commentsOn({ start, end }: Span): IgnoreComment[] {
    const found: IgnoreComment[] = [];
    for (let line = this.lines.lineAt(start), last = this.lines.lineAt(end); line <= last; line++) {
      found.push(...(this.byLine.get(line) ?? []));
    }
    return found;
  }

  private apply(comments: readonly IgnoreComment[], rule: RuleName, at: Span): boolean {
    let isSilenced = false;
    for (const comment of comments) {
      const name = comment.names?.find((candidate) => candidate.text === rule);
      if (comment.tool === "taipan" && comment.names && !name) continue;
      if (isAboutOtherFaults(comment, rule, this.parsed.text.slice(at.start, at.end), this.options.checkers)) continue;
      this.used.add(comment);
      if (name) this.used.add(name);
      isSilenced = true;
    }
    return isSilenced;
  }
}

function unknownNames({ tool, names = [] }: IgnoreComment): IgnoredName[] {
  return tool === "taipan" ? names.filter((name) => !isRuleName(name.text)) : [];
}
