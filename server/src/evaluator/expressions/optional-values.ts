/** Using a value that may be None is a mistake with a rule of its own, whatever the use. */
import type { RuleName } from "../../diagnostics/catalog.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Type } from "../../types/type.ts";

/** Whether `member` is the None of an optional `whole`. */
export function isOptionalPart(member: Type, whole: Type): boolean {
  return member.kind === "none" && whole !== member;
}

/** The rule to report when `member`, which is part of `whole`, does not support a use. */
export function ruleForMember(member: Type, whole: Type, otherwise: RuleName): RuleName {
  return isOptionalPart(member, whole) ? "optional-access" : otherwise;
}

/** The start of a message: `"self.name" may be "None"`. */
export function mayBeNone(node: ast.Expression): string {
  if (node.kind === "Call") {
    const callee = spelling(node.callee);
    if (callee) return `The result of "${callee}" may be "None"`;
  }
  const text = spelling(node);
  return `${text ? `"${text}"` : "The value"} may be "None"`;
}

function spelling(node: ast.Expression): string | undefined {
  switch (node.kind) {
    case "Name":
      return node.id;
    case "Walrus":
      return node.target.id;
    case "Attribute": {
      const receiver = spelling(node.value);
      return receiver ? `${receiver}.${node.name.text}` : node.name.text;
    }
    case "Call":
      return spelling(node.callee)?.concat(node.args.length > 0 ? "(...)" : "()");
    case "Subscript": {
      const index = node.index.kind === "Number" ? node.index.value : spelling(node.index);
      return spelling(node.value)?.concat(`[${index ?? "..."}]`);
    }
    default:
      return undefined;
  }
}
