import { expect, test } from "vitest";
import { checkOne } from "../../server/src/cli/file-result.ts";
import { maskMagics } from "../../server/src/workspace/notebooks/magics.ts";
import { cellAt } from "../../server/src/workspace/notebooks/notebook.ts";
import { BAD, open } from "./fixture.ts";

const code = (text: string) => ({ cell_type: "code", source: text.split(/(?<=\n)/) });
const check = (content: unknown) => {
  const { workspace } = open({
    "/p/n.ipynb": typeof content === "string" || content instanceof Buffer ? content : JSON.stringify(content),
    "/p/helper.py": "size = 1",
  });
  return checkOne(workspace, "/p/n.ipynb", "apply").diagnostics;
};

test("errors are placed in their cell, counting cells of every kind", () => {
  const cells = [{ cell_type: "markdown", source: "# Title" }, code("%pip install x\n"), code(`!ls\n${BAD}`)];
  expect(check({ cells })).toMatchObject([{ cell: 3, range: { start: { line: 1, character: 4 } }, sourceLine: BAD }]);
});

test("types flow from cell to cell, through timed statements too", () => {
  const cells = ["%%time\ncount = 1", "%time total = count + 1", "total.upper()"].map(code);
  expect(check({ cells })).toMatchObject([{ cell: 3, rule: "unknown-attribute" }]);
});

test("what IPython accepts gives no error", () => {
  const cells = [
    "import asyncio\nawait asyncio.sleep(1)",
    "from __future__ import annotations",
    "%%bash\necho 'unclosed",
    "%%time\ntotal = 1",
    "%%capture --no-stderr output\nprint(total)",
    "files = !ls -l\nif files:\n    !rm {files[0]} \\\n      -f\nfiles.n",
    "%time result = total + 1\n%timeit -n 3 f(\nlen?\nstr.join??\n?len",
    "pip install numpy",
    "display(output, result, get_ipython())",
  ];
  expect(check({ cells: cells.map(code) })).toEqual([]);
});

test.each([
  ["%time import os", "os.sep"],
  ["%time for i in range(3): total = i", "print(i)"],
  ["if True:\n    %time for i in [1]: total = i\n    print(1)"],
  ["%%timeit -n 3 -r1 data = [1]\nsum(data)"],
  ["%run other.ipynb\nprint(from_there)", "also_from_there"],
  ["%%bash --out text --err=trouble\necho 1", "print(text, trouble)"],
  ["%store -r first second", "print(first, second)"],
  ["pwd", "ls -la", "cd ..", "ls", "cd /tmp/x\n"],
  ["    x = 1\n    if x:\n        y = 2", "print(x)"],
  [">>> def f():\n...     return 1\n...\n>>> f()"],
  ["In [1]: for i in [1]:\n   ...:     print(i)"],
  ['d = {}\nd["a b"] = !ls'],
])("%j is IPython", (...cells) => {
  expect(check({ cells: cells.map(code) }).filter(({ severity }) => severity === "error")).toEqual([]);
});

test.each([
  [["%time len(1)"], "argument-type", 0, 10],
  [["%time for i in 5: pass"], "not-iterable", 0, 15],
  [["  x = 1\n  x.nope"], "unknown-attribute", 1, 4],
  [[">>> x = 1\n>>> x.nope"], "unknown-attribute", 1, 6],
  [["ls = la = ''", "ls -la"], "unsupported-operator", 0, 0],
  [["%run helper.py", "size.nope"], "unknown-attribute", 0, 5],
])("the Python in %j is checked", (cells, rule, line, character) => {
  expect(check({ cells: cells.map(code) })).toMatchObject([{ rule, range: { start: { line, character } } }]);
});

test("what Python and other systems write is read", () => {
  const json = `{"cells": [${JSON.stringify(code('"NaN é" + 1'))}], "outputs": [NaN, -Infinity]}`;
  const utf16 = Buffer.from(`\uFEFF${json}`, "utf16le");
  for (const content of [json, utf16, Buffer.from(utf16).swap16(), Buffer.from(json, "latin1")]) {
    expect(check(content)).toMatchObject([{ rule: "unsupported-operator", sourceLine: '"NaN é" + 1' }]);
  }
});

test.each([
  "x = (5\n% 2)",
  "x = 5 \\\n% 2",
  's = """\n%d\n!"""',
  "a != b",
  "x = 5 % 2  # why?",
  "ls = 1",
  "run if a else b",
  "f(a,\n  b = 1 %2)",
])("Python is not taken for a magic: %j", (text) => {
  expect(maskMagics(text)).toEqual({ text, spans: [], prologue: "" });
});

test("a damaged notebook gets one diagnostic, and one in another language none", () => {
  expect(check('{"cells": [')).toMatchObject([{ rule: "unreadable-file" }]);
  expect(check({ worksheets: [] })).toMatchObject([{ rule: "unreadable-file" }]);
  expect(check({ cells: [code("x <- c(1")], metadata: { kernelspec: { language: "R" } } })).toEqual([]);
});

test("an editor's cells stand above the file", () => {
  const { workspace, report } = open({ "/p/n.ipynb": JSON.stringify({ cells: [] }) });
  const notebook = workspace.setNotebook("/p/n.ipynb", [
    { id: "first", text: "%load_ext x" },
    { id: "second", text: BAD },
  ]);
  expect(report("/p/n.ipynb").findings.map(({ start }) => cellAt(notebook, start)?.id)).toEqual(["second"]);
  workspace.closeBuffer("/p/n.ipynb");
  expect(report("/p/n.ipynb").findings).toEqual([]);
});
