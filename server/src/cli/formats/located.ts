/** What the output formats share: a diagnostic with its file, and how its place is spelt. */
import { existsSync } from "node:fs";
import path from "node:path";
import { ancestors, portablePath } from "../../modules/paths.ts";
import type { FileResult, ShownDiagnostic } from "../file-result.ts";
import { printable } from "../printable.ts";

export interface Located extends ShownDiagnostic {
  readonly file: string;
}

export function locate(results: readonly FileResult[], spell: (path: string) => string): Located[] {
  return results.flatMap(({ path, diagnostics }) => {
    const file = diagnostics.length > 0 ? spell(path) : path;
    return diagnostics.map((diagnostic) => ({ file, ...diagnostic }));
  });
}

/** CI systems look for a file from the top of the repository, wherever the command ran. */
export function fromRepositoryRoot(): (file: string) => string {
  const here = process.cwd();
  const root = ancestors(path, here).find((folder) => existsSync(path.join(folder, ".git"))) ?? here;
  return (file) => portablePath(path, root, file);
}

/** People count characters from 1, where JSON counts UTF-16 units from 0. */
export function columnOf(sourceLine: string, character: number): number {
  return character + 1 - (sourceLine.slice(0, character).match(/[\uD800-\uDBFF]/g)?.length ?? 0);
}

export function place({ file, cell, range, sourceLine }: Located): string {
  const position = `${range.start.line + 1}:${columnOf(sourceLine, range.start.character)}`;
  return `${printable(file)}:${cell === undefined ? "" : `cell ${cell}:`}${position}`;
}

/** A cell's lines are not those of its file, so a format that has only the latter names the cell in words. */
export function messageWithCell({ cell, range, message }: Located): string {
  // A Python string may hold a lone surrogate, on which readers fail.
  const text = message.replace(/\p{Cs}/gu, "\ufffd");
  return cell === undefined ? text : `Cell ${cell}, line ${range.start.line + 1}: ${text}`;
}
