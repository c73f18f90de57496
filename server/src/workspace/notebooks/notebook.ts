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
}

/** Defines, with no known type, the names that IPython provides. */
const PRELUDE = "display = get_ipython = In = Out = _ = __ = ___ = _ipython_provides_these\n";

export function isNotebookPath(path: string): boolean {
  return path.endsWith(".ipynb");
}

export function buildNotebook(codeCells: readonly NotebookCell[]): Notebook {
  let text = PRELUDE;
  const cells: PlacedCell[] = [];
  const masked: Span[] = [{ start: 0, end: text.length }];
  for (const cell of codeCells) {
    const start = text.length;
    const mask = maskMagics(cell.text);
    for (const span of mask.spans) masked.push({ start: start + span.start, end: start + span.end });
    cells.push({ ...cell, start, end: start + cell.text.length });
    text += `${mask.text}\n\n`;
  }
  return { text, cells, masked };
}

/** The cell that an offset of the notebook's text is in, or just after. */
export function cellAt(notebook: Notebook, offset: number): PlacedCell | undefined {
  return notebook.cells.findLast((cell) => cell.start <= offset);
}

/** The code cells of an .ipynb file, or why it has none to give. One in another language has no Python cells. */
export function readNotebookCells(json: string): NotebookCell[] | string {
  if (json.trim() === "") return [];
  let document: unknown;
  try {
    document = JSON.parse(json);
  } catch (error) {
    return `This notebook is not valid JSON: ${(error as Error).message}`;
  }
  const cells = valueAt(document, "cells");
  if (!Array.isArray(cells)) return 'This notebook has no "cells" list. Save it with Jupyter, in format 4.';
  const language =
    valueAt(document, "metadata", "language_info", "name") ?? valueAt(document, "metadata", "kernelspec", "language");
  if (typeof language === "string" && !/python/i.test(language)) return [];

  return cells.flatMap((cell, index) => {
    const source = valueAt(cell, "source");
    const text = isStrings(source) ? source.join("") : source;
    const cellLanguage = valueAt(cell, "metadata", "vscode", "languageId") ?? "python";
    const isPython = valueAt(cell, "cell_type") === "code" && cellLanguage === "python";
    return isPython && typeof text === "string" ? [{ id: String(index + 1), text }] : [];
  });
}
