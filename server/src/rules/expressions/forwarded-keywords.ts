/** A misspelt keyword that `**kwargs` takes, only to hand it to a function that refuses it. */

import { asCallable, signaturesOf } from "../../evaluator/surface/calls.ts";
import { type Context, contextFor, type Program, report } from "../../evaluator/surface/context.ts";
import { infer } from "../../evaluator/surface/expressions.ts";
import { functionNodeOf } from "../../evaluator/surface/names.ts";
import { nearestName } from "../../modules/spelling.ts";
import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { forEachChild } from "../../syntax/walk.ts";
import type { Definition } from "../../types/definition.ts";
import type { FunctionType, Type } from "../../types/type.ts";
import { typeOf } from "../checked.ts";

export function checkForwardedKeywords(ctx: Context, node: ast.Call): void {
  if (!node.args.some(({ name }) => name)) return;
  const { program } = ctx;
  const [signature, overload] = signaturesCalled(program, typeOf(ctx, node.callee));
  if (!signature || overload || signature.parameters.at(-1)?.kind !== "double-star") return;
  for (const { name } of node.args) {
    if (!name || signature.parameters.some((each) => each.name === name.text)) continue;
    const taken = keywordsOf(program, signature);
    // An override further on may take more, so only a slip of the pen is certain.
    const meant = taken && !taken.includes(name.text) && nearestName(name.text, taken, name.text.length > 8 ? 2 : 1);
    if (!meant) continue;
    const message = `"${signature.name}" hands "${name.text}" to a function that does not take it\nDid you mean "${meant}"?`;
    report(ctx, "call-arguments", name, message, { unknownName: name.text, suggestion: meant });
  }
}

function signaturesCalled(program: Program, callee: Type): readonly FunctionType[] {
  return signaturesOf(asCallable(program, callee) ?? callee);
}

/** All the keywords that a call can end up using, or `undefined` if they are not known. */
function keywordsOf(program: Program, { parameters, definition }: FunctionType): readonly string[] | undefined {
  const own = parameters.flatMap(({ kind, name }) => (kind === "standard" || kind === "keyword-only" ? name : []));
  const rest = parameters.at(-1);
  if (rest?.kind !== "double-star") return own;
  const hasBody = definition?.kind === "function" && !definition.isInStub && rest.mode !== "packed";
  const further = hasBody ? forwardedKeywords(program, definition) : undefined;
  return further && [...own, ...further];
}

const forwardedKeywords: (program: Program, fn: Definition) => readonly string[] | undefined = defineQuery<
  Program,
  Definition,
  readonly string[] | undefined
>({ name: "forwarded-keywords", seed: undefined }, (program, fn) => {
  const node = functionNodeOf(program, fn);
  const rest = node.parameters.at(-1);
  const uses = rest?.category === "double-star" ? usesOf(rest.name.text, node.body.statements) : undefined;
  if (!uses?.callees.length) return undefined;
  const ctx = contextFor(program, fn);
  const keywords = [...uses.keys];
  for (const callee of uses.callees) {
    const lists = signaturesCalled(program, infer(ctx, callee)).map((each) => keywordsOf(program, each));
    if (lists.length === 0 || lists.includes(undefined)) return undefined;
    keywords.push(...lists.flatMap((list) => list ?? []));
  }
  return keywords;
});

interface Uses {
  /** What it is spread into. */
  readonly callees: ast.Expression[];
  /** The keys that the body reads or writes itself. */
  readonly keys: string[];
}

/** `undefined` if the body does anything else with the dictionary. */
function usesOf(name: string, body: readonly ast.Statement[]): Uses | undefined {
  const uses: Uses = { callees: [], keys: [] };
  const understood = new Set<ast.Node>();
  const isIt = (node: ast.Node): boolean => node.kind === "Name" && node.id === name;
  let isClosed = true;
  const visit = (node: ast.Node, isNested: boolean): void => {
    if (isIt(node)) isClosed &&= understood.has(node) && !isNested;
    const [mapping, key] = keyUsedBy(node) ?? [];
    if (mapping && isIt(mapping) && key?.kind === "String") {
      understood.add(mapping);
      uses.keys.push(key.value);
    }
    const spread = node.kind === "Call" && node.args.find(({ star, value }) => star === "**" && isIt(value));
    if (spread) {
      understood.add(spread.value);
      uses.callees.push(node.callee);
    }
    const opensScope = /^(?:FunctionDef|ClassDef|Lambda|Comprehension)$/.test(node.kind);
    forEachChild(node, (child) => visit(child, isNested || opensScope));
  };
  for (const statement of body) visit(statement, false);
  return isClosed ? uses : undefined;
}

/** For `mapping[key]`, `key in mapping` and `mapping.pop(key)` with its kin. */
function keyUsedBy(node: ast.Node): [mapping: ast.Expression | undefined, key: ast.Expression | undefined] | undefined {
  if (node.kind === "Subscript") return [node.value, node.index];
  if (node.kind === "Comparison") return [node.links[0]?.right, node.left];
  if (node.kind !== "Call" || node.callee.kind !== "Attribute") return undefined;
  return /^(?:get|pop|setdefault)$/.test(node.callee.name.text) ? [node.callee.value, node.args[0]?.value] : undefined;
}
