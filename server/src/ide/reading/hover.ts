import type { Program } from "../../evaluator/surface/context.ts";
import { inferDeclaration } from "../../evaluator/surface/flow.ts";
import { memberTypeOf, ownMember } from "../../evaluator/surface/members.ts";
import { declaredTypeOf, typeOfDefinition } from "../../evaluator/surface/names.ts";
import type { Span } from "../../syntax/ast.ts";
import { UNKNOWN } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import { isMaybeUnset } from "../../types/unset.ts";
import { calledSignatures, callNamedBy, chosenSignature } from "../context/calls.ts";
import { likely, type Site, typeAt } from "../context/site.ts";
import { documentationOf } from "../docstrings/documentation.ts";
import { codeBlock, printable } from "../docstrings/markdown.ts";
import type { TextFormat } from "../docstrings/render.ts";
import { type Entity, symbolOf } from "../names/entity.ts";
import { nameAt, nameSpanAt, originsAt } from "../names/resolve.ts";
import { describeConstructor, describeEntity, describeFunction, typeText } from "./describe.ts";

export interface Hover {
  readonly text: string;
  readonly span: Span;
}

/** The type that an entity has wherever it is used. */
export function generalTypeOf(program: Program, entity: Entity | undefined): Type {
  if (!entity || entity.kind === "inner") return UNKNOWN;
  const { parent } = entity;
  const isMember = entity.kind === "symbol" && parent && parent.kind !== "module" && parent.kind !== "function";
  const member = isMember ? ownMember(program, parent, entity.name) : undefined;
  return likely(member ? memberTypeOf(program, member) : typeOfDefinition(program, entity));
}

/** The narrowed type of a name that is read, or the type of one that is bound. */
export function typeOfName(site: Site, entity: Entity | undefined): Type {
  const { ctx, program, parent } = site;
  const whole = site.node.kind === "Identifier" && parent?.is("Attribute") ? parent : site;
  const { node } = whole;
  const fn = parent?.is("Parameter") && node === parent.node.name ? parent.parent?.definition : undefined;
  const bindingContext = fn ? site.scope.contextOf(fn) : ctx;
  const declaration = bindingContext.unit.declarations.get(node);
  if (declaration) {
    if (ctx.scope.lambda) return likely(site.scope.checkedTypes(ctx.owner).get(node) ?? UNKNOWN);
    if (declaration.annotation && !fn) return generalTypeOf(program, entity);
    const assigned = inferDeclaration(bindingContext, declaration);
    if (!isMaybeUnset(assigned)) return likely(assigned);
  }
  if (node.kind === "Name" || node.kind === "Attribute") return typeAt(whole, node);
  const call = parent?.is("Argument") ? parent.parent : undefined;
  const signatures = call?.is("Call") ? [chosenSignature(call) ?? [], calledSignatures(call)].flat() : [];
  const parameter = signatures.flatMap(({ parameters }) => parameters).find(({ name }) => name === nameAt(site));
  if (parameter) return parameter.type;
  const declared =
    node.kind === "String" && entity?.kind === "symbol" ? declaredTypeOf(program, entity).type : undefined;
  return declared ?? generalTypeOf(program, entity);
}

/** For a name that is called, the signature that the call chose. */
function declarationAt(site: Site, entity: Entity, type: Type): string {
  const { program } = site;
  const call = callNamedBy(site);
  const signature = call && chosenSignature(call);
  if (call && signature && type.kind === "class")
    return describeConstructor(program, typeAt(call, call.node), signature);
  const isCallableObject = signature && type.kind === "instance";
  if (isCallableObject) return describeFunction(program, entity.name, signature);
  const isFunction = type.kind === "function" || type.kind === "overloaded";
  return describeEntity(program, entity, signature && isFunction ? signature : type);
}

export function formatHover(code: string, documentation: string | undefined, format: TextFormat): string {
  const head = format === "markdown" ? codeBlock(printable(code)) : printable(code);
  return documentation ? `${head}\n\n${format === "markdown" ? "---\n\n" : ""}${documentation}` : head;
}

export function hover(site: Site, format: TextFormat): Hover | undefined {
  const { program } = site;
  const name = nameAt(site);
  const [entity] = originsAt(site);
  if (!name || (!entity && site.node.kind === "String")) return undefined;
  const type = typeOfName(site, entity);
  const code = entity ? declarationAt(site, entity, type) : `${name}: ${typeText(program, type)}`;
  const construction = type.kind === "class" ? callNamedBy(site) : undefined;
  const initializer = construction && chosenSignature(construction)?.definition;
  const documentation = [entity, initializer?.kind === "function" ? symbolOf(initializer) : undefined]
    .map((each) => each && documentationOf(program, each, format))
    .find(Boolean);
  return { text: formatHover(code, documentation, format), span: nameSpanAt(site) };
}
