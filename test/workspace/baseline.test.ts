import { expect, test } from "vitest";
import { formatBaseline, parseBaseline } from "../../server/src/workspace/reporting/baseline.ts";
import { open } from "./fixture.ts";

const BEFORE = "def f():\n    x = 0777\n\ndef g():\n    y = 0666\n";

/** The lines that are reported in `text`, after the errors of BEFORE were recorded. */
function newErrors(text: string): number[] {
  const before = open({ "/p/main.py": BEFORE }).report();
  const baseline = formatBaseline(new Map([["main.py", before.findings.map(before.fingerprint)]]));
  const after = open({ "/p/main.py": text, "/p/taipan-baseline.jsonl": baseline.replaceAll("\n", "\r\n") });
  return after.findings().map((finding) => Number.parseInt(finding, 10));
}

test.each([
  ["unchanged", BEFORE, []],
  ["moved and indented", "\n\ndef g():\n    if input():\n        y  =  0666\ndef f():\n    x = 0777\n", []],
  ["in a renamed function", BEFORE.replace("def f", "def h"), []],
  ["on an edited line", BEFORE.replace("x = 0777", "z = 0777  # octal"), []],
  ["a copy in a new function above", `def e():\n    x = 0777\n${BEFORE}`, [2]],
  ["a second one in the same function", `${BEFORE}    y = 0666\n`, [6]],
  ["one fixed, and another made elsewhere", `${BEFORE.replace("0777", "1")}z = 0555\n`, [6]],
])("%s", (_name, text, lines) => {
  expect(newErrors(text)).toEqual(lines);
});

test("the file is sorted, has one line for each entry, and reads back", () => {
  const entry = { scope: "C.f", rule: "r", code: 'say("é")', message: "m" };
  const baseline = new Map([
    ["b.py", [entry, entry]],
    ["a.py", [entry]],
  ]);
  const line = (file: string) => `{"file":"${file}","scope":"C.f","rule":"r","code":"say(\\"é\\")","message":"m"}\n`;
  const text = formatBaseline(baseline);
  expect(text).toBe(`{"taipan-baseline":1}\n${line("a.py")}${line("b.py")}${line("b.py")}`);
  expect(parseBaseline("x", text)).toEqual(baseline);
});

test.each([
  ["", 0, "damaged"],
  ['{"taipan-baseline":2}\nanything', 0, "Upgrade Taipan"],
  ['{"taipan-baseline":1}\n{"file":"a.py","sco', 1, "damaged"],
  ['{"taipan-baseline":1}\n\n<<<<<<< HEAD\n', 2, "merge conflict"],
])("%j is refused, and hides nothing", (text, line, cause) => {
  const { workspace, findings } = open({ "/p/main.py": BEFORE, "/p/taipan-baseline.jsonl": text });
  expect(findings()).toHaveLength(2);
  expect(workspace.settingsProblems()).toMatchObject([{ line, message: expect.stringContaining(cause) }]);
});

test("an entry covers a possible failure by the rule that it would break if the type were declared", () => {
  const code = "return name.upper()";
  const files = {
    "/p/main.py": `def shout(name=None):\n    ${code}\n`,
    "/p/taipan.toml": '[rules]\npossible-failure = "error"\n',
  };
  const entry = { scope: "shout", rule: "optional-access", code, message: "This may be None" };
  const baseline = formatBaseline(new Map([["main.py", [entry]]]));
  const { findings, fingerprint } = open(files).report();
  expect(findings).toMatchObject([{ rule: "possible-failure" }]);
  expect(fingerprint(findings[0])).toMatchObject({ rule: "optional-access" });
  expect(open({ ...files, "/p/taipan-baseline.jsonl": baseline }).findings()).toEqual([]);
});
