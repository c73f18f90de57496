import { describe, expect, test } from "vitest";
import { docstringOf } from "../../server/src/syntax/docstrings/docstring.ts";
import { LineIndex } from "../../server/src/syntax/line-index.ts";
import { parseFile } from "../../server/src/syntax/parse.ts";
import { parseExpression, quotedExpression } from "../../server/src/syntax/quoted.ts";
import { pathTo } from "../../server/src/syntax/walk.ts";
import { errorsOf, SAMPLE, sketch, sketchOf } from "./support.ts";

const firstOf = (text: string) => parseFile(text, "checked").module.body[0];

test.each([
  ["type(x).a = 1", "(Assign (Attribute (Call type x) a) 1)"],
  ["(y := a if b else c)", "(Walrus y (Conditional a b c))"],
  ["await a ** b", "(** (Await a) b)"],
  ["await (a).b", "(Await (Attribute a b))"],
  ["a & b ^ c | d", "(| (^ (& a b) c) d)"],
  ["[*a.b, *c()]", "(List (Starred (Attribute a b)) (Starred (Call c)))"],
  ["f(*c or d)", "(Call f (Argument * (or c d)))"],
  ["with a if b else c as d: pass", "(With (WithItem (Conditional a b c) d) (Pass))"],
  ["with (a as b, c): pass", "(With (WithItem a b) (WithItem c) (Pass))"],
  ["with (a, b) as c: pass", "(With (WithItem (Tuple a b) c) (Pass))"],
  ['f"{x:=10} {y!r:{z}} {{"', "(Interpolated x y z)"],
  ['t"{x=}"', "(Interpolated x)"],
  ["print >> f, x", "(Tuple (>> print f) x)"],
  ["x = *[1], *(2,)", "(Assign x (Tuple (Starred (List 1)) (Starred (Tuple 2))))"],
  ["x: A[int][str]", "(AnnotatedAssign x (Subscript (Subscript A int) str))"],
  ["class A[T = int, *U = *V]: pass", "(ClassDef A (TypeParameter T int) (TypeParameter * U (Starred V)) (Pass))"],
  ["if a:\n    b = (1 +\n  2)", "(If (IfBranch a (Assign b (+ 1 2))))"],
  ["if a:\r\tb\rc", "(If (IfBranch a b)) c"],
  ["a or b or (c or d)", "(or a b (or c d))"],
  ["a[*b]", "(Subscript a (Tuple (Starred b)))"],
  ["(yield a,)", "(Yield (Tuple a))"],
  ["match(a)\nmatch[a]: int", "(Call match a) (AnnotatedAssign (Subscript match a) int)"],
  [
    "match (a):\n case P(x=1 as y): pass",
    "(Match a (MatchCase (ClassPattern P x (CapturePattern (ValuePattern 1) y)) (Pass)))",
  ],
  ["\ufeffﬁ = 1if a else 0x_f", "(Assign fi (Conditional 1 a 15))"],
  ["'a\\x41\\101\\\n' r'\\n'", JSON.stringify("aAA\\n")],
  ["12345678901234567890", "12345678901234567890"],
])("%j", (text, tree) => {
  expect(sketchOf(text)).toBe(tree);
  expect(errorsOf(text).filter((error) => !error.includes("only inside"))).toEqual([]);
});

test("parentheses belong to a tuple, and to no other expression", () => {
  expect(firstOf("((a))").value).toMatchObject({ start: 2, end: 3 });
  expect(firstOf("((a,))").value).toMatchObject({ start: 1, end: 5 });
  expect(firstOf("(a) + (b)").value).toMatchObject({ start: 0, end: 9 });
});

test("a dependency has the same tree", () => {
  const plain = (node) =>
    JSON.stringify(node, (key, value) =>
      key === "body" && value.statements ? [value.start, value.end, value.statements] : value,
    );
  expect(plain(parseFile(SAMPLE, "dependency").module)).toBe(plain(parseFile(SAMPLE, "checked").module));
});

test.each([
  ["a statement", "def f():\n    g(1,\n    pass\nx = 1,\n    2)\ny = 2\n"],
  ["an operand", "def f():\n    g(1  # note\n\nx = 1,\n    2)\ny = 2\n"],
])("in a dependency too, %s ends a bracket that was left open", (_, text) => {
  const statements = (mode) => parseFile(text, mode).module.body.map(({ kind, start }) => [kind, start]);
  expect(statements("dependency")).toContainEqual(["Assign", text.indexOf("x =")]);
  expect(statements("dependency")).toEqual(statements("checked"));
});

