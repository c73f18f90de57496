import { expect, test } from "vitest";
import { taipan } from "../support/command.ts";
import { scratchFolder } from "../support/scratch-folder.ts";

const SMALL_HEAP = { NODE_OPTIONS: "--max-old-space-size=80 --max-semi-space-size=2" };

function table(rows: number): string {
  return `ROWS = [\n${"    (a, b, [a, b], (a, b)),\n".repeat(rows)}]\n`;
}

test.each([1, 2, 3])(
  "a project whose syntax is larger than the heap is checked all the same, on %i threads",
  (threads) => {
    const module = `from base import f\na = b = 0\nx: str = f()\n${table(4000)}`;
    const modules = Array.from({ length: 24 }, (_, n) => [`m${n}.py`, module]);
    const folder = scratchFolder({ ...Object.fromEntries(modules), "base.py": "def f():\n    return 1\n" });
    expect(taipan(folder, ["check", `--threads=${threads}`], SMALL_HEAP).stdout).toMatch(/Checked 25 files: 24 errors/);
  },
  300_000,
);

test("a file that is larger than the heap gets a plain message", () => {
  const folder = scratchFolder({ "large.py": table(100_000) });
  expect(taipan(folder, ["check"], SMALL_HEAP)).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/^taipan: out of memory\. [^\n]*\n$/),
  });
}, 300_000);
