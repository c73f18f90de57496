import { hasTrivialBody, returnTypeOf, signatureOf } from "../../evaluator/surface/functions.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import type { Type } from "../../types/type.ts";
import { chosenSignature, parameterFor } from "../context/calls.ts";
import { type FileScope, likely, type Site } from "../context/site.ts";
import { bindingsOf } from "../names/entity.ts";
import { kindOf } from "../names/kinds.ts";
import { sitesWithin } from "../names/occurrences.ts";
import { entitiesAt } from "../names/resolve.ts";
import type { Task } from "../task.ts";
import { closingParenthesis } from "../text-edit.ts";
import { typeText } from "./describe.ts";
import { typeOfName } from "./hover.ts";

export interface InlayHint {
  readonly offset: number;
  readonly label: string;
  readonly kind: "variable" | "return" | "parameter";
}

const MAX_LABEL_LENGTH = 60;
const SELF_EVIDENT = new Set(["Number", "String", "Interpolated", "Constant", "Lambda"]);

function label(site: Site, type: Type): string | undefined {
  const text = typeText(site.program, type);
  if (text === "Unknown") return undefined;
  return text.length > MAX_LABEL_LENGTH ? `${text.slice(0, MAX_LABEL_LENGTH - 1)}…` : text;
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
  const text = label(target, typeOfName(name, entity));
  const isConstructed =
    source.kind === "value" && source.value.kind === "Call" && lastName(source.value.callee) === text;
  return text && !isConstructed ? [{ offset: node.end, label: `: ${text}`, kind: "variable" }] : [];
}

function returnHints(site: Site<ast.FunctionDef>): InlayHint[] {
  const { node, program, definition, scope } = site;
  if (node.returns || !definition || node.name.text === "__init__" || hasTrivialBody(program, definition)) return [];
  const returns = returnTypeOf(program, signatureOf(program, definition));
  const isCoroutine = node.isAsync && returns.kind === "instance" && returns.cls.name.startsWith("Coroutine");
  const text = label(site, likely((isCoroutine && returns.args[2]) || returns));
  const closing = closingParenthesis(scope.text, node);
  return text && closing !== undefined ? [{ offset: closing + 1, label: `-> ${text}`, kind: "return" }] : [];
}

function parameterHints(call: Site<ast.Call>): InlayHint[] {
  const { args } = call.node;
  const firstOther = args.findIndex(({ name, star }) => name || star);
  const positional = firstOther < 0 ? args : args.slice(0, firstOther);
  const signature = positional.length > 0 ? chosenSignature(call) : undefined;
  return positional.flatMap(({ start, value }, index): InlayHint[] => {
    const parameter = signature?.parameters[parameterFor(signature, args, index)];
    const isFamiliar = signature?.definition?.module.name === "builtins";
    if (parameter?.kind !== "standard" || parameter.name.startsWith("_") || isFamiliar) return [];
    const isObvious = lastName(value)?.toLowerCase().endsWith(parameter.name.toLowerCase());
    return isObvious ? [] : [{ offset: start, label: `${parameter.name}=`, kind: "parameter" }];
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
