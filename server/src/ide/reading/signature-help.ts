import { returnTypeOf } from "../../evaluator/surface/functions.ts";
import { lastName } from "../../syntax/last-name.ts";
import type { FunctionType } from "../../types/type.ts";
import { calledSignatures, chosenSignature, type OpenCall, openCallAt, parameterFor } from "../context/calls.ts";
import { type FileScope, typeAt } from "../context/site.ts";
import { callDocstrings, documentationOf, parameterDocumentation } from "../docstrings/documentation.ts";
import { printable } from "../docstrings/markdown.ts";
import { renderDocstring, type TextFormat } from "../docstrings/render.ts";
import { symbolOf } from "../names/entity.ts";
import { parameterTexts, typeText } from "./describe.ts";

export interface ParameterHelp {
  /** Offsets in the signature's label. */
  readonly start: number;
  readonly end: number;
  readonly documentation: string | undefined;
}

export interface SignatureHelp {
  readonly label: string;
  readonly parameters: readonly ParameterHelp[];
  /** Past the last parameter when none takes the argument. */
  readonly activeParameter: number;
  readonly documentation: string | undefined;
}

function documentationFor({ call }: OpenCall, { definition }: FunctionType, format: TextFormat): string | undefined {
  const { program } = call;
  const [docstring] = definition?.kind === "function" ? callDocstrings(program, definition) : [];
  if (docstring) return renderDocstring(docstring, format);
  const callee = typeAt(call, call.node.callee);
  const cls = callee.kind === "class" && callee.instance.kind === "instance" ? callee.instance.cls : undefined;
  return cls && documentationOf(program, symbolOf(cls), format);
}

function describeSignature(open: OpenCall, signature: FunctionType, format: TextFormat): SignatureHelp {
  const { program, node } = open.call;
  const { definition } = signature;
  const active = parameterFor(signature, node.args, open.index);
  const parameters: ParameterHelp[] = [];
  let label = `${lastName(node.callee) ?? ""}(`;
  for (const [index, text] of parameterTexts(program, signature).map(printable).entries()) {
    label += index > 0 ? ", " : "";
    if (text !== "/" && text !== "*") {
      const name = parameters.length === active ? signature.parameters[active]?.name : undefined;
      const documentation = name && definition ? parameterDocumentation(program, definition, name, format) : undefined;
      parameters.push({ start: label.length, end: label.length + text.length, documentation });
    }
    label += text;
  }
  const isConstructor = typeAt(open.call, node.callee).kind === "class";
  label += isConstructor ? ")" : `) -> ${typeText(program, returnTypeOf(program, signature))}`;
  const activeParameter = active < 0 ? parameters.length : active;
  return { label, parameters, activeParameter, documentation: documentationFor(open, signature, format) };
}

/** The overload that the arguments so far choose, if it has room for the one being typed; else the first that has. */
function activeSignature({ call, index }: OpenCall, signatures: readonly FunctionType[]): number {
  const { args } = call.node;
  const hasRoom = (signature: FunctionType): boolean =>
    [...args.keys(), index].every((at) => parameterFor(signature, args, at) >= 0);
  const chosen = signatures.length > 1 && args.length > 0 ? chosenSignature(call)?.definition : undefined;
  const exact = signatures.findIndex((signature) => chosen && signature.definition === chosen && hasRoom(signature));
  return Math.max(0, exact >= 0 ? exact : signatures.findIndex(hasRoom));
}

export function signatureHelp(
  scope: FileScope,
  offset: number,
  format: TextFormat,
): { signatures: SignatureHelp[]; active: number } | undefined {
  const open = openCallAt(scope, offset);
  const signatures = open ? calledSignatures(open.call) : [];
  if (!open || signatures.length === 0) return undefined;
  return {
    signatures: signatures.map((signature) => describeSignature(open, signature, format)),
    active: activeSignature(open, signatures),
  };
}
