/** How commands change source files: all is planned first, and then each file is replaced whole or left alone. */
import { accessSync, constants, readFileSync, realpathSync } from "node:fs";
import { structuredPatch } from "diff";
import colours from "picocolors";
import { plural } from "../evaluator/surface/context.ts";
import { annotatedText, firstSyntaxError, type Subject } from "../ide/annotate/annotate.ts";
import type { Refusal } from "../ide/annotate/change.ts";
import type { TextEdit } from "../ide/text-edit.ts";
import { describeFailure } from "../modules/file-system.ts";
import { LineIndex } from "../syntax/line-index.ts";
import { decodeSource, encodeSource } from "../workspace/files/decode.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { ExitStatus, logFault } from "./command.ts";
import { wantsColour } from "./output.ts";
import { printable } from "./printable.ts";
import { displayPath } from "./target-flags.ts";
import { writeAtomically } from "./write-atomically.ts";

/** Why a whole file is left as it is. */
class FileError extends Error {}

export interface FilePlan {
  /** In order. */
  readonly edits: readonly TextEdit[];
  /** How many things the edits do, for the summary. */
  readonly count: number;
  readonly refusals: readonly Refusal[];
}

export interface Rewrite {
  readonly path: string;
  readonly count: number;
  readonly before: { readonly text: string; readonly bytes: Buffer };
  readonly after: { readonly text: string; readonly bytes: Uint8Array };
}

type Planner = (subject: Subject) => FilePlan;

export function note(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

/** Such as "3 statements in 1 file". */
export function amountOf(rewrites: readonly Rewrite[], noun: string): string {
  const count = rewrites.reduce((sum, rewrite) => sum + rewrite.count, 0);
  return `${plural(count, noun)} in ${plural(rewrites.length, "file")}`;
}

export function rewriteFiles(
  workspace: Workspace,
  files: readonly string[],
  plan: Planner,
  isWritten: boolean,
): { done: Rewrite[]; status: ExitStatus } {
  let status: ExitStatus = ExitStatus.clean;
  const attempt = <V>(path: string, work: () => V): V | undefined => {
    try {
      return work();
    } catch (error) {
      const isExpected = error instanceof FileError || (error instanceof Error && "syscall" in error);
      if (!isExpected) logFault(error);
      note(`${displayPath(path)}: not changed: ${isExpected ? causeOf(error) : "an internal fault"}`);
      status = Math.max(status, isExpected ? ExitStatus.errors : ExitStatus.fault) as ExitStatus;
      return undefined;
    }
  };
  workspace.willCheck(files);
  // Nothing is written until all is planned, so that no file's types depend on the order.
  const planned = files.flatMap((path) => attempt(path, () => rewriteOf(workspace, path, plan)) ?? []);
  const distinct = [...new Map(planned.map((rewrite) => [realpathSync(rewrite.path), rewrite])).values()];
  const done = isWritten ? distinct.flatMap((rewrite) => attempt(rewrite.path, () => write(rewrite)) ?? []) : distinct;
  return { done, status };
}

function causeOf(error: Error): string {
  return error instanceof FileError ? error.message : describeFailure(error);
}

function rewriteOf(workspace: Workspace, path: string, plan: Planner): Rewrite | undefined {
  const { project, module: file, parsed, notebook } = workspace.file(path);
  if (notebook || path.endsWith(".ipynb")) return undefined;
  const bytes = readFileSync(path);
  const decoded = decodeSource(bytes);
  if ("failure" in decoded) throw new FileError(decoded.failure);
  if (decoded.text !== parsed.text) throw new FileError("it changed while it was being read");
  const subject = { program: project.program, file, parsed };
  const lines = new LineIndex(parsed.text);
  const error = firstSyntaxError(subject);
  if (error) throw new FileError(`line ${lines.lineAt(error.start) + 1} has a syntax error: ${error.message}`);

  const { edits, count, refusals } = plan(subject);
  for (const { at, reason } of refusals)
    note(`${displayPath(path)}:${lines.lineAt(at.start) + 1}: left as it is: ${reason}`);
  if (edits.length === 0) return undefined;
  const text = annotatedText(subject, edits);
  if (text === undefined) throw new FileError("it would no longer parse");
  const encoded = encodeSource({ ...decoded, text });
  if (!bytes.equals(encodeSource(decoded)) || decodeSource(encoded).text !== text)
    throw new FileError(`saving it as ${decoded.encoding} would change other bytes`);
  return { path, count, before: { text: parsed.text, bytes }, after: { text, bytes: encoded } };
}

function write(rewrite: Rewrite): Rewrite {
  const target = realpathSync(rewrite.path);
  accessSync(target, constants.W_OK);
  if (!readFileSync(target).equals(rewrite.before.bytes)) throw new FileError("it changed while it was being read");
  writeAtomically(target, rewrite.after.bytes);
  return rewrite;
}

/** A unified diff, with LF for every line end and with control characters escaped. */
export function diffOf({ path, before, after }: Rewrite): string {
  const { bold, cyan, green, red } = colours.createColors(wantsColour(process.stdout));
  const [old = "", current = ""] = [before, after].map(({ text }) => text.replace(/\r\n?/g, "\n"));
  const name = printable(displayPath(path).replaceAll("\\", "/"));
  const lines = [bold(`--- ${name}`), bold(`+++ ${name}`)];
  for (const hunk of structuredPatch(name, name, old, current, "", "", { context: 3 }).hunks) {
    lines.push(cyan(`@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`));
    for (const line of hunk.lines.map(printable)) {
      if (line.startsWith("+")) lines.push(green(line));
      else if (line.startsWith("-")) lines.push(red(line));
      else lines.push(line);
    }
  }
  return `${lines.join("\n")}\n`;
}
