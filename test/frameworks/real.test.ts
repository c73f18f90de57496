import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join, relative, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { differences } from "../cases/markdown-cases.ts";
import { scratchFolder } from "../support/scratch-folder.ts";
import { frameworkCases } from "./pages.ts";

function python(name: "frameworks" | "frameworks-with-stubs"): string {
  const path = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "taipan-tests", name, "bin/python");
  if (!existsSync(path)) throw new Error("The frameworks are not installed: run .ci/install-frameworks");
  return path;
}

function findings(files: Record<string, string>, interpreter: string) {
  const cwd = scratchFolder(files);
  const args = [resolve("dist/taipan.cjs"), "check", "--python", interpreter, "--output-format", "json"];
  const { diagnostics } = JSON.parse(String(spawnSync(process.execPath, args, { cwd }).stdout));
  return diagnostics.map(({ file, range, rule, message }) => ({
    place: `${relative(cwd, resolve(cwd, file))}:${range.start.line + 1}`,
    rule,
    message,
  }));
}

describe.each(frameworkCases)("$title", (each) => {
  test.each(["frameworks", "frameworks-with-stubs"] as const)("is checked right with %s", (name) => {
    expect(differences(each, findings(each.files, python(name)))).toEqual([]);
  });

  test("runs as its marks say", () => {
    const script = resolve("test/frameworks/run_case.py");
    const { status, stderr } = spawnSync(python("frameworks"), ["-B", script], { cwd: scratchFolder(each.files) });
    expect(status, String(stderr)).toBe(0);
  });
});

test("the runner notices a mark that is not true, and an error that has none", () => {
  for (const text of ["1 + 1  # error: x\n", "1 / 0\n", "from typing import assert_type\nassert_type(1, str)\n"]) {
    const cwd = scratchFolder({ "main.py": text });
    expect(spawnSync(python("frameworks"), ["-B", resolve("test/frameworks/run_case.py")], { cwd }).status).toBe(1);
  }
});
