/** After `case Cell(content=str())`, the subject's `content` is a `str`. */

import { originOf, UNSET } from "../../binder/flow-graph.ts";
import { isSameReference, partKey } from "../../binder/references.ts";
import type * as ast from "../../syntax/ast.ts";
import { forEachChild } from "../../syntax/walk.ts";
import type { Type } from "../../types/type.ts";
import { type Context, silent } from "../context.ts";
import { attributePatterns } from "./pattern-coverage.ts";
import { matchPattern } from "./patterns.ts";

export function narrowMatchedPart(outer: Context, node: ast.Attribute | ast.Subscript, type: Type): Type {
  if (outer.unit.matchSubjects.size === 0) return type;
  const ctx = silent(outer);
  const pattern = patternOfPart(ctx, node);
  const matched = pattern && matchPattern(ctx, type, pattern, undefined).matched;
  return matched && matched.kind !== "never" ? matched : type;
}

/** The pattern that a reference is known to have matched. */
function patternOf(ctx: Context, node: ast.Expression): ast.Pattern | undefined {
  let value = ctx.unit.uses.get(node) ?? UNSET;
  for (; value.kind === "narrowing"; value = value.previous) {
    if (!value.subject || !isSameReference(value.subject, node)) continue;
    // A case that failed comes after no case that matched.
    return value.isPositive ? (value.test as ast.Pattern) : undefined;
  }
  const origin = originOf(value);
  if (origin.kind === "declaration" && origin.source.kind === "pattern")
    return captureOf(origin.source.pattern, origin.target);
  return node.kind === "Attribute" || node.kind === "Subscript" ? patternOfPart(ctx, node) : undefined;
}

function captureOf(pattern: ast.Node, target: ast.Node): ast.Pattern | undefined {
  if (pattern.kind === "CapturePattern" && pattern.target === target) return pattern;
  let found: ast.Pattern | undefined;
  if (pattern.kind !== "OrPattern")
    forEachChild(pattern, (child) => {
      found ??= captureOf(child, target);
    });
  return found;
}

function patternOfPart(ctx: Context, node: ast.Attribute | ast.Subscript): ast.Pattern | undefined {
  if (originOf(ctx.unit.uses.get(node) ?? UNSET) !== UNSET) return undefined;
  let whole = patternOf(ctx, node.value);
  while (whole?.kind === "CapturePattern") whole = whole.pattern;
  if (node.kind === "Attribute")
    return whole?.kind === "ClassPattern" ? attributePatterns(ctx, whole).get(node.name.text) : undefined;
  const key = partKey(node);
  if (whole?.kind === "MappingPattern")
    return key ? whole.entries.find((entry) => partKey({ ...node, index: entry.key }) === key)?.pattern : undefined;
  if (whole?.kind !== "SequencePattern" || node.index.kind !== "Number") return undefined;
  const position = Number(node.index.value);
  const followsStar = whole.patterns.slice(0, position + 1).some(({ kind }) => kind === "StarPattern");
  return followsStar ? undefined : whole.patterns[position];
}
