import type { Module } from "./ast.ts";
import { loadGrammar } from "./expressions/grammar.ts";
import { MAX_FILE_LENGTH, MAX_FILE_WORDS } from "./limits.ts";
import type { ParsedFile, SyntaxProblem } from "./parsed-file.ts";
import { BlockReader, type FunctionSite } from "./statements/blocks.ts";
import { parseCompoundStatement } from "./statements/compound-statements.ts";
import { checkModulePlacement } from "./statements/placement.ts";

/** Loads the grammar, once. The folder holds web-tree-sitter.wasm and tree-sitter-python.wasm. */
export function initializeParser(assetsDir: string): Promise<void> {
  return loadGrammar(assetsDir);
}

/** A dependency gets no problems or comments, and its function bodies are parsed when they are first read. */
export function parseFile(text: string, mode: "checked" | "dependency"): ParsedFile {
  if (mode === "checked") return parseWithSites(text).parsed;
  const body = refusal(text) ? [] : readerFor(text, true).readModule();
  return { text, module: { kind: "Module", start: 0, end: text.length, body }, problems: [], comments: [] };
}

/** A checked file, with the places of its outermost functions. */
export function parseWithSites(text: string): { parsed: ParsedFile; sites: FunctionSite[] } {
  const problem = refusal(text);
  const reader = readerFor(problem ? "" : text, false);
  const module: Module = { kind: "Module", start: 0, end: text.length, body: reader.readModule() };
  const problems = problem ? [problem] : sortProblems([...reader.log.problems, ...checkModulePlacement(text, module)]);
  return { parsed: { text, module, problems, comments: reader.scanner.comments }, sites: reader.sites };
}

export function sortProblems(problems: SyntaxProblem[]): SyntaxProblem[] {
  return problems.sort((left, right) => left.start - right.start);
}

function readerFor(text: string, defersBodies: boolean): BlockReader {
  return new BlockReader(text, text.startsWith("\ufeff") ? 1 : 0, defersBodies, parseCompoundStatement);
}

/** Why a text is not parsed at all. */
export function refusal(text: string): SyntaxProblem | undefined {
  if (text.length > MAX_FILE_LENGTH || hasTooManyWords(text)) {
    const limit =
      text.length > MAX_FILE_LENGTH
        ? `${MAX_FILE_LENGTH / 1e6} million characters`
        : `${MAX_FILE_WORDS / 1e6} million words and signs`;
    const message = `This file has more than ${limit}, so it is not checked`;
    return { start: 0, end: 0, rule: "limit-exceeded", message };
  }
  const start = text.indexOf("\0");
  if (start < 0) return undefined;
  const message = "This file holds a NUL character, which Python refuses: is it a binary file?";
  return { start, end: start + 1, rule: "syntax-error", message };
}

function hasTooManyWords(text: string): boolean {
  if (text.length <= MAX_FILE_WORDS) return false;
  const word = /\w+|\S/g;
  let count = 0;
  while (count <= MAX_FILE_WORDS && word.test(text)) count++;
  return count > MAX_FILE_WORDS;
}
