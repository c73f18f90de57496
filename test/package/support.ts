import { execFileSync, type SpawnSyncOptions, spawnSync } from "node:child_process";
import { cpSync, existsSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect } from "vitest";
import { scratchFolder } from "../support/scratch-folder.ts";

export const program = "import os\nsize: int = os.getcwd()\n";

/** An environment whose PATH has only these commands, and the few that scripts take for granted. */
export function environmentWith(...commands: string[]): NodeJS.ProcessEnv {
  const bin = scratchFolder();
  for (const tool of [...commands, "git", "sh", "sed", "basename", "dirname", "realpath", "uname"]) {
    const candidates = process.env.PATH.split(delimiter).map((folder) => join(folder, tool));
    symlinkSync(candidates.find(existsSync), join(bin, tool));
  }
  return { ...process.env, PATH: bin, VIRTUAL_ENV: undefined };
}

/** A repository with the checkout's files as they are now. */
export function committedCopy(): string {
  const cwd = scratchFolder();
  const listed = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  for (const file of String(listed).split("\0").filter(existsSync)) cpSync(file, join(cwd, file));
  return committed(cwd);
}

export function committed(cwd: string): string {
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  for (const args of [
    ["init", "-q"],
    ["add", "."],
    ["commit", "-qm", "Copy"],
  ]) {
    execFileSync("git", [...identity, ...args], { cwd });
  }
  return cwd;
}

/** Checks `program`, which must lie in app/main.py. */
export function expectMainJob([command, ...args]: string[], options: SpawnSyncOptions): void {
  const { status, stdout, stderr } = spawnSync(command, [...args, "check", "app", "--output-format", "json"], options);
  expect(status, String(stderr)).toBe(1);
  expect(JSON.parse(String(stdout)).summary).toMatchObject({ files: 1, errors: 1 });
}
