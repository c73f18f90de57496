/** The cache's folder, and what may happen to it. */
import { execFile } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { COMMAND, taipan } from "../support/command.ts";
import { scratchFolder, writeFiles } from "../support/scratch-folder.ts";

const FILES = {
  "taipan.toml": "",
  "src/a.py": "from b import f\nx: str = f()\n",
  "src/b.py": "def f():\n    return 1\n",
};
const MENDED = { "src/b.py": "def f():\n    return ''\n" };
const ONE_ERROR = /Checked 2 files: 1 error\.\n$/;
const NO_ERRORS = "Checked 2 files: no errors.\n";

function cacheFileOf(folder: string): string {
  const cache = join(folder, ".taipan_cache");
  return join(
    cache,
    readdirSync(cache).find((name) => name.endsWith(".bin")),
  );
}

test("it lies in the project's folder and ignores itself, unless the flags say otherwise", () => {
  const [folder, elsewhere] = [scratchFolder(FILES), scratchFolder({ "notes.txt": "" })];
  taipan(folder, ["check", "--no-cache"]);
  taipan(folder, ["check", "--cache-dir", elsewhere]);
  expect(readdirSync(folder)).toEqual(["src", "taipan.toml"]);
  expect(readdirSync(elsewhere)).toEqual([expect.stringMatching(/\.bin$/), "notes.txt"]);
  taipan(join(folder, "src"), ["check", "a.py"], { HOME: elsewhere });
  expect(readdirSync(join(folder, "src"))).toEqual(["a.py", "b.py"]);
  expect(readFileSync(join(folder, ".taipan_cache/.gitignore"), "utf8")).toMatch(/^\*$/m);
  expect(taipan(folder, ["check", "--no-cache", "--cache-dir", "x"]).status).toBe(2);
});

test.each([
  ["cut off", (bytes: Buffer) => bytes.subarray(0, bytes.length - 9)],
  ["with a changed message", (bytes: Buffer) => Buffer.from(bytes.toString("latin1").replace("str", "int"), "latin1")],
  ["of other bytes", () => Buffer.from("not a cache at all")],
])("a cache %s is dropped in silence", (_, damage) => {
  const folder = scratchFolder(FILES);
  const { stdout } = taipan(folder, ["check"]);
  writeFileSync(cacheFileOf(folder), damage(readFileSync(cacheFileOf(folder))));
  expect(taipan(folder, ["check"])).toMatchObject({ stdout, stderr: "" });
  writeFiles(folder, MENDED);
  expect(taipan(folder, ["check"])).toMatchObject({ stdout: NO_ERRORS, stderr: "" });
});

test("another build, or a copy of the project elsewhere, takes nothing for granted", () => {
  const [folder, copy, build] = [scratchFolder(FILES), scratchFolder(), scratchFolder()];
  taipan(folder, ["check"]);
  cpSync(folder, copy, { recursive: true, preserveTimestamps: true });
  writeFiles(copy, MENDED);
  expect(taipan(copy, ["check"]).stdout).toBe(NO_ERRORS);

  cpSync(dirname(COMMAND), build, { recursive: true });
  writeFileSync(join(build, "build-id"), "another");
  const before = readFileSync(cacheFileOf(folder));
  expect(taipan(folder, ["check"], {}, join(build, "taipan.cjs")).stdout).toMatch(ONE_ERROR);
  expect(readFileSync(cacheFileOf(folder)).equals(before)).toBe(false);
});

test("a change of the environment, of a variable or of the baseline shows", () => {
  const site = ".venv/lib/python3.13/site-packages";
  const folder = scratchFolder({ "a.py": "from lib import x\ny: int = x\n", ".venv/pyvenv.cfg": "version = 3.13.0\n" });
  const rules = (env = {}) =>
    taipan(folder, ["check", "--output-format=concise"], env).stdout.match(/(?<=\[).*(?=\])/g);
  expect(rules()).toEqual(["unresolved-import"]);
  expect(rules({ PYTHONPATH: scratchFolder({ "lib.py": "x: int = 0\n" }) })).toBeNull();
  writeFiles(folder, { [`${site}/lib.py`]: "x: int = 0\n" });
  expect(rules()).toBeNull();
  writeFiles(folder, { [`${site}/lib.py`]: "x: str = 0\n" });
  expect(rules()).toEqual(["assignment-type"]);
  taipan(folder, ["check", "--write-baseline"]);
  expect(rules()).toBeNull();
});

test("a cache that cannot be written, or is a link, does no harm", () => {
  const [blocked, linked, target] = [scratchFolder({ ...FILES, file: "" }), scratchFolder(FILES), scratchFolder()];
  const outcome = { stdout: expect.stringMatching(ONE_ERROR), stderr: "", status: 1 };
  expect(taipan(blocked, ["check", "--cache-dir", "file/cache"])).toMatchObject(outcome);
  expect(existsSync(join(blocked, ".taipan_cache"))).toBe(false);
  symlinkSync(target, join(linked, ".taipan_cache"), "junction");
  expect(taipan(linked, ["check"])).toMatchObject(outcome);
  expect(readdirSync(target)).toEqual([]);
});

test("runs at once, and with several threads, leave a cache that holds", async () => {
  const folder = scratchFolder(FILES);
  const run = () =>
    new Promise((resolve) => {
      const options = { cwd: folder, env: { HOME: folder } };
      execFile(process.execPath, [COMMAND, "check", "--threads=2"], options, (_, stdout) => resolve(stdout));
    });
  for (const output of await Promise.all([run(), run()])) expect(output).toMatch(ONE_ERROR);
  writeFiles(folder, MENDED);
  expect(taipan(folder, ["check"]).stdout).toBe(NO_ERRORS);
});
