import { CompletionItemKind, SymbolKind as ProtocolSymbolKind } from "vscode-languageserver";
import type { SymbolKind } from "../ide/structure/outline.ts";

interface ProtocolKinds {
  readonly symbol: ProtocolSymbolKind;
  readonly completion: CompletionItemKind;
  readonly token: string;
}

function named(name: keyof typeof ProtocolSymbolKind & keyof typeof CompletionItemKind, token: string): ProtocolKinds {
  return { symbol: ProtocolSymbolKind[name], completion: CompletionItemKind[name], token };
}

export const KINDS: Readonly<Record<SymbolKind, ProtocolKinds>> = {
  module: named("Module", "namespace"),
  class: named("Class", "class"),
  enum: named("Enum", "enum"),
  "enum-member": named("EnumMember", "enumMember"),
  function: named("Function", "function"),
  method: named("Method", "method"),
  property: named("Property", "property"),
  field: named("Field", "property"),
  variable: named("Variable", "variable"),
  constant: named("Constant", "variable"),
  parameter: named("Variable", "parameter"),
  "type-parameter": named("TypeParameter", "typeParameter"),
  "type-alias": named("Class", "type"),
};
