/** What the first release offered. The folder beside this file is as that release left it: never write it anew. */
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import extension from "../../client-vscode/package.json" with { type: "json" };
import { taipan } from "../cli/taipan.ts";
import { editing } from "../protocol/editor.ts";
import { scratchFolder, writeFiles } from "../support/scratch-folder.ts";

const RULES = `abstract-class ambiguous-self-type argument-type assert-type assignment-type call-arguments
deprecated final-override incompatible-override inconsistent-overload internal-error
invalid-attribute-access invalid-base invalid-class-test invalid-dataclass invalid-enum
invalid-exception invalid-ignore invalid-index invalid-metaclass invalid-named-tuple
invalid-new-type invalid-overload invalid-pattern invalid-protocol invalid-qualifier
invalid-registration invalid-self invalid-settings invalid-signature invalid-slots invalid-super
invalid-type-alias invalid-type-arguments invalid-type-comment invalid-type-form invalid-type-guard
invalid-type-variable invalid-typed-dict invalid-unpacking invalid-variance limit-exceeded
misplaced-type-comment missing-parameter-type missing-return missing-return-type
missing-type-arguments no-matching-overload not-awaitable not-callable not-context-manager
not-iterable nothing-to-override optional-access overlapping-overload possibly-unbound read-only
redefinition return-type reveal-type syntax-error type-name-mismatch typed-dict-key unbound-name
unbound-type-variable undefined-name unhashable unknown-attribute unknown-import-name unknown-type
unreadable-file unresolved-import unsupported-operator unused-coroutine unused-ignore
withdrawn-spelling yield-type`.split(/\s+/);

function storedProject(): string {
  const folder = scratchFolder();
  cpSync(join(import.meta.dirname, "first-release"), folder, { recursive: true });
  return folder;
}

function findings(folder: string, ...args: string[]): string[] {
  const { diagnostics } = JSON.parse(taipan(folder, "check", "--output-format", "json", ...args).stdout);
  return diagnostics.map(
    ({ file, range, severity, rule }) => `${file.replaceAll("\\", "/")}:${range.start.line + 1} ${severity} ${rule}`,
  );
}

test("its settings mean what they did", () => {
  expect(findings(storedProject(), "--ignore-baseline", "app/main.py", "tests")).toEqual([
    "app/main.py:5 error assignment-type",
    "app/main.py:11 error optional-access",
    "app/main.py:14 warning missing-return-type",
    "app/main.py:16 error unknown-attribute",
    "app/main.py:21 error return-type",
    "app/main.py:25 error incompatible-override",
    "app/main.py:26 error return-type",
    "app/main.py:26 error call-arguments",
  ]);
  expect(taipan(storedProject(), "check").stdout).toMatch(/^Checked 4 files/);
});

test("its baseline still hides what it recorded, under a rule's new name too, and nothing else", () => {
  const folder = storedProject();
  const read = (name: string) => readFileSync(join(folder, name), "utf8");
  const baseline = read("accepted.jsonl");
  expect(findings(folder)).toEqual([]);
  writeFiles(folder, {
    "pyproject.toml": read("pyproject.toml").replace("not-callable", 'possible-failure = "error"\nnot-callable'),
  });
  expect(findings(folder, "--ignore-baseline")).toContain("app/loose.py:9 error possible-failure");
  expect(findings(folder)).toEqual([]);
  writeFiles(folder, { "app/new.py": "missing\n" });
  expect(findings(folder)).toEqual(["app/new.py:1 error undefined-name"]);
  expect(read("accepted.jsonl")).toBe(baseline);
});

test("its rules can be set, ignored and explained", () => {
  const folder = scratchFolder({
    "taipan.toml": `[rules]\n${RULES.map((rule) => `${rule} = "error"`).join("\n")}`,
    "a.py": `x = 1  # taipan: ignore[${RULES.join(", ")}]\n`,
  });
  expect(taipan(folder, "check")).toMatchObject({ status: 0, stderr: "" });
  expect(taipan(folder, "explain").stdout.split(/[\s:]+/)).toEqual(expect.arrayContaining(RULES));
});

test.each([
  ["check good.py", 0, "no errors"],
  ["check", 1, "bad.py:1:1: error:"],
  ["check --output-format text --threads 2", 1, "   1 | missing"],
  ["check --output-format concise", 1, "[undefined-name]"],
  ["check --output-format github", 1, "::error title="],
  ["check good.py --python-version 3.9 --python-platform win32", 0, "no errors"],
  ["check good.py --python-version 3.14 --python-platform all --python env", 0, "no errors"],
  ["check comments.py --strict", 1, "[missing-return-type]"],
  ["check --write-baseline", 0, "in the baseline"],
  ["check --ignore-baseline", 1, "1 error"],
  ["check --watch --write-baseline", 2, "cannot be used with --watch"],
  ["check absent.py", 2, "absent.py"],
  ["annotate comments.py", 0, "+size: int = 1"],
  ["annotate comments.py --docstrings --returns --unsafe --python-version 3.12", 0, "+def one(text: str) -> int:"],
  ["annotate comments.py --write", 0, ""],
  ["env good.py --python env --strict", 0, "--python names it"],
  ["explain undefined-name", 0, "undefined-name"],
  ["--version", 0, "taipan "],
  ["--help", 0, "taipan server [--stdio]"],
])("taipan %s", (line, status, shown) => {
  const folder = scratchFolder({
    "good.py": "",
    "bad.py": "missing\n",
    "comments.py": 'size = 1  # type: int\ndef one(text):\n    """:type text: str"""\n    return len(text)\n',
    "env/pyvenv.cfg": "version = 3.12.1\n",
    "env/lib/python3.12/site-packages/README": "",
  });
  const result = taipan(folder, ...line.split(" "));
  expect(result.stdout + result.stderr).toContain(shown);
  expect(result.status).toBe(status);
});

test("its JSON fields are there", () => {
  const notebook = JSON.stringify({ nbformat: 4, metadata: {}, cells: [{ cell_type: "code", source: "missing" }] });
  const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 7 } };
  expect(
    JSON.parse(taipan(scratchFolder({ "a.ipynb": notebook }), "check", "--output-format", "json").stdout),
  ).toMatchObject({
    diagnostics: [
      {
        file: "a.ipynb",
        cell: 1,
        range,
        severity: "error",
        rule: "undefined-name",
        message: expect.stringContaining("missing"),
      },
    ],
    summary: { files: 1, errors: 1, warnings: 0 },
  });
});

test("its commands, settings and requests for editors are there", async () => {
  const { commands, configuration } = extension.contributes;
  expect(commands.map(({ command }) => command)).toEqual(
    expect.arrayContaining(["taipan.selectEnvironment", "taipan.restart", "taipan.showLog"]),
  );
  expect(Object.keys(configuration.properties)).toEqual(
    expect.arrayContaining([
      "taipan.python",
      "taipan.diagnostics.scope",
      "taipan.diagnostics.tags",
      "taipan.completion.autoImports",
      "taipan.inlayHints.variableTypes",
      "taipan.inlayHints.returnTypes",
      "taipan.inlayHints.parameterNames",
      "taipan.trace.server",
    ]),
  );
  const editor = await editing("");
  expect(await editor.request("taipan/environment", { uri: editor.uri("main.py") })).toMatchObject({
    version: expect.stringMatching(/^3\./),
    available: expect.any(Array),
  });
});
