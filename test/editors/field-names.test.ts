import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sketches } from "../frameworks/pages.ts";
import { scratchFolder } from "../support/scratch-folder.ts";
import { goTo, openInVSCode } from "./vscode.ts";

const patiently = { timeout: 30_000 };

const files = {
  ...sketches,
  "pyproject.toml": "",
  "farm/models.py": `from django.db import models

class Herd(models.Model):
    title = models.CharField()

class Goat(models.Model):
    herd = models.ForeignKey(Herd, models.CASCADE)
`,
  "main.py": `from farm.models import Goat

Goat.objects.filter(herd__x="a")
Goat.objects.order_by("-herd__x")
`,
};

test("in VS Code, Django's field names are checked, complete, go to their field and follow a rename", async () => {
  const folder = scratchFolder(files);
  const page = await openInVSCode(folder, "main.py");
  const { keyboard } = page;
  const see = (selector: string, hasText: string) => page.locator(selector, { hasText }).first().waitFor();
  const expectErrors = (count: number) =>
    expect.poll(() => page.locator(".squiggly-error").count(), patiently).toBe(count);
  const expectSaved = (name: string, text: string) =>
    expect.poll(() => readFileSync(join(folder, name), "utf8"), patiently).toContain(text);
  const completeOverX = async (line: number, column: number) => {
    await goTo(page, line, column);
    await keyboard.press("Delete");
    await keyboard.type("ti");
    // VS Code may drop a request for suggestions that comes right after typing.
    const isOffered = async () => {
      await keyboard.press("Control+Space");
      await page.waitForTimeout(1000);
      return page.locator(".suggest-widget .monaco-list-row.focused", { hasText: "herd__title" }).isVisible();
    };
    await expect.poll(isOffered, patiently).toBe(true);
    await keyboard.press("Tab");
  };

  await expectErrors(2);
  await completeOverX(3, 27);
  await completeOverX(4, 31);
  await expectSaved("main.py", 'filter(herd__title="a")\nGoat.objects.order_by("-herd__title")');
  await expectErrors(0);

  await goTo(page, 3, 29);
  await keyboard.press("F12");
  await see(".tab.active", "models.py");
  await see(".statusbar-item", "Ln 4, Col 5");

  await keyboard.press("F2");
  await page.locator("input.rename-input").fill("label");
  await keyboard.press("Enter");
  await expectSaved("farm/models.py", "label = models.CharField()");
  await expectSaved("main.py", 'filter(herd__label="a")\nGoat.objects.order_by("-herd__label")');
});
