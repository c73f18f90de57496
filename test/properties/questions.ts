/** What the property tests ask of a workspace. Each answer is a list of lines, so that two can be compared. */
import { display } from "../../server/src/evaluator/display.ts";
import { FileScope } from "../../server/src/ide/context/site.ts";
import { hover } from "../../server/src/ide/reading/hover.ts";
import { LineIndex } from "../../server/src/syntax/line-index.ts";
import { finish, type Workspace } from "../../server/src/workspace/workspace.ts";

export interface Question {
  about: keyof typeof ANSWERS;
  path: string;
  offset: number;
}

function diagnostics(workspace: Workspace, path: string): string[] {
  const { findings, unreachable, lines } = finish(workspace.diagnose(path));
  const place = ({ start, end }) => `line ${lines.lineAt(start) + 1} (${start}-${end})`;
  return [
    ...findings.map((finding) => `${place(finding)} ${finding.rule}: ${finding.message}`),
    ...unreachable.map((span) => `${place(span)} unreachable`).sort(),
  ];
}

/** The type of every expression in the body that holds an offset. */
function bodyTypes(workspace: Workspace, path: string, offset: number): string[] {
  const scope = new FileScope(workspace.file(path));
  const lines = new LineIndex(scope.text);
  return [...scope.checkedTypes(scope.siteAt(offset).ctx.owner)].map(
    ([{ start, end }, type]) =>
      `line ${lines.lineAt(start) + 1} ${scope.text.slice(start, end).slice(0, 60)}: ${display(scope.program, type)}`,
  );
}

function hoverText(workspace: Workspace, path: string, offset: number): string[] {
  const found = hover(new FileScope(workspace.file(path)).siteAt(offset), "plaintext");
  return found ? [`${found.span.start}-${found.span.end} ${found.text}`] : [];
}

const ANSWERS = { diagnostics, bodyTypes, hover: hoverText };

export function ask(workspace: Workspace, { about, path, offset }: Question): string[] {
  return ANSWERS[about](workspace, path, offset);
}
