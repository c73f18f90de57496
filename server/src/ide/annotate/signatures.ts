/** Annotations for a function: from its type comments, from its docstring, and for its inferred result. */

import type { Program } from "../../evaluator/surface/context.ts";
import { awaitedType } from "../../evaluator/surface/expressions.ts";
import { isGenerator, returnTypeOf, signatureOf } from "../../evaluator/surface/functions.ts";
import { documentedParameter, documentedReturn } from "../../libraries/docstrings/documented-types.ts";
import type * as ast from "../../syntax/ast.ts";
import type { ParsedFile } from "../../syntax/parsed-file.ts";
import { endOfLine } from "../../syntax/tokens/characters.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { insertion, replacement, type TextEdit } from "../text-edit.ts";
import type { AnnotateOptions, Change, NeededImport, Refusal } from "./change.ts";
import { commentAt, commentOf, hasInvalidComment, IGNORE_COMMENT, replaceComment } from "./comments.ts";
import { annotationFor } from "./quoting.ts";
import { readerOfSignature } from "./readers.ts";
import type { Names } from "./references.ts";
import type { Site } from "./site.ts";
import { spellAnnotation } from "./spelling.ts";

/** The offset of the colon that ends the header. */
function colonOf(parsed: ParsedFile, node: ast.FunctionDef): number {
  const last =
    (node.returnsIsComment ? undefined : node.returns) ??
    node.parameters.at(-1) ??
    node.typeParameters.at(-1) ??
    node.name;
  let colon = parsed.text.indexOf(":", last.end);
  while (commentAt(parsed, colon)) colon = parsed.text.indexOf(":", colon + 1);
  return colon;
}

function annotateParameter(
  { text }: ParsedFile,
  { name, end, defaultValue }: ast.Parameter,
  annotation: string,
): TextEdit {
  const equals = defaultValue && /^[ \t]*=[ \t]*(?=\S)/.exec(text.slice(name.end, end))?.[0];
  return replacement(
    { start: name.end, end: name.end + (equals?.length ?? 0) },
    `: ${annotation}${equals ? " = " : ""}`,
  );
}

function annotateReturn(parsed: ParsedFile, node: ast.FunctionDef, annotation: string): TextEdit {
  const colon = colonOf(parsed, node);
  return insertion(colon, `${parsed.text[colon - 1] === " " ? "" : " "}-> ${annotation}`);
}

function commentEdits(site: Site, node: ast.FunctionDef): TextEdit[] {
  const { parsed } = site;
  const commented = node.parameters.filter(({ annotationIsComment }) => annotationIsComment);
  const types = commented.map(({ annotation }) => annotation as ast.Expression);
  const edits = commented.map((each, i) =>
    annotateParameter(parsed, each, annotationFor(site, types[i] as ast.Expression)),
  );
  if (node.returns && node.returnsIsComment) {
    types.push(node.returns);
    edits.push(annotateReturn(parsed, node, annotationFor(site, node.returns)));
  }
  const comments = new Map(types.map((type) => commentOf(parsed, type)).map((comment) => [comment.start, comment]));
  const colon = colonOf(parsed, node);
  for (const comment of comments.values()) {
    // What it silenced is now in the header.
    const movesUp = comment.hasOwnLine && comment.start > colon && IGNORE_COMMENT.test(comment.rest);
    if (movesUp) edits.push(insertion(endOfLine(parsed.text, colon), `  ${comment.rest}`));
    edits.push(replaceComment(parsed, comment, movesUp ? "" : comment.rest));
  }
  return edits;
}

function inferredResult(program: Program, fn: Definition, node: ast.FunctionDef): Type | undefined {
  const result = returnTypeOf(program, signatureOf(program, fn));
  const returned = node.isAsync && !isGenerator(program, fn) ? awaitedType(program, result) : result;
  return returned?.kind === "any" ? undefined : returned;
}

/** A type comment stands above the docstring, and the docstring above inference. */
export function annotateFunction(
  site: Site,
  node: ast.FunctionDef,
  options: AnnotateOptions,
  names: Names,
): (Change | Refusal)[] {
  const { parsed, ctx } = site;
  const fn = ctx.header as Definition;
  const headerEnd = endOfLine(parsed.text, colonOf(parsed, node));
  const at = {
    start: node.start,
    end: Math.max(headerEnd, node.returns ? endOfLine(parsed.text, node.returns.end) : 0),
  };
  if (hasInvalidComment(parsed, { start: node.start, end: Math.max(at.end, node.body.start) })) return [];
  const changes: Change[] = [{ source: "type-comment", at, edits: commentEdits(site, node), imports: [] }];

  const annotated = new Set(node.parameters.filter(({ annotation }) => annotation));

  /** Tells whether the result got its annotation. */
  const add = (source: Change["source"], types: readonly (Type | undefined)[], result: Type | undefined): boolean => {
    const edits: TextEdit[] = [];
    const imports: NeededImport[] = [];
    const spell = (type: Type | undefined): string | undefined => type && spellAnnotation(site, type, names, imports);
    for (const [i, parameter] of node.parameters.entries()) {
      const text = annotated.has(parameter) ? undefined : spell(types[i]);
      if (!text) continue;
      edits.push(annotateParameter(parsed, parameter, text));
      annotated.add(parameter);
    }
    const returned = node.returns ? undefined : spell(result);
    if (returned) edits.push(annotateReturn(parsed, node, returned));
    changes.push({ source, at, edits, imports });
    return returned !== undefined;
  };
  const { program } = ctx;
  const documented = options.docstrings ? node.parameters.map((_, i) => documentedParameter(program, fn, i)) : [];
  const hasResult = options.docstrings && add("docstring", documented, documentedReturn(program, fn));
  if (options.callers && !fn.isInStub) add("callers", options.callers(fn), undefined);
  if (options.returns && !hasResult && !node.returns && !fn.isInStub)
    add("inferred-return", [], inferredResult(program, fn, node));

  const made = changes.filter(({ edits }) => edits.length > 0);
  const reason = made.length > 0 ? readerOfSignature(ctx, node, options) : undefined;
  return reason ? [{ at: { start: node.name.start, end: at.end }, reason }] : made;
}
