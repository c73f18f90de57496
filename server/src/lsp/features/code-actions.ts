import {
  type CancellationToken,
  type CodeAction,
  type CodeActionParams,
  CodeActionTriggerKind,
  type Command,
  ErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { type Action, type ActionKind, type ActionRequest, outcomeOf, Refusal } from "../../ide/actions/action.ts";
import { ACTION_PROVIDERS } from "../../ide/actions/index.ts";
import { inertText } from "../../ide/docstrings/markdown.ts";
import type { Task } from "../../ide/task.ts";
import type { FileEdits } from "../../ide/text-edit.ts";
import type { FileReport, Finding } from "../../workspace/reporting/report.ts";
import { toDiagnostic } from "../diagnostics.ts";
import type { Subject } from "../session.ts";
import { uriOfPath } from "../uris.ts";
import type { Feature } from "./feature.ts";

const APPLY_COMMAND = "taipan.applyAction";

/** What finds an action again when the user chooses it. The server keeps nothing in between. */
interface Ticket extends CodeActionParams {
  readonly version: number | null;
  readonly kind: ActionKind;
  readonly title: string;
}

/** Terminal editors send only the cursor, and the diagnostics of its line. */
function isAsked({ view }: Subject, { range, context }: CodeActionParams, finding: Finding): boolean {
  const { start, end } = view.spanOf(range);
  const isListed = context?.diagnostics?.some(
    (each) => each.code === finding.rule && view.offsetAt(each.range.start) === finding.start,
  );
  return isListed || (finding.start <= end && start <= finding.end);
}

function isWithin(kind: string, base: string): boolean {
  return kind === base || kind.startsWith(`${base}.`);
}

/** The name under which a client gets a kind: the nearest that it announced or asked for. Without one, it gets none. */
function nameOfKind(kind: ActionKind, announced: readonly string[] | undefined, only: readonly string[] | undefined) {
  if (only && !only.some((base) => base === "" || isWithin(kind, base))) return undefined;
  const known = [...(announced ?? [kind]), ...(only ?? [])].filter((base) => isWithin(kind, base));
  return known.sort().at(-1);
}

export const codeActions: Feature = (session, changes) => {
  const { connection, documents, workspace, client } = session;
  const announced = client.codeActions?.codeActionLiteralSupport?.codeActionKind?.valueSet;
  const resolves = client.codeActions?.dataSupport && client.codeActions.resolveSupport?.properties.includes("edit");
  const takesOnlyCommands = announced === undefined && client.appliesEdits;
  const usesCommands = takesOnlyCommands || (!resolves && client.appliesEdits);

  function requestFor(subject: Subject, params: CodeActionParams): ActionRequest {
    const { scope, view } = subject;
    let report: FileReport | undefined;
    return {
      workspace,
      index: session.index,
      scope,
      range: view.spanOf(params.range),
      isAutomatic: params.context?.triggerKind === CodeActionTriggerKind.Automatic,
      isForFile: params.context?.only?.some((kind) => isWithin(kind, "source")) === true,
      createsFiles: client.createsFiles,
      *diagnose() {
        report ??= yield* workspace.diagnose(view.path);
        return { report, findings: report.findings.filter((finding) => isAsked(subject, params, finding)) };
      },
    };
  }

  function workspaceEdit({ newFile }: Action, edits: FileEdits): WorkspaceEdit {
    const edit = documents.workspaceEdit(edits);
    if (newFile === undefined) return edit;
    const texts = Object.entries(edit.changes ?? {}).map(([uri, edits]) => ({
      textDocument: { uri, version: documents.versionOf(uri) },
      edits,
    }));
    return { documentChanges: [{ kind: "create", uri: uriOfPath(newFile) }, ...(edit.documentChanges ?? texts)] };
  }

  /** Edits are worked out when they are chosen, unless the client cannot ask then, or can show now why there are none. */
  function* deliver(action: Action, ticket: Ticket): Task<Partial<CodeAction> | undefined> {
    const { title, context } = ticket;
    const showsReason = client.codeActions?.disabledSupport && context?.triggerKind === CodeActionTriggerKind.Invoked;
    const isPutOff = typeof action.edits === "function" && (action.isCostly || !showsReason);
    if (takesOnlyCommands || (isPutOff && usesCommands))
      return { command: { title, command: APPLY_COMMAND, arguments: [ticket] } };
    if (isPutOff && resolves) return { data: ticket };
    const outcome = yield* outcomeOf(action);
    if (!(outcome instanceof Refusal)) return { edit: workspaceEdit(action, outcome) };
    return client.codeActions?.disabledSupport ? { disabled: { reason: outcome.message } } : undefined;
  }

  function* actionsFor(subject: Subject, params: CodeActionParams): Task<(CodeAction | Command)[]> {
    const { view } = subject;
    const request = requestFor(subject, params);
    const actions: (CodeAction | Command)[] = [];
    for (const { kind, provide } of ACTION_PROVIDERS) {
      const kindName = nameOfKind(kind, announced, params.context?.only ?? undefined);
      // Only a fix is offered in a file that is not open.
      if (kindName === undefined || (kind !== "quickfix" && view.version === null)) continue;
      for (const action of yield* provide(request)) {
        const { title, finding, isPreferred } = action;
        const delivery = yield* deliver(action, { ...params, version: view.version, kind, title });
        const diagnostics = finding && [toDiagnostic(session, view, finding)];
        if (takesOnlyCommands && delivery?.command) actions.push(delivery.command);
        else if (delivery) actions.push({ title, kind: kindName, isPreferred, diagnostics, ...delivery });
      }
    }
    return actions;
  }

  const findEdit = session.sliced(function* (subject, ticket: Ticket): Task<WorkspaceEdit | Refusal> {
    const request = requestFor(subject, ticket);
    const isCurrent = subject.view.version === ticket.version;
    for (const { kind, provide } of ACTION_PROVIDERS) {
      const offered = isCurrent && kind === ticket.kind ? yield* provide(request) : [];
      const action = offered.find(({ title }) => title === ticket.title);
      if (!action) continue;
      const outcome = yield* outcomeOf(action);
      return outcome instanceof Refusal ? outcome : workspaceEdit(action, outcome);
    }
    return new Refusal("The code has changed since this was offered.");
  });

  /** A refusal is a message rather than a failed request, which editors report as a fault of the server. */
  async function redeem(ticket: Ticket, token: CancellationToken): Promise<WorkspaceEdit | undefined> {
    // An edit to a file that has just changed on disk would damage it.
    if (workspace.refresh()) changes.surroundingsChanged();
    const outcome = (await findEdit(ticket, token)) ?? new Refusal("Taipan failed. Its log has the details.");
    if (!(outcome instanceof Refusal)) return outcome;
    const message = `Nothing was changed. ${inertText(outcome.message).slice(1, -1)}`;
    void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
    return undefined;
  }

  connection.onCodeAction(session.sliced(actionsFor, "open-file"));
  connection.onCodeActionResolve(async ({ data, ...action }, token) =>
    data ? { ...action, edit: await redeem(data, token) } : action,
  );
  connection.onExecuteCommand(async ({ command, arguments: [ticket] = [] }, token) => {
    if (command !== APPLY_COMMAND) throw new ResponseError(ErrorCodes.InvalidParams, "There is no such command.");
    const edit = await redeem(ticket, token);
    // Eglot gives up on a request while its user is being asked to confirm the edit, so this one does not wait.
    if (edit) connection.workspace.applyEdit({ label: ticket.title, edit }).catch(() => {});
    return null;
  });
  const codeActionKinds = [...new Set(ACTION_PROVIDERS.map(({ kind }) => kind))];
  return {
    codeActionProvider: { codeActionKinds, resolveProvider: resolves === true },
    executeCommandProvider: usesCommands ? { commands: [APPLY_COMMAND] } : undefined,
  };
};
