import { expect, test } from "vitest";
import { bareClient, editing } from "./editor.ts";
import { askAtCursor, firstOffers, offersAt } from "./typing.ts";

const site = ".venv/lib/python3.12/site-packages";
const files = {
  "shop.py": `from typing_extensions import deprecated
class Cart:
    owner: str
    size: int
    def add(self): ...
    def total(self): ...
    @deprecated("Use add")
    def absorb(self): ...
class Aisle: ...
class SoldOut(Exception): ...
`,
  "till.py": "import decimal as dec\ndef pay(cart):\n    cart.total()\n",
  ".venv/pyvenv.cfg": "version = 3.12.1\n",
  [`${site}/numpy/__init__.py`]: "def sqrt(x): ...\n",
  [`${site}/numpy/typing/__init__.py`]: "class NDArray: ...\n",
  [`${site}/lazy/__init__.py`]: "def __getattr__(name): ...\n",
  [`${site}/lazy/linalg.py`]: "",
};

test("offers are ordered by use, by the expected type and by place", async () => {
  const editor = await editing("", files);
  const expected = {
    "cart.‸": ["total"],
    "cart.size, cart.size\ncart.‸": ["size", "total"],
    "cart.a‸": ["add", "absorb"],
    "def f(n: int): ...\nf(cart.‸)": ["total", "size"],
    "raise shop.‸": ["SoldOut"],
    "try: ...\nexcept (KeyError, shop.‸": ["SoldOut"],
    "raise ‸": ["ValueError"],
    '"".‸': ["join", "split"],
    "import de‸": ["decimal"],
    "Value = 1\nraise Val‸": ["ValueError"],
    "apple = apricot = 1\nprint(apricot)\nap‸": ["apricot", "apple"],
    "def f():\n    r‸": ["return"],
    "class C:\n    def helper(self): ...\n    def f(self):\n        helpe‸": ["self.helper"],
  };
  expect(await firstOffers(editor, expected, "import shop\ncart: shop.Cart\n")).toEqual(expected);
  const marks = (await offersAt(editor, "import shop\nshop.Cart().a‸")).map(({ deprecated }) => deprecated);
  expect(marks.slice(0, 2)).toEqual([undefined, true]);
});

test("a match that needs an import comes before a fuzzy one, from the module that people mean", async () => {
  const editor = await editing("", files);
  const expected = {
    Pat: "from pathlib import Path",
    re: "import re",
    Counter: "from collections import Counter",
    sqrt: "from math import sqrt",
    np: "import numpy as np",
    dec: "import decimal as dec",
    NDArray: "from numpy.typing import NDArray",
    dataclass: "from dataclasses import dataclass",
  };
  const firsts = async () => {
    const actual = {};
    for (const typed of Object.keys(expected))
      actual[typed] = (await offersAt(editor, `from typing import Any\n${typed}‸`))[0]?.detail;
    return actual;
  };
  await expect.poll(firsts, { timeout: 30_000 }).toEqual(expected);
  const namesakes = (await offersAt(editor, "datetime‸")).slice(0, 2).map(({ detail }) => detail);
  expect(namesakes).toEqual(["import datetime", "from datetime import datetime"]);
});

test("what a type alone does not say", async () => {
  const editor = await editing("", { ...files, "taipan.toml": 'python-platform = "linux"' });
  const expected = {
    'x = ", ".j‸(a for a in "b")': ["join"],
    'x = ", ".j‸ a for a in "b")': ["join"],
    'print(", ".j‸(a for a in "b"))': ["join"],
    'open("f", "‸")': ["w", "a", "x", "r"],
    'open("f", mode="‸")': ["w", "a", "x", "r"],
    'd = {"one": 1, "two": {"deep": 1}}\nd["six"] = 6\nd["‸"]': ["one", "two", "six"],
    'd = {"two": {"deep": 1}}\nd["two"].get("‸")': ["deep"],
    'def f(d):\n    d.get("seen")\n    d["s‸"]': ["seen"],
    'import os, sys\nif sys.platform == "win32":\n    os.startf‸': ["startfile"],
    'import sys\nif sys.platform == "win32":\n    import winreg\n    def f(): winreg.HKEY_CURRENT_U‸': [
      "HKEY_CURRENT_USER",
    ],
    'import sys\nif sys.platform == "win32":\n    import winreg\n    def f(): winr‸': ["winreg"],
    'import sys\ndef f(a: str):\n    if sys.platform == "win32":\n        b = a\n        b.casef‸': ["casefold"],
    "from typing import Any\ndef f(a: Any | None):\n    b: str | None = a\n    b.casef‸": ["casefold"],
    "import lazy\nlazy.lin‸": ["linalg"],
    "class C:\n    def __le‸": ["__len__", "__le__"],
  };
  expect(await firstOffers(editor, expected)).toEqual(expected);
  expect(await offersAt(editor, "import os\nos.startfil‸")).toEqual([]);
});

test("a letter as the trigger character is like typing it, and a list that typing may fill is incomplete", async () => {
  const editor = await editing("", {}, { capabilities: bareClient });
  const after = (triggerCharacter, typed) =>
    askAtCursor(editor, "completion", typed, { context: { triggerKind: 2, triggerCharacter } });
  expect((await after("p", "apple = 1\nap‸")).items[0].label).toBe("apple");
  expect(await after("[", "x = [‸")).toEqual({ items: [], isIncomplete: true });
  expect(await after(" ", "import ‸")).toEqual({ items: [], isIncomplete: true });
  expect((await after(".", "def f(x): x.‸")).isIncomplete).toBe(true);
  expect((await after(".", "''.‸")).isIncomplete).toBe(false);
});

test("a function gets its brackets, if the user wants that and it is being called", async () => {
  const editor = await editing("", files, { settings: { completion: { functionParentheses: true } } });
  await editor.pull("main.py");
  const inserted = async (typed) => (await offersAt(editor, `def go(): ...\ngone = 1\n${typed}`))[0].insertText;
  expect(await inserted("go‸")).toBe("go($0)");
  for (const typed of ["gone‸", "go‸()", "@go‸", "from till import pa‸"])
    expect(await inserted(typed), typed).toBeUndefined();
  editor.configure({});
  await editor.pull("main.py");
  expect(await inserted("go‸")).toBeUndefined();
});

test("a suggestion is an import for a module's name, and self for a sibling", async () => {
  const editor = await editing(
    "class C:\n    def helper(self): ...\n    def f(self):\n        helper()\n        os.sep\n",
  );
  async function fixes(word) {
    const { position } = editor.at("main.py", word);
    const actions = await editor.ask("codeAction", "main.py", "", {
      range: { start: position, end: position },
      context: { diagnostics: [], only: ["quickfix"] },
    });
    return actions.map(({ title }) => title).filter((title) => /^(?:Did|Add "import)/.test(title));
  }
  expect(await fixes("helper()")).toEqual(['Did you mean "self.helper"?']);
  expect(await fixes("os.sep")).toEqual(['Add "import os"']);
});
