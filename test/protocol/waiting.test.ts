/** The server answers while it works, and starts from what the command line has found. */
import { expect, test } from "vitest";
import { CancellationTokenSource, LSPErrorCodes } from "vscode-languageserver";
import { taipan } from "../support/command.ts";
import { writeFiles } from "../support/scratch-folder.ts";
import { editing, startEditor } from "./editor.ts";

/** One query, which rests on a great many others. */
const LENGTH = 4000;
const CHAIN = Array.from({ length: LENGTH }, (_, n) => `def f${n}():\n    return sorted([f${n + 1}()])[0]\n`).join("");
const FILES = { "chain.py": `${CHAIN}def f${LENGTH}():\n    return 1\n`, "other.py": "size = 1\n" };
const USER = "from chain import f0\ny = f0()\nx: str = y\n";

test("a request overtakes a long query, which can be cancelled, and goes on from there when asked again", async () => {
  const editor = await editing(USER, FILES);
  const source = new CancellationTokenSource();
  const slow = editor.request("textDocument/hover", editor.at("main.py", "$y ="), source.token);
  await editor.ask("documentSymbol", "other.py");
  source.cancel();
  await expect(slow).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });
  expect(await editor.problems("main.py")).toEqual(["assignment-type"]);
});

test("the workspace's diagnostics start with those of the cache that still hold", async () => {
  const editor = await startEditor({
    "taipan.toml": "",
    "kept.py": "s = '😀'; x: int = ''\n",
    "mended.py": "from lib import f\nx: int = f()\n",
    "lib.py": "def f():\n    return ''\n",
  });
  expect(taipan(editor.root, ["check"]).stdout).toContain("2 errors");
  writeFiles(editor.root, { "lib.py": "def f():\n    return 1\n" });
  editor.configure({ diagnostics: { scope: "workspace" } });
  await expect.poll(() => editor.messages("$/progress").at(-1)?.value.kind, { timeout: 30_000 }).toBe("end");
  const events = editor.received.flatMap(({ method, params }) => {
    if (method === "textDocument/publishDiagnostics") return editor.nameOf(params.uri);
    return method === "$/progress" && params.value.kind === "begin" ? "check" : [];
  });
  // The check finds the same as the cache had, so nothing is sent again.
  expect(events).toEqual(["kept.py", "check"]);
});
