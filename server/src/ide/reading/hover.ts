import type { Declaration } from "../../binder/model.ts";
import type { Context, Program } from "../../evaluator/surface/context.ts";
import { inferDeclaration } from "../../evaluator/surface/flow.ts";
import { memberTypeOf, ownMember } from "../../evaluator/surface/members.ts";
import { declaredTypeOf, typeOfDefinition } from "../../evaluator/surface/names.ts";
import type { Span } from "../../syntax/ast.ts";
import { UNKNOWN } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import { someMember } from "../../types/union.ts";
import { isMaybeUnset } from "../../types/unset.ts";
import { calledSignatures, callNamedBy, chosenSignature } from "../context/calls.ts";
import { likely, type Site, typeAt } from "../context/site.ts";
import { documentationOf } from "../docstrings/documentation.ts";
import { codeBlock, inlineCode, printable } from "../docstrings/markdown.ts";
import type { TextFormat } from "../docstrings/render.ts";
import type { Guesser } from "../guesses/guesser.ts";
import { isVague } from "../guesses/tracer.ts";
import { definitionsOf, type Entity, inSource, symbolOf } from "../names/entity.ts";
import { nameAt, nameSpanAt, originsAt } from "../names/resolve.ts";
import { describeConstructor, describeEntity, describeFunction, typeText } from "./describe.ts";
import { operatorAt } from "./operators.ts";
import { exceptionsRaisedBy } from "./raised.ts";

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

/** An attribute's name stands for the whole attribute. */
function wholeOf(site: Site): Site {
  return site.node.kind === "Identifier" && site.parent?.is("Attribute") ? site.parent : site;
}

function bindingAt(site: Site): { ctx: Context; declaration: Declaration } | undefined {
  const { parent, node, scope } = site;
  const fn = parent?.is("Parameter") && node === parent.node.name ? parent.parent?.definition : undefined;
  const ctx = fn ? scope.contextOf(fn) : site.ctx;
  const declaration = ctx.unit.declarations.get(wholeOf(site).node);
  return declaration && { ctx, declaration };
}

/** The narrowed type of a name that is read, or the type of one that is bound. */
export function typeOfName(site: Site, entity: Entity | undefined): Type {
  const { ctx, program, parent } = site;
  const whole = wholeOf(site);
  const { node } = whole;
  const binding = bindingAt(site);
  if (binding) {
    const { declaration } = binding;
    if (ctx.scope.lambda) return likely(site.scope.checkedTypes(ctx.owner).get(node) ?? UNKNOWN);
    if (declaration.annotation && declaration.source.kind !== "parameter") return generalTypeOf(program, entity);
    const assigned = inferDeclaration(binding.ctx, declaration);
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

/** A docstring that speaks of them is left to do so. */
function raisesNote(
  program: Program,
  entity: Entity,
  documentation: string | undefined,
  format: TextFormat,
): string | undefined {
  const source = entity.file.origin === "stdlib" ? undefined : (inSource(program, entity) ?? entity);
  const fn = source && definitionsOf(program, source, "function").at(-1);
  const names = (fn ? exceptionsRaisedBy(program, fn) : []).filter((name) => !documentation?.includes(name));
  if (names.length === 0) return undefined;
  return format === "markdown"
    ? `**Raises** ${names.map(inlineCode).join(", ")}`
    : `Raises ${printable(names.join(", "))}`;
}

function hoverOfOperator(site: Site, offset: number, format: TextFormat): Hover | undefined {
  const { program } = site;
  const operator = operatorAt(site, offset);
  const [signature] = operator?.signatures ?? [];
  if (!operator || !signature) return undefined;
  const { definition, name } = signature;
  const code = describeFunction(program, definition?.parent ? `${definition.parent.name}.${name}` : name, signature);
  const documentation = definition && documentationOf(program, symbolOf(definition), format);
  return { text: formatHover(code, documentation, format), span: operator.span };
}

function hoverOfName(site: Site, name: string, type: Type, format: TextFormat, remark = ""): Hover {
  const { program } = site;
  const [entity] = originsAt(site);
  const code = entity ? declarationAt(site, entity, type) : `${name}: ${typeText(program, type)}`;
  const construction = type.kind === "class" ? callNamedBy(site) : undefined;
  const initializer = construction && chosenSignature(construction)?.definition;
  const entities = [entity ?? [], initializer?.kind === "function" ? symbolOf(initializer) : []].flat();
  const documentation = entities.map((each) => documentationOf(program, each, format)).find(Boolean);
  const notes = entities.map((each) => raisesNote(program, each, documentation, format));
  const text = formatHover(code + remark, [documentation, ...notes].filter(Boolean).join("\n\n"), format);
  return { text, span: nameSpanAt(site) };
}

export function hover(site: Site, offset: number, format: TextFormat): Hover | undefined {
  const name = nameAt(site);
  const [entity] = originsAt(site);
  const isName = name && (entity || site.node.kind !== "String");
  const ofOperator = !isName || offset === site.node.end ? hoverOfOperator(site, offset, format) : undefined;
  return ofOperator ?? (isName ? hoverOfName(site, name, typeOfName(site, entity), format) : undefined);
}

/** Whether a check knows too little of the name at a site, so that a guess might say more. */
export function isWorthGuessing(site: Site): boolean {
  if (!site.is("Name") && !site.is("Identifier")) return false;
  const type = typeOfName(site, originsAt(site)[0]);
  return type.kind === "never"
    ? site.isRuledOut
    : someMember(type, (member) => member.kind === "any" && member.isUnknown);
}

/** Says that it is a guess, since no check holds the code to it. */
export function guessedHover(guesser: Guesser, offset: number, format: TextFormat): Hover | undefined {
  const site = guesser.scope.siteAt(offset);
  const binding = bindingAt(site);
  const type = binding ? guesser.declaration(binding.ctx, binding.declaration) : typeOfName(site, originsAt(site)[0]);
  const name = nameAt(site);
  return name && !isVague(type) ? hoverOfName(site, name, type, format, "  # guessed") : undefined;
}
