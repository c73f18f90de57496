import { type ClientCapabilities, CompletionItemTag, type MarkupKind } from "vscode-languageserver";
import type { TextFormat } from "../ide/docstrings/render.ts";
import type { PositionEncoding } from "./positions.ts";

/** What this client can do. Anything that it does not announce, it cannot. */
export type Client = ReturnType<typeof describeClient>;

function formatFor(formats: readonly MarkupKind[] | undefined): TextFormat {
  return formats?.includes("markdown") ? "markdown" : "plaintext";
}

function encodingFor(offered: readonly string[] | undefined): PositionEncoding {
  if (!offered || offered.includes("utf-16")) return "utf-16";
  return offered.find((name) => name === "utf-8" || name === "utf-32") ?? "utf-16";
}

/** Eglot 1.9 does not give its name, so it is known by what it announces. */
function isEmacs({ textDocument }: ClientCapabilities, name: string | undefined): boolean {
  const actions = textDocument?.codeAction;
  return name === undefined
    ? actions?.isPreferredSupport === true && !actions.resolveSupport
    : /eglot|emacs/i.test(name);
}

export function describeClient(capabilities: ClientCapabilities, name?: string) {
  const { textDocument, workspace, window, general, experimental } = capabilities;
  const completionItem = textDocument?.completion?.completionItem;
  const signature = textDocument?.signatureHelp?.signatureInformation;
  const refreshesDiagnostics = workspace?.diagnostics?.refreshSupport === true;
  return {
    encoding: encodingFor(general?.positionEncodings),
    hoverFormat: formatFor(textDocument?.hover?.contentFormat),
    completionFormat: formatFor(completionItem?.documentationFormat),
    signatureFormat: formatFor(signature?.documentationFormat),
    // A client that pulls, but cannot be asked to pull again, would keep stale results.
    pullsDiagnostics: textDocument?.diagnostic !== undefined && refreshesDiagnostics,
    diagnosticTags:
      (textDocument?.diagnostic?.tagSupport ?? textDocument?.publishDiagnostics?.tagSupport)?.valueSet ?? [],
    relatedInformation:
      (textDocument?.diagnostic?.relatedInformation ?? textDocument?.publishDiagnostics?.relatedInformation) === true,
    snippets: completionItem?.snippetSupport === true,
    completionTags: completionItem?.tagSupport?.valueSet?.includes(CompletionItemTag.Deprecated) === true,
    labelDetails: completionItem?.labelDetailsSupport === true,
    parameterOffsets: signature?.parameterInformation?.labelOffsetSupport === true,
    nestedSymbols: textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport === true,
    preparesRename: textDocument?.rename?.prepareSupport === true,
    documentChanges: workspace?.workspaceEdit?.documentChanges === true,
    confirmsEdits:
      workspace?.workspaceEdit?.documentChanges === true && !!workspace.workspaceEdit.changeAnnotationSupport,
    appliesEdits: workspace?.applyEdit === true,
    createsFiles: workspace?.workspaceEdit?.resourceOperations?.includes("create") === true,
    // Emacs holds every file with LF, and would save the CR of an edit as a character of its own.
    editsWithLineFeeds: isEmacs(capabilities, name),
    codeActions: textDocument?.codeAction,
    answersConfiguration: workspace?.configuration === true,
    changesFolders: workspace?.workspaceFolders === true,
    resolvesHints: textDocument?.inlayHint?.resolveSupport !== undefined,
    refreshesInlayHints: workspace?.inlayHint?.refreshSupport === true,
    refreshesSemanticTokens: workspace?.semanticTokens?.refreshSupport === true,
    showsProgress: window?.workDoneProgress === true,
    showsEnvironment: experimental?.taipanEnvironment === true,
  } as const;
}
