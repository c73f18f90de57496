import type { CodeAction, CodeActionParams } from "vscode-languageserver";
import type { ActionRequest } from "../../ide/actions/action.ts";
import { ACTION_PROVIDERS } from "../../ide/actions/index.ts";
import type { Task } from "../../ide/task.ts";
import type { FileReport, Finding } from "../../workspace/reporting/report.ts";
import { toDiagnostic } from "../diagnostics.ts";
import type { Subject } from "../session.ts";
import type { Feature } from "./feature.ts";

/** Terminal editors send only the cursor, and the diagnostics of its line. */
function isAsked({ view }: Subject, { range, context }: CodeActionParams, finding: Finding): boolean {
  const { start, end } = view.spanOf(range);
  const isListed = context?.diagnostics?.some(
    (each) => each.code === finding.rule && view.offsetAt(each.range.start) === finding.start,
  );
  return isListed || (finding.start <= end && start <= finding.end);
}

export const codeActions: Feature = (session) => {
  const { connection, documents } = session;

  function* actionsFor(subject: Subject, params: CodeActionParams): Task<CodeAction[]> {
    const { workspace, index } = session;
    const { scope, view } = subject;
    let report: FileReport | undefined;
    const request: ActionRequest = {
      workspace,
      index,
      scope,
      range: view.spanOf(params.range),
      *diagnose() {
        report ??= yield* workspace.diagnose(view.path);
        return { report, findings: report.findings.filter((finding) => isAsked(subject, params, finding)) };
      },
    };
    const actions: CodeAction[] = [];
    for (const { kind, provide } of ACTION_PROVIDERS) {
      if (params.context?.only?.every((prefix) => !kind.startsWith(prefix))) continue;
      // Only a fix is offered in a file that is not open.
      if (kind !== "quickfix" && view.version === null) continue;
      for (const { title, edits, finding, isPreferred } of yield* provide(request)) {
        const diagnostics = finding && [toDiagnostic(session, view, finding)];
        actions.push({ title, kind, isPreferred, diagnostics, edit: documents.workspaceEdit(edits) });
      }
    }
    return actions;
  }

  connection.onCodeAction(session.sliced(actionsFor, "open-file"));
  return { codeActionProvider: { codeActionKinds: [...new Set(ACTION_PROVIDERS.map(({ kind }) => kind))] } };
};
