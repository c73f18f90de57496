// V8 compiles a function only when it is called, so each cache is saved at the end of a real run.

import { type ChildProcessByStdio, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable, Writable } from "node:stream";
import { pathToFileURL } from "node:url";
import { createMessageConnection, type MessageConnection } from "vscode-languageserver/node";
import { root } from "./bundle.ts";

const folder = join(root, "scripts/warm-up");
const sample = join(folder, "sample.py");

function launch(args: readonly string[]): ChildProcessByStdio<Writable, Readable, null> {
  const env = { ...process.env, TAIPAN_WRITE_CODE_CACHE: "1" };
  return spawn(process.execPath, [join(root, "dist/taipan.cjs"), ...args], {
    cwd: folder,
    env,
    stdio: ["pipe", "pipe", "ignore"],
    timeout: 60_000,
  });
}

async function editSample(connection: MessageConnection): Promise<void> {
  const text = readFileSync(sample, "utf8");
  const textDocument = { uri: pathToFileURL(sample).href };
  const start = { line: text.split("\n").length - 1, character: 0 };
  const capabilities = { textDocument: { diagnostic: {}, hover: { contentFormat: ["markdown"] } } };
  await connection.sendRequest("initialize", { rootUri: pathToFileURL(folder).href, capabilities });
  await connection.sendNotification("initialized", {});
  await connection.sendNotification("textDocument/didOpen", { textDocument: { ...textDocument, version: 0, text } });
  await connection.sendRequest("textDocument/diagnostic", { textDocument });
  await connection.sendNotification("textDocument/didChange", {
    textDocument: { ...textDocument, version: 1 },
    contentChanges: [{ range: { start, end: start }, text: "shelf.find(" }],
  });
  const columns = {
    completion: 6,
    hover: 7,
    definition: 7,
    signatureHelp: 11,
    diagnostic: 0,
    "semanticTokens/full": 0,
  };
  for (const [method, character] of Object.entries(columns)) {
    await connection.sendRequest(`textDocument/${method}`, { textDocument, position: { ...start, character } });
  }
}

async function runServer(): Promise<void> {
  const server = launch(["server"]);
  const exited = once(server, "exit");
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.onClose(() => connection.dispose());
  connection.listen();
  await editSample(connection).catch((error: Error) =>
    console.warn(`The server's code cache is partial: ${error.message}`),
  );
  connection.dispose();
  server.stdin.end();
  await exited;
}

async function runCheck(): Promise<void> {
  const cache = mkdtempSync(join(tmpdir(), "taipan-build-"));
  // A code cache holds what the one before it did, so these add up to a first run and a second.
  for (let round = 0; round < 2; round++) {
    const check = launch(["check", "sample.py", "--cache-dir", cache]);
    check.stdout.resume();
    await once(check, "exit");
  }
  rmSync(cache, { recursive: true });
}

export async function writeCodeCaches(): Promise<void> {
  await Promise.all([runCheck(), runServer()]);
}
