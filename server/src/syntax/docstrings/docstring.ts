import type { ClassDef, FunctionDef, Module, Statement, StringLiteral } from "../ast.ts";

/** The docstring's value, with its indentation. */
export function docstringOf(node: Module | ClassDef | FunctionDef): string | undefined {
  if (node.kind === "FunctionDef") return node.body.docstring ?? docstringIn(node.body.statements)?.value;
  return node.docstring ?? docstringIn(node.body)?.value;
}

export function docstringIn(body: readonly Statement[]): StringLiteral | undefined {
  const first = body[0];
  if (first?.kind !== "ExpressionStatement" || first.value.kind !== "String") return undefined;
  return first.value.isBytes ? undefined : first.value;
}

/** Removes the margin, as `inspect.cleandoc` does. */
export function withoutMargin(docstring: string): string {
  const [first = "", ...rest] = docstring.replaceAll("\t", "        ").split(/\r\n?|\n/);
  const margin = rest.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return [first, ...rest.map((line) => line.slice(margin))].join("\n").trim();
}
