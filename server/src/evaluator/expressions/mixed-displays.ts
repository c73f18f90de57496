/** The items of a mixed display are only guessed, but a variable that is passed on whole must fit with all of them. */

import { reachingDeclaration } from "../../binder/tested-references.ts";
import type * as ast from "../../syntax/ast.ts";
import { forEachChild } from "../../syntax/walk.ts";
import { mapParts } from "../../types/transform.ts";
import { Contains, type Type } from "../../types/type.ts";
import { someMember } from "../../types/union.ts";
import { type Context, flowContext } from "../context.ts";
import { refilledAs } from "../flow/filled-containers.ts";
import { looksEmpty } from "../flow/fills.ts";
import { isAssignable } from "../relations/assignable.ts";
import { infer } from "./infer.ts";

export function hasGuessedItems(type: Type): boolean {
  if (type.kind !== "instance" || !(type.contains & Contains.Unknown)) return false;
  return type.args.some((argument) => argument.kind === "any" && argument.guess !== undefined);
}

/** The exact type of the display that a variable holds, if that keeps it from being an `expected`. */
export function misfitDisplay(ctx: Context, node: ast.Name, type: Type, expected: Type): Type | undefined {
  const { program, unit } = ctx;
  const declaration = hasGuessedItems(type) ? reachingDeclaration(unit, node) : undefined;
  if (declaration?.source.kind !== "value" || !program.host.options.inferContainers) return undefined;
  const { value } = declaration.source;
  const isDisplay = value.kind === "List" || value.kind === "Set" || value.kind === "Dict";
  const takesItems = someMember(expected, (member) => member.kind === "instance" && member.args.length > 0);
  const isFilled = looksEmpty(declaration);
  if (!(isDisplay || isFilled) || !takesItems || declaration.annotation) return undefined;
  const exact = isFilled
    ? refilledAs(ctx, node, withGuessesTaken(type), expected)
    : infer(flowContext(ctx, declaration.scope), value, expected);
  return isAssignable(program, exact, expected) ||
    mayLoseItems(ctx, node, type.kind === "instance" && type.args.length > 1)
    ? undefined
    : exact;
}

function withGuessesTaken(type: Type): Type {
  return mapParts(type, (part) => (part.kind === "any" && part.guess) || part);
}

const KEEPING = /^(?:get|keys|values|items|copy|index|count|append|extend|insert|add|sort|reverse)$/;

function mayLoseItems({ unit }: Context, { id }: ast.Name, isDict: boolean): boolean {
  const isIt = (node: ast.Node): boolean => node.kind === "Name" && node.id === id;
  const isItem = (node: ast.Node): boolean => node.kind === "Subscript" && isIt(node.value);
  let mayLose = false;
  const visit = (node: ast.Node): void => {
    if (node.kind === "Attribute")
      mayLose ||= isIt(node.value) && !KEEPING.test(node.name.text) && (isDict || node.name.text !== "update");
    if ("targets" in node) mayLose ||= node.targets.some(isItem);
    if (!mayLose) forEachChild(node, visit);
  };
  visit(unit.scope.node);
  return mayLose;
}
