/** What helps to read code: hover and signature help. */
import type { MarkupContent, SignatureInformation } from "vscode-languageserver";
import { openCallAt } from "../../ide/context/calls.ts";
import type { TextFormat } from "../../ide/docstrings/render.ts";
import { guessedHover, hover, isWorthGuessing } from "../../ide/reading/hover.ts";
import { type SignatureHelp, signatureHelp } from "../../ide/reading/signature-help.ts";
import type { Client } from "../client.ts";
import { guesserFor } from "../guessing.ts";
import type { Feature } from "./feature.ts";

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

export const reading: Feature = (session) => {
  const { connection, client } = session;
  connection.onHover(
    session.sliced(function* (subject) {
      const { scope, view, offset } = subject;
      const site = scope.siteAt(offset);
      const guessed = isWorthGuessing(site)
        ? guessedHover(yield* guesserFor(session, subject), offset, client.hoverFormat)
        : undefined;
      const found = guessed ?? hover(site, offset, client.hoverFormat);
      return found && { contents: { kind: client.hoverFormat, value: found.text }, range: view.rangeOf(found.span) };
    }),
  );
  connection.onSignatureHelp(
    session.sliced(function* (subject) {
      const { scope, offset } = subject;
      let help = signatureHelp(scope, offset, client.signatureFormat);
      if (!help && openCallAt(scope, offset))
        help = signatureHelp((yield* guesserFor(session, subject)).scope, offset, client.signatureFormat);
      if (!help) return undefined;
      const signatures = help.signatures.map((signature) => signatureInformation(client, signature));
      return { signatures, activeSignature: help.active, activeParameter: signatures[help.active]?.activeParameter };
    }),
  );
  return {
    hoverProvider: true,
    signatureHelpProvider: { triggerCharacters: ["(", ","], retriggerCharacters: ["=", ")"] },
  };
};
