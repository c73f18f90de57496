/** `taipan check --fix` and `--add-ignore`. They change the files, and the check that follows reports what is left. */
import { plural } from "../evaluator/surface/context.ts";
import { canIgnore, ignoreEdits } from "../ide/actions/add-ignore.ts";
import { safeFixes } from "../ide/actions/fix-all.ts";
import type { Subject } from "../ide/annotate/annotate.ts";
import { FileScope } from "../ide/context/site.ts";
import { initializeParser } from "../syntax/parse.ts";
import { finish, Workspace } from "../workspace/workspace.ts";
import { ExitStatus, logFault, UsageError } from "./command.ts";
import { amountOf, diffOf, type FilePlan, note, rewriteFiles } from "./rewrite.ts";
import type { PlainOptions } from "./target-flags.ts";

type FixFlags = Partial<
  Record<"fix" | "add-ignore" | "diff" | "watch" | "write-baseline" | "ignore-baseline", boolean>
>;

function requireSoundFlags(flags: FixFlags): void {
  if (!flags.fix && !flags["add-ignore"]) throw new UsageError("--diff needs --fix or --add-ignore.");
  const clash = (["watch", "write-baseline"] as const).find((name) => flags[name]);
  if (clash) throw new UsageError(`--${flags.fix ? "fix" : "add-ignore"} cannot be used with --${clash}.`);
  if (flags.diff && flags.fix && flags["add-ignore"])
    throw new UsageError("--diff shows one of --fix and --add-ignore at a time.");
}

/** Gives a status if the command should end with it, rather than go on to check. */
export async function runFixes(
  flags: FixFlags,
  options: PlainOptions,
  findFiles: (workspace: Workspace) => string[],
): Promise<ExitStatus | undefined> {
  requireSoundFlags(flags);
  await initializeParser(options.assetsDir);
  let leftIgnores = 0;

  const fix = (workspace: Workspace, { file: { path } }: Subject): FilePlan => {
    const fixes = safeFixes(new FileScope(workspace.file(path)), finish(workspace.diagnose(path)));
    leftIgnores += fixes.leftIgnores;
    return fixes;
  };
  const ignore = (workspace: Workspace, { file: { path } }: Subject): FilePlan => {
    const report = finish(workspace.diagnose(path));
    const findings = [...report.findings, ...(flags["ignore-baseline"] ? report.baselined : [])].filter(canIgnore);
    const { edits, left } = ignoreEdits(new FileScope(workspace.file(path)), report, findings);
    const refusals = left.map((at) => ({ at, reason: `no line of this "${at.rule}" can take a comment` }));
    return { edits, count: findings.length - left.length, refusals };
  };
  const steps = [
    ...(flags.fix ? [{ plan: fix, verb: "fix", past: "Fixed" }] : []),
    ...(flags["add-ignore"] ? [{ plan: ignore, verb: "ignore", past: "Ignored" }] : []),
  ];

  for (const { plan, verb, past } of steps) {
    // Each step reads what the one before has written.
    const workspace = new Workspace({ ...options, isIncremental: false, logFault });
    const { done, status } = rewriteFiles(
      workspace,
      findFiles(workspace),
      (file) => plan(workspace, file),
      !flags.diff,
    );
    if (flags.diff) for (const rewrite of done) process.stdout.write(diffOf(rewrite));
    note(
      done.length === 0
        ? `Nothing to ${verb}.`
        : `${flags.diff ? `Would ${verb}` : past} ${amountOf(done, "problem")}.`,
    );
    if (plan === fix && leftIgnores > 0)
      note(
        `Left ${plural(leftIgnores, "unused ignore comment")} that another checker or other settings may need. Turn on the rule "unused-ignore" to remove those too.`,
      );
    if (status === ExitStatus.fault) return status;
    if (flags.diff) return done.length > 0 ? ExitStatus.errors : status;
  }
  return undefined;
}
