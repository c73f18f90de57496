/** What an unannotated decorator keeps of a function, as far as its code shows that. */

import type { Unit } from "../../binder/model.ts";
import { reachingDeclaration, storedExpression } from "../../binder/tested-references.ts";
import { definePairQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { forEachChild } from "../../syntax/walk.ts";
import type { Definition } from "../../types/definition.ts";
import { definitionFor, functionNodeOf, unitOf } from "../definitions.ts";
import type { Program } from "../program.ts";

/** `awaited`: all of the signature, if the function is a coroutine function. */
export type Kept = "function" | "signature" | "awaited" | "parameters";

/** `name` is the parameter that receives the function. */
export const keptByDecorator = definePairQuery<Program, Definition, string, Kept | undefined>(
  { name: "kept-by-decorator", seed: undefined },
  (program, decorator, name) => {
    const unit = unitOf(program, decorator);
    if (unit.scope.symbols.get(name)?.length !== 1 || unit.yields.length > 0) return undefined;
    const [first, ...others] = unit.returns.map(({ value }): Kept | undefined => {
      const returned = value && withoutWraps(value);
      if (returned?.kind !== "Name") return undefined;
      if (returned.id === name) return "function";
      const declaration = reachingDeclaration(unit, returned);
      const wrapper = declaration?.source.kind === "function" && definitionFor(decorator, unit, declaration);
      return wrapper ? keptByWrapper(program, wrapper, name) : undefined;
    });
    return others.every((other) => other === first) ? first : undefined;
  },
);

function isWraps(node: ast.Expression): boolean {
  return node.kind === "Call" && lastName(node.callee) === "wraps";
}

function withoutWraps(node: ast.Expression): ast.Expression | undefined {
  const copiesName = node.kind === "Call" && (isWraps(node.callee) || lastName(node.callee) === "update_wrapper");
  return copiesName ? node.args[0]?.value : node;
}

function keptByWrapper(program: Program, wrapper: Definition, name: string): Kept | undefined {
  const node = functionNodeOf(program, wrapper);
  const unit = unitOf(program, wrapper);
  const calls = node.decorators.every(isWraps) ? forwardingCalls(node, unit, name) : [];
  if (calls.length === 0) return undefined;
  const passesResultOn = ({ value }: ast.Return): boolean => {
    const result = value && (storedExpression(unit, value) ?? value);
    const call = node.isAsync ? result?.kind === "Await" && result.value : result;
    return calls.some((each) => each === call);
  };
  if (unit.returns.length === 0 || unit.yields.length > 0 || !unit.returns.every(passesResultOn)) return "parameters";
  return node.isAsync ? "awaited" : "signature";
}

/** The wrapper's calls of the function, if each passes on just what the wrapper was given. */
function forwardingCalls({ parameters, body }: ast.FunctionDef, unit: Unit, name: string): ast.Call[] {
  const stars: Partial<Record<ast.ParameterKind, string>> = { star: "*", "double-star": "**" };
  const keywords = parameters.at(-1);
  const isOpen = keywords?.category === "double-star" && parameters.at(-2)?.category === "star";
  const staysAsGiven = ({ name, defaultValue }: ast.Parameter): boolean =>
    !defaultValue && unit.scope.symbols.get(name.text)?.length === 1;
  if (!isOpen || !parameters.every(staysAsGiven) || unit.scope.symbols.has(name)) return [];

  const is = (node: ast.Expression, id: string | undefined): boolean => node.kind === "Name" && node.id === id;
  const forwards = ({ args }: ast.Call): boolean =>
    args.length === parameters.length &&
    parameters.every((each, i) => {
      const { star, name, value } = args[i] as ast.Argument;
      return !name && star === (stars[each.category] ?? "") && is(value, each.name.text);
    });
  const calls: ast.Call[] = [];
  let mayChangeKeywords = false;
  const visit = (node: ast.Node): void => {
    if (node.kind === "Call" && is(node.callee, name)) calls.push(node);
    if (node.kind === "Attribute" || node.kind === "Subscript")
      mayChangeKeywords ||= is(node.value, keywords.name.text) && !/^(?:items|keys|values)$/.test(lastName(node) ?? "");
    forEachChild(node, visit);
  };
  body.statements.forEach(visit);
  return !mayChangeKeywords && calls.every(forwards) ? calls : [];
}
