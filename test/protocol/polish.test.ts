import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../support/scratch-folder.ts";
import { Editor, editing, richClient, startEditor } from "./editor.ts";
import { askAtCursor } from "./typing.ts";

const everything = { range: { start: { line: 0, character: 0 }, end: { line: 1000, character: 0 } } };

test("there is no service before initialize or after shutdown", async () => {
  const early = new Editor(scratchFolder(), {});
  onTestFinished(() => void early.server.kill());
  early.open("main.py", "x = 1");
  await expect(early.ask("hover", "main.py")).rejects.toMatchObject({ code: -32002 });

  const editor = await startEditor({ "main.py": "x = 1" });
  await expect(editor.request("initialize", { capabilities: {} })).rejects.toMatchObject({ code: -32600 });
  await editor.request("shutdown");
  await expect(editor.ask("hover", "main.py")).rejects.toMatchObject({ code: -32600 });
  editor.notify("exit", undefined);
  expect(await editor.exited).toBe(0);
});

test("a refresh is asked for only when another document's results changed", async () => {
  const refreshes = { refreshSupport: true };
  const workspace = { ...richClient.workspace, inlayHint: refreshes, semanticTokens: refreshes };
  const files = { "other.py": "def f() -> int: ...  # note\n" };
  const editor = await editing("from other import f\nx = f()\n", files, { capabilities: { ...richClient, workspace } });
  const asked = () => editor.received.flatMap(({ method }) => /^workspace\/(\w+)\/refresh/.exec(method)?.[1] ?? []);
  editor.open("other.py");
  await editor.pull("main.py");
  await editor.pull("other.py");
  await editor.ask("inlayHint", "main.py", "", everything);
  await editor.ask("semanticTokens/full", "main.py");
  editor.received.length = 0;
  for (const _ of "ten keys..") {
    editor.replace("other.py", "# ", "# x");
    await sleep(40);
  }
  editor.replace("other.py", "int", "str");
  await expect.poll(asked, { timeout: 10_000 }).toEqual(["inlayHint"]);
  editor.replace("other.py", "f()", "f(a)");
  await expect.poll(asked, { timeout: 10_000 }).toEqual(["inlayHint", "diagnostic"]);
});

test("a line is indented as it is typed", async () => {
  const editor = await editing("");
  const options = { tabSize: 2, insertSpaces: true };
  editor.applyEdits("main.py", await askAtCursor(editor, "onTypeFormatting", "if a:\n‸", { ch: "\n", options }));
  expect(editor.text("main.py")).toBe("if a:\n  ");
});

test("an inlay hint links to its classes, and can be written into the code", async () => {
  const text = `from shapes import make, scale
def f(unknown):
    made = make()
    vague = [unknown]
    scale(1, 2)
    return made
`;
  const shapes = "class Box: ...\ndef make() -> list[Box]: ...\ndef scale(width, height): ...\n";
  const textDocument = { inlayHint: { resolveSupport: { properties: ["textEdits", "label.location"] } } };
  const editor = await editing(text, { "shapes.py": shapes }, { capabilities: { textDocument } });
  const hints = () => editor.ask("inlayHint", "main.py", "", everything);
  const labelOf = ({ label }) => label.map(({ value }) => value).join("");
  expect((await hints()).map(labelOf)).toEqual(["-> list[Box]", ": list[Box]", "width=", "height="]);
  const { label } = await editor.request("inlayHint/resolve", (await hints())[1]);
  expect(editor.describe(label.find(({ value }) => value === "Box").location)).toBe("shapes.py:1 Box");
  for (let left = await hints(); left.length > 0; left = await hints()) {
    const { textEdits } = await editor.request("inlayHint/resolve", left[0]);
    expect(textEdits).not.toEqual([]);
    editor.applyEdits("main.py", textEdits);
  }
  expect(editor.text("main.py")).toMatch(
    /-> "?list\[Box\]"?:\n +made: list\[Box\] = make\(\)[\s\S]*scale\(width=1, height=2\)/,
  );
  expect(await editor.problems("main.py")).toEqual([]);
});

const prelude = `from dataclasses import dataclass
from typing import Final
LIMIT = 4 * 1024
name: Final = "x"
@dataclass
class Money:
    cents: int = 0
    def __add__(self, other: "Money") -> "Money":
        """Both together."""
    def __rmul__(self, times: int) -> "Money": ...
    def __contains__(self, coin: int) -> bool: ...
    def __getitem__(self, coin: int) -> int: ...
def pay(amount):
    if amount < 0:
        raise ValueError(amount)
    try:
        raise KeyError
    except LookupError:
        pass
    try:
        pass
    except OSError:
        raise
m = Money()
`;

test("hover shows values, defaults, exceptions and operators", async () => {
  const editor = await editing("");
  const expected = {
    "LIM‸IT": "LIMIT: int = 4 * 1024",
    "na‸me": '= "x"',
    "m.ce‸nts": "cents: int = 0",
    "pa‸y(1)": "**Raises** `ValueError`, `OSError`",
    "m ‸+ m": "def Money.__add__(other: Money) -> Money\n```\n\n---\n\nBoth together.",
    "m‸+m": "Money.__add__",
    "m ‸+= m": "Money.__add__",
    "(2) ‸* m": "Money.__rmul__",
    "1 not i‸n m": "Money.__contains__",
    "m[1‸]": "Money.__getitem__",
    "‸-1.5": "float.__neg__",
    "pri‸nt": "\n- `end`: string appended",
  };
  for (const [typed, part] of Object.entries(expected))
    expect((await askAtCursor(editor, "hover", prelude + typed))?.contents.value, typed).toContain(part);
  expect(await askAtCursor(editor, "hover", `${prelude}m ‸is m`)).toBeNull();
  const [place] = await askAtCursor(editor, "definition", `${prelude}m ‸+ m`);
  expect(editor.describe(place)).toBe("main.py:8 __add__");
});
