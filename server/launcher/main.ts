/**
 * The installed `taipan` command. It runs the program on a worker thread, because only there can a script ask for a
 * deep stack and size the young heap, and through V8's code cache, which Node 20 does not use by itself.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { isMainThread, SHARE_ENV, Worker } from "node:worker_threads";
import { RESOURCE_LIMITS, tuneEngine } from "./engine.ts";
import { writeOutputDirectly } from "./output.ts";

const INTERNAL_FAULT = 3;

const OUT_OF_MEMORY =
  "out of memory. Give Node more, as with NODE_OPTIONS=--max-old-space-size=8192, or exclude very large generated files.";

const isServer = process.argv[2] === "server";

function startProgramThread(): void {
  const worker = new Worker(__filename, {
    argv: process.argv.slice(2),
    env: SHARE_ENV,
    stdin: isServer,
    stdout: true,
    stderr: true,
    resourceLimits: RESOURCE_LIMITS,
  });
  if (worker.stdin) process.stdin.pipe(worker.stdin);
  worker.on("error", (error) => {
    const isOutOfMemory = (error as NodeJS.ErrnoException).code === "ERR_WORKER_OUT_OF_MEMORY";
    process.stderr.write(`taipan: ${isOutOfMemory ? OUT_OF_MEMORY : `internal fault: ${error.stack ?? error}`}\n`);
    process.exit(INTERNAL_FAULT);
  });
  worker.on("exit", (status) => process.exit(status));
}

function readCache(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

function runProgram(): void {
  // Both bundles are the same program; the smaller leaves out the language server.
  const filename = join(__dirname, isServer ? "taipan-server.js" : "taipan-check.js");
  const cachePath = `${filename}.cache`;
  // V8 ignores a cache that another version made, and compiles the source instead.
  const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData: readCache(cachePath) });
  if (process.env.TAIPAN_WRITE_CODE_CACHE) {
    process.on("exit", () => writeFileSync(cachePath, script.createCachedData()));
  }
  writeOutputDirectly();
  script.runInThisContext()(require, __filename, __dirname);
  // The program has loaded its modules once its first pause comes.
  if (!process.env.TAIPAN_WRITE_CODE_CACHE) queueMicrotask(tuneEngine);
}

if (isMainThread) startProgramThread();
else runProgram();
