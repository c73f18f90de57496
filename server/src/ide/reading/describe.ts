/** Entities and signatures, spelt as source code would declare them. */
import { aliasValueOf } from "../../evaluator/surface/annotations.ts";
import { signaturesOf } from "../../evaluator/surface/calls.ts";
import { classDetailsOf, genericInstance, isInstanceOf, isObject } from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { display } from "../../evaluator/surface/context.ts";
import { returnTypeOf } from "../../evaluator/surface/functions.ts";
import { functionNodeOf, meaningOf, roleOf } from "../../evaluator/surface/names.ts";
import type { Expression } from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import type { Definition } from "../../types/definition.ts";
import { printParameters } from "../../types/print.ts";
import type { FunctionType, Type } from "../../types/type.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import { bindingsOf, type Entity, mainBindings } from "../names/entity.ts";
import { kindOf } from "../names/kinds.ts";
import type { SymbolKind } from "../structure/outline.ts";
import { textOf } from "../text-edit.ts";

const LINE_WIDTH = 72;
const SHORT_LENGTH = 40;
const MAX_OVERLOADS = 6;

/** A type for reading: an inferred literal shows as its class, and `Self` needs no owner. */
export function typeText(program: Program, type: Type): string {
  return display(program, widenFreshLiterals(type)).replace(/\bSelf@(\w+)/g, "$1");
}

/** One text for each parameter, `/` and `*`. A default is as the source spells it, and so is a type that aliases shorten. */
export function parameterTexts(program: Program, { parameters, definition }: FunctionType): string[] {
  const texts = printParameters(parameters, (type) => typeText(program, type));
  if (definition?.kind !== "function") return texts;
  const nodes = functionNodeOf(program, definition).parameters;
  const written = (node: Expression | undefined): string | undefined =>
    node && textOf(program.host.load(definition.file).text, node).replace(/\s*\n\s*/g, " ");
  return texts.map((text) => {
    const [, head = "", name, type, hasDefault] =
      /^(\*{0,2}(\p{XID_Continue}+))(?:: (.*?))?( = \.\.\.|=\.\.\.)?$/u.exec(text) ?? [];
    const node = nodes.find((parameter) => parameter.name.text === name);
    if (!node) return text;
    const annotation = type && type.length > SHORT_LENGTH ? written(node.annotation) : undefined;
    const shownType = type && annotation && annotation.length < type.length / 2 ? annotation : type;
    const value = written(node.defaultValue);
    const shownValue =
      hasDefault && value && value.length <= SHORT_LENGTH ? hasDefault.replace("...", () => value) : hasDefault;
    return head + (shownType ? `: ${shownType}` : "") + (shownValue ?? "");
  });
}

function wrapped(head: string, items: readonly string[], tail: string): string {
  const line = `${head}(${items.join(", ")})${tail}`;
  if (line.length <= LINE_WIDTH || items.length === 0) return line;
  return `${head}(\n${items.map((item) => `    ${item},\n`).join("")})${tail}`;
}

export function describeFunction(program: Program, name: string, signature: FunctionType): string {
  const { definition } = signature;
  const returns = returnTypeOf(program, signature);
  const isAsync = definition?.kind === "function" && functionNodeOf(program, definition).isAsync;
  const isCoroutine = isInstanceOf(returns, "types.CoroutineType") || isInstanceOf(returns, "typing.Coroutine");
  const result = isAsync && isCoroutine && returns.kind === "instance" ? returns.args[2] : undefined;
  const head = `${result ? "async " : ""}def ${name}`;
  return wrapped(head, parameterTexts(program, signature), ` -> ${typeText(program, result ?? returns)}`);
}

export function describeConstructor(program: Program, made: Type, signature: FunctionType): string {
  const name = typeText(program, made).replace(/\[Unknown(?:, Unknown)*\]$/, "");
  return wrapped(`class ${name}`, parameterTexts(program, signature), "");
}

function describeClass(program: Program, cls: Definition): string {
  const head = `class ${typeText(program, genericInstance(program, cls))}`;
  const bases = classDetailsOf(program, cls).bases.filter((base) => !isObject(base));
  return bases.length > 0
    ? wrapped(
        head,
        bases.map((base) => typeText(program, base)),
        "",
      )
    : head;
}

function describeOverloads(program: Program, name: string, signatures: readonly FunctionType[]): string {
  const shown = signatures.slice(0, MAX_OVERLOADS).map((signature) => describeFunction(program, name, signature));
  const more = signatures.length > MAX_OVERLOADS ? [`# and ${signatures.length - MAX_OVERLOADS} more overloads`] : [];
  return [...shown, ...more].join("\n");
}

function valueText(program: Program, entity: Entity): string | undefined {
  const source = mainBindings(program, entity)[0]?.declaration.source;
  const value = source?.kind === "value" ? textOf(program.host.load(entity.file).text, source.value) : "";
  return value !== "" && value !== "..." && value.length <= 2 * LINE_WIDTH ? value : undefined;
}

/** `name = value`, for what its value says best. */
function describeAssignment(program: Program, entity: Entity): string | undefined {
  const value = valueText(program, entity);
  return value && `${entity.name} = ${value}`;
}

/** With the value of a constant that is assigned once, or the default that a class body gives a field. */
function describeVariable(program: Program, entity: Entity, kind: SymbolKind, type: Type): string {
  const bindings = bindingsOf(program, entity);
  const annotation = bindings[0]?.declaration.annotation;
  const isFinal = annotation && lastName(annotation.kind === "Subscript" ? annotation.value : annotation) === "Final";
  const isConstant = (kind === "constant" || isFinal) && bindings.length === 1;
  const hasDefault = kind === "field" && mainBindings(program, entity)[0]?.owner.kind === "class";
  const value = isConstant || hasDefault ? valueText(program, entity) : undefined;
  return `${entity.name}: ${typeText(program, type)}${value ? ` = ${value}` : ""}`;
}

/** `type` is the entity's type where it is used. */
export function describeEntity(program: Program, entity: Entity, type: Type): string {
  const { name } = entity;
  const kind = kindOf(program, entity);
  const meaning = entity.kind === "inner" ? undefined : meaningOf(program, entity);
  const signatures = signaturesOf((type.kind === "instance" && type.wrapped) || type);
  if (type.kind === "module") return `module ${type.module.name}`;
  if (meaning && roleOf(program, meaning) === "special-form") return meaning.fullName;
  if (meaning && (kind === "class" || kind === "enum") && roleOf(program, meaning) === "class")
    return describeClass(program, meaning);
  if (meaning && kind === "type-alias") return `type ${name} = ${typeText(program, aliasValueOf(program, meaning))}`;
  if (kind === "type-parameter") return describeAssignment(program, entity) ?? `type parameter ${name}`;
  if (kind === "enum-member") return `${entity.parent?.name}.${describeAssignment(program, entity) ?? name}`;
  if (signatures.length > 0 && (kind === "function" || kind === "method"))
    return describeOverloads(program, name, signatures);
  const [getter] = type.kind === "property" ? signaturesOf(type.getter) : [];
  return getter
    ? `@property\n${describeFunction(program, name, getter)}`
    : describeVariable(program, entity, kind, type);
}
