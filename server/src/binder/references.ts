import type * as ast from "../syntax/ast.ts";

/** What tells an attribute or item from its siblings. An item whose index is computed has none. */
export function partKey(node: ast.Attribute | ast.Subscript): string | undefined {
  if (node.kind === "Attribute") return node.name.text;
  const { index } = node;
  if (index.kind === "String") return `[${index.isBytes ? "b" : ""}"${index.value}`;
  if (index.kind === "Name") return `[$${index.id}`;
  if (index.kind === "Number") return `[${index.value}`;
  if (index.kind === "Unary" && index.operator === "-" && index.operand.kind === "Number") {
    return `[-${index.operand.value}`;
  }
  return undefined;
}

/** The `i` of `x[i]`. */
export function variableIndexOf(node: ast.Expression): ast.Name | undefined {
  return node.kind === "Subscript" && node.index.kind === "Name" ? node.index : undefined;
}

/** `x.a` and `x[k]` themselves, and for `x.get(k)` the `x[k]` that it reads. */
export function partReadBy(node: ast.Expression): ast.Attribute | ast.Subscript | undefined {
  if (node.kind === "Walrus") return partReadBy(node.value);
  if (node.kind === "Attribute" || node.kind === "Subscript") return node;
  if (node.kind !== "Call" || node.callee.kind !== "Attribute" || node.callee.name.text !== "get") return undefined;
  const [key] = node.args;
  if (!key || key.name || key.star !== "") return undefined;
  return { kind: "Subscript", value: node.callee.value, index: key.value, start: node.start, end: node.end };
}

export function isSameReference(a: ast.Expression, b: ast.Expression): boolean {
  if (a === b) return true;
  if (a.kind === "Walrus") return isSameReference(a.target, b) || isSameReference(a.value, b);
  if (b.kind === "Walrus") return isSameReference(a, b.target);
  if (a.kind === "Name") return b.kind === "Name" && a.id === b.id;
  if ((a.kind !== "Attribute" && a.kind !== "Subscript") || b.kind !== a.kind) return false;
  const key = partKey(a);
  return key !== undefined && key === partKey(b) && isSameReference(a.value, b.value);
}

/** The expressions whose type a condition may say something about. Those that are no reference are ignored later. */
export function narrowedBy(test: ast.Expression, found: ast.Expression[] = []): ast.Expression[] {
  switch (test.kind) {
    case "Name":
    case "Attribute":
    case "Subscript":
      addWithOwner(test, found);
      break;
    case "Walrus":
      found.push(test.target);
      narrowedBy(test.value, found);
      break;
    case "Unary":
      if (test.operator === "not") narrowedBy(test.operand, found);
      break;
    case "Logical":
      for (const operand of test.operands) narrowedBy(operand, found);
      break;
    case "Call":
      if (partReadBy(test)) addWithOwner(test, found);
      else if (test.args[0]?.star === "") addWithOwner(test.args[0].value, found);
      break;
    case "Comparison": {
      const isOrdering = test.links.every(({ operator }) => operator.startsWith("<") || operator.startsWith(">"));
      for (const side of [test.left, ...test.links.map(({ right }) => right)]) {
        if (side.kind === "Call") narrowedBy(side, found);
        else if (!isOrdering) addWithOwner(side, found);
      }
      break;
    }
  }
  return found;
}

/** The expressions that matching `subject` against a pattern may narrow. */
export function narrowedBySubject(subject: ast.Expression): ast.Expression[] {
  const found: ast.Expression[] = [];
  if (subject.kind === "Tuple") for (const element of subject.elements) addOperand(element, found);
  else addWithOwner(subject, found);
  return found;
}

function addOperand(node: ast.Expression, found: ast.Expression[]): void {
  if (node.kind === "Walrus") found.push(node.target, node.value);
  else found.push(node);
}

/** A test on `x.tag`, `x[0]` or `x.get("tag")` also chooses among the members of `x`'s union. */
function addWithOwner(node: ast.Expression, found: ast.Expression[]): void {
  addOperand(node, found);
  const part = partReadBy(node);
  if (part) found.push(part, part.value);
}
