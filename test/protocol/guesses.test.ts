import { expect, test } from "vitest";
import { bareClient, editing, richClient } from "./editor.ts";
import { askAtCursor, firstOffers, offersAt } from "./typing.ts";

const files = {
  "zoo.py": `class Otter:
    def __init__(self):
        self.whiskers = 12
    def swim(self, metres: int) -> str: ...
    def feed(self): ...

class Heron:
    def wade(self): ...
    def feed(self): ...

class GreyHeron(Heron):
    def feed(self): ...
`,
  "keeper.py": `from main import Pool, visit
from zoo import Otter

def day(guest):
    visit(1, Otter())
    Pool(tenants=[Otter()])
    guest.ticket = 1
`,
};

async function hoverAt(editor, marked) {
  return /```python\n(.*?)\n```/s.exec((await askAtCursor(editor, "hover", marked)).contents.value)[1];
}

test("an unannotated value has the type that its callers, its default or the overridden method give it", async () => {
  const editor = await editing("", files);
  const pool = "class Pool:\n    def __init__(self, tenants):\n        self._all = tenants\n";
  const expected = {
    "def visit(n, x‸): ...": "x: Otter  # guessed",
    "def visit(n, x):\n    y = x.whiskers\n    y‸": "y: int  # guessed",
    "def visit(n, x):\n    x.sw‸im": "def swim(metres: int) -> str  # guessed",
    [`${pool}    def f(self):\n        for i, each in enumerate(self._all): each‸`]: "each: Otter  # guessed",
    [`${pool}    @property\n    def first(self): return self._all[0]\nPool([]).first‸`]: "first: Otter  # guessed",
    "from zoo import Heron\ndef f(x=Heron()): x‸": "x: Heron  # guessed",
    "import logging\nclass H(logging.Handler):\n    def emit(self, r): r‸": "r: LogRecord  # guessed",
    "def f(x): x‸\ndef g(y): f(y)\ndef h(): g(b'')": "x: bytes  # guessed",
    "def f(x):\n    x.wade()\n    x.feed()\n    x‸": "x: Heron  # guessed",
    "def f(x): f(x‸)": "x: Unknown",
    "def f(x: int): x‸\nf('')": "x: int",
  };
  const actual = {};
  for (const typed of Object.keys(expected)) actual[typed] = await hoverAt(editor, typed);
  expect(actual).toEqual(expected);
  const help = await askAtCursor(editor, "signatureHelp", "def visit(n, x):\n    x.swim(‸");
  expect(help.signatures[0].label).toBe("swim(metres: int) -> str");
});

test("a guess causes no diagnostic", async () => {
  const editor = await editing("", files);
  expect(await hoverAt(editor, "def visit(n, x):\n    x‸.fly()\n    x.swim('far')")).toContain("Otter");
  expect(await editor.problems("main.py")).toEqual([]);
});

test("an unknown value is offered what is used on it, and the members of the classes that have that", async () => {
  const editor = await editing("", files);
  const expected = {
    "def visit(n, x):\n    x.s‸": ["swim"],
    "def visit(n, x):\n    x.swim(me‸)": ["metres="],
    "def f(x):\n    x.wade()\n    x.‸": ["wade", "feed"],
    "def f(otter):\n    otter.w‸": ["whiskers"],
    "def f(x):\n    x.quack()\ndef g(x):\n    x.‸": ["quack"],
    "def f(x):\n    x.startswith('a')\n    x.casef‸": ["casefold"],
    "class Mixin:\n    def f(self): self.later\n    def g(self): self.la‸": ["later"],
  };
  expect(await firstOffers(editor, expected)).toEqual(expected);
  const [feed] = await offersAt(editor, "def f(x):\n    x.wade()\n    x.f‸");
  expect(feed.labelDetails).toEqual({ description: "Heron?" });
});

test("neither the word being typed nor a deleted use is evidence, and a known type gets no guesses", async () => {
  const editor = await editing("", files);
  const labels = async (typed) => (await offersAt(editor, typed)).map(({ label }) => label);
  expect(await labels("def f(x):\n    x.quacks\n    x.quack‸")).toEqual(["quacks"]);
  expect(await labels("def f(x):\n    x.quack‸")).toEqual([]);
  expect(await labels("def f(x): x.quacks\ndef g(x: int):\n    x.quack‸")).toEqual([]);
});

test("definition goes to the likeliest few of a name", async () => {
  const editor = await editing("", files);
  const places = async (typed) => (await askAtCursor(editor, "definition", typed)).map((each) => editor.describe(each));
  expect(await places("def visit(n, x): x.fe‸ed()")).toEqual(["zoo.py:5 feed"]);
  expect(await places("def f(x): x.fe‸ed()")).toEqual(["zoo.py:5 feed", "zoo.py:9 feed"]);
  expect(await places("def f(x): x.wade(), x.fe‸ed()")).toEqual(["zoo.py:9 feed"]);
  expect(await places("def f(x): x.tic‸ket")).toEqual(["keeper.py:7 ticket"]);
  expect(await places("def f(x): x.nowh‸ere")).toEqual([]);
});

const uncertain = `from zoo import Heron, Otter
Otter().feed()
Heron().feed()
def f(x):
    x.feed()
    getattr(x, "feed")
    print("feed")
`;

test("a rename asks about the places where the type is unknown", async () => {
  const workspaceEdit = { documentChanges: true, changeAnnotationSupport: {} };
  const editor = await editing(uncertain, files, { capabilities: { ...richClient, workspace: { workspaceEdit } } });
  const { documentChanges, changeAnnotations } = await editor.ask("rename", "main.py", "$feed", { newName: "dine" });
  const asked = documentChanges[0].edits.map(({ range, annotationId }) => [
    range.start.line + 1,
    changeAnnotations[annotationId]?.needsConfirmation ?? false,
  ]);
  expect(asked).toEqual([
    [2, false],
    [5, true],
    [6, true],
  ]);
});

test("a client that cannot ask is told of them", async () => {
  const editor = await editing(uncertain, files, { capabilities: bareClient });
  editor.applyWorkspaceEdit(await editor.ask("rename", "main.py", "$feed", { newName: "dine" }));
  expect(editor.text("main.py")).toBe(uncertain.replace("feed", "dine"));
  expect(editor.messages("window/showMessage")[0].message).toMatch(/Not renamed.*main.py:5.*main.py:6/);
});
