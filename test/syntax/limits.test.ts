import { expect, test, vi } from "vitest";
import { Parser } from "web-tree-sitter";
import { SyntaxDocument } from "../../server/src/syntax/editing/document.ts";
import { parseFile } from "../../server/src/syntax/parse.ts";
import { forEachChild } from "../../server/src/syntax/walk.ts";

// The first call decides which memory WebAssembly gets, so it comes before the parser's own.
const wasmMemory = new WebAssembly.Memory({ initial: 512, maximum: 32768 });
await Parser.init({ wasmMemory });
const { sketchOf } = await import("./support.ts");

function depthOf(node): number {
  let deepest = 0;
  forEachChild(node, (child) => {
    deepest = Math.max(deepest, depthOf(child));
  });
  return deepest + 1;
}

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i)).join("\n");

test.each([
  ["a long sum", `x = 1${" + 1".repeat(50_000)}`],
  ["a deep sum", `x = 1${" + 1".repeat(1001)}`],
  ["nested brackets", `x = ${"[".repeat(10_000)}${"]".repeat(10_000)}`],
  ["nested f-strings", `x = ${'f"{'.repeat(5000)}1${'}"'.repeat(5000)}`],
  ["nested lambdas", `x = ${"lambda a=".repeat(200)}1${": 1".repeat(200)}`],
  ["nested blocks", lines(500, (index) => `${" ".repeat(index)}if a:`)],
])("%s is past a limit, and the rest of the file is read", (_, code) => {
  const { module, problems } = parseFile(`${code}\ndef after(): pass`, "checked");
  expect(problems.map((problem) => problem.rule)).toEqual(["limit-exceeded"]);
  expect(module.body.at(-1).kind).toBe("FunctionDef");
  expect(depthOf(module)).toBeLessThan(1000);
});

test.each([
  ["a sum of 900", `x = 1${" + 1".repeat(900)}`],
  ["5,000 elifs", `if a: pass\n${"elif a == 1: pass\n".repeat(5000)}`],
  ["100,000 entries", `x = {${lines(100_000, (index) => `"k${index}": ${index},`)}}`],
])("%s is within the limits", (_, code) => {
  expect(parseFile(code, "checked").problems).toEqual([]);
});

test.each([
  ["million characters", "x = 1\n".repeat(9_000_000)],
  ["million words", "1,".repeat(1_500_000)],
  ["NUL", "x = 1\n\0\0"],
])("a file is refused: %s", (words, text) => {
  const { module, problems } = parseFile(text, "checked");
  expect(problems.map((problem) => problem.message)).toEqual([expect.stringContaining(words)]);
  expect(module.body).toEqual([]);
});

test.each([
  ["unclosed fields", 'f"{a\n'.repeat(150)],
  ["a very long number", `${"1".repeat(1_000_000)}.x`],
])("%s do not take exponential or quadratic time", (_, text) => {
  expect(parseFile(text, "checked").problems.length).toBeGreaterThan(0);
});

test("a WebAssembly abort costs one expression, once", () => {
  vi.spyOn(Parser.prototype, "parse").mockImplementationOnce(() => {
    throw new WebAssembly.RuntimeError("Aborted(OOM)");
  });
  expect(parseFile("a @ b @ c", "checked").problems).toMatchObject([{ rule: "limit-exceeded" }]);
  expect(sketchOf("a @ b @ c")).toBe("(@ (@ a b) c)");
  vi.restoreAllMocks();
});

test("WebAssembly memory is level after 5,000 edits", () => {
  const document = new SyntaxDocument("");
  expect(new Uint8Array(wasmMemory.buffer).some((byte) => byte !== 0)).toBe(true);
  const size = wasmMemory.buffer.byteLength;
  for (let edit = 0; edit < 5000; edit++) {
    // Each has a new shape, large enough that trees which were kept would outgrow the memory.
    const operators = [...edit.toString(2)].map((bit) => (bit === "0" ? " + a.b" : " * a.b")).join("");
    document.update(`def f():\n  return a${operators.repeat(3)}`);
  }
  expect(wasmMemory.buffer.byteLength).toBe(size);
});
