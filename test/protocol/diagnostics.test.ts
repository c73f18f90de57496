import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { writeFiles } from "../support/scratch-folder.ts";
import { bareClient, editing, richClient, startEditor } from "./editor.ts";

const soon = (read) => expect.poll(read, { timeout: 20_000 });
const pushing = { capabilities: bareClient };
const BROKEN = "x = = 1\n";
const wholeWorkspace = { diagnostics: { scope: "workspace" } };

describe("pushed", () => {
  test("they follow edits, and go when the file closes", async () => {
    const editor = await editing(BROKEN, {}, pushing);
    expect(editor.serverCapabilities.diagnosticProvider).toBeUndefined();
    await soon(() => editor.pushedProblems("main.py")).toEqual(["syntax-error"]);
    editor.replace("main.py", "= =", "=");
    await soon(() => editor.pushedProblems("main.py")).toEqual([]);
    expect(editor.messages("textDocument/publishDiagnostics").at(-1).version).toBe(2);
    editor.replace("main.py", "=", "= =");
    await soon(() => editor.pushedProblems("main.py")).toEqual(["syntax-error"]);
    editor.close("main.py");
    await soon(() => editor.pushedProblems("main.py")).toEqual([]);
  });

  test("a burst of edits is merged", async () => {
    const editor = await editing("x = 0\n", {}, pushing);
    for (let n = 0; n < 50; n++) editor.replace("main.py", String(n), String(n + 1));
    await soon(() => editor.messages("textDocument/publishDiagnostics").at(-1)?.version).toBe(51);
    expect(editor.messages("textDocument/publishDiagnostics").length).toBeLessThan(25);
  });

  test("a client that cannot be asked to pull again gets them pushed", async () => {
    const editor = await editing(BROKEN, {}, { capabilities: { textDocument: { diagnostic: {} } } });
    expect(editor.serverCapabilities.diagnosticProvider).toBeUndefined();
    await soon(() => editor.pushedProblems("main.py")).toEqual(["syntax-error"]);
  });
});

test("a client that pulls gets no pushes, and is asked to pull again after a change on disk", async () => {
  const editor = await editing(BROKEN);
  expect(await editor.problems("main.py")).toEqual(["syntax-error"]);
  editor.received.length = 0;
  writeFiles(editor.root, { "taipan.toml": 'python-version = "3.9"\n' });
  await soon(() => editor.messages("workspace/diagnostic/refresh").length).toBeGreaterThan(0);
  expect(editor.pushed.size).toBe(0);
});

test("a change of a project's settings needs no event from the client", async () => {
  const editor = await editing("type A = int\n", { "taipan.toml": 'python-version = "3.12"\n' }, pushing);
  await soon(() => editor.pushedProblems("main.py")).toEqual([]);
  writeFiles(editor.root, { "taipan.toml": 'python-version = "3.9"\nstrcit = true\n' });
  await soon(() => editor.pushedProblems("main.py")).toEqual(["syntax-error"]);
  await soon(() => editor.pushedProblems("taipan.toml")).toEqual(["invalid-settings"]);
  writeFiles(editor.root, { "taipan.toml": 'python-version = "3.12"\n' });
  await soon(() => editor.pushedProblems("taipan.toml")).toEqual([]);
});

describe("of the workspace", () => {
  test("closed files are reported by a setting, with progress", async () => {
    const editor = await editing("", { "a.py": BROKEN, "b.py": BROKEN });
    await editor.pull("main.py");
    expect(editor.pushed.size).toBe(0);
    editor.configure(wholeWorkspace);
    await soon(() => editor.messages("$/progress").map(({ value }) => value.kind)).toEqual(["begin", "report", "end"]);
    expect(editor.pushedProblems("a.py")).toEqual(["syntax-error"]);

    rmSync(join(editor.root, "b.py"));
    await soon(() => editor.pushedProblems("b.py")).toEqual([]);
    editor.open("a.py");
    await soon(() => editor.pushedProblems("a.py")).toEqual([]);
    editor.close("a.py");
    await soon(() => editor.pushedProblems("a.py")).toEqual(["syntax-error"]);
    editor.configure(null);
    await soon(() => editor.pushedProblems("a.py")).toEqual([]);
  });

  test("a file that opens under another spelling of its URI keeps its problems", async () => {
    const initialize = () => ({ initializationOptions: wholeWorkspace });
    const editor = await startEditor({ "(a).py": BROKEN }, { ...pushing, initialize });
    await soon(() => editor.pushedProblems("(a).py")).toEqual(["syntax-error"]);
    const uri = `${editor.uri(".")}/(a).py`;
    editor.open(uri, BROKEN);
    await soon(() => [editor.pushedProblems("(a).py"), editor.pushedProblems(uri)]).toEqual([[], ["syntax-error"]]);
    expect(editor.messages("textDocument/publishDiagnostics").at(-1).uri).toBe(uri);
  });

  test("folders come and go", async () => {
    const folder = (editor, name) => ({ uri: editor.uri(name), name });
    const initialize = (editor) => ({ workspaceFolders: [folder(editor, "one")] });
    const editor = await startEditor(
      { "one/a.py": BROKEN, "two/b.py": BROKEN },
      { initialize, settings: wholeWorkspace },
    );
    await soon(() => editor.pushedProblems("one/a.py")).toEqual(["syntax-error"]);
    const event = { added: [folder(editor, "two")], removed: [folder(editor, "one")] };
    editor.notify("workspace/didChangeWorkspaceFolders", { event });
    await soon(() => [editor.pushedProblems("one/a.py"), editor.pushedProblems("two/b.py")]).toEqual([
      [],
      ["syntax-error"],
    ]);
  });
});

