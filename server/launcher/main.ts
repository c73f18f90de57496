/**
 * The installed `taipan` command. It runs the program on a worker thread, because only there can a script ask for a
 * deep stack and size the young heap, and through V8's code cache, which Node 20 does not use by itself.
 */
import { join } from "node:path";
import { isMainThread, SHARE_ENV, Worker } from "node:worker_threads";
import { loadBundle, writeBuiltCache } from "./code-cache.ts";
import { RESOURCE_LIMITS, retuneForLongRun, tuneEngine } from "./engine.ts";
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
  retuneForLongRun();
}

// Both bundles are the same program; the smaller leaves out the language server.
const BUNDLE = join(__dirname, isServer ? "taipan-server.js" : "taipan-check.js");

function runProgram(): void {
  const script = loadBundle(BUNDLE, !process.argv.includes("--no-cache"));
  writeOutputDirectly();
  script.runInThisContext()(require, __filename, __dirname);
  // The program has loaded its modules once its first pause comes.
  queueMicrotask(tuneEngine);
}

if (process.env.TAIPAN_WRITE_CODE_CACHE) writeBuiltCache(BUNDLE);
else if (isMainThread) startProgramThread();
else runProgram();
