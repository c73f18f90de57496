// biome-ignore-all lint/suspicious/noTemplateCurlyInString: snippet syntax is the subject
import { expect, test } from "vitest";
import { bareClient, editing } from "./editor.ts";

const prelude = `import os.path
from abc import ABC, abstractmethod
from enum import Enum
from typing import Literal, TypedDict

class Colour(Enum):
    RED = 1
    BLUE = 2

class Row(TypedDict):
    title: str
    mode: Literal["fast", "it's \${slow}"]

class Base(ABC):
    def __init__(self) -> None:
        self.zone = 1
        self._hidden = 2
    @abstractmethod
    def area(self, scale: float = 1, *, unit: str = "$m") -> float:
        """The room inside."""
    @classmethod
    async def load(cls, *paths: str) -> None: ...

def paint(colour: Colour, mode: Literal["wet", "dry"] = "wet", *, coats: int = 1) -> None: ...
def save(row: Row) -> None: ...

row: Row
base: Base
`;

const files = {
  "tools/__init__.py": "from .saws import Bandsaw\n",
  "tools/saws.py": "class Bandsaw: ...\nclass Bandit: ...\n",
  ".venv/pyvenv.cfg": "version = 3.12.1\n",
  ".venv/lib/python3.12/site-packages/drums/__init__.py": "class Bandstand: ...\n",
};

async function completeAt(editor, typed) {
  const [before, after] = typed.split("‸");
  editor.change("main.py", [{ text: prelude + before + after }]);
  const position = editor.document("main.py").positionAt(prelude.length + before.length);
  const { items } = await editor.ask("completion", "main.py", "", { position });
  return items.sort((a, b) => a.sortText.localeCompare(b.sortText));
}

function accept(editor, item) {
  editor.applyEdits("main.py", [...(item.textEdit ? [item.textEdit] : []), ...(item.additionalTextEdits ?? [])]);
  return editor.text("main.py");
}

test("the best offers come first, in half-typed code", async () => {
  const editor = await editing(prelude, files);
  const expected = {
    "base.‸\nprint(1)": ["zone", "area", "load", "_hidden"],
    "if base.z‸": ["zone"],
    "print(f'{base.z‸}')": ["zone"],
    "def f(x: Base | None):\n    x.z‸": ["zone"],
    "list(map(lambda b: b.z‸, [base]))": ["zone"],
    "class C(Base):\n    def f(self): super().ar‸": ["area"],
    "Colour.‸": ["BLUE", "RED"],
    "os.path.splite‸": ["splitext"],
    "def f(x: 'os.PathL‸'): ...": ["PathLike"],
    "x = None  # type: os.PathL‸": ["PathLike"],
    "x = None  # type: Colo‸": ["Colour"],
    "def f(x):\n    # type: (os.PathL‸": ["PathLike"],
    "def f(pale):\n    pa‸": ["pale", "paint", "pass"],
    "def f(zeal):\n    print(1)\n    ‸": ["zeal"],
    "def f(a: str, b: int):\n    paint(Colour.RED, coats=‸)": ["b"],
    "paint(‸": ["Colour.RED", "Colour.BLUE", "Colour", "colour=", "mode=", "coats="],
    "paint(Colour.RED, coats=1, m‸)": ["mode="],
    "paint(Colour.RED, ‸)": ['"wet"', '"dry"', "mode="],
    "paint(Colour.RED, mode='‸')": ["wet", "dry"],
    "if row['mode'] == '‸':": ["fast", "it\\'s ${slow}"],
    'row["‸"]': ["title", "mode"],
    "row[‸]": ['"title"', '"mode"'],
    'row.get("‸': ["title", "mode"],
    'save({"title": "", "‸"})': ["mode"],
    'save({"‸"})': ["title", "mode"],
    'save({"mode": "‸"})': ["fast"],
    "whi‸": ["while"],
    "import too‸": ["tools"],
    "import tools.‸": ["saws"],
    "from tools ‸": ["import"],
    "from tools import ‸": ["Bandsaw", "saws"],
    "from tools.saws import Bandit, ‸": ["Bandsaw"],
    "from drum‸": ["drums"],
  };
  const actual = {};
  for (const [typed, { length }] of Object.entries(expected)) {
    actual[typed] = (await completeAt(editor, typed)).slice(0, length).map(({ label }) => label);
  }
  expect(actual).toEqual(expected);
});

test("nothing is offered where no code goes", async () => {
  const editor = await editing(prelude);
  for (const typed of [
    "# base.‸",
    "'base.‸'",
    "f'text ‸'",
    "x = 1.‸",
    "def ‸",
    "def f(a‸",
    "import os as ‸",
    "x = 1  # type: ignore‸",
  ]) {
    expect(await completeAt(editor, typed), typed).toEqual([]);
  }
});

test("a string that is not closed gets its quote", async () => {
  const editor = await editing(prelude);
  const [title] = await completeAt(editor, "row['t‸]");
  expect(accept(editor, title).slice(prelude.length)).toBe("row['title']");
});

test("documentation comes on resolve", async () => {
  const editor = await editing(prelude);
  const [area] = await completeAt(editor, "base.a‸");
  expect(area.documentation).toBeUndefined();
  const { documentation } = await editor.request("completionItem/resolve", area);
  expect(documentation.value).toMatch(/def area\(scale: float = 1.*The room inside/s);
  editor.change("main.py", [{ text: "" }]);
  expect(await editor.request("completionItem/resolve", area)).toMatchObject({ label: "area" });
  expect(editor.messages("window/logMessage")).toEqual([]);
});

test("names come with their import, from the project, the standard library and installed packages", async () => {
  const editor = await editing(prelude, files);
  const importsAt = async (typed) => (await completeAt(editor, typed)).flatMap(({ detail }) => detail ?? []);
  await expect
    .poll(async () => (await importsAt("Band‸")).filter((line) => !line.includes("band")), { timeout: 30_000 })
    .toEqual(["from tools import Bandsaw", "from tools.saws import Bandit", "from drums import Bandstand"]);
  const [fraction] = await completeAt(editor, "Fraction‸");
  expect(accept(editor, fraction)).toContain("from enum import Enum\nfrom fractions import Fraction\nfrom typing");
  editor.configure({ completion: { autoImports: false } });
  await editor.pull("main.py");
  expect(await importsAt("Band‸")).toEqual([]);
});

test("an override is written out, as a snippet only where snippets work", async () => {
  const typed = "class Square(Base):\n    def ‸";
  const [area] = await completeAt(await editing(prelude), typed);
  expect(area.textEdit.newText).toBe(
    'area(self, scale: float = 1, *, unit: str = "\\$m") -> float:\n    ${0:raise NotImplementedError}',
  );

  const editor = await editing(prelude, {}, { capabilities: bareClient });
  const [, load] = await completeAt(editor, typed);
  expect(accept(editor, load).slice(prelude.length)).toBe(
    "class Square(Base):\n    @classmethod\n    async def load(cls, *paths: str) -> None:\n        await super().load(*paths)",
  );
});
