import type { FunctionDef, Node, Span, Statement } from "../ast.ts";
import { parseWithSites, refusal, sortProblems } from "../parse.ts";
import type { ParsedFile } from "../parsed-file.ts";
import { BlockReader, type FunctionSite } from "../statements/blocks.ts";
import { parseCompoundStatement } from "../statements/compound-statements.ts";
import { checkFunctionPlacement } from "../statements/placement.ts";
import { forEachChild } from "../walk.ts";
import { blocksOf, isSameTree, reuseStatements } from "./reuse.ts";
import { shiftNode } from "./shift.ts";

/**
 * The syntax of an open file. An update always gives what a fresh parse would, and keeps as many nodes as it can:
 *
 * - An edit inside the body of an outermost function replaces only that `body`. The Module and every other node stay.
 * - Any other edit makes a new Module, which takes over each top-level statement and method whose text is unchanged.
 *
 * Nodes that stay are moved in place, so an earlier `parsed` is of no use after an update.
 */
export class SyntaxDocument {
  private current: ParsedFile;
  private sites: FunctionSite[];

  constructor(text: string) {
    ({ parsed: this.current, sites: this.sites } = parseWithSites(text));
  }

  get parsed(): ParsedFile {
    return this.current;
  }

  update(newText: string): void {
    if (newText === this.current.text) this.current = { ...this.current };
    else this.current = this.reparseFunction(newText) ?? this.reparseFile(newText);
  }

  /** `parsed` stays readable. */
  dispose(): void {
    this.sites = [];
  }

  private reparseFile(text: string): ParsedFile {
    const { parsed, sites } = parseWithSites(text);
    reuseStatements(this.current, parsed);
    const functions = outermostFunctions(parsed.module.body);
    for (const [index, site] of sites.entries()) site.node = functions[index] as FunctionDef;
    this.sites = sites;
    return parsed;
  }

  /** Gives nothing, and changes nothing, unless the edit stays within one function's body. */
  private reparseFunction(text: string): ParsedFile | undefined {
    const old = this.current;
    const distance = text.length - old.text.length;
    const editStart = commonPrefixLength(old.text, text);
    const site = this.sites.findLast((candidate) => candidate.colon < editStart);
    if (!site?.isIsolated || !text.endsWith(old.text.slice(site.nextLineStart - 1)) || refusal(text)) return undefined;

    const reader = new BlockReader(text, site.lineStart, false, parseCompoundStatement);
    reader.scope = site.scope;
    reader.depth = site.depth;
    reader.readStatement([]);
    const fresh = reader.sites[0];
    if (!fresh?.isIsolated || fresh.nextLineStart !== site.nextLineStart + distance) return undefined;
    // A signature comment comes after the colon, and shows in these.
    const { node } = site;
    if (!isSameTree(node.parameters, fresh.node.parameters, 0)) return undefined;
    if (!isSameTree(node.returns, fresh.node.returns, 0)) return undefined;

    const replaceInBody = <T extends Span>(spans: readonly T[], freshSpans: readonly T[]): T[] => [
      ...spans.filter((span) => span.start < site.colon),
      ...freshSpans.filter((span) => span.start >= site.colon),
      ...spans
        .filter((span) => span.start >= site.nextLineStart)
        .map((span) => ({ ...span, start: span.start + distance, end: span.end + distance })),
    ];
    const freshProblems = sortProblems([...reader.log.problems, ...checkFunctionPlacement(text, fresh.node)]);
    const problems = replaceInBody(old.problems, freshProblems);
    const comments = replaceInBody(old.comments, reader.scanner.comments);

    const { module } = old;
    moveAround(module, node, fresh.node.end, distance);
    module.end = text.length;
    if (!hasSameBody(old.text, node, text, fresh.node)) node.body = fresh.node.body;
    node.end = fresh.node.end;
    this.moveSitesAfter(site, distance, reader.scanner.reach);
    return { text, module, problems, comments };
  }

  private moveSitesAfter(edited: FunctionSite, distance: number, reach: number): void {
    edited.nextLineStart += distance;
    for (const site of this.sites.slice(this.sites.indexOf(edited) + 1)) {
      site.lineStart += distance;
      site.colon += distance;
      site.nextLineStart += distance;
      site.isIsolated &&= reach <= site.lineStart;
    }
  }
}

function commonPrefixLength(left: string, right: string): number {
  const limit = Math.min(left.length, right.length);
  let length = 0;
  while (length < limit && left.charCodeAt(length) === right.charCodeAt(length)) length++;
  return length;
}

function hasSameBody(oldText: string, { body: old }: FunctionDef, text: string, { body }: FunctionDef): boolean {
  if (old.start !== body.start || oldText.slice(old.start, old.end) !== text.slice(body.start, body.end)) return false;
  return isSameTree(old.statements, body.statements, 0);
}

/** Moves the nodes after an edited function, and the ends of those around it. */
function moveAround(parent: Node, edited: FunctionDef, newEnd: number, distance: number): void {
  forEachChild(parent, (child) => {
    if (child.start > edited.start) shiftNode(child, distance);
    else if (child !== edited && child.end >= edited.end) moveAround(child, edited, newEnd, distance);
  });
  parent.end = parent.end === edited.end ? newEnd : parent.end + distance;
}

export function outermostFunctions(body: readonly Statement[]): FunctionDef[] {
  return body.flatMap((node) => (node.kind === "FunctionDef" ? [node] : blocksOf(node).flatMap(outermostFunctions)));
}
