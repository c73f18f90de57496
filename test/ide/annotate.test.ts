import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { annotatedText, annotationActions, editsOf, planAnnotations } from "../../server/src/ide/annotate/annotate.ts";
import { LineIndex } from "../../server/src/syntax/line-index.ts";
import { casesIn, check } from "../cases/markdown-cases.ts";
import { open } from "../workspace/fixture.ts";

function subjectOf(files: Record<string, string>) {
  const paths = Object.fromEntries(Object.entries(files).map(([name, text]) => [`/p/${name}`, text]));
  const { workspace } = open(paths, files["taipan.toml"] ? {} : { version: 313 });
  workspace.setBuffer("/p/main.py", files["main.py"]);
  const { project, module, parsed } = workspace.file("/p/main.py");
  return { program: project.program, file: module, parsed };
}

const page = readFileSync(new URL("annotate.md", import.meta.url), "utf8").replaceAll("\r\n", "\n");

describe.each(casesIn(page))("$title", ({ title, files: { "after.py": after, ...files } }) => {
  const before = files["main.py"];
  const option = title.split(" -- ")[1];

  test.each(["\n", "\r\n", "\r"])("with %j", (lineBreak) => {
    const subject = subjectOf({ ...files, "main.py": before.replaceAll("\n", lineBreak) });
    const { changes, refusals } = planAnnotations(subject, option ? { [option]: true } : {});
    expect(annotatedText(subject, editsOf(subject, changes))).toBe((after ?? before).replaceAll("\n", lineBreak));

    const lines = new LineIndex(subject.parsed.text);
    const marked = before.split("\n").flatMap((line, i) => {
      const reason = /# left: (.*)/.exec(line)?.[1];
      return reason ? [[i, expect.stringContaining(reason)]] : [];
    });
    expect(refusals.map(({ at, reason }) => [lines.lineAt(at.start), reason])).toEqual(marked);
  });

  test("keeps the diagnostics", () => {
    const messages = (text: string) => check({ ...files, "main.py": text }).map(({ message }) => message);
    expect(messages(after ?? before)).toEqual(messages(before));
  });
});

test("code actions are for the statement at the cursor", () => {
  const text = 'a = 1  # type: int\nb = 2  # type: int\ndef f(n):\n    ":type n: int"\n    return ""\n';
  const subject = subjectOf({ "main.py": text });
  const offered = (marker: string) =>
    annotationActions(subject, { start: text.indexOf(marker), end: text.indexOf(marker) }).map(({ title, edits }) => [
      title,
      annotatedText(subject, edits)
        .split("\n")
        .filter((line) => !text.includes(line)),
    ]);
  expect(offered("type: int")).toEqual([
    ["Convert type comment to annotation", ["a: int = 1"]],
    ["Convert all type comments in this file", ["a: int = 1", "b: int = 2"]],
  ]);
  expect(offered("f(n)")).toEqual([
    ["Annotate with the docstring's types", ["def f(n: int):"]],
    ["Annotate with the inferred return type", ["def f(n) -> str:"]],
  ]);
  expect(offered("return")).toEqual([]);
});

test("edits that break the syntax give no text", () => {
  expect(annotatedText(subjectOf({ "main.py": "a = 1\n" }), [{ start: 1, end: 1, text: ": (" }])).toBeUndefined();
});
