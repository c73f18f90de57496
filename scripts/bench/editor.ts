// Each figure ends when the right answer arrives. Diagnostics are pulled, so that no server's debounce is counted.
import { spawn } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { type ConfigurationParams, createMessageConnection, type Position } from "vscode-languageserver/node";
import type { Checker } from "./checkers.ts";
import { type Figures, median } from "./statistics.ts";

const EDITS = 9;
const CAPABILITIES = {
  textDocument: { diagnostic: { dynamicRegistration: true } },
  workspace: { configuration: true, diagnostics: { refreshSupport: true } },
};

interface Place {
  readonly root: string;
  readonly file: string;
  readonly python: string;
}

interface Editor {
  open(file: string, text: string): Promise<void>;
  replaceLine(file: string, line: number, text: string): Promise<void>;
  save(file: string, text: string): Promise<void>;
  /** Asks until the answer holds `expected`. */
  until(expected: string, method: string, file: string, position?: Position): Promise<void>;
}

async function timed(action: () => Promise<void>): Promise<number> {
  const started = performance.now();
  await action();
  return performance.now() - started;
}

/** Starts a server, and gives `use` the means to edit files and wait for answers. */
async function withServer(
  checker: Checker,
  { root, python }: Place,
  use: (editor: Editor) => Promise<Figures>,
): Promise<Figures> {
  if (!checker.server) throw new Error(`${checker.name} has no language server`);
  const [program, ...args] = checker.server();
  const prefix = dirname(dirname(python));
  const env = {
    ...process.env,
    PATH: `${dirname(python)}${delimiter}${process.env.PATH}`,
    VIRTUAL_ENV: existsSync(join(prefix, "pyvenv.cfg")) ? prefix : undefined,
    // A killed pyright leaves a folder behind.
    TMPDIR: dirname(root),
  };
  const settings: Record<string, unknown> = {
    python: { pythonPath: python, pyrefly: { typeCheckingMode: "default" } },
  };
  const child = spawn(program, args, { cwd: root, env, stdio: ["pipe", "pipe", "ignore"] });
  const connection = createMessageConnection(child.stdout, child.stdin);
  connection.onRequest((method, params) =>
    method === "workspace/configuration"
      ? (params as ConfigurationParams).items.map(({ section = "" }) => settings[section] ?? null)
      : null,
  );
  connection.listen();
  let version = 0;
  const named = (file: string): { uri: string } => ({ uri: pathToFileURL(file).href });
  const editor: Editor = {
    open: (file, text) =>
      connection.sendNotification("textDocument/didOpen", {
        textDocument: { ...named(file), languageId: "python", version, text },
      }),
    replaceLine(file, line, text) {
      const range = { start: { line, character: 0 }, end: { line: line + 1, character: 0 } };
      const textDocument = { ...named(file), version: ++version };
      return connection.sendNotification("textDocument/didChange", {
        textDocument,
        contentChanges: [{ range, text: `${text}\n` }],
      });
    },
    save(file, text) {
      writeFileSync(file, text);
      return connection.sendNotification("textDocument/didSave", { textDocument: named(file) });
    },
    async until(expected, method, file, position) {
      const deadline = performance.now() + 120_000;
      const ask = () =>
        connection.sendRequest(`textDocument/${method}`, { textDocument: named(file), position }).catch(() => null);
      while (!JSON.stringify(await ask()).includes(expected)) {
        if (performance.now() > deadline) throw new Error(`${checker.name} never answered ${method} with ${expected}`);
        await setTimeout(5);
      }
    },
  };
  try {
    const workspaceFolders = [{ ...named(root), name: "root" }];
    await connection.sendRequest("initialize", {
      processId: null,
      rootUri: named(root).uri,
      workspaceFolders,
      capabilities: CAPABILITIES,
    });
    await connection.sendNotification("initialized", {});
    await connection.sendNotification("workspace/didChangeConfiguration", { settings });
    return await use(editor);
  } finally {
    connection.dispose();
    child.kill();
  }
}

/** The file with a small function at its end, and the number of that function's last line. */
function withProbe(file: string, lastLine: string): { text: string; line: number } {
  const text = `${readFileSync(file, "utf8")}\n\ndef probe(word: str) -> None:\n    ${lastLine}\n`;
  return { text, line: text.split("\n").length - 2 };
}

export function timeEditing(checker: Checker, place: Place): Promise<Figures> {
  const { file } = place;
  const { text, line } = withProbe(file, "word.typo_first");
  const started = performance.now();
  return withServer(checker, place, async (editor) => {
    await editor.open(file, text);
    await editor.until("typo_first", "diagnostic", file);
    const first = performance.now() - started;
    const times: Record<"diagnostics" | "completion" | "hover", number[]> = {
      diagnostics: [],
      completion: [],
      hover: [],
    };
    const step = (code: string, expected: string, method: string, character?: number): Promise<number> =>
      timed(async () => {
        await editor.replaceLine(file, line, `    ${code}`);
        await editor.until(expected, method, file, character === undefined ? undefined : { line, character });
      });
    for (let n = 0; n < EDITS; n++) {
      times.diagnostics.push(await step(`word.typo_${n}_`, `typo_${n}_`, "diagnostic"));
      times.completion.push(await step("word.", "casefold", "completion", 9));
      times.hover.push(await step(`v = word.encode(), ${n}`, "bytes", "hover", 4));
    }
    const medians = Object.entries(times).map(([name, values]) => [`edit to ${name}`, median(values)]);
    return { "first diagnostics": first, ...Object.fromEntries(medians) };
  });
}

/** A function of another module changes its signature, and the large file that calls it shows the new error. */
export function timeImporter(checker: Checker, place: Place): Promise<Figures> {
  const { root, file } = place;
  const library = join(root, "bench_library.py");
  const signature = (n: number | string): string => `def helper(needed_${n}_: int) -> None: ...`;
  writeFileSync(library, `${signature("first")}\n`);
  const { text } = withProbe(file, "import bench_library; bench_library.helper()");
  return withServer(checker, place, async (editor) => {
    await editor.open(library, `${signature("first")}\n`);
    await editor.open(file, text);
    await editor.until("needed_first_", "diagnostic", file);
    const times: number[] = [];
    for (let n = 0; n < EDITS; n++) {
      const change = async () => {
        await editor.replaceLine(library, 0, signature(n));
        // pyrefly shows the change to other files only then.
        await editor.save(library, `${signature(n)}\n`);
        await editor.until(`needed_${n}_`, "diagnostic", file);
      };
      times.push(await timed(change));
    }
    return { "changed signature to diagnostics": median(times) };
  });
}

export function timeFirstCompletion(checker: Checker, place: Place): Promise<Figures> {
  const file = join(place.root, "bench_numpy.py");
  const text = "import numpy\nnumpy.\n";
  writeFileSync(file, text);
  const started = performance.now();
  return withServer(checker, place, async (editor) => {
    await editor.open(file, text);
    await editor.until("linspace", "completion", file, { line: 1, character: 6 });
    return { "first completion on numpy": performance.now() - started };
  });
}
