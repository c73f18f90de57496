/** Names for new things. The user is expected to rename them. */
import type * as ast from "../../../syntax/ast.ts";
import { lastName } from "../../../syntax/last-name.ts";
import { isIdentifier } from "../../navigation/rename.ts";

export function snakeCase(name: string): string {
  return name.replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, "$1$3_$2$4").toLowerCase();
}

/** What an expression's value is called, where its text tells. */
export function nameFor(node: ast.Expression): string {
  if (node.kind === "Await") return nameFor(node.value);
  if (node.kind === "Comparison" || (node.kind === "Unary" && node.operator === "not")) return "condition";
  const key = node.kind === "Subscript" && node.index.kind === "String" ? node.index.value : undefined;
  const word = key ?? lastName(node.kind === "Call" ? node.callee : node) ?? "";
  const name = snakeCase(word.replace(/^_+|_+$/g, "")).replace(/^(?:get|make|create|build|find|load|read|to)_/, "");
  return isIdentifier(name) ? name : "value";
}

export function freshName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let count = 2; isTaken(name); count++) name = `${wanted}_${count}`;
  return name;
}
