/** After `def` in a class: the inherited methods, each with its whole header. */
import { classDetailsOf } from "../../evaluator/surface/classes.ts";
import { functionFactsOf } from "../../evaluator/surface/functions.ts";
import { ownMemberNames } from "../../evaluator/surface/members.ts";
import { functionNodeOf, ownSymbol, symbolFor } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import { endOfLine } from "../../syntax/tokens/characters.ts";
import type { Definition } from "../../types/definition.ts";
import type { Site } from "../context/site.ts";
import { definitionsOf, symbolOf } from "../names/entity.ts";
import { kindOf } from "../names/kinds.ts";
import { lookUpName } from "../names/resolve.ts";
import { looksLikeProperty } from "../structure/outline.ts";
import { indentationAt, insertion, lineBreakOf, replacement, startOfLine, textOf } from "../text-edit.ts";
import { type Completion, detailsOf, Rank, rankByPrivacy } from "./item.ts";
import { SPECIAL_METHODS } from "./special-methods.ts";

const STARS: Partial<Record<ast.ParameterKind, string>> = { star: "*", "double-star": "**" };

/** Source text from the base class's file, unless it names something that this file does not have. */
function portable(site: Site, fn: Definition, node: ast.Expression | undefined): string | undefined {
  const text = node && textOf(site.program.host.load(fn.file).text, node).replace(/\s*\n\s*/g, " ");
  const names = text?.replace(/"[^"]*"|'[^']*'/g, "").match(/(?<![.\w])[A-Za-z_]\w*/g) ?? [];
  return names.every((name) => /^(?:None|True|False)$/.test(name) || lookUpName(site, name)) ? text : undefined;
}

function header(site: Site, fn: Definition): string {
  const { parameters, returns, name } = functionNodeOf(site.program, fn);
  const parts = parameters.flatMap((parameter, index) => {
    const { category, annotation, defaultValue } = parameter;
    const type = portable(site, fn, annotation);
    const value = defaultValue && `${type ? " = " : "="}${portable(site, fn, defaultValue) ?? "..."}`;
    const startsKeywords =
      category === "keyword-only" && !/^(?:star|keyword-only)$/.test(parameters[index - 1]?.category ?? "");
    const endsPositional = category === "positional-only" && parameters[index + 1]?.category !== category;
    const text = (STARS[category] ?? "") + parameter.name.text + (type ? `: ${type}` : "") + (value ?? "");
    return [...(startsKeywords ? ["*"] : []), text, ...(endsPositional ? ["/"] : [])];
  });
  const result = portable(site, fn, returns);
  return `${name.text}(${parts.join(", ")})${result ? ` -> ${result}` : ""}:`;
}

function body(site: Site, fn: Definition): string {
  const node = functionNodeOf(site.program, fn);
  const { isAbstract, binding } = functionFactsOf(site.program, fn);
  if (isAbstract || (binding === "static" && fn.name !== "__new__")) return "raise NotImplementedError";
  const args = node.parameters
    .slice(fn.name === "__new__" ? 0 : 1)
    .map(({ name: { text }, category }) =>
      category === "keyword-only" ? `${text}=${text}` : (STARS[category] ?? "") + text,
    );
  const call = `${node.isAsync ? "await " : ""}super().${fn.name}${looksLikeProperty(node) ? "" : `(${args.join(", ")})`}`;
  const returnsNothing = fn.name === "__init__" || (node.returns?.kind === "Constant" && node.returns.value === "None");
  return returnsNothing ? call : `return ${call}`;
}

/** What must stand before `def` for the override to be of the same kind. */
function missingMarkers(site: Site<ast.FunctionDef>, fn: Definition, lineStart: string): string {
  const node = functionNodeOf(site.program, fn);
  const { binding } = functionFactsOf(site.program, fn);
  const isImplicit = binding === "function" || fn.name.startsWith("__");
  const bindingDecorator = isImplicit ? undefined : `${binding}method`;
  const decorator = looksLikeProperty(node) ? "property" : bindingDecorator;
  const decoration = decorator && site.node.decorators.length === 0 ? `@${decorator}${lineStart}` : "";
  return decoration + (node.isAsync && !site.node.isAsync ? "async " : "");
}

interface Outline {
  readonly header: string;
  readonly body: string;
  /** What must stand before `def`. */
  readonly markers: string;
}

/** Writes the whole method, unless its header is there already. `outline` is given the start of a new line. */
function writtenOut(
  site: Site<ast.FunctionDef>,
  item: Completion,
  outline: (lineStart: string) => Outline,
): Completion {
  const { text } = site.scope;
  const { name } = site.node;
  if (text.slice(name.end, endOfLine(text, name.end)).trim() !== "") return item;
  const indentation = indentationAt(text, name.start);
  const lineStart = lineBreakOf(text) + indentation;
  const { header, body, markers } = outline(lineStart);
  const head = header + lineStart + (indentation.endsWith("\t") ? "\t" : "    ");
  const whole = head + body;
  const extraEdit = markers === "" ? undefined : insertion(startOfLine(text, name.start) + indentation.length, markers);
  return { ...item, edit: replacement(name, whole), selection: { start: head.length, end: whole.length }, extraEdit };
}

function overrideOf(site: Site<ast.FunctionDef>, fn: Definition): Completion {
  const { program } = site;
  const item: Completion = {
    label: fn.name,
    kind: kindOf(program, symbolOf(fn)),
    rank: functionFactsOf(program, fn).isAbstract ? Rank.Expected : rankByPrivacy(fn.name, Rank.Local),
    weight: Number(fn.name === "__init__"),
    details: (format) => detailsOf(program, symbolOf(fn), format),
  };
  return writtenOut(site, item, (lineStart) => ({
    header: header(site, fn),
    body: body(site, fn),
    markers: missingMarkers(site, fn, lineStart),
  }));
}

/** They are many, so they wait for the first underscore. */
export function specialMethodCompletions(site: Site<ast.FunctionDef>): Completion[] {
  const { program, node, ctx } = site;
  if (ctx.owner.kind !== "class" || !node.name.text.startsWith("_")) return [];
  return SPECIAL_METHODS.flatMap(({ name, signature, isAsync }, place) => {
    if (name !== node.name.text && ownSymbol(program, ctx.owner, name)) return [];
    const item: Completion = { label: name, kind: "method", rank: Rank.Special, weight: 0.5 / (1 + place) };
    const markers = isAsync && !node.isAsync ? "async " : "";
    return writtenOut(site, item, () => ({
      header: `${name}${signature}:`,
      body: "raise NotImplementedError",
      markers,
    }));
  });
}

export function overrideCompletions(site: Site<ast.FunctionDef>): Completion[] {
  const { program, node, ctx } = site;
  const ancestors = ctx.owner.kind === "class" ? classDetailsOf(program, ctx.owner).mro.slice(1) : [];
  return ancestors.flatMap(({ cls }) =>
    [...ownMemberNames(program, cls)].flatMap((name) => {
      const functions = definitionsOf(program, symbolFor(cls, name), "function");
      const fn = functions.find((each) => !functionFactsOf(program, each).isOverload) ?? functions[0];
      const isDefined = name !== node.name.text && ownSymbol(program, ctx.owner, name);
      return !fn || isDefined || functionFactsOf(program, fn).isFinal ? [] : overrideOf(site, fn);
    }),
  );
}
