import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch-folder.ts";

function project(files: Record<string, string>) {
  const cwd = scratchFolder(files);
  const command = [resolve("dist/taipan.cjs"), "check", "--output-format", "concise"];
  return {
    cwd,
    check: (...args: string[]) =>
      spawnSync(process.execPath, [...command, ...args], { cwd, encoding: "utf8", env: { HOME: cwd } }),
    read: (name = "a.py") => readFileSync(join(cwd, name), "utf8"),
  };
}

const IGNORES = `a = 1  # type: ignore
b = 2  # taipan: ignore[not-callable]
c = zzz  # taipan: ignore[undefined-name, not-callable, not-iterable]
d = 4  # type: ignore  # taipan: ignore  # noqa
# taipan: ignore
e = 5  # taipan: ignore[missing-return-type]
f: int = ""
`;

test("--fix removes the unused ignores that are reported, and then reports what is left", () => {
  const { check, read } = project({ "a.py": IGNORES, "taipan.toml": '[rules]\nunused-ignore = "warning"\n' });
  const { status, stdout, stderr } = check("--fix");
  expect(read()).toBe('a = 1\nb = 2\nc = zzz  # taipan: ignore[undefined-name]\nd = 4  # noqa\ne = 5\nf: int = ""\n');
  expect(stderr).toContain("Fixed 8 problems in 1 file.");
  expect(stdout).toMatch(/^a\.py:6:10: error: .*\[assignment-type\]\n/);
  expect(status).toBe(1);
  expect(check("--fix").stderr).toContain("Nothing to fix.");
});

test("with the rule off, --fix keeps the ignores that another checker or other settings may need", () => {
  const { check, read } = project({ "a.py": IGNORES });
  expect(check("--fix").stderr).toContain("Left 3 unused ignore comments");
  expect(read().split("\n").slice(0, 5)).toEqual([
    "a = 1  # type: ignore",
    "b = 2",
    "c = zzz  # taipan: ignore[undefined-name]",
    "d = 4  # type: ignore  # noqa",
    "e = 5  # taipan: ignore[missing-return-type]",
  ]);
});

test("--add-ignore names each line's rules once, and names the errors that it cannot silence", () => {
  const { check, read } = project({
    "a.py": `a: int = str(x, y)  # why\nb: int = str(z)  # taipan: ignore[undefined-name]\nc: int = """\n"""\nw + \\\n  1\n`,
    "broken.py": "def (\n",
  });
  const { stdout, stderr } = check("--add-ignore");
  expect(read().split("\n")).toEqual([
    "a: int = str(x, y)  # why  # taipan: ignore[assignment-type, undefined-name]",
    "b: int = str(z)  # taipan: ignore[undefined-name, assignment-type]",
    'c: int = """',
    '"""  # taipan: ignore[assignment-type]',
    "w + \\",
    "  1",
    "",
  ]);
  expect(stderr).toMatch(/a\.py:5: left as it is.*\nbroken\.py: not changed: line 1.*\nIgnored 5 problems in 1 file/);
  expect(stdout.match(/^a\.py:\d+/gm)).toEqual(["a.py:5"]);
});

test("--add-ignore leaves what the baseline hides, unless that is ignored", () => {
  const { cwd, check, read } = project({ "a.py": "x\n" });
  check("--write-baseline");
  writeFileSync(join(cwd, "a.py"), "x\ny\n");
  expect(check("--add-ignore").status).toBe(0);
  expect(read()).toBe("x\ny  # taipan: ignore[undefined-name]\n");
  check("--add-ignore", "--ignore-baseline");
  expect(read()).toMatch(/^x {2}# taipan/);
});

test("both keep the encoding, the byte-order mark and the line ends", () => {
  const forms = {
    "bom.py": (code: string) => Buffer.from(`\ufeff${code}\r\n`),
    "latin.py": (code: string) => Buffer.from(`# coding: latin-1\rif 'é':\r\t${code}`, "latin1"),
  };
  const { cwd, check } = project({});
  for (const [name, form] of Object.entries(forms))
    writeFileSync(join(cwd, name), form("x  # taipan: ignore[not-callable]"));
  expect(check("--fix", "--add-ignore").status).toBe(0);
  for (const [name, form] of Object.entries(forms))
    expect(readFileSync(join(cwd, name))).toEqual(form("x  # taipan: ignore[undefined-name]"));
});

test("--diff changes nothing, and flags that do not go together are refused", () => {
  const { check, read } = project({ "a.py": "x\n" });
  expect(check("--add-ignore", "--diff")).toMatchObject({
    status: 1,
    stdout: "--- a.py\n+++ a.py\n@@ -1,1 +1,1 @@\n-x\n+x  # taipan: ignore[undefined-name]\n",
  });
  expect(check("--diff")).toMatchObject({ status: 2, stderr: "taipan: --diff needs --fix or --add-ignore.\n" });
  expect(check("--fix", "--watch").status).toBe(2);
  expect(read()).toBe("x\n");
});
