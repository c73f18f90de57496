/** Asks for code actions and applies them, without a server. */
import { outcomeOf, Refusal } from "../../server/src/ide/actions/action.ts";
import { ACTION_PROVIDERS } from "../../server/src/ide/actions/index.ts";
import { FileScope } from "../../server/src/ide/context/site.ts";
import { SymbolIndex } from "../../server/src/ide/index/symbol-index.ts";
import { applyEdits } from "../../server/src/ide/text-edit.ts";
import { finish, type Workspace } from "../../server/src/workspace/workspace.ts";

export function actionsAt(workspace: Workspace, path: string, range, providers = ACTION_PROVIDERS) {
  const request = {
    workspace,
    index: new SymbolIndex(workspace),
    scope: new FileScope(workspace.file(path)),
    range,
    isAutomatic: false,
    isForFile: false,
    createsFiles: true,
    *diagnose() {
      const report = yield* workspace.diagnose(path);
      return { report, findings: report.findings.filter(({ start, end }) => start <= range.end && range.start <= end) };
    },
  };
  return providers.flatMap(({ provide }) => finish(provide(request)));
}

/** The new text of each file that an action changes, or the reason why it refuses. */
export function resultOf(workspace: Workspace, action): Map<string, string> | string {
  const outcome = finish(outcomeOf(action));
  if (outcome instanceof Refusal) return outcome.message;
  return new Map([...outcome].map(([path, edits]) => [path, applyEdits(workspace.textOf(path), edits)]));
}