describe("type comments", () => {
  test.each([
    ["a, b = c  # type: int, str  # noqa", "(Assign (Tuple a b) c (Tuple int str))"],
    ["a = (\n  1\n)  #type:int", "(Assign a 1 int)"],
    ["a = 1  # type: ignore[misc]", "(Assign a 1)"],
    ["a = 1  # # type: int", "(Assign a 1)"],
    ["a = 1\n# type: int", "(Assign a 1)"],
    ["for a in b:  # type: int\n pass", "(For a b int (Pass))"],
    ["with a as b:  # type: int\n pass", "(With (WithItem a b) int (Pass))"],
    [
      "def f(a, *b):\n # type: (int, *str) -> None\n pass",
      "(FunctionDef f (Parameter a int) (Parameter b str) None (Pass))",
    ],
    [
      "def f(a,  # type: int\n b):  # type: (...) -> str\n pass",
      "(FunctionDef f (Parameter a int) (Parameter b) str (Pass))",
    ],
    ["def f(a): pass  # type: (int) -> str", "(FunctionDef f (Parameter a int) str (Pass))"],
    [
      "class A:\n def f(self, a):  # type: (int) -> str\n  pass",
      "(ClassDef A (FunctionDef f (Parameter self) (Parameter a int) str (Pass)))",
    ],
  ])("%j", (text, tree) => {
    expect(sketchOf(text)).toBe(tree);
    expect(errorsOf(text)).toEqual([]);
  });

  test.each([
    ["a = 1  # type: list[", "invalid-type-comment", "never closed"],
    ["def f():  # type: () -> await\n pass", "invalid-type-comment", "Expected an expression"],
    ["def f(a, b):  # type: (int) -> None\n pass", "invalid-type-comment", "1 type for 2 parameters"],
    ["def f():  # type: int\n pass", "invalid-type-comment", "has the form"],
    ['def f():\n "Doc."\n # type: () -> int\n pass', "misplaced-type-comment", "above the docstring"],
  ])("%j", (text, rule, words) => {
    expect(parseFile(text, "checked").problems).toMatchObject([{ rule, message: expect.stringContaining(words) }]);
  });

  test.each(["checked", "dependency"] as const)("are found by offset in a %s file", (mode) => {
    const text = "def f(a):\n  # type: (Ab) -> Cd\n  if a:\n    x = 1  # type: Ef\n";
    const kindsAt = (word) => pathTo(parseFile(text, mode).module, text.indexOf(word) + 2).map((node) => node.kind);
    expect(kindsAt("Ab")).toEqual(["Module", "FunctionDef", "Parameter", "Name"]);
    expect(kindsAt("Cd")).toEqual(["Module", "FunctionDef", "Name"]);
    expect(kindsAt("Ef")).toEqual(["Module", "FunctionDef", "If", "IfBranch", "Assign", "Name"]);
  });
});

describe("quoted expressions", () => {
  test.each(['x: "A | B"', 'x: r"""\n  A |\n  B\n"""', 'x: """\r\n  A |\r\n  B\r\n"""'])(
    "have offsets in the file: %j",
    (text) => {
      const { annotation } = firstOf(text);
      const { right } = quotedExpression(annotation);
      expect(text.slice(right.start, right.end)).toBe("B");
      expect(quotedExpression(annotation).right).toBe(right);
    },
  );

  test("may be half typed, but not prose", () => {
    const quoted = (text) => quotedExpression(firstOf(JSON.stringify(text)).value);
    expect(sketch(quoted("list[os."))).toBe("(Subscript list (Attribute os ?))");
    expect(["", "list[int", "some words."].map(quoted)).toEqual([undefined, undefined, undefined]);
    expect(parseExpression("os.")).toBeUndefined();
  });
});

test("docstrings", () => {
  const { module } = parseFile('"A"\ndef f():\n  "B"\nclass C:\n  b"no"', "dependency");
  expect([module, ...module.body.slice(1)].map(docstringOf)).toEqual(["A", "B", undefined]);
});

test("lines end at LF, CRLF and CR", () => {
  const lines = new LineIndex("a\nb\r\nc\r😀d");
  expect(lines.positionAt(9)).toEqual({ line: 3, character: 2 });
  expect([0, 1, 2, 3].map((line) => lines.lineText(line))).toEqual(["a", "b", "c", "😀d"]);
  expect(lines.offsetAt({ line: 1, character: 99 })).toBe(3);
  expect(lines.offsetAt({ line: 9, character: 0 })).toBe(10);
});
