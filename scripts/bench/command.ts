import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root as project } from "../build/bundle.ts";
import type { Checker } from "./checkers.ts";
import type { Figures } from "./statistics.ts";

const CACHES = [".taipan_cache", ".mypy_cache"];
/** A `return` that is a statement of a method's body. */
const METHOD_RETURN = /^ {8}return /m;

interface Run {
  readonly status: number;
  readonly log: string;
  readonly seconds: number;
  readonly memory: number;
}

function check(checker: Checker, folder: string, python: string): Run {
  const args = [join(project, "scripts/bench/measure.py"), ...checker.check(python), "."];
  const run = JSON.parse(execFileSync(python, args, { cwd: folder, encoding: "utf8" })) as Run;
  if (run.status !== 0 && run.status !== 1)
    throw new Error(`${checker.name} exited with ${run.status} in ${folder}:\n${run.log}`);
  return run;
}

function largestModuleWithMethods(folder: string): string {
  const [largest] = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => join(folder, name))
    .filter((path) => path.endsWith(".py") && METHOD_RETURN.test(readFileSync(path, "latin1")))
    .sort((a, b) => statSync(b).size - statSync(a).size);
  if (!largest) throw new Error(`${folder} has no method to edit`);
  return largest;
}

/** Checks a folder three times, each in a new process: from cold, unchanged, and after an edit inside a method. */
export function timeChecks(checker: Checker, folder: string, python: string): Figures {
  for (const cache of CACHES) rmSync(join(folder, cache), { recursive: true, force: true });
  const first = check(checker, folder, python);
  const unchanged = check(checker, folder, python);
  const file = largestModuleWithMethods(folder);
  const text = readFileSync(file, "latin1");
  writeFileSync(file, text.replace(METHOD_RETURN, "        print()\n$&"), "latin1");
  const edited = check(checker, folder, python);
  writeFileSync(file, text, "latin1");
  return {
    "first run": first.seconds,
    "its memory": first.memory,
    "second run, unchanged": unchanged.seconds,
    "second run, edited": edited.seconds,
  };
}
