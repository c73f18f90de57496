/** The exceptions that a function's own `raise` statements let out. */
import { classDetailsOf } from "../../evaluator/surface/classes.ts";
import { contextFor, type Program } from "../../evaluator/surface/context.ts";
import { bodyOf, definitionOf } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import { forEachChild } from "../../syntax/walk.ts";
import type { Definition } from "../../types/definition.ts";

export function exceptionsRaisedBy(program: Program, fn: Definition): string[] {
  const ctx = contextFor(program, fn);
  const classesNamed = (node: ast.Expression | undefined): Definition[] => {
    if (node?.kind === "Tuple") return node.elements.flatMap(classesNamed);
    const definition = node && definitionOf(ctx, node.kind === "Call" ? node.callee : node);
    return definition?.kind === "class" ? [definition] : [];
  };
  const catches = ({ type }: ast.ExceptHandler, raised: Definition): boolean =>
    !type || classesNamed(type).some((caught) => classDetailsOf(program, raised).mro.some(({ cls }) => cls === caught));

  /** `handler` is the clause that the node stands in, whose exception a bare `raise` passes on. */
  function raisedIn(node: ast.Node, handler: ast.ExceptHandler | undefined): Definition[] {
    if (node.kind === "Raise") {
      const passesOn = !node.exception || (node.exception.kind === "Name" && node.exception.id === handler?.target?.id);
      return classesNamed(passesOn ? handler?.type : node.exception);
    }
    const found: Definition[] = [];
    if (node.kind === "FunctionDef" || node.kind === "ClassDef") return found;
    forEachChild(node, (child) => {
      const isGuarded = node.kind === "Try" && (node.body as readonly ast.Node[]).includes(child);
      const raised = raisedIn(child, node.kind === "ExceptHandler" ? node : handler);
      found.push(...raised.filter((cls) => !isGuarded || !node.handlers.some((each) => catches(each, cls))));
    });
    return found;
  }

  const raised = bodyOf(program, fn).statements.flatMap((statement) => raisedIn(statement, undefined));
  return [...new Set(raised.map(({ name }) => name))];
}
