import { hasTrivialBody, returnTypeOf, signatureOf } from "../../evaluator/surface/functions.ts";
import { ownSymbol } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import type { Definition } from "../../types/definition.ts";
import { partsOf } from "../../types/transform.ts";
import type { Type } from "../../types/type.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import { chosenSignature, parameterFor } from "../context/calls.ts";
import { type FileScope, likely, type Site } from "../context/site.ts";
import { bindingsOf, type Entity, symbolOf } from "../names/entity.ts";
import { kindOf } from "../names/kinds.ts";
import { sitesWithin } from "../names/occurrences.ts";
import { entitiesAt } from "../names/resolve.ts";
import type { Task } from "../task.ts";
import { closingParenthesis, type TextEdit } from "../text-edit.ts";
import { typeText } from "./describe.ts";
import { keywordEdits, returnEdits, variableEdits } from "./hint-edits.ts";
import { typeOfName } from "./hover.ts";

export interface LabelPart {
  readonly text: string;
  /** What a click on it leads to. */
  readonly entity?: Entity | undefined;
}

export interface InlayHint {
  readonly offset: number;
  readonly parts: readonly LabelPart[];
  readonly kind: "variable" | "return" | "parameter";
  /** What writes it into the code. */
  edits(): TextEdit[];
}

const MAX_LABEL_LENGTH = 60;
const SELF_EVIDENT = new Set(["Number", "String", "Interpolated", "Constant", "Lambda"]);

function classesIn(type: Type): Definition[] {
  const own = type.kind === "instance" ? [type.cls] : [];
  return [...own, ...partsOf(type).flatMap(classesIn)];
}

/** None for a type such as `list[Unknown]`, whose known part the code shows already. */
function label(site: Site, prefix: string, type: Type): LabelPart[] | undefined {
  const text = typeText(site.program, type);
  if (/\bUnknown\b/.test(text)) return undefined;
  const shown = text.length > MAX_LABEL_LENGTH ? `${text.slice(0, MAX_LABEL_LENGTH - 1)}…` : text;
  const classes = classesIn(widenFreshLiterals(type));
  return (prefix + shown).split(/(\p{XID_Continue}+)/u).flatMap((text) => {
    const cls = classes.find(({ name }) => name === text);
    return text === "" ? [] : { text, entity: cls && symbolOf(cls) };
  });
}

/** Only where a variable is first assigned, and its value does not already say its type. */
function variableHints(target: Site<ast.Name | ast.Attribute>): InlayHint[] {
  const { node, ctx, program } = target;
  const declaration = ctx.unit.declarations.get(node);
  if (!declaration || ctx.scope !== ctx.unit.scope || lastName(node)?.match(/^_$|^__\w+__$/)) return [];
  const { source } = declaration;
  if (source.kind === "value" ? SELF_EVIDENT.has(source.value.kind) : !/unpacked|iteration|with/.test(source.kind))
    return [];
  const name = node.kind === "Attribute" ? target.child(node.name) : target;
  const [entity] = entitiesAt(name);
  const bindings = entity ? bindingsOf(program, entity) : [];
  if (!entity || bindings[0]?.declaration !== declaration || bindings.some((each) => each.declaration.annotation))
    return [];
  if (!/^(?:variable|constant|field)$/.test(kindOf(program, entity))) return [];
  const type = typeOfName(name, entity);
  const isConstructed =
    source.kind === "value" &&
    source.value.kind === "Call" &&
    lastName(source.value.callee) === typeText(program, type);
  const parts = isConstructed ? undefined : label(target, ": ", type);
  return parts ? [{ offset: node.end, parts, kind: "variable", edits: () => variableEdits(target, type) }] : [];
}

function returnHints(site: Site<ast.FunctionDef>): InlayHint[] {
  const { node, program, definition, scope } = site;
  if (node.returns || !definition || node.name.text === "__init__" || hasTrivialBody(program, definition)) return [];
  const returns = returnTypeOf(program, signatureOf(program, definition));
  const isCoroutine = node.isAsync && returns.kind === "instance" && returns.cls.name.startsWith("Coroutine");
  const parts = label(site, "-> ", likely((isCoroutine && returns.args[2]) || returns));
  const closing = closingParenthesis(scope.text, node);
  return parts && closing !== undefined
    ? [{ offset: closing + 1, parts, kind: "return", edits: () => returnEdits(site) }]
    : [];
}

function parameterHints(call: Site<ast.Call>): InlayHint[] {
  const { args } = call.node;
  const firstOther = args.findIndex(({ name, star }) => name || star);
  const positional = firstOther < 0 ? args : args.slice(0, firstOther);
  const signature = positional.length > 0 ? chosenSignature(call) : undefined;
  return positional.flatMap(({ start, value }, index): InlayHint[] => {
    const parameter = signature?.parameters[parameterFor(signature, args, index)];
    const isFamiliar = signature?.definition?.module.name === "builtins";
    if (!signature || parameter?.kind !== "standard" || parameter.name.startsWith("_") || isFamiliar) return [];
    const isObvious = lastName(value)?.toLowerCase().endsWith(parameter.name.toLowerCase());
    const fn = signature.definition?.kind === "function" ? signature.definition : undefined;
    const parts = [{ text: parameter.name, entity: fn && ownSymbol(call.program, fn, parameter.name) }, { text: "=" }];
    return isObvious
      ? []
      : [{ offset: start, parts, kind: "parameter", edits: () => keywordEdits(call.node, signature, index) }];
  });
}

export function* inlayHints(
  scope: FileScope,
  span: ast.Span,
  shows: Readonly<Record<InlayHint["kind"], boolean>>,
): Task<InlayHint[]> {
  const hints: InlayHint[] = [];
  for (const site of sitesWithin(scope, span)) {
    if (shows.variable && (site.is("Name") || site.is("Attribute"))) hints.push(...variableHints(site));
    else if (shows.return && site.is("FunctionDef")) hints.push(...returnHints(site));
    else if (shows.parameter && site.is("Call")) hints.push(...parameterHints(site));
    yield;
  }
  return hints.filter(({ offset }) => span.start <= offset && offset <= span.end).sort((a, b) => a.offset - b.offset);
}
