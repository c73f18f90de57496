import type { Span } from "../../syntax/ast.ts";
import type { ParsedFile } from "../../syntax/parsed-file.ts";
import { pathTo } from "../../syntax/walk.ts";

/** Ever smaller spans around an offset, each inside the one before. */
export function selectionSpans({ module }: ParsedFile, offset: number): Span[] {
  const spans: Span[] = [];
  const narrowTo = (span: Span): void => {
    const outer = spans.at(-1);
    const isInside =
      !outer || (outer.start <= span.start && span.end <= outer.end && span.end - span.start < outer.end - outer.start);
    if (isInside && span.start <= offset && offset <= span.end) spans.push(span);
  };
  for (const node of pathTo(module, offset)) {
    narrowTo(node);
    if (node.kind === "String") {
      const quoteLength = node.openingLength >= 3 ? 3 : 1;
      narrowTo({ start: node.start + node.openingLength, end: node.end - quoteLength });
    } else if ("body" in node && node.kind !== "Lambda") {
      const block = node.kind === "FunctionDef" ? node.body.statements : node.body;
      narrowTo({ start: block[0]?.start ?? node.start, end: block.at(-1)?.end ?? node.end });
    }
  }
  return spans;
}
