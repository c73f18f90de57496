/** Our small parsers on seeded random text: no exception, and what each promises about its result. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { printable, printableJson } from "../../server/src/cli/printable.ts";
import { decodeSource } from "../../server/src/workspace/files/decode.ts";
import { maskMagics } from "../../server/src/workspace/notebooks/magics.ts";
import { findIgnoreComments } from "../../server/src/workspace/reporting/ignore-comments.ts";
import { open, SITE, VENV } from "./fixture.ts";

const RUNS = { seed: 1, numRuns: 400 };
const PUNCTUATION = [..."\n\n\r\t  #=:,.[]{}()'\"\\*/%!?$\0é", "😀", "\x1b"];

/** Text made of a format's own words, which reaches deeper than random characters do. */
const textOf = (...words: string[]) =>
  fc
    .array(fc.oneof(fc.constantFrom(...words), fc.constantFrom(...PUNCTUATION)), { maxLength: 30, size: "max" })
    .map((parts) => parts.join(""));

test("ignore comments point at their own text", () => {
  const comments = textOf("# type: ignore", "# taipan: ignore[", "# pyright:", "ignore", "rule", "]");
  const property = fc.property(comments, (text) => {
    for (const { start, end, tool, names } of findIgnoreComments({
      text,
      comments: [{ start: 0, end: text.length }],
    })) {
      expect(text.slice(start, end)).toMatch(new RegExp(`^#\\s*${tool}:\\s*ignore`));
      for (const name of names ?? []) expect(text.slice(name.start, name.end)).toBe(name.text);
    }
  });
  fc.assert(property, RUNS);
});

test("masking magics keeps every offset and line", () => {
  const shape = (text: string) => text.replace(/[^\r\n]/g, " ");
  const cells = textOf("%%time", "%%capture out", "%%sh", "%time ", "x = ", "!ls", '"""', "pip install", "\\\n");
  fc.assert(
    fc.property(cells, (text) => shape(maskMagics(text).text) === shape(text)),
    RUNS,
  );
});

test("decoding gives text, or a place within what it could read", () => {
  const start = fc.constantFrom(
    "",
    "\uFEFF",
    "# coding: cp1252\n",
    "# coding: shift_jis\n",
    "# coding: constructor\n",
    "# coding: utf-7\n",
  );
  const property = fc.property(start, fc.uint8Array(), (head, bytes) => {
    const result = decodeSource(Buffer.concat([Buffer.from(head), bytes]));
    return "failure" in result
      ? result.offset <= result.text.length && !result.failure.includes("undefined")
      : !result.text.includes("\0");
  });
  fc.assert(property, RUNS);
});

test.each([
  ["/p/.venv/pyvenv.cfg", ["home = ", "version = ", "3.", "999", "include-system-site-packages = true"]],
  ["/p/.python-version", ["3.12", "system", "envs", ".."]],
  [`${SITE}/e.pth`, ["import ", "__editable___e", "..", "/p"]],
  [`${SITE}/__editable___e.py`, ["MAPPING = {", "'a': '/p'", "'__proto__': ''", "}\n", "map_module(", "\\x", "\\u12"]],
  ["/p/.gitignore", ["**", "main.py", "[a-", "!"]],
  [
    "/p/mypy.ini",
    ["[mypy]\n", "[mypy-", "exclude = ", "files = ", "mypy_path = ", "(?x)", "\nignore_missing_imports = 1\n"],
  ],
  ["/p/pyrightconfig.json", ['{"include": ["', '{"exclude": ["', '{"strict": ["', '"]}', '{"venv":', "null"]],
  [
    "/p/taipan.toml",
    ["exclude = ['", "include = ['", "']\n", "[[overrides]]\n", "[rules]\n", "python = '", "'\n", "strict"],
  ],
  ["/p/taipan-baseline.jsonl", ['{"taipan-baseline":1}\n', '{"file":', "null", "<<<<<<<"]],
])("the standard library works whatever is in %s", (path, words) => {
  const property = fc.property(textOf(...words), (text) => {
    const { workspace, module, findings } = open({
      ...VENV,
      "/p/main.py": "",
      [`${SITE}/e.pth`]: "import __editable___e",
      [path]: text,
    });
    expect([...workspace.files()].length).toBeLessThanOrEqual(1);
    expect(module("os.path")?.origin).toBe("stdlib");
    if (path.endsWith(".jsonl")) expect(findings()).toEqual([]);
  });
  fc.assert(property, { ...RUNS, numRuns: 150 });
});

test("printed text holds no escape code or CI command", () => {
  const property = fc.property(textOf("::error::", "##[error]", "##vso[", "\x9b", "\u202E", "\u2028", "#"), (text) => {
    const json = printableJson(JSON.stringify(text));
    expect(JSON.parse(json)).toBe(text);
    for (const output of [printable(text), json])
      expect(output).not.toMatch(/(?!\t)\p{Cc}|[\u202E\u2028]|^\s*::|##\w*\[/u);
  });
  fc.assert(property, RUNS);
});
