import type { FunctionDef, Module, Node } from "./ast.ts";
import { LazyBody } from "./statements/lazy-body.ts";

type Visit = (child: Node) => void;

function visitAll(nodes: readonly Node[], visit: Visit): void {
  for (let index = 0; index < nodes.length; index++) visit(nodes[index] as Node);
}

/** Visits the children of a function that are not in its body. */
export function forEachHeaderChild(node: FunctionDef, visit: Visit): void {
  visitAll(node.decorators, visit);
  visit(node.name);
  visitAll(node.typeParameters, visit);
  visitAll(node.parameters, visit);
  if (node.returns) visit(node.returns);
}

/** Visits the children in source order. A parameter's type comment comes where its annotation would. */
export function forEachChild(node: Node, visit: Visit): void {
  switch (node.kind) {
    case "Name":
    case "Identifier":
    case "String":
    case "Number":
    case "Constant":
    case "Pass":
    case "Break":
    case "Continue":
      break;
    case "Attribute":
      visit(node.value);
      visit(node.name);
      break;
    case "Call":
      visit(node.callee);
      visitAll(node.args, visit);
      break;
    case "Argument":
      if (node.name) visit(node.name);
      visit(node.value);
      break;
    case "Subscript":
      visit(node.value);
      visit(node.index);
      break;
    case "ExpressionStatement":
    case "Return":
    case "Starred":
    case "Await":
    case "Yield":
    case "YieldFrom":
    case "ValuePattern":
      if (node.value) visit(node.value);
      break;
    case "Assign":
      visitAll(node.targets, visit);
      visit(node.value);
      if (node.typeComment) visit(node.typeComment);
      break;
    case "Parameter":
      visit(node.name);
      if (node.annotation) visit(node.annotation);
      if (node.defaultValue) visit(node.defaultValue);
      break;
    case "Tuple":
    case "List":
    case "Set":
      visitAll(node.elements, visit);
      break;
    case "Binary":
      visit(node.left);
      visit(node.right);
      break;
    case "Comparison":
      visit(node.left);
      for (const link of node.links) visit(link.right);
      break;
    case "If":
      visitAll(node.branches, visit);
      visitAll(node.orElse, visit);
      break;
    case "IfBranch":
      visit(node.test);
      visitAll(node.body, visit);
      break;
    case "FunctionDef":
      forEachHeaderChild(node, visit);
      visitAll(node.body.statements, visit);
      break;
    case "Unary":
      visit(node.operand);
      break;
    case "Logical":
      visitAll(node.operands, visit);
      break;
    case "Interpolated":
      visitAll(node.values, visit);
      break;
    case "Slice":
      if (node.lower) visit(node.lower);
      if (node.upper) visit(node.upper);
      if (node.step) visit(node.step);
      break;
    case "Conditional":
      visit(node.whenTrue);
      visit(node.test);
      visit(node.whenFalse);
      break;
    case "Walrus":
    case "AugmentedAssign":
      visit(node.target);
      visit(node.value);
      break;
    case "Lambda":
      visitAll(node.parameters, visit);
      visit(node.body);
      break;
    case "Dict":
      for (const { key, value } of node.entries) {
        if (key) visit(key);
        visit(value);
      }
      break;
    case "Comprehension":
      if (node.key) visit(node.key);
      visit(node.element);
      visitAll(node.clauses, visit);
      break;
    case "ComprehensionClause":
      visit(node.target);
      visit(node.iterable);
      visitAll(node.conditions, visit);
      break;
    case "Invalid":
      visitAll(node.parts, visit);
      break;
    case "Module":
      visitAll(node.body, visit);
      break;
    case "ClassDef":
      visitAll(node.decorators, visit);
      visit(node.name);
      visitAll(node.typeParameters, visit);
      visitAll(node.args, visit);
      visitAll(node.body, visit);
      break;
    case "TypeAlias":
      visit(node.name);
      visitAll(node.typeParameters, visit);
      visit(node.value);
      break;
    case "TypeParameter":
      visit(node.name);
      if (node.bound) visit(node.bound);
      if (node.defaultValue) visit(node.defaultValue);
      break;
    case "AnnotatedAssign":
      visit(node.target);
      visit(node.annotation);
      if (node.value) visit(node.value);
      break;
    case "Raise":
      if (node.exception) visit(node.exception);
      if (node.cause) visit(node.cause);
      break;
    case "Assert":
      visit(node.test);
      if (node.message) visit(node.message);
      break;
    case "Delete":
      visitAll(node.targets, visit);
      break;
    case "Global":
    case "Nonlocal":
      visitAll(node.names, visit);
      break;
    case "While":
      visit(node.test);
      visitAll(node.body, visit);
      visitAll(node.orElse, visit);
      break;
    case "For":
      visit(node.target);
      visit(node.iterable);
      if (node.typeComment) visit(node.typeComment);
      visitAll(node.body, visit);
      visitAll(node.orElse, visit);
      break;
    case "With":
      visitAll(node.items, visit);
      if (node.typeComment) visit(node.typeComment);
      visitAll(node.body, visit);
      break;
    case "WithItem":
      visit(node.manager);
      if (node.target) visit(node.target);
      break;
    case "Try":
      visitAll(node.body, visit);
      visitAll(node.handlers, visit);
      visitAll(node.orElse, visit);
      visitAll(node.finalBody, visit);
      break;
    case "ExceptHandler":
      if (node.type) visit(node.type);
      if (node.target) visit(node.target);
      visitAll(node.body, visit);
      break;
    case "Import":
      visitAll(node.modules, visit);
      break;
    case "ImportedModule":
      visitAll(node.path, visit);
      if (node.alias) visit(node.alias);
      break;
    case "ImportFrom":
      visitAll(node.path, visit);
      visitAll(node.names, visit);
      break;
    case "ImportedName":
      visit(node.name);
      if (node.alias) visit(node.alias);
      break;
    case "Match":
      visit(node.subject);
      visitAll(node.cases, visit);
      break;
    case "MatchCase":
      visit(node.pattern);
      if (node.guard) visit(node.guard);
      visitAll(node.body, visit);
      break;
    case "CapturePattern":
      if (node.pattern) visit(node.pattern);
      if (node.target) visit(node.target);
      break;
    case "StarPattern":
      if (node.target) visit(node.target);
      break;
    case "SequencePattern":
    case "OrPattern":
      visitAll(node.patterns, visit);
      break;
    case "MappingPattern":
      for (const { key, pattern } of node.entries) {
        visit(key);
        visit(pattern);
      }
      if (node.rest) visit(node.rest);
      break;
    case "ClassPattern":
      visit(node.cls);
      for (const { name, pattern } of node.args) {
        if (name) visit(name);
        visit(pattern);
      }
      break;
    default:
      node satisfies never;
  }
}

