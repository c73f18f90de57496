import type * as ast from "../../syntax/ast.ts";
import { literal, NONE, UNKNOWN, withFreshness } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import { everyMember } from "../../types/union.ts";
import { classDetailsOf } from "../classes/details.ts";
import { enumMemberNamed } from "../classes/enums.ts";
import type { Context } from "../context.ts";
import { boolLiteral, intLiteral, known } from "../known-types.ts";
import { definitionOf, roleOf } from "../names/meaning.ts";
import { invalidType, typeExpression } from "./type-expression.ts";

/** The type for one argument of `Literal[...]`. */
export function literalTypeOf(ctx: Context, node: ast.Expression): Type {
  return (
    literalValue(ctx, node) ??
    invalidType(ctx, node, '"Literal" takes only integers, strings, bytes, booleans, None and enum members')
  );
}

function literalValue(ctx: Context, node: ast.Expression): Type | undefined {
  const { program } = ctx;
  switch (node.kind) {
    case "Invalid":
      return UNKNOWN;
    case "Constant":
      if (node.value === "...") return undefined;
      return node.value === "None" ? NONE : boolLiteral(program, node.value === "True", false);
    case "Number":
      return node.form === "int" ? intLiteral(program, node.value, false) : undefined;
    case "String":
      return literal(known(program, node.isBytes ? "bytes" : "str"), node.value, false);
    case "Unary": {
      const { operator, operand } = node;
      if (operand.kind !== "Number" || operand.form !== "int" || (operator !== "-" && operator !== "+"))
        return undefined;
      return intLiteral(program, operator === "-" ? -operand.value : operand.value, false);
    }
    case "Name":
    case "Attribute":
    case "Subscript":
      return namedLiteral(ctx, node);
    default:
      return undefined;
  }
}

function namedLiteral(ctx: Context, node: ast.Name | ast.Attribute | ast.Subscript): Type | undefined {
  const { program } = ctx;
  const owner = node.kind === "Attribute" ? definitionOf(ctx, node.value) : undefined;
  if (node.kind === "Attribute" && owner && roleOf(program, owner) === "class") {
    const member = enumMemberNamed(program, owner, node.name.text);
    if (member) return withFreshness(member, false);
  }
  const definition = definitionOf(ctx, node.kind === "Subscript" ? node.value : node);
  const role = definition ? roleOf(program, definition) : "value";
  if (role === "value") return constantOfClass(ctx, node);
  if (role !== "alias" && definition?.fullName !== "typing.Literal") return undefined;
  const type = typeExpression(ctx, node);
  return type === UNKNOWN || everyMember(type, (member) => member.kind === "literal" || member.kind === "none")
    ? type
    : undefined;
}

/** A class may offer the members of an enum under its own name, as `inspect.Parameter` does. */
function constantOfClass(ctx: Context, node: ast.Expression): Type | undefined {
  const value = ctx.program.code.infer(ctx, node);
  if (value.kind === "any") return UNKNOWN;
  const isMember = value.kind === "literal" && classDetailsOf(ctx.program, value.base.cls).isEnum;
  return isMember && node.kind === "Attribute" ? withFreshness(value, false) : undefined;
}
