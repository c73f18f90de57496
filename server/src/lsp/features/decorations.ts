/** What is drawn over the code: inlay hints and semantic tokens. They wait for diagnostics, which matter more. */
import {
  type InlayHint,
  InlayHintKind,
  type InlayHintParams,
  type Position,
  type Range,
  type SemanticTokens,
  type TextDocumentIdentifier,
} from "vscode-languageserver";
import { FileScope } from "../../ide/context/site.ts";
import { sourcePlacesOf } from "../../ide/navigation/definitions.ts";
import { type InlayHint as Hint, inlayHints } from "../../ide/reading/inlay-hints.ts";
import { type SemanticToken, semanticTokens, TOKEN_MODIFIERS } from "../../ide/reading/semantic-tokens.ts";
import type { Task } from "../../ide/task.ts";
import { KINDS } from "../kinds.ts";
import type { Topic } from "../refresher.ts";
import type { Session, Subject } from "../session.ts";
import type { Feature } from "./feature.ts";

/** Themes know the first two under these names. */
const OTHER_TOKENS = { self: "selfParameter", cls: "clsParameter", decorator: "decorator" };
const TOKEN_TYPES = [...new Set(Object.values(KINDS).map(({ token }) => token)), ...Object.values(OTHER_TOKENS)];

/** What finds a hint again, for its links and its edits. */
interface Ticket {
  readonly textDocument: TextDocumentIdentifier;
  readonly position: Position;
  readonly version: number | null;
  readonly kind: Hint["kind"];
}

function toHint({ client }: Session, { view }: Subject, { offset, parts, kind }: Hint): InlayHint {
  const position = view.positionAt(offset);
  const ticket: Ticket = { textDocument: { uri: view.uri }, position, version: view.version, kind };
  const texts = parts.map(({ text }) => text);
  return {
    position,
    label: client.resolvesHints ? texts.map((value) => ({ value })) : texts.join(""),
    kind: kind === "parameter" ? InlayHintKind.Parameter : InlayHintKind.Type,
    paddingLeft: kind === "return",
    ...(client.resolvesHints && { data: ticket }),
  };
}

function* hintsIn(session: Session, subject: Subject, { range }: InlayHintParams): Task<InlayHint[]> {
  const { settings } = session;
  const hints = yield* inlayHints(subject.scope, subject.view.spanOf(range), {
    variable: settings["inlayHints.variableTypes"],
    return: settings["inlayHints.returnTypes"],
    parameter: settings["inlayHints.parameterNames"],
  });
  return hints.map((hint) => toHint(session, subject, hint));
}

function* resolveHint({ documents }: Session, subject: Subject, ticket: Ticket): Task<Partial<InlayHint> | undefined> {
  const { scope, view, offset } = subject;
  if (view.version !== ticket.version) return undefined;
  const shows = { variable: false, return: false, parameter: false, [ticket.kind]: true };
  const [hint] = yield* inlayHints(scope, { start: offset, end: offset }, shows);
  if (!hint) return undefined;
  const edits = hint.edits();
  return {
    label: hint.parts.map(({ text, entity }) => ({
      value: text,
      location: entity && documents.locations(sourcePlacesOf(scope.program, entity))[0],
    })),
    // In a notebook, an import may belong in another cell, which a hint cannot edit.
    textEdits: edits.every(({ start }) => view.contains(start))
      ? edits.map((edit) => ({ range: view.rangeOf(edit), newText: edit.text }))
      : [],
  };
}

function tokenTypeOf({ kind }: SemanticToken): number {
  const isOther = kind === "self" || kind === "cls" || kind === "decorator";
  return TOKEN_TYPES.indexOf(isOther ? OTHER_TOKENS[kind] : KINDS[kind].token);
}

function* tokensIn(
  { settings }: Session,
  { scope, view }: Subject,
  { range }: { range?: Range },
): Task<SemanticTokens> {
  const data: number[] = [];
  let previous = { line: 0, character: 0 };
  for (const token of yield* semanticTokens(scope, range ? view.spanOf(range) : view.span)) {
    const { start, end } = view.rangeOf(token);
    const shown = { ...token.modifiers, deprecated: token.modifiers.deprecated && settings["diagnostics.tags"] };
    const modifiers = TOKEN_MODIFIERS.reduce((bits, name, bit) => (shown[name] ? bits | (1 << bit) : bits), 0);
    const column = start.character - (start.line === previous.line ? previous.character : 0);
    data.push(start.line - previous.line, column, end.character - start.character, tokenTypeOf(token), modifiers);
    previous = start;
  }
  return { data };
}

export const decorations: Feature = (session, { refresher }) => {
  const { inlayHint, semanticTokens: tokens } = session.connection.languages;

  function handler<Params extends { textDocument: TextDocumentIdentifier }, Result>(
    topic: Topic,
    answer: (session: Session, subject: Subject, params: Params & { range?: Range }) => Task<Result>,
  ) {
    return session.sliced((subject, params: Params) => {
      // The answer may be worked out again later, when the file's analysis is no longer the same.
      const compute = (): Task<Result> => {
        const file = session.workspace.file(subject.view.path);
        return answer(session, { ...subject, file, scope: new FileScope(file) }, params);
      };
      return refresher.answer(topic, params, compute);
    }, "decoration");
  }

  inlayHint.on(handler("inlayHint", hintsIn));
  const resolve = session.sliced((subject, ticket: Ticket) => resolveHint(session, subject, ticket));
  inlayHint.resolve(async (hint, token) => ({ ...hint, ...(hint.data && (await resolve(hint.data, token))) }));
  tokens.on(handler("semanticTokens", tokensIn));
  tokens.onRange(handler("semanticTokens", tokensIn));
  return {
    inlayHintProvider: session.client.resolvesHints ? { resolveProvider: true } : true,
    semanticTokensProvider: {
      legend: { tokenTypes: TOKEN_TYPES, tokenModifiers: [...TOKEN_MODIFIERS] },
      full: true,
      range: true,
    },
  };
};
