/** Measures how the cost of `taipan check` grows with its input. See docs/limits.md. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { EXTREMES } from "./scale/extremes.ts";
import { filesOf, GROWTHS } from "./scale/programs.ts";

const MAX_SECONDS = 10;
const MAX_MEGABYTES = 1000;
/** For ten times the input. */
const MAX_RATIO = 15;
/** Below this, a cost is lost in the noise of starting up. */
const NOISE_SECONDS = 0.1;

const REPORT_USAGE = `data:text/javascript,import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())));`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { keep: { type: "boolean" }, timeout: { type: "string", default: "60" } },
});

interface Cost {
  readonly seconds: number;
  readonly megabytes: number;
  readonly rules: string;
}

function measure(files: Record<string, string | Uint8Array>): Cost {
  const cwd = mkdtempSync(join(tmpdir(), "taipan-scale-"));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  const command = [
    resolve("dist/taipan.cjs"),
    "check",
    "--no-cache",
    "--threads=1",
    "--python-version=3.13",
    "--output-format=json",
  ];
  const options = { cwd, encoding: "utf8", maxBuffer: 1e9, timeout: Number(values.timeout) * 1000 } as const;
  const { stdout, stderr, signal } = spawnSync(process.execPath, ["--import", REPORT_USAGE, ...command], options);
  if (values.keep) console.log(cwd);
  else rmSync(cwd, { recursive: true });
  if (signal || stdout === "") return { seconds: Infinity, megabytes: 0, rules: "(did not finish)" };
  const { userCPUTime, maxRSS } = JSON.parse(stderr.trim().split("\n").at(-1) as string);
  const rules = new Set(JSON.parse(stdout).diagnostics.map(({ rule }: { rule: string }) => rule));
  return { seconds: userCPUTime / 1e6, megabytes: maxRSS / 1000, rules: [...rules].join() };
}

function show(name: string, cost: Cost, note: string, isGood: boolean): void {
  const isWithinLimits = isGood && cost.seconds <= MAX_SECONDS && cost.megabytes <= MAX_MEGABYTES;
  if (!isWithinLimits) process.exitCode = 1;
  const figures = `${cost.seconds.toFixed(2).padStart(6)} s ${cost.megabytes.toFixed(0).padStart(5)} MB`;
  console.log(`${name.padEnd(36)} ${figures}  ${note}${isWithinLimits ? "" : `  FAILED ${cost.rules}`}`);
}

function chosen<T>(all: Record<string, T>): [string, T][] {
  return Object.entries(all).filter(([name]) => new RegExp(positionals.join("|")).test(name));
}

const startUp = measure({ "main.py": "print(1)\n" }).seconds;

for (const [name, growth] of chosen(GROWTHS)) {
  const [small, large] = [1, 10].map((factor) => measure(filesOf(growth, growth.size * factor))) as [Cost, Cost];
  const ratio = (large.seconds - startUp) / Math.max(small.seconds - startUp, NOISE_SECONDS);
  const isGood = ratio <= MAX_RATIO && large.rules === "undefined-name";
  show(`${name} × ${growth.size * 10}`, large, `${ratio.toFixed(1)} times the cost of a tenth`, isGood);
}

for (const [name, { make, rules }] of chosen(EXTREMES)) {
  const cost = measure({ "main.py": make() });
  show(name, cost, cost.rules, cost.rules === rules.join());
}
