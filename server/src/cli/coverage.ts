/** `taipan coverage`. */
import { type Coverage, coverageOf, emptyCoverage, type Origin, SUBJECTS, type Tally } from "../ide/coverage.ts";
import { initializeParser } from "../syntax/parse.ts";
import { Workspace } from "../workspace/workspace.ts";
import { ExitStatus, logFault, parseFlags, UsageError } from "./command.ts";
import { findFiles } from "./find-files.ts";
import { asJson } from "./output.ts";
import { printable } from "./printable.ts";
import { displayPath, targetFlags, workspaceOptions } from "./target-flags.ts";

const coverageFlags = {
  ...targetFlags,
  "output-format": { type: "string" },
  "fail-under": { type: "string" },
  "fail-under-annotated": { type: "string" },
} as const;

const ORIGINS: readonly Origin[] = ["annotated", "inferred", "unknown"];

interface ModuleCoverage extends Coverage {
  readonly module: string;
  readonly file: string;
}

export async function runCoverage(args: string[], assetsDir: string): Promise<ExitStatus> {
  const { values: flags, positionals } = parseFlags(args, coverageFlags);
  const format = flags["output-format"] ?? "text";
  if (format !== "text" && format !== "json")
    throw new UsageError(`--output-format must be text or json, not "${format}".`);
  const leastKnown = percentageIn("--fail-under", flags["fail-under"]);
  const leastAnnotated = percentageIn("--fail-under-annotated", flags["fail-under-annotated"]);
  const workspace = new Workspace({ ...workspaceOptions(flags, assetsDir), isIncremental: false, logFault });
  const files = findFiles(workspace, positionals.length > 0 ? positionals : ["."]);
  if (files.length === 0) throw new UsageError("No Python files were found. `taipan env` shows the settings.");
  await initializeParser(assetsDir);

  const modules = files.map((path): ModuleCoverage => {
    const { project, module } = workspace.file(path);
    return { module: module.name, file: displayPath(path), ...coverageOf(project.program, module) };
  });
  const total = emptyCoverage();
  for (const subject of SUBJECTS) total[subject] = sum(modules.map((each) => each[subject]));
  const known = knownShare(total);
  const annotated = share(sum([total.parameters, total.results]), ["annotated"]);
  const summary = { files: files.length, ...total, known: roundedDown(known), annotated: roundedDown(annotated) };
  process.stdout.write(format === "json" ? asJson({ modules, summary }) : table(modules, total, annotated));

  const shortfalls = [
    ...(known < leastKnown ? [`${percent(known)} is known, which is under ${leastKnown}%.`] : []),
    ...(annotated < leastAnnotated ? [`${percent(annotated)} is annotated, which is under ${leastAnnotated}%.`] : []),
  ];
  for (const shortfall of shortfalls) process.stderr.write(`taipan: ${shortfall}\n`);
  return shortfalls.length > 0 ? ExitStatus.errors : ExitStatus.clean;
}

function percentageIn(flag: string, text = "0"): number {
  const value = /^\d+(?:\.\d+)?%?$/.test(text) ? Number.parseFloat(text) : Number.NaN;
  if (value <= 100) return value;
  throw new UsageError(`${flag} must be a percentage from 0 to 100, not "${text}".`);
}

function sum(tallies: readonly Tally[]): Tally {
  const total = (origin: Origin): number => tallies.reduce((count, tally) => count + tally[origin], 0);
  return { annotated: total("annotated"), inferred: total("inferred"), unknown: total("unknown") };
}

function countOf(tally: Tally, origins: readonly Origin[] = ORIGINS): number {
  return origins.reduce((count, origin) => count + tally[origin], 0);
}

/** In percent. Where there is nothing to count, nothing is missing. */
function share(tally: Tally, origins: readonly Origin[]): number {
  return countOf(tally) === 0 ? 100 : (100 * countOf(tally, origins)) / countOf(tally);
}

function knownShare(coverage: Coverage): number {
  return share(sum(SUBJECTS.map((subject) => coverage[subject])), ["annotated", "inferred"]);
}

/** So that 100.0 means all, and a figure that is shown passes as a threshold. */
function roundedDown(percentage: number): number {
  return Math.floor(percentage * 10) / 10;
}

function percent(percentage: number): string {
  return `${roundedDown(percentage).toFixed(1)}%`;
}

function table(modules: readonly ModuleCoverage[], total: Coverage, annotated: number): string {
  const cells = (tally: Tally): string =>
    ORIGINS.map((origin) => (countOf(tally) === 0 ? "-" : `${Math.round(share(tally, [origin]))}%`).padStart(5)).join(
      "",
    );
  const row = (name: string, coverage: Coverage): string[] => [
    name,
    ...SUBJECTS.map((subject) => cells(coverage[subject])),
    percent(knownShare(coverage)).padStart(6),
  ];
  const rows = [
    ["", ...SUBJECTS.map((subject) => subject.padStart(15)), ""],
    ["module", ...SUBJECTS.map(() => "  ann  inf  unk"), " known"],
    ...modules.map((each) => row(printable(each.module || each.file), each)),
    row("total", total),
  ];
  const width = rows.reduce((widest, [name = ""]) => Math.max(widest, name.length), 0);
  const lines = rows.map(([name = "", ...rest]) => [name.padEnd(width), ...rest].join("  ").trimEnd());
  const closing = `${percent(annotated)} of parameters and results are annotated, and ${percent(knownShare(total))} of all types are known.`;
  return `${lines.join("\n")}\n\n${closing}\n`;
}
