/** What helps to read code: hover, signature help, inlay hints and semantic tokens. */
import {
  type InlayHint,
  InlayHintKind,
  type MarkupContent,
  type Range,
  type SemanticTokens,
  type SignatureInformation,
} from "vscode-languageserver";
import type { TextFormat } from "../../ide/docstrings/render.ts";
import { hover } from "../../ide/reading/hover.ts";
import { inlayHints } from "../../ide/reading/inlay-hints.ts";
import { semanticTokens, TOKEN_MODIFIERS } from "../../ide/reading/semantic-tokens.ts";
import { type SignatureHelp, signatureHelp } from "../../ide/reading/signature-help.ts";
import type { Task } from "../../ide/task.ts";
import type { Client } from "../client.ts";
import { KINDS } from "../kinds.ts";
import type { Session, Subject } from "../session.ts";
import type { Feature } from "./feature.ts";

const TOKEN_TYPES = [...new Set(Object.values(KINDS).map(({ token }) => token))];

export function markup(value: string | undefined, kind: TextFormat): MarkupContent | string | undefined {
  return value !== undefined && kind === "markdown" ? { kind, value } : value;
}

function signatureInformation(
  client: Client,
  { label, parameters, activeParameter, documentation }: SignatureHelp,
): SignatureInformation {
  return {
    label,
    activeParameter,
    documentation: markup(documentation, client.signatureFormat),
    parameters: parameters.map(({ start, end, documentation: text }) => ({
      label: client.parameterOffsets && client.encoding === "utf-16" ? [start, end] : label.slice(start, end),
      documentation: markup(text, client.signatureFormat),
    })),
  };
}

function* hintsIn({ settings }: Session, { scope, view }: Subject, range: Range): Task<InlayHint[]> {
  const hints = yield* inlayHints(scope, view.spanOf(range), {
    variable: settings["inlayHints.variableTypes"],
    return: settings["inlayHints.returnTypes"],
    parameter: settings["inlayHints.parameterNames"],
  });
  return hints.map(({ offset, label, kind }) => ({
    position: view.positionAt(offset),
    label,
    kind: kind === "parameter" ? InlayHintKind.Parameter : InlayHintKind.Type,
    paddingLeft: kind === "return",
  }));
}

function* tokensIn({ settings }: Session, { scope, view }: Subject, range?: Range): Task<SemanticTokens> {
  const data: number[] = [];
  let previous = { line: 0, character: 0 };
  for (const token of yield* semanticTokens(scope, range ? view.spanOf(range) : view.span)) {
    const { start, end } = view.rangeOf(token);
    const shown = { ...token.modifiers, deprecated: token.modifiers.deprecated && settings["diagnostics.tags"] };
    const modifiers = TOKEN_MODIFIERS.reduce((bits, name, bit) => (shown[name] ? bits | (1 << bit) : bits), 0);
    const column = start.character - (start.line === previous.line ? previous.character : 0);
    data.push(
      start.line - previous.line,
      column,
      end.character - start.character,
      TOKEN_TYPES.indexOf(KINDS[token.kind].token),
      modifiers,
    );
    previous = start;
  }
  return { data };
}

export const reading: Feature = (session) => {
  const { connection, client } = session;
  connection.onHover(
    session.quick(({ scope, view, offset }) => {
      const found = hover(scope.siteAt(offset), client.hoverFormat);
      return found && { contents: { kind: client.hoverFormat, value: found.text }, range: view.rangeOf(found.span) };
    }),
  );
  connection.onSignatureHelp(
    session.quick(({ scope, offset }) => {
      const help = signatureHelp(scope, offset, client.signatureFormat);
      if (!help) return undefined;
      const signatures = help.signatures.map((signature) => signatureInformation(client, signature));
      return { signatures, activeSignature: help.active, activeParameter: signatures[help.active]?.activeParameter };
    }),
  );
  // Decorations wait for diagnostics, which matter more.
  const { inlayHint, semanticTokens: tokens } = connection.languages;
  inlayHint.on(session.sliced((subject, { range }) => hintsIn(session, subject, range), "decoration"));
  tokens.on(session.sliced((subject) => tokensIn(session, subject), "decoration"));
  tokens.onRange(session.sliced((subject, { range }) => tokensIn(session, subject, range), "decoration"));
  return {
    hoverProvider: true,
    signatureHelpProvider: { triggerCharacters: ["(", ","], retriggerCharacters: ["=", ")"] },
    inlayHintProvider: true,
    semanticTokensProvider: {
      legend: { tokenTypes: TOKEN_TYPES, tokenModifiers: [...TOKEN_MODIFIERS] },
      full: true,
      range: true,
    },
  };
};
