// Scores the built command on the typing specification's conformance suite. See docs/conformance.md.
import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { ShownDiagnostic } from "../server/src/cli/file-result.ts";
import { disagreements } from "./conformance/marks.ts";

const USAGE = "usage: npm run conformance -- FOLDER\nFOLDER is a checkout of python/typing, or its conformance/tests.";
const TAIPAN = fileURLToPath(new URL("../dist/taipan.cjs", import.meta.url));
/** The version that the suite is written for. */
const PYTHON_VERSION = "3.12";

function fail(status: number, message: string): never {
  console.error(message);
  process.exit(status);
}

/** Files that start with `_` are only there to be imported. */
function testsIn(folder: string): string[] {
  const isFolder = existsSync(folder) && statSync(folder).isDirectory();
  return isFolder ? readdirSync(folder).filter((name) => /^[^_].*\.pyi?$/.test(name)) : [];
}

/** Checks a copy of the tests, out of reach of the settings files around them. */
function checkCopyOf(folder: string): SpawnSyncReturns<string> & { copy: string } {
  const copy = realpathSync(mkdtempSync(join(tmpdir(), "taipan-conformance-")));
  try {
    cpSync(folder, copy, { recursive: true, dereference: true });
    const args = [TAIPAN, "check", ".", "--no-cache", "--python-version", PYTHON_VERSION, "--output-format", "json"];
    return { copy, ...spawnSync(process.execPath, args, { cwd: copy, encoding: "utf8", maxBuffer: 2 ** 28 }) };
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}

/** The errors and warnings of each file, by line. The suite counts both. */
function errorsByFile(folder: string): Map<string, Map<number, string>> {
  const { copy, status, stdout, stderr } = checkCopyOf(folder);
  if (status !== 0 && status !== 1) fail(3, `taipan check failed:\n${stderr}`);
  const files = new Map<string, Map<number, string>>();
  const { diagnostics }: { diagnostics: (ShownDiagnostic & { file: string })[] } = JSON.parse(stdout);
  for (const { file, range, severity, rule, message } of diagnostics) {
    if (severity === "information") continue;
    const name = relative(copy, resolve(copy, file));
    const lines = files.get(name) ?? new Map<number, string>();
    files.set(name, lines);
    lines.set(range.start.line + 1, `${message.split("\n")[0]} [${rule}]`);
  }
  return files;
}

const [given, ...extra] = process.argv.slice(2);
if (!given || given.startsWith("-") || extra.length > 0) fail(2, USAGE);
const candidates = [join(given, "conformance", "tests"), join(given, "tests"), given];
const folder = candidates.find((candidate) => testsIn(candidate).length > 0);
if (!folder) fail(2, `${given} holds no Python files to score.\n${USAGE}`);
if (!existsSync(TAIPAN)) fail(2, "Taipan is not built: run npm run build");

const errors = errorsByFile(folder);
const tests = testsIn(folder).sort();
let passed = 0;
for (const name of tests) {
  const found = disagreements(readFileSync(join(folder, name), "utf8"), errors.get(name) ?? new Map());
  for (const { line, problem } of found) console.log(`${name}:${line}: ${problem}`);
  if (found.length === 0) passed++;
}
console.log(`${passed} of ${tests.length} files pass`);
process.exitCode = passed === tests.length ? 0 : 1;
