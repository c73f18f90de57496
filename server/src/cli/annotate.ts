/** `taipan annotate`. */
import { accessSync, constants, readFileSync, realpathSync } from "node:fs";
import { structuredPatch } from "diff";
import colours from "picocolors";
import { plural } from "../evaluator/surface/context.ts";
import { annotatedText, editsOf, firstSyntaxError, planAnnotations } from "../ide/annotate/annotate.ts";
import type { AnnotateOptions } from "../ide/annotate/change.ts";
import { describeFailure } from "../modules/file-system.ts";
import { LineIndex } from "../syntax/line-index.ts";
import { initializeParser } from "../syntax/parse.ts";
import { decodeSource, encodeSource } from "../workspace/files/decode.ts";
import { Workspace } from "../workspace/workspace.ts";
import { findFiles } from "./check.ts";
import { ExitStatus, logFault, parseFlags } from "./command.ts";
import { wantsColour } from "./output.ts";
import { printable } from "./printable.ts";
import { displayPath, targetFlags, workspaceOptions } from "./target-flags.ts";
import { writeAtomically } from "./write-atomically.ts";

const { strict: _, ...environmentFlags } = targetFlags;

const annotateFlags = {
  ...environmentFlags,
  docstrings: { type: "boolean" },
  returns: { type: "boolean" },
  unsafe: { type: "boolean" },
  write: { type: "boolean" },
} as const;

/** Why a whole file is left as it is. */
class FileError extends Error {}

interface Rewrite {
  readonly path: string;
  readonly statements: number;
  readonly before: { readonly text: string; readonly bytes: Buffer };
  readonly after: { readonly text: string; readonly bytes: Uint8Array };
}

export async function runAnnotate(args: string[], assetsDir: string): Promise<ExitStatus> {
  const { values: flags, positionals } = parseFlags(args, annotateFlags);
  const workspace = new Workspace({ ...workspaceOptions(flags, assetsDir), isIncremental: false, logFault });
  await initializeParser(assetsDir);
  const files = findFiles(workspace, positionals.length > 0 ? positionals : ["."]);
  workspace.willCheck(files);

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
  // Nothing is written until all is planned, so that no file's types depend on the order.
  const planned = files.flatMap((path) => attempt(path, () => rewriteOf(workspace, path, flags)) ?? []);
  const distinct = [...new Map(planned.map((rewrite) => [realpathSync(rewrite.path), rewrite])).values()];
  const done = flags.write
    ? distinct.flatMap((rewrite) => attempt(rewrite.path, () => write(rewrite)) ?? [])
    : distinct;
  for (const rewrite of done) process.stdout.write(diffOf(rewrite));

  note(summaryOf(done, flags.write === true));
  return status;
}

function causeOf(error: Error): string {
  return error instanceof FileError ? error.message : describeFailure(error);
}

function summaryOf(rewrites: readonly Rewrite[], isWritten: boolean): string {
  if (rewrites.length === 0) return "Nothing to annotate.";
  const statements = rewrites.reduce((sum, rewrite) => sum + rewrite.statements, 0);
  const amount = `${plural(statements, "statement")} in ${plural(rewrites.length, "file")}`;
  return isWritten ? `Annotated ${amount}.` : `Would annotate ${amount}. Add --write to do so.`;
}

function note(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

function rewriteOf(workspace: Workspace, path: string, options: AnnotateOptions): Rewrite | undefined {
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

  const { changes, refusals } = planAnnotations(subject, options);
  for (const { at, reason } of refusals)
    note(`${displayPath(path)}:${lines.lineAt(at.start) + 1}: left as it is: ${reason}`);
  if (changes.length === 0) return undefined;
  const text = annotatedText(subject, editsOf(subject, changes));
  if (text === undefined) throw new FileError("it would no longer parse");
  const encoded = encodeSource({ ...decoded, text });
  if (!bytes.equals(encodeSource(decoded)) || decodeSource(encoded).text !== text)
    throw new FileError(`saving it as ${decoded.encoding} would change other bytes`);
  const statements = new Set(changes.map(({ at }) => at.start)).size;
  return { path, statements, before: { text: parsed.text, bytes }, after: { text, bytes: encoded } };
}

function write(rewrite: Rewrite): Rewrite {
  const target = realpathSync(rewrite.path);
  accessSync(target, constants.W_OK);
  if (!readFileSync(target).equals(rewrite.before.bytes)) throw new FileError("it changed while it was being read");
  writeAtomically(target, rewrite.after.bytes);
  return rewrite;
}

/** A unified diff, with LF for every line end and with control characters escaped. */
function diffOf({ path, before, after }: Rewrite): string {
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
