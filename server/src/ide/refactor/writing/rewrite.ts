/** The last step of every refactoring: the new text is built, parsed, and turned into edits of whole lines. */
import { diffArrays } from "diff";
import { parseFile } from "../../../syntax/parse.ts";
import { type Action, refuse } from "../../actions/action.ts";
import { editsOf, firstSyntaxError } from "../../annotate/annotate.ts";
import type { NeededImport } from "../../annotate/change.ts";
import type { FileScope } from "../../context/site.ts";
import { immediately } from "../../task.ts";
import { applyEdits, type FileEdits, lineBreakOf, type TextEdit } from "../../text-edit.ts";

export interface Draft {
  /** In any order. Of two insertions at one place, the first stays first. */
  readonly edits: readonly TextEdit[];
  readonly imports?: readonly NeededImport[];
}

function lineEdits(before: string, after: string): TextEdit[] {
  const [old = [], current = []] = [before, after].map((text) => text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? []);
  const edits: TextEdit[] = [];
  let offset = 0;
  for (const { value, added, removed } of diffArrays<string>(old, current)) {
    const lines = value.join("");
    const end = added ? offset : offset + lines.length;
    if (added || removed) {
      const open = edits.at(-1)?.end === offset ? edits.pop() : undefined;
      edits.push({ start: open?.start ?? offset, end, text: (open?.text ?? "") + (added ? lines : "") });
    }
    offset = end;
  }
  return edits;
}

/** In order, and with the file's own line ends. */
export function rewritten(
  { text, program, file }: Pick<FileScope, "text" | "program" | "file">,
  { edits, imports = [] }: Draft,
  newline = lineBreakOf(text),
): TextEdit[] {
  const sorted = edits
    .map((edit) => ({ ...edit, text: edit.text.replace(/\r\n?|\n/g, newline) }))
    .sort((a, b) => a.start - b.start || a.end - b.end);
  const edited = applyEdits(text, sorted);
  const parsed = edited === undefined ? undefined : parseFile(edited, "checked");
  const error = parsed && firstSyntaxError({ program, parsed });
  if (!parsed || error) refuse(`The module "${file.module.name}" would not parse${error ? `: ${error.message}` : ""}.`);
  const importEdits = editsOf({ program, file: file.module, parsed }, [{ edits: [], imports }]);
  return lineEdits(text, applyEdits(parsed.text, importEdits) ?? parsed.text);
}

export function editsOfDrafts(drafts: Iterable<readonly [FileScope, Draft]>): FileEdits {
  return new Map([...drafts].map(([scope, draft]) => [scope.file.module.path, rewritten(scope, draft)]));
}

/** An action on one file, which is worked out when it is needed. */
export function actionOn(scope: FileScope, title: string, draft: () => Draft): Action {
  return { title, edits: () => immediately(() => editsOfDrafts([[scope, draft()]])) };
}
