import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch-folder.ts";
import { goTo, openFile, openInVSCode, runCommand } from "./vscode.ts";

/** Each file has a selection «» or a cursor ‸. `after` is a part of what files then hold. */
const steps = [
  {
    title: "Extract variable",
    file: "variable.py",
    text: "def f(a):\n    return «a + 1» > 2\n",
    after: { "variable.py": "    value = a + 1\n    return value > 2\n" },
  },
  {
    title: "Extract function",
    file: "function.py",
    text: "def f(a: int):\n    «b = a + 1»\n    return b\n",
    after: { "function.py": "    b = _extracted(a)\n" },
  },
  {
    title: 'Inline variable "b"',
    file: "inline.py",
    text: "def f(a):\n    ‸b = a + 1\n    return b * 2\n",
    after: { "inline.py": "def f(a):\n    return (a + 1) * 2\n" },
  },
  {
    title: 'Move parameter "width" right',
    file: "signature.py",
    text: "def area(‸width, height):\n    return width * height\n",
    after: { "signature.py": "def area(height, width):", "user.py": "area(3, 2)" },
  },
  {
    title: 'Move "Circle" to a new module',
    file: "shapes.py",
    text: "import math\n\n\nclass ‸Circle:\n    turn = math.tau\n",
    after: { "circle.py": "import math\n\n\nclass Circle:", "user.py": "from circle import Circle" },
  },
  {
    title: "Implement the abstract members",
    file: "abstract.py",
    text: "from collections.abc import Sized\n\n\nclass ‸Bag(Sized):\n    pass\n",
    after: { "abstract.py": "    def __len__(self) -> int:\n" },
  },
  {
    title: 'Implement the members of "Closer"',
    file: "protocol.py",
    text: "from typing import Protocol\nclass Closer(Protocol):\n    def close(self) -> None: ...\nclass Door: ...\nc: Closer = ‸Door()\n",
    after: { "protocol.py": "class Door:\n    def close(self) -> None:\n" },
  },
  {
    title: 'Create function "greet"',
    file: "new_function.py",
    text: '‸greet(name="you")\n',
    after: { "new_function.py": "def greet(name" },
  },
  {
    title: 'Create method "notify"',
    file: "new_method.py",
    text: "class Cart:\n    def add(self, item: str) -> None:\n        self.‸notify(item)\n",
    after: { "new_method.py": "    def notify(self, item: str) -> None:\n" },
  },
  {
    title: 'Add parameter "colour"',
    file: "new_parameter.py",
    text: 'def paint(size: int): ...\npaint(1, ‸colour="red")\n',
    after: { "new_parameter.py": "def paint(size: int, colour: str | None = None)" },
  },
  {
    title: "Add the missing cases",
    file: "cases.py",
    text: "def f(flag: bool):\n    ‸match flag:\n        case True:\n            pass\n",
    after: { "cases.py": "        case False:\n" },
  },
  {
    title: "Write a docstring outline",
    file: "docstring.py",
    text: "def ‸f(size):\n    print(size)\n",
    after: { "docstring.py": "    Args:\n        size: TODO\n" },
  },
  {
    title: "Annotate with the callers' types",
    file: "callers.py",
    text: "def ‸double(size):\n    return size * 2\ndouble(1)\n",
    after: { "callers.py": "def double(size: int):" },
  },
  {
    title: "Remove unused imports",
    menu: "Source Action...",
    file: "unused.py",
    text: "import os\nimport json\nimport sys\n‸print(os, sys)\n",
    after: { "unused.py": "import os\nimport sys\n" },
  },
  {
    title: "Sort imports",
    menu: "Source Action...",
    file: "unsorted.py",
    text: "import sys\nimport os\n‸print(os, sys)\n",
    after: { "unsorted.py": "import os\nimport sys\n" },
  },
];

const patiently = { timeout: 60_000 };

async function select(page: Page, marked: string): Promise<void> {
  const { index, 1: selected = "" } = /«(.*)»|‸/.exec(marked);
  const lines = marked.slice(0, index).split("\n");
  await goTo(page, lines.length, lines.at(-1).length + 1);
  for (const _ of selected) await page.keyboard.press("Shift+ArrowRight");
}

/** VS Code closes the menu when the file's diagnostics arrive, so it may have to be opened again. */
async function choose(page: Page, menu: string, title: string): Promise<void> {
  const row = page.locator(".action-widget .monaco-list-row", { hasText: title });
  for (let triesLeft = 10; ; triesLeft--) {
    await runCommand(page, menu);
    try {
      // The menu takes no click until the mouse has moved over it.
      await row.hover({ force: true, timeout: 10_000 });
      return await row.click({ timeout: 10_000 });
    } catch (error) {
      if (triesLeft === 0) throw error;
    }
  }
}

test("VS Code applies each refactoring, and says why it refuses one", { timeout: 900_000 }, async () => {
  const refused = "def handed(‸a, b): ...\nprint(handed)\n";
  const folder = scratchFolder({
    "pyproject.toml": '[tool.taipan]\npython-version = "3.12"\n',
    "user.py": "from shapes import Circle\nfrom signature import area\n\nprint(Circle(), area(2, 3))\n",
    "refused.py": refused.replace("‸", ""),
    ...Object.fromEntries(steps.map(({ file, text }) => [file, text.replace(/[«»‸]/g, "")])),
  });
  const saved = (name: string) => (existsSync(join(folder, name)) ? readFileSync(join(folder, name), "utf8") : "");
  const page = await openInVSCode(folder, "user.py");
  await page.locator(".statusbar-item", { hasText: "Taipan: 3." }).waitFor();

  for (const { title, menu = "Quick Fix...", file, text, after } of steps) {
    await openFile(page, file);
    await select(page, text);
    await choose(page, menu, title);
    for (const [name, part] of Object.entries(after))
      await expect.poll(() => saved(name), { ...patiently, message: title }).toContain(part);
  }

  await openFile(page, "refused.py");
  await select(page, refused);
  await choose(page, "Refactor...", 'Move parameter "a" right');
  await page.locator(".notification-toast", { hasText: "used without being called" }).waitFor();
  expect(saved("refused.py")).toBe(refused.replace("‸", ""));
});
