import { expect, test } from "vitest";
import { sketches } from "../frameworks/pages.ts";
import { bareClient, editing, startEditor } from "./editor.ts";

const plain = { capabilities: bareClient };
const labelsAt = async (editor, name, place) =>
  (await editor.ask("completion", name, place)).items.map(({ label }) => label);

test("a test's parameters are pytest's fixtures", async () => {
  const files = {
    "pytest.py": "def fixture(function): return function\n",
    "conftest.py": "import pytest\n@pytest.fixture\ndef word() -> str: ...\n@pytest.fixture\ndef wand() -> int: ...\n",
    "test_a.py": "def test_one(word, ):\n    word.upper()\ndef test_two(wo\n",
  };
  const editor = await startEditor(files, plain);
  editor.open("test_a.py");
  expect((await editor.ask("definition", "test_a.py", "$word.")).map((at) => editor.describe(at))).toEqual([
    "conftest.py:3 word",
  ]);
  expect((await editor.ask("hover", "test_a.py", "$word.")).contents.value).toBe("word: str");
  expect(await labelsAt(editor, "test_a.py", "word, $)")).toEqual(["wand"]);
  expect(await labelsAt(editor, "test_a.py", "two(wo$")).toEqual(["word"]);
});

test("types in docstrings drive hover and completion", async () => {
  const editor = await editing(
    'def f(word):\n    """\n    Args:\n        word (str): Any.\n    """\n    word.casef\n',
    {},
    plain,
  );
  expect((await editor.ask("hover", "main.py", "$word.")).contents.value).toBe("word: str\n\nAny.");
  expect(await labelsAt(editor, "main.py", "casef$")).toEqual(["casefold"]);
});

test("a cached function shows its own signature", async () => {
  const editor = await editing("import functools\n@functools.cache\ndef f(n: int) -> str: ...\nf\n", {}, plain);
  expect((await editor.ask("hover", "main.py", "\n$f\n")).contents.value).toBe("def f(n: int) -> str");
});

test("a code action turns a type comment into an annotation", async () => {
  const editor = await editing("size = 1  # type: int\n");
  const { position } = editor.at("main.py", "size");
  const ask = (only) =>
    editor.ask("codeAction", "main.py", "", { range: { start: position, end: position }, context: { only } });
  expect(await ask(["quickfix"])).toEqual([]);
  editor.applyWorkspaceEdit((await ask(["refactor"]))[0].edit);
  expect(editor.text("main.py")).toBe("size: int = 1\n");
});

const farm = {
  ...sketches,
  "farm/models.py": `from django.db import models
class Herd(models.Model):
    title = models.CharField()
class Goat(models.Model):
    herd = models.ForeignKey(Herd, models.CASCADE, related_name="goats")
    class Meta:
        ordering = ["-herd__title"]
`,
  "main.py": `from django.db.models import F, Q
from farm.models import Goat, Herd
Goat.objects.filter(Q(herd__title__startswith="a"), herd_id=F("herd__id")).order_by("herd__title")
Goat(herd=Herd(title="a")).herd_id
Herd.objects.filter(goats__herd__title="a")
`,
};

test("Django's field names complete in keywords and strings", async () => {
  const editor = await startEditor(farm, plain);
  const offered = async (line: string) => {
    editor.open("new.py", `from django.db.models import Q\nfrom farm.models import Goat\n${line.replace("$", "")}\n`);
    const labels = await labelsAt(editor, "new.py", line);
    editor.close("new.py");
    return labels;
  };
  expect(await offered("Goat.objects.filter($)")).toEqual(expect.arrayContaining(["herd", "herd_id", "pk"]));
  expect((await offered("Goat(her$)"))[0]).toBe("herd");
  expect((await offered("Goat.objects.filter(herd__ti$)"))[0]).toBe("herd__title");
  expect((await offered("Goat.objects.filter(Q(herd__title__start$))"))[0]).toBe("herd__title__startswith");
  expect((await offered("Goat.objects.filter(herd__ti$=1)"))[0]).toBe("herd__title");
  expect((await offered('Goat.objects.order_by("-herd__ti$")'))[0]).toBe("herd__title");
});

test("Django's field names go to their field, and follow a rename", async () => {
  const editor = await startEditor(farm, plain);
  editor.open("main.py");
  const places = await editor.ask("definition", "main.py", "herd__$title__startswith");
  expect(places.map((at) => editor.describe(at))).toEqual(["farm/models.py:3 title"]);
  const renames = [
    ["farm/models.py", "$title =", "title", "label"],
    ["main.py", "Q($herd", "herd", "flock"],
    ["main.py", "$goats__", "goats", "kids"],
  ];
  const expected = { "main.py": farm["main.py"], "farm/models.py": farm["farm/models.py"] };
  for (const [file, place, name, newName] of renames) {
    editor.applyWorkspaceEdit(await editor.ask("rename", file, place, { newName }));
    for (const each of Object.keys(expected)) {
      expected[each] = expected[each].replaceAll(name, newName);
      expect(editor.text(each)).toBe(expected[each]);
    }
  }
});

test("the target of a patch completes, and follows a rename", async () => {
  const files = {
    "post.py": "class Mailer:\n    def send(self) -> None: ...\n",
    "main.py": 'from unittest.mock import patch\npatch("post.Mailer.send")\n',
  };
  const editor = await startEditor(files, plain);
  editor.open("main.py");
  expect(await labelsAt(editor, "main.py", "post.Mai$")).toEqual(["Mailer"]);
  editor.applyWorkspaceEdit(await editor.ask("rename", "post.py", "$send", { newName: "deliver" }));
  expect(editor.text("main.py")).toContain('"post.Mailer.deliver"');
});

test("hover shows the docstrings that numpy adds to its compiled functions", async () => {
  const numpy = ".venv/lib/python3.13/site-packages/numpy";
  const files = {
    ...sketches,
    [`${numpy}/_core/_add_newdocs.py`]: `
add_newdoc("numpy._core.multiarray", "array", """
    array(items)
    --

    array(items)

    Makes one.
    """)
add_newdoc("numpy._core.multiarray", "ndarray", ("__len__", "The length."))
_array_method_doc("mean", "", f"""
    a.mean({KEYWORDS})

    The middle.
    """)
`,
    "main.py": "import numpy\nnumpy.array([]).mean()\nnumpy.ndarray.__len__\n",
  };
  const editor = await startEditor(files, plain);
  editor.open("main.py");
  const hover = async (place: string) => (await editor.ask("hover", "main.py", place)).contents.value;
  expect(await hover("$array")).toMatch(/\]\n\nMakes one\.$/);
  expect(await hover("$__len__")).toMatch(/\n\nThe length\.$/);
  expect(await hover("$mean")).toMatch(/\n\nThe middle\.$/);
});
