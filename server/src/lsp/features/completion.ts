import { setTimeout as sleep } from "node:timers/promises";
import {
  type CompletionItem,
  CompletionItemKind,
  CompletionItemTag,
  type CompletionList,
  type CompletionParams,
  InsertTextFormat,
  InsertTextMode,
} from "vscode-languageserver";
import { complete } from "../../ide/completion/complete.ts";
import type { Completion } from "../../ide/completion/item.ts";
import { wantsAutoImports, withAutoImports } from "../../ide/completion/new-names.ts";
import { printImport } from "../../ide/imports/add-import.ts";
import { formatHover } from "../../ide/reading/hover.ts";
import type { Task } from "../../ide/task.ts";
import { indentationAt, insertion, lineBreakOf, type TextEdit } from "../../ide/text-edit.ts";
import { StaleKeyError } from "../../queries/database.ts";
import type { Span } from "../../syntax/ast.ts";
import type { Client } from "../client.ts";
import { guesserFor } from "../guessing.ts";
import { KINDS } from "../kinds.ts";
import type { DocumentView } from "../positions.ts";
import type { Session, Subject } from "../session.ts";
import type { Feature } from "./feature.ts";
import { markup } from "./reading.ts";

/** How long the first completion of a new name waits for the index. Later ones take what is there. */
const FIRST_INDEX_WAIT_MS = 500;
const INDEX_LIFETIME_MS = 5000;
/** In a large workspace, rest this many times as long as an update took. */
const REST_FACTOR = 3;

const OTHER_KINDS = { keyword: CompletionItemKind.Keyword, value: CompletionItemKind.Value };

function snippetOf(text: string, { start, end }: Span): string {
  const plain = (part: string): string => part.replace(/[\\$}]/g, "\\$&");
  return `${plain(text.slice(0, start))}\${0:${plain(text.slice(start, end))}}${plain(text.slice(end))}`;
}

function insertionOf(client: Client, view: DocumentView, { edit, selection }: Completion): Partial<CompletionItem> {
  if (!edit) return {};
  const range = view.rangeOf(edit);
  if (!selection) return { textEdit: { range, newText: edit.text } };
  if (!client.snippets) return { textEdit: { range, newText: edit.text }, insertTextMode: InsertTextMode.asIs };
  // Snippet engines indent the further lines themselves.
  const margin = indentationAt(view.content.text, edit.start - view.base);
  const newText = snippetOf(edit.text, selection).replace(
    /([\r\n])([ \t]+)/g,
    (_, end, space) => end + space.slice(margin.length),
  );
  return {
    textEdit: { range, newText },
    insertTextFormat: InsertTextFormat.Snippet,
    insertTextMode: InsertTextMode.adjustIndentation,
  };
}

/** With snippets, the cursor is left between the brackets. */
function asCall(client: Client, { label, kind }: Completion): Partial<CompletionItem> {
  if (kind !== "function" && kind !== "method") return {};
  if (!client.snippets) return { insertText: `${label}()` };
  const command = { title: "Show parameters", command: "editor.action.triggerParameterHints" };
  return {
    insertText: `${label}($0)`,
    insertTextFormat: InsertTextFormat.Snippet,
    ...(client.showsEnvironment && { command }),
  };
}

/** A completion can edit only its own document, so in a notebook an import goes to the top of this cell. */
function extraEditIn(view: DocumentView, { extraEdit, importing }: Completion): TextEdit | undefined {
  if (!extraEdit || !importing || view.contains(extraEdit.start)) return extraEdit;
  return insertion(view.base, printImport(importing) + lineBreakOf(view.content.text));
}

