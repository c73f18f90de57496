import fc from "fast-check";
import { expect, test } from "vitest";
import { typeOfText } from "../../server/src/libraries/docstrings/phrase-types.ts";
import { parsePhrase } from "../../server/src/libraries/docstrings/phrases.ts";
import { readSections } from "../../server/src/libraries/docstrings/sections.ts";
import { printType } from "../../server/src/types/print.ts";
import { open, SITE, VENV } from "../workspace/fixture.ts";

const { workspace } = open({
  ...VENV,
  [`${SITE}/numpy/__init__.pyi`]: "class ndarray: ...",
  [`${SITE}/numpy/typing.pyi`]: "ArrayLike = list[float] | float",
  "/p/graphs/__init__.py": "class Graph: ...",
  "/p/graphs/main.py": "class Local: ...",
});

function spelt(text: string) {
  const { project, module } = workspace.file("/p/graphs/main.py");
  const type = typeOfText(project.program, project.program.moduleOf(module), text);
  return type && printType(type);
}

test.each([
  ["int, optional", "int"],
  ["bool (default: False)", "bool"],
  ["string, optional (default='weight')", "str"],
  ["positive integer", "int"],
  ["str or None", "str | None"],
  ["int, float, or None", "int | float | None"],
  ["list of str", "list[str]"],
  ["a list of lists of strings", "list[list[str]]"],
  ["list of nodes", "list[Unknown]"],
  ["list of (int, str)", "list[tuple[int, str]]"],
  ["tuple of (int, str)", "tuple[int, str]"],
  ["dict of {str: int}", "dict[str, int]"],
  ["dict(str, int)", "dict[str, int]"],
  ["dictionary of lists", "dict[Unknown, list[Unknown]]"],
  ["[int]", "list[int]"],
  ["{'a', 'b'}, optional", "Literal['a', 'b']"],
  ["Optional[Tuple[int, ...]]", "tuple[int, ...] | None"],
  ["Callable[[int], str]", "(int) -> str"],
  ["iterable of Local", "Iterable[Local]"],
  [":obj:`list` of :obj:`str`", "list[str]"],
  [":class:`a graph <graphs.Graph>`", "Graph"],
  [":py:class:`~.Graph`", "Graph"],
  ["Graphs graph", "Graph"],
  ["datetime.date", "date"],
  ["array_like, shape (n,)", "ArrayLike"],
  ["(M, N) ndarray", "ndarray"],
  ["np.ndarray of float", "ndarray"],
])("%s", (text, type) => expect(spelt(text)).toBe(type));

test.each([
  "The list of all things",
  "True if it is a list",
  "int, str",
  "node",
  "node or None",
  "list of",
  "print",
  "3",
  "",
])("%j is no type", (text) => expect(spelt(text)).toBeUndefined());

const PIECES = [
  ..."int str list dict tuple of or to None optional Callable Optional Literal type Graph graphs.Graph constructor 2-D -1 é 😀".split(
    " ",
  ),
  ..."( ) [ ] { } , : | ' \" ` * \\ ... . -> ~ :class:` C{".split(" "),
  ...[
    "Args:",
    "Returns:",
    "Parameters\n---",
    "Yields\n---",
    ":param",
    ":type",
    ":rtype:",
    "@type",
    "\n",
    "\n    ",
    "\r",
    " ",
  ],
];
const noise = fc.array(fc.constantFrom(...PIECES), { maxLength: 30, size: "max" }).map((pieces) => pieces.join(" "));

test("any text is read without a fault", () => {
  let typed = 0;
  const read = (text: string) => {
    const { parameters, attributes, returns, yields } = readSections(text);
    for (const each of [text, ...parameters.values(), ...attributes.values(), ...returns, ...yields])
      if (spelt(each)) typed++;
  };
  fc.assert(fc.property(fc.oneof(noise, fc.string({ unit: "binary" })), read), { seed: 8, numRuns: 5000 });
  expect(typed).toBeGreaterThan(10);
});

test("any nested type reads back as it is spelt", () => {
  const { type } = fc.letrec<{ type: string }>((tie) => ({
    type: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("int", "bytes", "Local", "str | None"),
      tie("type").map((item) => `list[${item}]`),
      fc.tuple(fc.constantFrom("dict", "tuple"), tie("type"), tie("type")).map(([name, a, b]) => `${name}[${a}, ${b}]`),
    ),
  }));
  fc.assert(
    fc.property(type, (text) => spelt(text) === text),
    { seed: 8, numRuns: 300 },
  );
});

test.each(["(", "list of ", ":a", " ", "#\n", "Args:\n", "Returns\n---\n"])("a long run of %j ends", (piece) => {
  const text = piece.repeat(50_000);
  expect(readSections(text).parameters.size).toBe(0);
  expect(parsePhrase(text.slice(0, 299))).not.toMatchObject({ kind: "union" });
});

test("a single check does not look for guesses", () => {
  const files = { "/p/main.py": 'def f(a):\n    ":type a: int"\n    reveal_type(a)\n' };
  const revealed = (isIncremental: boolean) => open(files, { isIncremental }).report().findings[0].message;
  expect([revealed(true), revealed(false)]).toEqual(['Revealed type is "int"', 'Revealed type is "Unknown"']);
});

test("an edit to a docstring reaches its callers", () => {
  const library = (type: string) => `def f(a):\n    ":rtype: ${type}"\n    return a.load()\n`;
  const { workspace, report } = open({ "/p/main.py": "from lib import f\nreveal_type(f(1))\n" });
  for (const type of ["int", "bytes"]) {
    workspace.setBuffer("/p/lib.py", library(type));
    expect(report().findings[0].message).toBe(`Revealed type is "${type}"`);
  }
});
