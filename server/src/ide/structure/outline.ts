import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { forEachChild } from "../../syntax/walk.ts";

/** What a name is, for its icon and its colour. */
export type SymbolKind =
  | "module"
  | "class"
  | "enum"
  | "enum-member"
  | "function"
  | "method"
  | "property"
  | "field"
  | "variable"
  | "constant"
  | "parameter"
  | "type-parameter"
  | "type-alias";

export interface OutlineItem {
  readonly name: string;
  readonly kind: SymbolKind;
  readonly span: ast.Span;
  readonly nameSpan: ast.Span;
  readonly children: readonly OutlineItem[];
}

type Container = ast.Module | ast.ClassDef | ast.FunctionDef;

export function isConstantName(name: string): boolean {
  return /^_?[A-Z][A-Z\d_]*$/.test(name);
}

export function looksLikeProperty(node: ast.FunctionDef): boolean {
  return node.decorators.some((decorator) => /property$|^[sg]etter$|^deleter$/.test(lastName(decorator) ?? ""));
}

function looksLikeEnum(node: Container): boolean {
  return node.kind === "ClassDef" && node.args.some(({ value }) => /(?:Enum|Flag)$/.test(lastName(value) ?? ""));
}

const COMPOUND_KINDS = new Set("If IfBranch While For With Try ExceptHandler Match MatchCase".split(" "));

/** Visits what is directly in a body, or in its `if`, `try` and other blocks. */
export function forEachInBody(container: Container, visit: (node: ast.Node) => void): void {
  const enter = (node: ast.Node): void => (COMPOUND_KINDS.has(node.kind) ? forEachChild(node, enter) : visit(node));
  for (const statement of container.kind === "FunctionDef" ? container.body.statements : container.body)
    enter(statement);
}

function assignedTargets(node: ast.Node): ast.Expression[] {
  const flatten = (target: ast.Expression): ast.Expression[] => {
    if (target.kind === "Starred") return flatten(target.value);
    return target.kind === "Tuple" || target.kind === "List" ? target.elements.flatMap(flatten) : [target];
  };
  if (node.kind === "Assign") return node.targets.flatMap(flatten);
  return node.kind === "AnnotatedAssign" ? [node.target] : [];
}

function variableKind(name: string, container: Container): SymbolKind {
  if (looksLikeEnum(container)) return "enum-member";
  if (isConstantName(name)) return "constant";
  return container.kind === "ClassDef" ? "field" : "variable";
}

function definitionKind(node: ast.ClassDef | ast.FunctionDef | ast.TypeAlias, container: Container): SymbolKind {
  if (node.kind === "TypeAlias") return "type-alias";
  if (node.kind === "ClassDef") return looksLikeEnum(node) ? "enum" : "class";
  if (container.kind !== "ClassDef") return "function";
  return looksLikeProperty(node) ? "property" : "method";
}

/**
 * The definitions in a body, from syntax alone. A variable is listed once, and a function's own are left out.
 * `depth` limits the nesting: the bodies of a dependency's functions are parsed only when they are read.
 */
export function outline(container: Container, depth: "everything" | "outside-functions"): OutlineItem[] {
  const items: OutlineItem[] = [];
  const listed = new Set<string>();
  const attributes: [ast.Identifier, ast.Node][] = [];

  function addVariable(name: string, nameSpan: ast.Span, span: ast.Span, kind: SymbolKind): void {
    if (name !== "" && !listed.has(name)) items.push({ name, kind, span, nameSpan, children: [] });
    listed.add(name);
  }

  function noteAttributes(method: ast.FunctionDef): void {
    const receiver = method.parameters[0]?.name.text;
    forEachInBody(method, (node) => {
      for (const target of assignedTargets(node)) {
        if (target.kind !== "Attribute" || target.value.kind !== "Name") continue;
        if (target.value.id === receiver) attributes.push([target.name, node]);
      }
    });
  }

  forEachInBody(container, (node) => {
    if (node.kind === "ClassDef" || node.kind === "FunctionDef" || node.kind === "TypeAlias") {
      if (node.name.text === "") return;
      const opens = depth === "everything" || (depth === "outside-functions" && node.kind === "ClassDef");
      const children = opens && node.kind !== "TypeAlias" ? outline(node, depth) : [];
      items.push({
        name: node.name.text,
        kind: definitionKind(node, container),
        span: node,
        nameSpan: node.name,
        children,
      });
      listed.add(node.name.text);
      if (opens && node.kind === "FunctionDef" && container.kind === "ClassDef") noteAttributes(node);
    } else if (container.kind !== "FunctionDef") {
      for (const target of assignedTargets(node)) {
        if (target.kind === "Name") addVariable(target.id, target, node, variableKind(target.id, container));
      }
    }
  });
  for (const [name, statement] of attributes) addVariable(name.text, name, statement, "field");
  return items;
}
