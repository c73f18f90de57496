import { type CodeAction, CodeActionKind, type CodeActionParams } from "vscode-languageserver";
import { annotationActions } from "../../ide/annotate/annotate.ts";
import { ignoreFixes, importFixes, spellingFixes } from "../../ide/quick-fixes.ts";
import type { Task } from "../../ide/task.ts";
import type { Finding } from "../../workspace/reporting/report.ts";
import { toDiagnostic } from "../diagnostics.ts";
import type { Session, Subject } from "../session.ts";
import type { Feature } from "./feature.ts";

/** Terminal editors send only the cursor, and the diagnostics of its line. */
function isAsked({ view }: Subject, { range, context }: CodeActionParams, finding: Finding): boolean {
  const { start, end } = view.spanOf(range);
  const isListed = context?.diagnostics?.some(
    (each) => each.code === finding.rule && view.offsetAt(each.range.start) === finding.start,
  );
  return isListed || (finding.start <= end && start <= finding.end);
}

function* quickFixes(session: Session, subject: Subject, params: CodeActionParams): Task<CodeAction[]> {
  const { workspace, documents, index } = session;
  const { scope, view } = subject;
  const report = yield* workspace.diagnose(view.path);
  const findings = report.findings.filter((finding) => isAsked(subject, params, finding));
  const actions: CodeAction[] = [];
  for (const finding of findings) {
    const imports = yield* importFixes(scope, index, finding);
    for (const { title, edit, isPreferred } of [
      ...imports,
      ...spellingFixes(scope, finding),
      ...ignoreFixes(scope, report, finding),
    ]) {
      actions.push({
        title,
        kind: CodeActionKind.QuickFix,
        isPreferred,
        diagnostics: [toDiagnostic(session, view, finding)],
        edit: documents.workspaceEdit(new Map([[view.path, [edit]]])),
      });
    }
  }
  return actions;
}

function rewrites({ documents }: Session, { scope, view, file }: Subject, { range }: CodeActionParams): CodeAction[] {
  if (view.version === null || file.notebook || file.module.origin !== "project") return [];
  const actions = annotationActions(
    { program: scope.program, file: file.module, parsed: file.parsed },
    view.spanOf(range),
  );
  return actions.map(({ title, edits }) => ({
    title,
    kind: CodeActionKind.RefactorRewrite,
    edit: documents.workspaceEdit(new Map([[view.path, edits]])),
  }));
}

export const codeActions: Feature = (session) => {
  function* actionsFor(subject: Subject, params: CodeActionParams): Task<CodeAction[]> {
    const isWanted = (kind: string): boolean => params.context?.only?.some((prefix) => kind.startsWith(prefix)) ?? true;
    const fixes = isWanted(CodeActionKind.QuickFix) ? yield* quickFixes(session, subject, params) : [];
    return [...fixes, ...(isWanted(CodeActionKind.RefactorRewrite) ? rewrites(session, subject, params) : [])];
  }

  session.connection.onCodeAction(session.sliced(actionsFor, "open-file"));
  return { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite] } };
};
