/** `taipan check --watch`. The analysis is kept between rounds, so only what a change touches is checked again. */
import { watchWorkspace } from "../workspace/files/watch.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { UsageError } from "./command.ts";
import { type BaselineUse, checkOne } from "./file-result.ts";
import { formatResults, type OutputStyle } from "./output.ts";
import { printable } from "./printable.ts";
import { Progress } from "./progress.ts";

const CLEAR_SCREEN = "\x1b[2J\x1b[H";

export function watchAndCheck(
  workspace: Workspace,
  findFiles: () => string[],
  style: OutputStyle,
  baselineUse: BaselineUse,
): Promise<void> {
  let shown: string | undefined;
  const round = (): void => {
    const output = check(workspace, findFiles, style, baselineUse);
    if (output.text === shown) return;
    shown = output.text;
    if (process.stdout.isTTY) process.stdout.write(CLEAR_SCREEN);
    output.stream.write(output.text);
    process.stderr.write("Watching for changes. Press Ctrl-C to stop.\n");
  };
  round();
  return watchWorkspace(workspace, round);
}

function check(
  workspace: Workspace,
  findFiles: () => string[],
  style: OutputStyle,
  baselineUse: BaselineUse,
): { stream: NodeJS.WriteStream; text: string } {
  try {
    const files = findFiles();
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
