import type { DocumentOnTypeFormattingParams } from "vscode-languageserver";
import { indentAsTyped } from "../../ide/structure/indentation.ts";
import type { Feature } from "./feature.ts";

const MAX_TAB_SIZE = 16;

export const indentation: Feature = (session) => {
  session.connection.onDocumentOnTypeFormatting(
    session.quick(({ view, offset }, { ch, options }: DocumentOnTypeFormattingParams) => {
      const size = options?.tabSize > 0 ? Math.min(options.tabSize, MAX_TAB_SIZE) : 4;
      const unit = options?.insertSpaces === false ? "\t" : " ".repeat(size);
      // Only the document's own text counts, since a notebook's cell starts at the margin.
      const edit = indentAsTyped(view.content.text, offset - view.base, ch, unit);
      if (!edit) return [];
      return [
        { range: view.rangeOf({ start: view.base + edit.start, end: view.base + edit.end }), newText: edit.text },
      ];
    }),
  );
  return { documentOnTypeFormattingProvider: { firstTriggerCharacter: "\n", moreTriggerCharacter: [":"] } };
};
