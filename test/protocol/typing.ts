/** Puts text with a cursor mark into main.py, and asks about that place. */
import type { Editor } from "./editor.ts";

export function askAtCursor(editor: Editor, method: string, marked: string, more = {}) {
  editor.change("main.py", [{ text: marked.replace("‸", "") }]);
  const position = editor.document("main.py").positionAt(marked.indexOf("‸"));
  return editor.ask(method, "main.py", "", { position, ...more });
}

export async function offersAt(editor: Editor, marked: string, more = {}) {
  const { items } = await askAtCursor(editor, "completion", marked, more);
  return items.sort((a, b) => a.sortText.localeCompare(b.sortText));
}

/** For each text, as many of the first labels as are expected for it. */
export async function firstOffers(editor: Editor, expected: Record<string, string[]>, prelude = "") {
  const actual = {};
  for (const [typed, { length }] of Object.entries(expected))
    actual[typed] = (await offersAt(editor, prelude + typed)).slice(0, length).map(({ label }) => label);
  return actual;
}
