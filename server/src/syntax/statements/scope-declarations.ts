import type { ClassDef, FunctionDef, Module, Node, Span, Statement } from "../ast.ts";
import { forEachChild, forEachHeaderChild } from "../walk.ts";

/** Checks a scope's `global` and `nonlocal` statements against the other uses of their names in that scope. */
export function checkDeclarations(
  owner: Module | ClassDef | FunctionDef,
  body: readonly Statement[],
  report: (at: Span, message: string) => void,
): void {
  const parameters = new Set(owner.kind === "FunctionDef" ? owner.parameters.map(({ name }) => name.text) : []);
  const used = new Set<string>();
  const declared = new Map<string, string>();

  const declare = (name: Span & { readonly text: string }, word: string): void => {
    const { text } = name;
    if (parameters.has(text)) report(name, `"${text}" is a parameter, so it cannot be ${word}`);
    else if (used.has(text)) report(name, `"${text}" is used before this "${word}" statement: move the statement up`);
    else if ((declared.get(text) ?? word) !== word) report(name, `"${text}" cannot be both global and nonlocal`);
    declared.set(text, word);
  };

  const visit = (node: Node): void => {
    switch (node.kind) {
      case "Name":
        used.add(node.id);
        return;
      case "Global":
      case "Nonlocal":
        for (const name of node.names) if (name.text !== "") declare(name, node.kind.toLowerCase());
        return;
      case "FunctionDef":
        used.add(node.name.text);
        forEachHeaderChild(node, (child) => child !== node.returns && visit(child));
        return;
      case "ClassDef":
        used.add(node.name.text);
        for (const child of [...node.decorators, ...node.args]) visit(child);
        return;
      case "TypeAlias":
        used.add(node.name.text);
        return;
      case "Parameter":
        if (node.defaultValue) visit(node.defaultValue);
        return;
      case "Lambda":
        for (const parameter of node.parameters) visit(parameter);
        return;
      case "Comprehension":
        if (node.clauses[0]) visit(node.clauses[0].iterable);
        return;
      case "TypeParameter":
        return;
      case "AnnotatedAssign": {
        const { target } = node;
        const word =
          target.kind === "Name" && owner.kind !== "Module" && target.start === node.start && declared.get(target.id);
        if (word) report(target, `A ${word} name cannot be annotated here: annotate it where it is defined`);
        visit(target);
        if (node.value) visit(node.value);
        return;
      }
      default: {
        const typeComment = "typeComment" in node ? node.typeComment : undefined;
        forEachChild(node, (child) => child !== typeComment && visit(child));
      }
    }
  };
  for (const statement of body) visit(statement);
}
