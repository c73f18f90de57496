/** Which bodies a second run checks. The runs share only the cache's folder. */
import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { runCheck } from "../../server/src/cli/check.ts";
import { scratchFolder, writeFiles } from "../support/scratch-folder.ts";
import { assetsDir } from "../workspace/fixture.ts";

const seen = vi.hoisted(() => ({ checked: [], analyses: 0 }));

vi.mock("../../server/src/rules/bodies.ts", async (load) => {
  const original = await load<typeof import("../../server/src/rules/bodies.ts")>();
  const checkedBody = (program, owner) => {
    seen.checked.push(owner.fullName);
    return original.checkedBody(program, owner);
  };
  return { ...original, checkedBody };
});

vi.mock("../../server/src/cli/check-files.ts", async (load) => {
  const original = await load<typeof import("../../server/src/cli/check-files.ts")>();
  const checkFiles = (request, stored) => {
    seen.analyses++;
    return original.checkFiles(request, stored);
  };
  return { checkFiles };
});

const LIBRARY = `class Box:
    def __init__(self) -> None:
        self.size = 1

def declared() -> int:
    return 1

def inferred():
    return 2

def wrong() -> int:
    return "late"
`;

const USER = `from lib import Box, declared, inferred

def uses_declared() -> int:
    return declared()

def uses_inferred() -> int:
    return inferred()

def uses_size(box: Box) -> int:
    return box.size
`;

async function project() {
  const folder = scratchFolder({
    "taipan.toml": "",
    "lib.py": LIBRARY,
    "user.py": USER,
    "other.py": "import absent\n",
  });
  const run = async (path = "") => {
    Object.assign(seen, { checked: [], analyses: 0 });
    const stdout = vi.spyOn(process.stdout, "write").mockReturnValue(true);
    await runCheck([join(folder, path), "--output-format", "json", "--threads", "1"], assetsDir);
    const { diagnostics } = JSON.parse(String(stdout.mock.calls[0][0]));
    stdout.mockRestore();
    const errors = diagnostics.map(({ file, range }) => `${file.slice(folder.length + 1)}:${range.start.line + 1}`);
    return { ...seen, errors };
  };
  expect((await run()).errors).toEqual(["lib.py:12", "other.py:1"]);
  const edit = (from: string, to: string) => writeFiles(folder, { "lib.py": LIBRARY.replace(from, to) });
  return { folder, run, edit };
}

test("with nothing changed, or all files written anew, the analysis does not start", async () => {
  const { folder, run } = await project();
  expect(await run()).toEqual({ checked: [], analyses: 0, errors: ["lib.py:12", "other.py:1"] });
  rmSync(join(folder, "lib.py"));
  writeFiles(folder, { "lib.py": LIBRARY, "__pycache__/lib.pyc": "" });
  expect((await run()).analyses).toBe(0);
  expect(await run("lib.py")).toEqual({ checked: [], analyses: 0, errors: ["lib.py:12"] });
});

test("an edit in a body checks that body, and moves the errors of the others", async () => {
  const { run, edit } = await project();
  edit("return 1", "print()\n    return 1");
  expect(await run()).toMatchObject({ checked: ["lib.declared"], errors: ["lib.py:13", "other.py:1"] });
});

test("what rests on a body is checked again only if what it read of it differs", async () => {
  const { run, edit } = await project();
  edit("return 2", "print()\n    return 2");
  expect((await run()).checked).toEqual(["lib.inferred"]);
  edit("return 2", "return ''");
  expect(await run()).toMatchObject({
    checked: ["lib.inferred", "user.uses_inferred"],
    errors: ["lib.py:12", "other.py:1", "user.py:7"],
  });
});

test("a new function is no reason to check the bodies that use its module", async () => {
  const { run, edit } = await project();
  edit("def wrong", "def new() -> None: pass\n\ndef wrong");
  expect((await run()).checked.filter((name) => /^(user\.|other)/.test(name))).toEqual([]);
});

test("a new file checks those whose imports it changes", async () => {
  const { folder, run } = await project();
  writeFiles(folder, { "absent.py": "" });
  expect(await run()).toMatchObject({ checked: ["absent", "other"], errors: ["lib.py:12"] });
});

test("a run on one file leaves to the next what else its change bears on", async () => {
  const { run, edit } = await project();
  edit("self.size = 1", "self.size = ''");
  expect((await run("lib.py")).errors).toEqual(["lib.py:12"]);
  expect(await run()).toMatchObject({ checked: ["user.uses_size"], errors: ["lib.py:12", "other.py:1", "user.py:10"] });
  expect((await run()).analyses).toBe(0);
});
