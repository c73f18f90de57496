import { expect, test } from "vitest";
import { checkOne } from "../../server/src/cli/file-result.ts";
import { maskMagics } from "../../server/src/workspace/notebooks/magics.ts";
import { cellAt } from "../../server/src/workspace/notebooks/notebook.ts";
import { BAD, open } from "./fixture.ts";

const code = (text: string) => ({ cell_type: "code", source: text.split(/(?<=\n)/) });
const check = (content: unknown) => {
  const { workspace } = open({ "/p/n.ipynb": typeof content === "string" ? content : JSON.stringify(content) });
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
  "x = (5\n% 2)",
  "x = 5 \\\n% 2",
  's = """\n%d\n!"""',
  "a != b",
  "x = 5 % 2  # why?",
  "ls = 1",
  "run if a else b",
  "f(a,\n  b = 1 %2)",
])("Python is not taken for a magic: %j", (text) => {
  expect(maskMagics(text)).toEqual({ text, spans: [] });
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