describe("tags", () => {
  const program = "import os, re\n\ndef f():\n    kept = spare = re\n    return kept\n";
  const tagged = async (editor) =>
    (await editor.pull("main.py")).map(({ range, tags }) => `${editor.document("main.py").getText(range)} ${tags}`);

  test("unused names are faded, until that is switched off", async () => {
    const editor = await editing(program);
    expect(await tagged(editor)).toEqual(["os 1", "spare 1"]);
    editor.configure({ "diagnostics.tags": false });
    expect(await tagged(editor)).toEqual([]);
  });

  test("a client that shows no tags gets no hints", async () => {
    const capabilities = { ...richClient, textDocument: { diagnostic: {} } };
    expect(await tagged(await editing(program, {}, { capabilities }))).toEqual([]);
  });
});

test("unreachable code is faded, and deprecated names are struck through", async () => {
  const editor = await editing(`from typing_extensions import deprecated
@deprecated("Use g")
def f(): ...
f()
raise SystemExit
print(1)
`);
  expect((await editor.pull("main.py")).map(({ range, tags }) => [range.start.line + 1, tags])).toEqual([
    [4, [2]],
    [6, [1]],
  ]);
});

describe("they are never stale", () => {
  test("an open importer follows a buffer, and the disk again once that closes", async () => {
    const editor = await editing("from lib import f\nf(1)\n", { "lib.py": "def f(x: int): ...\n" }, pushing);
    await soon(() => editor.pushedProblems("main.py")).toEqual([]);
    editor.replace("lib.py", "int", "str");
    await soon(() => editor.pushedProblems("main.py")).toEqual(["argument-type"]);
    editor.close("lib.py");
    await soon(() => editor.pushedProblems("main.py")).toEqual([]);
  });

  test.each(["lib.py", ".venv/lib/python3.12/site-packages/lib/__init__.py"])(
    "%s comes, changes and goes",
    async (path) => {
      const environment = {
        ".venv/pyvenv.cfg": "version = 3.12.1\n",
        ".venv/lib/python3.12/site-packages/other.py": "",
      };
      const editor = await editing("from lib import f\nf(1)\n", environment, pushing);
      const pushed = () => soon(() => editor.pushedProblems("main.py"));
      await pushed().toEqual(["unresolved-import"]);
      writeFiles(editor.root, { [path]: "def f(x: int): ...\n" });
      await pushed().toEqual([]);
      writeFiles(editor.root, { [path]: "def f(x: str): ...\n" });
      await pushed().toEqual(["argument-type"]);
      rmSync(join(editor.root, path.replace("/__init__.py", "")), { recursive: true });
      await pushed().toEqual(["unresolved-import"]);
    },
  );
});

test("an override that does not fit points at what it overrides, for a client that can show it", async () => {
  const text = "from base import Base\nclass Child(Base):\n    def size(self) -> str: ...\n";
  const files = { "base.py": "class Base:\n    def size(self) -> int: ...\n" };
  const capabilities = { textDocument: { publishDiagnostics: { relatedInformation: true } } };
  const editor = await editing(text, files, { capabilities });
  const related = () => editor.messages("textDocument/publishDiagnostics").at(-1)?.diagnostics[0]?.relatedInformation;
  await soon(related).toMatchObject([
    {
      message: '"Base.size" is defined here',
      location: { uri: expect.stringMatching(/base\.py$/), range: { start: { line: 1, character: 8 } } },
    },
  ]);
});