function toItem(client: Client, view: DocumentView, completion: Completion, index: number): CompletionItem {
  const { label, matchedBy, kind, importing, owner, isGuess, isDeprecated } = completion;
  const guessedFrom = isGuess && owner;
  const extra = extraEditIn(view, completion);
  return {
    label,
    kind: kind === "keyword" || kind === "value" ? OTHER_KINDS[kind] : KINDS[kind].completion,
    ...(matchedBy && { filterText: matchedBy }),
    sortText: String(index).padStart(5, "0"),
    ...insertionOf(client, view, completion),
    ...(extra && { additionalTextEdits: [{ range: view.rangeOf(extra), newText: extra.text }] }),
    ...(isDeprecated && (client.completionTags ? { tags: [CompletionItemTag.Deprecated] } : { deprecated: true })),
    ...(guessedFrom &&
      (client.labelDetails ? { labelDetails: { description: `${guessedFrom}?` } } : { detail: `${guessedFrom}?` })),
    ...(importing && { detail: printImport(importing) }),
    ...(importing && client.labelDetails && { labelDetails: { description: importing.module } }),
  };
}

class Completer {
  private list: readonly Completion[] = [];
  private listNumber = 0;
  private indexIsFreshUntil = 0;
  /** Settles when the first index is ready, or has been waited for long enough. */
  firstIndex: Promise<unknown> | undefined;

  constructor(private readonly session: Session) {}

  *offer(subject: Subject, { context }: CompletionParams): Task<CompletionList> {
    const { client, settings, index } = this.session;
    const { view, offset } = subject;
    const guesser = yield* guesserFor(this.session, subject);
    const found = complete(guesser.scope, offset, guesser);
    // A bracket, a quote or a space opens the list by itself only for keys and literals. Neovim may send any key.
    const isUnasked = /[^.\p{XID_Continue}]/u.test(context?.triggerCharacter ?? "");
    const mayImport = found.takesNewNames && settings["completion.autoImports"] && !isUnasked;
    const imports = mayImport && wantsAutoImports(found);
    const all = imports ? withAutoImports(guesser.scope, index, guesser.usage, found) : found.items;
    if (imports) this.refreshIndex(view.path);
    this.list = isUnasked ? all.filter(({ kind }) => kind === "value") : all;
    this.listNumber++;
    const addsCall = found.startsCall && settings["completion.functionParentheses"];
    const items = this.list.map((each, at) => ({
      ...toItem(client, view, each, at),
      ...(addsCall && asCall(client, each)),
      data: [this.listNumber, at],
    }));
    return { items, isIncomplete: mayImport || found.isPartial || this.list.length < all.length };
  }

  /** Indexing starts with the first word that could need an import, and is repeated now and then. */
  private refreshIndex(path: string): void {
    if (performance.now() < this.indexIsFreshUntil) return;
    this.indexIsFreshUntil = Infinity;
    const started = performance.now();
    const update = this.session.updateIndex(path).then(() => {
      this.indexIsFreshUntil =
        performance.now() + Math.max(INDEX_LIFETIME_MS, REST_FACTOR * (performance.now() - started));
    });
    this.firstIndex ??= Promise.race([update, sleep(FIRST_INDEX_WAIT_MS)]);
  }

  resolve(item: CompletionItem): CompletionItem {
    const { completionFormat } = this.session.client;
    const [listNumber, at] = Array.isArray(item.data) ? item.data : [];
    try {
      const details = listNumber === this.listNumber ? this.list[at]?.details?.(completionFormat) : undefined;
      if (!details) return item;
      const documentation = markup(
        formatHover(details.declaration, details.documentation, completionFormat),
        completionFormat,
      );
      return { ...item, documentation };
    } catch (error) {
      if (!(error instanceof StaleKeyError)) this.session.logFault(error);
      return item;
    }
  }
}

export const completion: Feature = (session) => {
  const completer = new Completer(session);
  const offer = session.sliced((subject, params: CompletionParams) => completer.offer(subject, params));
  session.connection.onCompletion(async (params, token) => {
    const hadIndex = completer.firstIndex !== undefined;
    const version = session.documents.versionOf(params?.textDocument?.uri);
    const list = await offer(params, token);
    if (hadIndex || !completer.firstIndex) return list;
    await completer.firstIndex;
    return session.documents.versionOf(params.textDocument.uri) === version ? offer(params, token) : list;
  });
  session.connection.onCompletionResolve((item) => completer.resolve(item));
  return { completionProvider: { triggerCharacters: [".", '"', "'", "["], resolveProvider: true } };
};
