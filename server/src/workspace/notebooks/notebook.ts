/** A notebook as one Python module: its code cells in order, with IPython's own syntax masked. */
import type { Span } from "../../syntax/ast.ts";
import { isStrings, valueAt } from "../settings/values.ts";
import { maskMagics } from "./magics.ts";

export interface NotebookCell {
  /** The caller's name for the cell: its URI in an editor, or its number among all cells, from 1, in a file. */
  readonly id: string;
  readonly text: string;
}

/** An offset in a cell, plus `start`, is the offset in the notebook's text. */
export interface PlacedCell extends NotebookCell, Span {}

export interface Notebook {
  readonly text: string;
  readonly cells: readonly PlacedCell[];
  /** What was put in place of IPython's syntax. Nothing is reported there. */
  readonly masked: readonly Span[];
  /** The name of the kernel that it was saved with. */
  readonly kernel: string | undefined;
}

/** Defines, with no known type, the names that IPython provides. */
const PRELUDE = "display = get_ipython = In = Out = _ = __ = ___ = _ipython_provides_these\n";

export function isNotebookPath(path: string): boolean {
  return path.endsWith(".ipynb");
}

export function buildNotebook(codeCells: readonly NotebookCell[], kernel?: string): Notebook {
  let text = PRELUDE;
  const cells: PlacedCell[] = [];
  const masked: Span[] = [{ start: 0, end: text.length }];
  const isVariable = (name: string): boolean =>
    new RegExp(String.raw`\b(?:def|class|import|as|for)\s+${name}\b|\b${name}\s*(?:[,:][^=\n]*)?=(?!=)`).test(text);
  for (const cell of codeCells) {
    const mask = maskMagics(cell.text, isVariable);
    if (mask.prologue !== "") masked.push({ start: text.length, end: text.length + mask.prologue.length });
    text += mask.prologue;
    const start = text.length;
    for (const span of mask.spans) masked.push({ start: start + span.start, end: start + span.end });
    cells.push({ ...cell, start, end: start + cell.text.length });
    text += `${mask.text}\n\n`;
  }
  return { text, cells, masked, kernel };
}

/** The cell that an offset of the notebook's text is in, or just after. */
export function cellAt(notebook: Notebook, offset: number): PlacedCell | undefined {
  return notebook.cells.findLast((cell) => cell.start <= offset);
}

/** An .ipynb file, or why it cannot be read. One in another language has no Python cells. */
export function readNotebook(json: string): Notebook | string {
  if (json.trim() === "") return buildNotebook([]);
  let document: unknown;
  try {
    document = parsePythonJson(json);
  } catch (error) {
    return `This notebook is not valid JSON: ${(error as Error).message}`;
  }
  const cells = valueAt(document, "cells");
  if (!Array.isArray(cells)) return 'This notebook has no "cells" list. Save it with Jupyter, in format 4.';
  const language =
    valueAt(document, "metadata", "language_info", "name") ?? valueAt(document, "metadata", "kernelspec", "language");
  if (typeof language === "string" && !/python/i.test(language)) return buildNotebook([]);

  const kernel = valueAt(document, "metadata", "kernelspec", "name");
  const codeCells = cells.flatMap((cell, index) => {
    const source = valueAt(cell, "source");
    const text = isStrings(source) ? source.join("") : source;
    const cellLanguage = valueAt(cell, "metadata", "vscode", "languageId") ?? "python";
    const isPython = valueAt(cell, "cell_type") === "code" && cellLanguage === "python";
    return isPython && typeof text === "string" ? [{ id: String(index + 1), text }] : [];
  });
  return buildNotebook(codeCells, typeof kernel === "string" ? kernel : undefined);
}

/** Python writes NaN and Infinity into JSON. */
function parsePythonJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    let isInString = false;
    const respell = (token: string): string => {
      if (token === '"') isInString = !isInString;
      return isInString || /^["\\]/.test(token) ? token : "0".padEnd(token.length);
    };
    return JSON.parse(json.replace(/\\.|"|NaN|-?Infinity/g, respell));
  }
}
