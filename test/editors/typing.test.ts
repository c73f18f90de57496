import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch-folder.ts";
import { currentNeovim } from "../support/tools.ts";
import { documentedSnippet, editorEnvironment } from "./project.ts";
import { goTo, openInVSCode } from "./vscode.ts";

const project = {
  "pyproject.toml": "",
  "pens.py": "class Pen:\n    def write(self, text): ...\n\n\ndef pens():\n    return [Pen()]\n",
  "main.py": `import logging

from pens import Pen, pens

spare = pens()
Pen().write("")


def sign(thing):
    thing.write("me")


class Printer(logging.Handler):
    @staticmethod
    def clear(): ...

    def emit(self, record):
        print(record.levelname, self.name)
`,
};

test("Neovim completes on every key", () => {
  const snippets = ["Neovim 0.11 and later", "Completion on every key in Neovim"].map(documentedSnippet);
  const config = join(scratchFolder({ "init.lua": snippets.join("\n") }), "init.lua");
  const script = resolve("test/editors/neovim-typing.lua");
  const args = ["--headless", "-u", config, "-i", "NONE", "-n", "-c", `luafile ${script}`];
  const options = { cwd: scratchFolder(project), env: editorEnvironment(), timeout: 120_000 };
  const { status, stdout, stderr } = spawnSync(currentNeovim(), args, options);
  expect(String(stdout).trim().split("\n"), String(stderr)).toEqual(["record", "getMessage", "Fraction"]);
  expect(status, String(stderr)).toBe(0);
});

test("VS Code completes a guessed value, indents, inserts a hint and asks about an uncertain rename", async () => {
  const folder = scratchFolder(project);
  const page = await openInVSCode(folder, "main.py", { "workbench.colorTheme": "Default Dark Modern" });
  const { keyboard } = page;
  const see = (selector: string, hasText: string) => page.locator(selector, { hasText }).first().waitFor();
  const expectSaved = (text: string) =>
    expect.poll(() => readFileSync(join(folder, "main.py"), "utf8"), { timeout: 60_000 }).toContain(text);

  await see(".view-line", "list[Pen]");
  await goTo(page, 18, 99);
  await keyboard.press("Enter");
  await keyboard.type("print(record.", { delay: 50 });
  await see(".suggest-widget .monaco-list-row.focused", "levelname");
  await keyboard.press("Tab");
  await keyboard.type(",");
  await keyboard.press("Escape");
  await keyboard.press("Enter");
  await expectSaved(`print(record.levelname,\n${" ".repeat(14)})`);

  await goTo(page, 1, 1);
  await page
    .locator(".view-line", { hasText: "spare" })
    .locator("span span", { hasText: /^list$/ })
    .dblclick();
  await expectSaved("spare: list[Pen] = pens()");

  await goTo(page, 6, 9);
  await keyboard.press("F2");
  await page.locator("input.rename-input").fill("scribble");
  await keyboard.press("Enter");
  const uncertain = page.locator(".bulk-edit-panel .monaco-list-row", { hasText: "thing." }).locator("input");
  expect(await uncertain.isChecked()).toBe(false);
  await uncertain.click();
  await page.locator(".bulk-edit-panel").getByRole("button", { name: "Apply" }).click();
  await expectSaved('thing.scribble("me")');
});
