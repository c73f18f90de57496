/** The marks of test/settings are what the real checkers report. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";
import { projects, type SettingsProject } from "../settings/projects.ts";
import { scratchFolder } from "../support/scratch-folder.ts";
import { tool } from "../support/tools.ts";

const pyright = createRequire(import.meta.url).resolve("pyright/index.js");

function command({ checker, files }: SettingsProject): [string, string[], RegExp] {
  const python = tool("python");
  const namesFiles = /^(?:files|packages|modules) =/m.test(Object.values(files).join("\n"));
  switch (checker) {
    case "mypy":
      return [tool("mypy"), namesFiles ? [] : ["."], /^(.+?):(\d+): error:/gm];
    case "pyright":
      return [process.execPath, [pyright, "--pythonpath", python], /^ {2}(\S+):(\d+):\d+ - error:/gm];
    case "ty":
      return [tool("ty"), ["check", "--output-format", "concise", "--python", python], /^(.+?):(\d+):\d+: error/gm];
    case "pyrefly":
      return [
        tool("pyrefly"),
        ["check", "--output-format", "min-text", "--python-interpreter-path", python],
        /^ERROR (.+?):(\d+):/gm,
      ];
  }
}

// One cache for all projects spares mypy the standard library.
const cache = mkdtempSync(join(tmpdir(), "taipan-mypy-"));
afterAll(() => rmSync(cache, { recursive: true, force: true }));

test.each(projects)("$checker: $name", (project) => {
  const cwd = scratchFolder(project.files);
  const [program, args, error] = command(project);
  const env = { ...process.env, SOURCES: "lib", MYPY_CACHE_DIR: cache };
  const { stdout, stderr, status } = spawnSync(program, args, { cwd, env, encoding: "utf8" });
  const errors = [...stdout.matchAll(error)].map(
    ([, path = "", line]) => `${relative(cwd, resolve(cwd, path))}:${line}`,
  );
  expect(status, stdout + stderr).toBeLessThan(2);
  expect([...new Set(errors)].sort(), stdout + stderr).toEqual(project.errors);
});
