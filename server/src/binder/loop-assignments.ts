import type * as ast from "../syntax/ast.ts";
import { forEachChild } from "../syntax/walk.ts";
import type { FlowBuilder } from "./flow-builder.ts";
import type { Reference } from "./flow-graph.ts";

export interface Assigned {
  readonly all: Set<Reference>;
  readonly names: Set<Reference>;
}

/** What a loop assigns or deletes. It is needed before the loop is bound, to give each a merge at its start. */
export function referencesAssignedIn(flow: FlowBuilder, loop: ast.While | ast.For): Assigned {
  const assigned: Assigned = { all: new Set(), names: new Set() };

  const add = (target: ast.Expression | ast.Identifier | undefined): void => {
    if (!target) return;
    if (target.kind === "Tuple" || target.kind === "List") target.elements.forEach(add);
    else if (target.kind === "Starred") add(target.value);
    else {
      const reference = flow.targetReference(target);
      if (reference) assigned.all.add(reference);
      if (reference && (target.kind === "Name" || target.kind === "Identifier")) assigned.names.add(reference);
    }
  };

  const visit = (node: ast.Node): void => {
    switch (node.kind) {
      case "Name":
      case "Lambda":
        return;
      case "FunctionDef":
      case "ClassDef":
      case "TypeAlias":
        add(node.name);
        return;
      case "Assign":
      case "Delete":
        node.targets.forEach(add);
        break;
      case "AnnotatedAssign":
      case "AugmentedAssign":
      case "For":
      case "WithItem":
      case "ExceptHandler":
      case "Walrus":
      case "CapturePattern":
      case "StarPattern":
        add(node.target);
        break;
      case "MappingPattern":
        add(node.rest);
        break;
      case "ImportedModule":
        add(node.alias ?? node.path[0]);
        break;
      case "ImportedName":
        add(node.alias ?? node.name);
        break;
    }
    forEachChild(node, visit);
  };

  visit(loop);
  return assigned;
}
