import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root as project } from "../build/bundle.ts";

export type Checker = "taipan" | "pyright";

/** Measured values, by name. */
export type Figures = Readonly<Record<string, number>>;

const ARGUMENTS: Record<Checker, (python: string) => string[]> = {
  taipan: (python) => [join(project, "dist/taipan.cjs"), "check", ".", "--output-format", "json", "--python", python],
  pyright: (python) => [join(project, "node_modules/pyright/index.js"), ".", "--outputjson", "--pythonpath", python],
};

/** Checks a folder in a new process, with default settings. */
export function timeCheck(checker: Checker, folder: string, python: string): Figures {
  const started = performance.now();
  const args = ["--require", join(project, "scripts/bench/peak-memory.cjs"), ...ARGUMENTS[checker](python)];
  const { status, output } = spawnSync(process.execPath, args, {
    cwd: folder,
    stdio: ["ignore", "ignore", "inherit", "pipe"],
  });
  if (status !== 0 && status !== 1) throw new Error(`${checker} exited with ${status} in ${folder}`);
  return { seconds: (performance.now() - started) / 1000, kilobytes: Number(output[3]) };
}
