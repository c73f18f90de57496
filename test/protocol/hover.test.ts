import { expect, test } from "vitest";
import { bareClient, editing } from "./editor.ts";

const program = `import os.path
from dataclasses import dataclass
from enum import Enum
from typing import Generic, Literal, Optional, TypedDict, TypeVar, overload
from shapes import area

T = TypeVar("T")
MaybeText = Optional[str]
LIMIT = 3
"""How many fit."""

class Colour(Enum):
    RED = 1

class Box(Generic[T]):
    """Holds one thing."""
    def __init__(self, item: T, label: str = "none") -> None:
        self.item = item
    @property
    def size(self) -> int: ...
    def swap(self, other: "Box[T]") -> T:
        """Trade.

        :param other: The partner.
        """
        return other.item

class Crate(Box[int]):
    def swap(self, other): ...

class Row(TypedDict):
    title: str

@overload
def parse(text: str) -> str: ...
@overload
def parse(text: bytes) -> bytes: ...
def parse(text): return text

async def fetch(address: str, *, attempts: int = 3, mode: Literal["fast", "careful"] = "fast") -> bytes: ...

def guess(flag): return 1 if flag else None

def run(word: MaybeText, row: Row):
    if word is not None:
        print(word, row["title"], Colour.RED, LIMIT)
    box = Box(1.5, label="a")
    box.swap(box), box.size, parse(b""), parse, area(2), os.path.join
    old = None  # type: Crate
    return sorted(["a"], key=lambda text: len(text)), [n for n in range(3)]
`;

const stubbed = {
  "shapes.py": 'def area(side):\n    """From the source."""\n',
  "shapes.pyi": "def area(side: int) -> int: ...\n",
};

test("a hover reads like the source", async () => {
  const editor = await editing(program, stubbed, { capabilities: bareClient });
  const expected = {
    "run($word": "word: str | None",
    "print($word": "word: str",
    "$box = ": "box: Box[float]",
    "= $Box(1.5": 'class Box[float](item: float, label: str = "none")\n\nHolds one thing.',
    "class $Box": "class Box[T]\n\nHolds one thing.",
    "class $Crate": "class Crate(Box[int])",
    '"$Box[T]"': "class Box[T]\n\nHolds one thing.",
    "type: $Crate": "class Crate(Box[int])",
    "box.$swap": "def swap(other: Box[float]) -> float\n\nTrade.\n\n:param other: The partner.",
    "$swap(self, other):": "def swap(self: Crate, other) -> Unknown\n\nTrade.\n\n:param other: The partner.",
    "return $other": "other: Box[T]\n\nThe partner.",
    "self.$item =": "item: T",
    "box.$size": "size: int",
    "def $size": "@property\ndef size(self: Box) -> int",
    '$label="a"': "label: str",
    '$parse(b"")': "def parse(text: bytes) -> bytes",
    "$parse, area": "def parse(text: str) -> str\ndef parse(text: bytes) -> bytes",
    "def $fetch": `async def fetch(\n    address: str,\n    *,\n    attempts: int = 3,\n    mode: Literal['fast', 'careful'] = "fast",\n) -> bytes`,
    "def $guess": "def guess(flag) -> int | None",
    "$area(2)": "def area(side: int) -> int\n\nFrom the source.",
    "word: $MaybeText": "type MaybeText = str | None",
    "item: $T": 'T = TypeVar("T")',
    "$LIMIT)": "LIMIT: int = 3\n\nHow many fit.",
    "Colour.$RED": "Colour.RED = 1",
    '["$title"]': "title: str",
    "len($text)": "text: str",
    "[$n for": "n: int",
    "from $shapes": "module shapes",
    '["$a"]': undefined,
    "$return sorted": undefined,
  };
  const actual = {};
  for (const place of Object.keys(expected))
    actual[place] = (await editor.ask("hover", "main.py", place))?.contents.value;
  expect(actual).toEqual(expected);
});

test("built-ins have documentation, as Markdown for a client that takes it", async () => {
  const { contents } = await (await editing('len("a")')).ask("hover", "main.py", "len");
  expect(contents).toEqual({
    kind: "markdown",
    value: "```python\ndef len(obj: Sized, /) -> int\n```\n\n---\n\nReturn the number of items in a container.",
  });
});

test("a long type keeps its alias, and an object that is called shows its call", async () => {
  const text = "class Tool:\n    def __call__(self, n: int) -> str: ...\ntool = Tool()\ntool(1), open('a')\n";
  const editor = await editing(text, {}, { capabilities: bareClient });
  expect((await editor.ask("hover", "main.py", "$open")).contents.value).toContain('mode: OpenTextMode = "r",');
  expect((await editor.ask("hover", "main.py", "$tool(1)")).contents.value).toBe("def tool(n: int) -> str");
});

test("a literal cannot end the code block", async () => {
  const editor = await editing('from typing import Literal\nx: Literal["```\\n<b>"]\n');
  const { contents } = await editor.ask("hover", "main.py", "$x:");
  expect(contents.value).toBe("````python\nx: Literal['```\\n<b>']\n````");
});

test("signature help follows the argument and the overload", async () => {
  const editor = await editing(program, stubbed);
  async function helpAfter(line) {
    editor.change("main.py", [{ text: `${program}${line.replace("$", "")}\n` }]);
    const help = await editor.ask("signatureHelp", "main.py", `\n${line}\n`);
    const signature = help?.signatures[help.activeSignature];
    const parameter = signature?.parameters[help.activeParameter];
    return help
      ? [signature.label, parameter && signature.label.slice(...parameter.label), parameter?.documentation?.value]
      : null;
  }
  const fetch = expect.stringContaining("fetch(address: str, *, attempts: int = 3,");
  expect(await helpAfter("fetch($")).toEqual([fetch, "address: str", undefined]);
  expect(await helpAfter("fetch(str(1), $)")).toEqual([fetch, "attempts: int = 3", undefined]);
  expect(await helpAfter('fetch("a,b", mode=$)')).toEqual([fetch, expect.stringMatching(/^mode/), undefined]);
  expect(await helpAfter('parse(b"$")')).toEqual(["parse(text: bytes) -> bytes", "text: bytes", undefined]);
  expect(await helpAfter("Box(1,\n    $)")).toEqual([
    'Box(item: T, label: str = "none")',
    'label: str = "none"',
    undefined,
  ]);
  expect(await helpAfter("Box(1).swap($)")).toEqual([
    "swap(other: Box[int]) -> int",
    "other: Box[int]",
    "The partner.",
  ]);
  expect(await helpAfter("area(1, $)")).toEqual(["area(side: int) -> int", undefined, undefined]);
  expect(await helpAfter("area(1)$")).toBeNull();
});
