/** `taipan annotate`. */
import { agreedTypes } from "../ide/annotate/agreed-types.ts";
import { editsOf, planAnnotations, type Subject } from "../ide/annotate/annotate.ts";
import { FileScope } from "../ide/context/site.ts";
import { initializeParser } from "../syntax/parse.ts";
import type { Definition } from "../types/definition.ts";
import { Workspace } from "../workspace/workspace.ts";
import { type ExitStatus, logFault, parseFlags } from "./command.ts";
import { findFiles } from "./find-files.ts";
import { amountOf, diffOf, type FilePlan, note, rewriteFiles } from "./rewrite.ts";
import { targetFlags, workspaceOptions } from "./target-flags.ts";

const { strict: _, ...environmentFlags } = targetFlags;

const annotateFlags = {
  ...environmentFlags,
  docstrings: { type: "boolean" },
  parameters: { type: "boolean" },
  returns: { type: "boolean" },
  unsafe: { type: "boolean" },
  write: { type: "boolean" },
} as const;

export async function runAnnotate(args: string[], assetsDir: string): Promise<ExitStatus> {
  const { values: flags, positionals } = parseFlags(args, annotateFlags);
  const workspace = new Workspace({ ...workspaceOptions(flags, assetsDir), isIncremental: false, logFault });
  await initializeParser(assetsDir);
  const files = findFiles(workspace, positionals.length > 0 ? positionals : ["."]);

  const plan = (subject: Subject): FilePlan => {
    const scope = new FileScope(workspace.file(subject.file.path));
    const callers = flags.parameters ? (fn: Definition) => agreedTypes(scope, fn) : undefined;
    const { changes, refusals } = planAnnotations(subject, { ...flags, callers });
    return { edits: editsOf(subject, changes), count: new Set(changes.map(({ at }) => at.start)).size, refusals };
  };
  const { done, status } = rewriteFiles(workspace, files, plan, flags.write === true);
  for (const rewrite of done) process.stdout.write(diffOf(rewrite));
  const amount = amountOf(done, "statement");
  if (done.length === 0) note("Nothing to annotate.");
  else note(flags.write ? `Annotated ${amount}.` : `Would annotate ${amount}. Add --write to do so.`);
  return status;
}
