// Measures Taipan beside pyright, in one run on one machine. docs/performance.md explains each figure.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { type Checker, type Figures, timeCheck } from "./bench/command.ts";
import { timeEditing, timeFirstCompletion, timeImporter } from "./bench/editor.ts";
import { geometricMean, median } from "./bench/statistics.ts";

const PACKAGES = ["click", "flask", "werkzeug", "jinja2", "packaging", "urllib3", "pydantic", "_pytest"];
const USAGE = `Usage: npm run bench -- [--python INTERPRETER] [--runs N] [--file PACKAGE/FILE] [check|editor] [PACKAGE...]
The packages must be installed for the interpreter. The editor figures also need numpy.`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    python: { type: "string", default: "python3" },
    runs: { type: "string", default: "3" },
    file: { type: "string", default: "click/core.py" },
    help: { type: "boolean" },
  },
});
const runs = Number(values.runs);
if (values.help || !(runs >= 1)) {
  console.log(USAGE);
  process.exit(values.help ? 0 : 2);
}

function askPython(code: string): string {
  return execFileSync(values.python, ["-c", code], { encoding: "utf8" }).trim();
}

const python = askPython("import sys; print(sys.executable)");
const scratch = realpathSync(mkdtempSync(join(tmpdir(), "taipan-bench-")));

/** A folder that holds a copy of the package and nothing else. */
function stage(name: string): string {
  const find = `import importlib.util as u; s = u.find_spec(${JSON.stringify(name)}); print(s.submodule_search_locations[0] if s else "")`;
  const source = askPython(find);
  if (!source) throw new Error(`${name} is not installed for ${python}`);
  const root = join(scratch, name);
  cpSync(source, join(root, name), { recursive: true, filter: (path) => basename(path) !== "__pycache__" });
  return root;
}

interface Comparison {
  readonly name: string;
  readonly ours: number;
  readonly peer: number;
}

/** Runs the two checkers in turn, and takes the median of each figure. */
async function compare(measure: (checker: Checker) => Figures | Promise<Figures>): Promise<Comparison[]> {
  const results: Record<Checker, Figures[]> = { taipan: [], pyright: [] };
  for (let run = 0; run < runs; run++) {
    for (const checker of ["taipan", "pyright"] as const) results[checker].push(await measure(checker));
  }
  const figure = (checker: Checker, name: string): number =>
    median(results[checker].map((result) => result[name] ?? Number.NaN));
  return Object.keys(results.taipan[0] ?? {}).map((name) => ({
    name,
    ours: figure("taipan", name),
    peer: figure("pyright", name),
  }));
}

async function benchCheck(packages: readonly string[]): Promise<void> {
  const speeds: number[] = [];
  const memories: number[] = [];
  for (const name of packages) {
    const root = stage(name);
    const [time, memory] = await compare((checker) => timeCheck(checker, root, python));
    if (!time || !memory) throw new Error(`No figures for ${name}`);
    speeds.push(time.peer / time.ours);
    memories.push(memory.ours / memory.peer);
    const seconds = `${time.ours.toFixed(2)} s against ${time.peer.toFixed(2)} s`;
    console.log(
      `${name}: ${speeds.at(-1)?.toFixed(1)}x as fast (${seconds}), ${memories.at(-1)?.toFixed(2)} of the memory`,
    );
  }
  console.log(
    `geometric mean: ${geometricMean(speeds).toFixed(1)}x as fast, ${geometricMean(memories).toFixed(2)} of the memory`,
  );
}

async function benchEditor(): Promise<void> {
  const root = stage(values.file.split("/")[0] ?? "");
  for (const measure of [timeEditing, timeImporter, timeFirstCompletion]) {
    for (const { name, ours, peer } of await compare((checker) =>
      measure(checker, { root, file: join(root, values.file), python }),
    )) {
      console.log(
        `${name}: ${(peer / ours).toFixed(1)}x as fast (${ours.toFixed(1)} ms against ${peer.toFixed(1)} ms)`,
      );
    }
  }
}

const [part, ...packages] = ["check", "editor"].includes(positionals[0] ?? "") ? positionals : ["all", ...positionals];
try {
  if (part !== "editor") await benchCheck(packages.length > 0 ? packages : PACKAGES);
  if (part !== "check") await benchEditor();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
