import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch-folder.ts";
import { taipan } from "./taipan.ts";

const files = {
  "typed.py": "class Box:\n    def __init__(self, size: int):\n        print(size)\n",
  "loose.py": "def echo(value, *rest):\n    return value\ndef one():\n    return 1\nfirst = one()\n",
};

test("it counts parameters, results and expressions by where their types come from", () => {
  const { status, stdout } = taipan(scratchFolder(files), "coverage", "--output-format", "json");
  const tally = (annotated: number, inferred: number, unknown: number) => ({ annotated, inferred, unknown });
  const { modules, summary } = JSON.parse(stdout);
  expect(modules).toEqual([
    {
      module: "loose",
      file: "loose.py",
      parameters: tally(0, 0, 2),
      results: tally(0, 1, 1),
      expressions: tally(0, 3, 1),
    },
    {
      module: "typed",
      file: "typed.py",
      parameters: tally(1, 0, 0),
      results: tally(1, 0, 0),
      expressions: tally(3, 0, 0),
    },
  ]);
  expect(summary).toMatchObject({ files: 2, parameters: tally(1, 0, 2), known: 69.2, annotated: 33.3 });
  expect(status).toBe(0);
});

test("an annotation that names nothing is unknown", () => {
  const folder = scratchFolder({ "a.py": "from missing import Thing\ndef use(thing: Thing) -> Thing: ...\n" });
  const { summary } = JSON.parse(taipan(folder, "coverage", "--output-format", "json").stdout);
  expect([summary.parameters.unknown, summary.results.unknown, summary.annotated]).toEqual([1, 1, 0]);
});

test.each([
  [["--fail-under", "69.2"], 0, ""],
  [["--fail-under", "70%"], 1, "69.2% is known, which is under 70%"],
  [["--fail-under-annotated", "50"], 1, "33.3% is annotated, which is under 50%"],
  [["typed.py", "--fail-under", "100"], 0, ""],
  [["--fail-under", "101"], 2, "from 0 to 100"],
  [["--output-format", "sarif"], 2, "text or json"],
])("%j exits with %i", (args, status, complaint) => {
  expect(taipan(scratchFolder(files), "coverage", ...args)).toMatchObject({
    status,
    stderr: expect.stringContaining(complaint),
  });
});

test("the table has a row for each module", () => {
  const rows = taipan(scratchFolder(files), "coverage")
    .stdout.split("\n")
    .map((line) => line.split(/ +/).join(" "));
  expect(rows.slice(2, 4)).toEqual([
    "loose 0% 0% 100% 0% 50% 50% 0% 75% 25% 50.0%",
    "typed 100% 0% 0% 100% 0% 0% 100% 0% 0% 100.0%",
  ]);
});
