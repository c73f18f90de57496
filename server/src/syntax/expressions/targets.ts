import type { Expression } from "../ast.ts";
import type { ProblemLog } from "../problem-log.ts";

export type TargetUse = "assign to" | "delete";

/** Reports what cannot be assigned to or deleted, and puts an Invalid node in its place. */
export function checkTarget(log: ProblemLog, target: Expression, use: TargetUse = "assign to"): Expression {
  if (target.kind !== "Tuple" && target.kind !== "List") return checkSingleTarget(log, target, use);
  let starCount = 0;
  const elements = target.elements as Expression[];
  for (const [index, element] of elements.entries()) {
    if (element.kind === "Starred" && use === "assign to") {
      if (++starCount > 1) log.error(element, "Only one target of an assignment can have a star");
      (element as { value: Expression }).value = checkTarget(log, element.value);
    } else {
      elements[index] = checkTarget(log, element, use);
    }
  }
  return target;
}

/** Like `checkTarget`, where unpacking is not allowed. */
export function checkSingleTarget(log: ProblemLog, target: Expression, use: TargetUse | "annotate"): Expression {
  switch (target.kind) {
    case "Name":
      if (target.id === "__debug__") log.error(target, `Cannot ${use} "__debug__"`);
      return target;
    case "Attribute":
      if (target.name.text === "__debug__" && use !== "delete") log.error(target, `Cannot ${use} "__debug__"`);
      return target;
    case "Subscript":
    case "Invalid":
      return target;
    default:
      log.error(target, `Cannot ${use} ${describeExpression(target)}`);
      return { kind: "Invalid", start: target.start, end: target.end, parts: [target] };
  }
}

function describeExpression(node: Expression): string {
  switch (node.kind) {
    case "Constant":
      return `"${node.value}"`;
    case "Number":
    case "String":
    case "Interpolated":
      return "a literal";
    case "Call":
      return "a function call";
    case "Tuple":
    case "List":
      return "several targets at once in this kind of statement";
    case "Starred":
      return "a starred name outside a list or tuple of targets";
    default:
      return "this expression: only names, attributes and subscripts can be targets";
  }
}
