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
