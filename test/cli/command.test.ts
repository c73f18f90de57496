import { spawn, spawnSync } from "node:child_process";
import { chmodSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { excerpt } from "../../server/src/cli/excerpt.ts";
import { scratchFolder, writeFiles } from "../support/scratch-folder.ts";

const COMMAND = fileURLToPath(new URL("../../dist/taipan.cjs", import.meta.url));
const BAD = "x = 0777\n";

function taipan(cwd: string, args: string[], env: Record<string, string> = {}) {
  return spawnSync(process.execPath, [COMMAND, ...args], { cwd, encoding: "utf8", env: { HOME: cwd, ...env } });
}

describe("formats", () => {
  const files = { "é a.py": "s = '😀'; x = 0777\r\n", "good.py": "x = 1\n" };

  test("json counts UTF-16 units from zero", () => {
    const { status, stdout } = taipan(scratchFolder(files), ["check", "--output-format", "json"]);
    const range = { start: { line: 0, character: 14 }, end: { line: 0, character: 18 } };
    expect(JSON.parse(stdout)).toEqual({
      diagnostics: [{ file: "é a.py", range, severity: "error", rule: "syntax-error", message: expect.any(String) }],
      summary: { files: 2, errors: 1, warnings: 0 },
    });
    expect(status).toBe(1);
  });

  test("text underlines the place, in colour only when asked", () => {
    const folder = scratchFolder(files);
    expect(taipan(folder, ["check"]).stdout.split("\n")).toEqual([
      expect.stringMatching(/^é a\.py:1:14: error: .* \[syntax-error\]$/),
      "   1 | s = '😀'; x = 0777",
      "     |               ^^^^",
      "",
      "Checked 2 files: 1 error.",
      "",
    ]);
    expect(taipan(folder, ["check"], { FORCE_COLOR: "1" }).stdout).toContain("\x1b[31m^^^^");
  });

  test("github", () => {
    const { stdout } = taipan(scratchFolder({ "a,%.py": BAD }), ["check", "--output-format=github"]);
    expect(stdout).toMatch(
      /^::error title=taipan \(syntax-error\),file=a%2C%25\.py,line=1,endLine=1,col=5,endColumn=9::/,
    );
  });

  test.skipIf(process.platform === "win32").each(["text", "concise", "json", "github"])(
    "%s keeps users' text inert",
    (format) => {
      const folder = scratchFolder({ "::warning::a\n::notice::\x1b[2J.py": "x = 0777  # \x1b[31m ##[error]\n" });
      const { stdout, status } = taipan(folder, ["check", "--output-format", format]);
      expect(status).toBe(1);
      expect(stdout).not.toContain("\x1b");
      expect(stdout).not.toMatch(/^\s*::(?!error title=)|##\[/m);
    },
  );

  test("an excerpt of a long line is cut around the place", () => {
    const { code, indent, width } = excerpt(`${"a".repeat(5000)}\tHERE${"b".repeat(5000)}`, 5001, 5005);
    expect([code.slice(indent, indent + width), code.length < 300]).toEqual(["HERE", true]);
  });
});

test.each([
  [["chek"], 'Unknown command "chek"'],
  [["check", "--pyton", "x"], 'Did you mean "--python"?'],
  [["check", "--python"], "--python needs a value"],
  [["check", "--python", "nowhere/python"], 'no Python interpreter or environment at "nowhere/python"'],
  [["check", "--python-version", "2.7"], "from 3.9 to 3.15"],
  [["check", "--python-platform", "amiga"], "must be one of all, linux"],
  [["check", "--output-format", "xml"], "must be one of text, concise, json, github"],
  [["check", "--threads", "0"], "--threads must be a number"],
  [["check", "missing.py"], 'Cannot check "missing.py": it does not exist'],
  [["check", "bad"], 'taipan.toml:2:1: Unknown setting "stritc". Did you mean "strict"?'],
  [["explain", "syntax"], 'Did you mean "syntax-error"?'],
])("%j exits with 2", (args, message) => {
  const folder = scratchFolder({ "a.py": "", "bad/b.py": "", "bad/taipan.toml": "\nstritc = true" });
  expect(taipan(folder, args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("warnings alone exit with 0, and a named file is checked though it is excluded", () => {
  const folder = scratchFolder({ "a.py": BAD, "taipan.toml": "exclude = ['a.py']\nrules.syntax-error = 'warning'" });
  expect(taipan(folder, ["check", "a.py"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("no errors, 1 warning."),
  });
});

test("a huge file and a binary each get one diagnostic, and the run goes on", () => {
  const folder = scratchFolder({ "binary.py": "\x7fELF\0\0", "huge.py": "x = 1\n".repeat(2_000_000), "z.py": BAD });
  const { diagnostics } = JSON.parse(taipan(folder, ["check", "--output-format", "json"]).stdout);
  expect(diagnostics.map(({ rule }) => rule)).toEqual(["unreadable-file", "limit-exceeded", "syntax-error"]);
});

test("threads give the same output as one", () => {
  const module = (n: number) =>
    `import m${(n + 7) % 40}\n${"def f(a: int) -> str:\n    return a\n".repeat(n * 5)}${BAD}`;
  const folder = scratchFolder(Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`m${n}.py`, module(n)])));
  const [one, three] = ["1", "3"].map((threads) =>
    taipan(folder, ["check", "--output-format=concise", "--threads", threads]),
  );
  expect(one.stdout).toContain("Checked 40 files");
  expect(three).toMatchObject({ status: 1, stdout: one.stdout, stderr: one.stderr });
});

test("a baseline hides old errors, keeps other files' entries, and is left alone when damaged", () => {
  const folder = scratchFolder({ "a.py": BAD, "b.py": BAD, "gone.py": BAD });
  const path = join(folder, "taipan-baseline.jsonl");
  const summary = (...args: string[]) =>
    taipan(folder, ["check", ...args])
      .stdout.trim()
      .split("\n")
      .at(-1);
  expect(taipan(folder, ["check", "--write-baseline"]).status).toBe(0);
  writeFiles(folder, { "a.py": `\n\n${BAD}y = 0666\n` });
  rmSync(join(folder, "gone.py"));
  expect(summary()).toBe("Checked 2 files: 1 error (2 in the baseline).");
  expect(summary("--ignore-baseline")).toBe("Checked 2 files: 3 errors.");
  taipan(folder, ["check", "--write-baseline", "a.py"]);
  expect(summary()).toBe("Checked 2 files: no new errors (3 in the baseline).");
  expect(readFileSync(path, "utf8")).not.toContain("gone.py");

  writeFileSync(path, '{"taipan-baseline":9}\n');
  expect(taipan(folder, ["check", "--write-baseline"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Upgrade"),
  });
  expect(readFileSync(path, "utf8")).toBe('{"taipan-baseline":9}\n');
});

test("--watch reports again after each change, and outlives broken settings", async () => {
  const folder = scratchFolder({ "a.py": BAD });
  const child = spawn(process.execPath, [COMMAND, "check", "--watch"], { cwd: folder, env: { HOME: folder } });
  onTestFinished(() => void child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const sees = (text: string) => vi.waitFor(() => expect(output).toContain(text), 30_000);
  await sees("Checked 1 file: 1 error.");
  writeFiles(folder, { "taipan.toml": "stritc = true" });
  await sees('Unknown setting "stritc"');
  writeFiles(folder, { "taipan.toml": "", "a.py": "", "new/b.py": "" });
  await sees("Checked 2 files: no errors.");
});

test("env says what was chosen, why, and what it could not take", () => {
  const folder = scratchFolder({
    ".venv/pyvenv.cfg": "version = 3.12.1",
    "mypy.ini": "[mypy]\nstrict = True\nplugins = x",
    "src/app/a.py": "",
  });
  const { status, stdout } = taipan(folder, ["env", "src/app/a.py"]);
  expect(status).toBe(0);
  for (const line of [
    /Module +app\.a/,
    / {2}taken +strict/,
    /not taken +plugins/,
    /because it is the project's \.venv/,
    /3\.12, from the environment/,
  ]) {
    expect(stdout).toMatch(line);
  }
});

test("explain lists the rules, and explains one", () => {
  const folder = scratchFolder();
  expect(taipan(folder, ["explain"]).stdout).toMatch(
    /^unused-ignore +off; error under strict +An ignore comment silences nothing$/m,
  );
  expect(taipan(folder, ["explain", "unused-ignore"]).stdout).toMatch(/silences nothing[\s\S]*Example:\n\n {4}total/);
});

const python = spawnSync("python3", ["-c", "import sys; print(sys.executable)"], { encoding: "utf8" }).stdout?.trim();

test.skipIf(!python || process.platform === "win32")(
  "an interpreter that is asked runs none of the project's code",
  () => {
    const folder = scratchFolder();
    const trap = `open(${JSON.stringify(join(folder, "ran"))}, "w")`;
    spawnSync(python, ["-m", "venv", "--without-pip", join(folder, "e")]);
    const inner = join(folder, "e/bin/python");
    const site = spawnSync(inner, ["-c", "import site; print(site.getsitepackages()[0])"], {
      encoding: "utf8",
    }).stdout.trim();
    writeFiles(site, { "trap.pth": `import os; ${trap}`, "sitecustomize.py": trap });
    writeFiles(folder, { "json.py": trap, "sitecustomize.py": trap, wrapper: `#!/bin/sh\nexec "${inner}" "$@"\n` });
    chmodSync(join(folder, "wrapper"), 0o755);
    const { stdout } = taipan(folder, ["env", "--python", "./wrapper"], { PYTHONPATH: folder });
    expect(stdout).toContain(`${site} (installed)`);
    expect(existsSync(join(folder, "ran"))).toBe(false);
  },
);