/** The nodes around an offset, outermost first. A node's end counts as inside it; of two that touch, the later wins. */
export function pathTo(module: Module, offset: number): Node[] {
  return [module, ...pathBelow(module, offset)];
}

function pathBelow(parent: Node, offset: number): Node[] {
  let inside: Node | undefined;
  let before: Node | undefined;
  let commented: Node | undefined;
  const consider = (child: Node): void => {
    if (contains(child, offset)) inside = child;
    else if (child.kind === "Parameter" && contains(child.annotation, offset)) commented = child;
    else if (child.end < offset) before = child;
  };
  if (parent.kind === "FunctionDef" && offset < parent.body.start) forEachHeaderChild(parent, consider);
  else forEachChild(parent, consider);
  const next = inside ?? commented;
  if (next) return [next, ...pathBelow(next, offset)];
  // A type comment lies after the end of its statement, and so perhaps after the end of the blocks around that.
  if (!before || !mayEndInTypeComment(before, offset)) return [];
  const below = pathBelow(before, offset);
  return below.length > 0 ? [before, ...below] : [];
}

function contains(node: Node | undefined, offset: number): boolean {
  return node !== undefined && node.start <= offset && offset <= node.end;
}

/** A body that is not built yet says where its last line ends, so that it need not be built to be ruled out. */
function mayEndInTypeComment(node: Node, offset: number): boolean {
  return node.kind !== "FunctionDef" || !(node.body instanceof LazyBody) || offset <= node.body.lineEnd;
}
