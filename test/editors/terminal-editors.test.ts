import { execFileSync, spawnSync } from "node:child_process";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch-folder.ts";
import { currentNeovim } from "../support/tools.ts";
import { documentedSnippet, editorEnvironment, project } from "./project.ts";

const steps = [
  "error",
  "edit",
  "hover",
  "completion",
  "new module",
  "quick fix",
  "rename",
  "definition",
  "change signature",
  "move",
];

/** Runs an editor's script, which prints each step that it has seen work. */
function expectAllSteps(command: string, args: string[]): void {
  const options = { cwd: scratchFolder(project), env: editorEnvironment(), timeout: 280_000 };
  const { status, stdout, stderr } = spawnSync(command, args, options);
  expect(String(stdout).trim().split("\n"), String(stderr)).toEqual(steps);
  expect(status, String(stderr)).toBe(0);
}

function runNeovim(command: string, heading: string): void {
  const config = join(scratchFolder({ "init.lua": documentedSnippet(heading) }), "init.lua");
  const script = resolve("test/editors/neovim.lua");
  expectAllSteps(command, ["--headless", "-u", config, "-i", "NONE", "-n", "-c", `luafile ${script}`]);
}

const hasNewNeovim = !/^NVIM v0\.(\d|10)\./.test(String(execFileSync("nvim", ["--version"])));

test("Neovim 0.11 and later", () => runNeovim(currentNeovim(), "Neovim 0.11 and later"));

test.skipIf(hasNewNeovim)("Neovim 0.7 to 0.10", () => runNeovim("nvim", "Neovim 0.7 to 0.10"));

test("Emacs with eglot", () => {
  const config = join(scratchFolder({ "init.el": documentedSnippet("Emacs") }), "init.el");
  expectAllSteps("emacs", [
    "--batch",
    "-f",
    "package-initialize",
    "-l",
    config,
    "-l",
    resolve("test/editors/eglot.el"),
  ]);
});
