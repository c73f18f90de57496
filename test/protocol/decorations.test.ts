import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { editing } from "./editor.ts";

const everything = { range: { start: { line: 0, character: 0 }, end: { line: 1000, character: 0 } } };

async function withHints(editor) {
  const hints = await editor.ask("inlayHint", "main.py", "", everything);
  const edits = hints.map(({ position, label }) => ({
    range: { start: position, end: position },
    newText: `«${label}»`,
  }));
  return TextDocument.applyEdits(editor.document("main.py"), edits);
}

test("inlay hints say what the code does not, each kind by its switch", async () => {
  const hinted = `class Pen:
    def __init__(self, width: float):
        self.sizes«: list[float]» = [width]
async def scale(width: int, by=(2),  # )
          )«-> str»:
    count = 0
    pen = Pen(width)
    pen = Pen(«width=»len("a"))
    for index«: int», letter«: str» in enumerate("ab"):
        known: int = index
    return str(pen)
`;
  const editor = await editing(hinted.replace(/«.*?»/g, ""));
  expect(await withHints(editor)).toBe(hinted);
  for (const [name, kind] of Object.entries({
    variableTypes: /«:.*?»/g,
    returnTypes: /«->.*?»/g,
    parameterNames: /«\w+=»/g,
  })) {
    editor.configure({ inlayHints: { [name]: false } });
    await editor.pull("main.py");
    expect(await withHints(editor)).toBe(hinted.replace(kind, ""));
  }
});

test("semantic tokens", async () => {
  const editor = await editing(`import os
LIMIT = 1
class Pen[T]:
    @property
    def ink(self) -> "T": ...
    async def draw(self, size):
        print("😀", self.ink, size, unknown)
`);
  const { tokenTypes, tokenModifiers } = editor.serverCapabilities.semanticTokensProvider.legend;
  function decode({ data }) {
    const tokens = [];
    for (let index = 0, line = 0, column = 0; index < data.length; index += 5) {
      const [down, right, length, type, bits] = data.slice(index);
      [line, column] = [line + down, (down ? 0 : column) + right];
      const text = editor
        .text("main.py")
        .split("\n")
        [line].slice(column, column + length);
      tokens.push([text, tokenTypes[type], ...tokenModifiers.filter((_, bit) => bits & (1 << bit))].join(" "));
    }
    return tokens;
  }
  expect(decode(await editor.ask("semanticTokens/full", "main.py"))).toEqual([
    "os namespace declaration defaultLibrary",
    "LIMIT variable declaration readonly",
    "Pen class declaration",
    "T typeParameter declaration",
    "property decorator defaultLibrary",
    "ink property declaration",
    "self selfParameter declaration",
    "T typeParameter",
    "draw method declaration async",
    "self selfParameter declaration",
    "size parameter declaration",
    "print function defaultLibrary",
    "self selfParameter",
    "ink property",
    "size parameter",
  ]);
  const range = { start: { line: 1, character: 0 }, end: { line: 2, character: 0 } };
  expect(decode(await editor.ask("semanticTokens/range", "main.py", "", { range }))).toEqual([
    "LIMIT variable declaration readonly",
  ]);
});
