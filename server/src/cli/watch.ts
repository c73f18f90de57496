/** `taipan check --watch`. The analysis is kept between rounds, so only what a change touches is checked again. */
import { initializeParser } from "../syntax/parse.ts";
import { watchWorkspace } from "../workspace/files/watch.ts";
import { finish, Workspace } from "../workspace/workspace.ts";
import type { CheckRequest } from "./check-files.ts";
import { logFault, UsageError } from "./command.ts";
import { checkOne } from "./file-result.ts";
import { findFiles } from "./find-files.ts";
import { formatResults, type OutputStyle } from "./output.ts";
import { printable } from "./printable.ts";
import { Progress } from "./progress.ts";

const CLEAR_SCREEN = "\x1b[2J\x1b[H";

export async function watchAndCheck(request: CheckRequest, style: OutputStyle): Promise<void> {
  const workspace = new Workspace({ ...request.options, isIncremental: true, logFault });
  // Bad usage ends the command before it starts to watch.
  findFiles(workspace, request.paths);
  await initializeParser(request.options.assetsDir);
  let shown: string | undefined;
  const round = (): void => {
    finish(workspace.renew());
    const output = check(workspace, request, style);
    if (output.text === shown) return;
    shown = output.text;
    if (process.stdout.isTTY) process.stdout.write(CLEAR_SCREEN);
    output.stream.write(output.text);
    process.stderr.write("Watching for changes. Press Ctrl-C to stop.\n");
  };
  round();
  await watchWorkspace(workspace, round);
}

function check(
  workspace: Workspace,
  { paths, forcesExclude, baselineUse }: CheckRequest,
  style: OutputStyle,
): { stream: NodeJS.WriteStream; text: string } {
  try {
    const files = findFiles(workspace, paths, forcesExclude);
    workspace.willCheck(files);
    const progress = new Progress(files.length);
    const results = files.map((path, done) => {
      progress.update(done);
      return checkOne(workspace, path, baselineUse);
    });
    progress.clear();
    return { stream: process.stdout, text: formatResults(results, style) };
  } catch (error) {
    // Settings are often broken for a moment while they are edited.
    if (!(error instanceof UsageError)) throw error;
    return { stream: process.stderr, text: error.lines.map((line) => `taipan: ${printable(line)}\n`).join("") };
  }
}
