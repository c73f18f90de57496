/** The diagnostics that `taipan check` has left in its cache, to show while the workspace is checked for the first time. */
import { join } from "node:path";
import type { Diagnostic } from "vscode-languageserver";
import type { RuleName } from "../diagnostics/catalog.ts";
import type { Task } from "../ide/task.ts";
import { LineIndex } from "../syntax/line-index.ts";
import { CachedRun } from "../workspace/cache/cached-run.ts";
import { CACHE_FOLDER } from "../workspace/cache/journal.ts";
import { StoredRun } from "../workspace/cache/stored-run.ts";
import type { FileResult } from "../workspace/reporting/file-result.ts";
import { toDiagnostic } from "./diagnostics.ts";
import type { Session } from "./session.ts";

/** By URI. Only results that are shown to hold for the editor's own settings are taken. */
export function* cachedDiagnostics(session: Session, paths: readonly string[]): Task<Map<string, Diagnostic[]>> {
  const { workspace, documents } = session;
  const found = new Map<string, Diagnostic[]>();
  for (const folder of workspace.folders) {
    const { assetsDir } = workspace.options;
    const cacheFolder = join(workspace.projectOfFolder(folder).configuration.root, CACHE_FOLDER);
    // Every command line has a current folder, so without one all that rests on the layout is asked again.
    const stored = new StoredRun<FileResult>(cacheFolder, { assetsDir }, "apply");
    const wanted = paths.filter((path) => stored.files.get(path)?.result.diagnostics.length);
    if (wanted.length === 0) {
      stored.close();
      continue;
    }
    const run = new CachedRun({ ...workspace.options, folders: workspace.folders, isIncremental: false }, stored);
    run.workspace.setEditorSettings(workspace.editorSettings);
    // The cache knows only what is saved.
    if (
      workspace.openPaths().some((path) => stored.files.has(path) && workspace.peek(path) !== run.workspace.peek(path))
    )
      continue;
    for (const path of wanted) {
      yield;
      const result = run.reuse(path);
      const [view] = result ? documents.viewsOf(path) : [];
      if (!result || !view) continue;
      const lines = new LineIndex(view.content.text);
      const diagnostics = result.diagnostics.map(({ range, severity, rule, message }) => {
        const [start = 0, end = 0] = [range.start, range.end].map((at) => lines.lineStart(at.line) + at.character);
        return toDiagnostic(session, view, { start, end, severity, rule: rule as RuleName, message });
      });
      found.set(view.uri, diagnostics);
    }
  }
  return found;
}
