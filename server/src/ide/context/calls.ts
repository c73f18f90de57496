/** The call around a place, its signatures, and which parameter an argument goes to. */
import { asCallable, expandParameters, signaturesOf, solvedSignature } from "../../evaluator/surface/calls.ts";
import { evaluateCall } from "../../evaluator/surface/expressions.ts";
import type * as ast from "../../syntax/ast.ts";
import { withSignature } from "../../types/constructors.ts";
import type { FunctionType, Parameter } from "../../types/type.ts";
import { membersOf } from "../../types/union.ts";
import { type FileScope, type Site, typeAt } from "./site.ts";

export interface OpenCall {
  readonly call: Site<ast.Call>;
  /** The argument at the cursor, which may not be written yet. */
  readonly index: number;
}

export function calledSignatures(call: Site<ast.Call>, type = typeAt(call, call.node.callee)): FunctionType[] {
  const { program } = call;
  return membersOf(type)
    .flatMap((callee) => {
      const callable = asCallable(program, callee);
      return callable ? membersOf(callable).flatMap(signaturesOf) : [];
    })
    .map((signature) => withSignature(signature, { parameters: expandParameters(program, signature.parameters) }));
}

/** The signature that a call chooses, with its type variables solved. */
export function chosenSignature({ ctx, node }: Site<ast.Call>): FunctionType | undefined {
  return solvedSignature(evaluateCall(ctx, node, undefined));
}

/** The call whose callee ends in this name. */
export function callNamedBy(name: Site): Site<ast.Call> | undefined {
  const callee = name.node.kind === "Identifier" && name.parent?.is("Attribute") ? name.parent : name;
  return callee.parent?.is("Call") && callee.parent.node.callee === callee.node ? callee.parent : undefined;
}

function isInArguments(text: string, { callee, args, end }: ast.Call, offset: number): boolean {
  const isUnclosed = text[end - 1] !== ")" || args.at(-1)?.end === end;
  return text.slice(callee.end, Math.max(offset, callee.end)).includes("(") && (offset < end || isUnclosed);
}

export function openCallAt(scope: FileScope, offset: number): OpenCall | undefined {
  const { text } = scope;
  // An unclosed call ends at its last token, which may be lines above the cursor.
  let anchor = offset;
  while (anchor > 0 && /\s/.test(text.charAt(anchor - 1))) anchor--;
  for (const call of scope.siteAt(/[(,]/.test(text.charAt(anchor - 1)) ? anchor - 1 : offset).lineage) {
    if (!call.is("Call") || !isInArguments(text, call.node, offset)) continue;
    const index = call.node.args.filter(({ end }) => end < offset && /^[\s)]*,/.test(text.slice(end, offset))).length;
    return { call, index };
  }
  return undefined;
}

/** The index of the parameter that takes an argument, or -1. Past the last argument, the next that is not given yet. */
export function parameterFor({ parameters }: FunctionType, args: readonly ast.Argument[], index: number): number {
  const byKeyword = ({ kind }: Parameter): boolean => kind === "standard" || kind === "keyword-only";
  const keyword = args[index]?.name?.text;
  const before = args.slice(0, index);
  if (keyword !== undefined) {
    const named = parameters.findIndex((parameter) => parameter.name === keyword && byKeyword(parameter));
    return named >= 0 ? named : parameters.findIndex(({ kind }) => kind === "double-star");
  }
  const position = before.filter(({ name }) => !name).length;
  const isFree = (parameter: Parameter, at: number): boolean =>
    byKeyword(parameter) &&
    (at >= position || parameter.kind === "keyword-only") &&
    !args.some(({ name }) => name?.text === parameter.name);
  if (position < before.length) return parameters.findIndex(isFree);
  const slot = parameters.findIndex(
    ({ kind }, at) => kind === "star" || (at === position && /positional|standard/.test(kind)),
  );
  return slot >= 0 || args[index] ? slot : parameters.findIndex(isFree);
}
