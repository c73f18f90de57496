/** `taipan init`: writes our settings from those of other checkers, and offers a baseline. */
import { isUtf8 } from "node:buffer";
import { existsSync, readFileSync, readSync, realpathSync, writeSync } from "node:fs";
import { join } from "node:path";
import { isatty } from "node:tty";
import { parse as parseToml, stringify } from "smol-toml";
import { describeFailure } from "../modules/file-system.ts";
import type { Configuration } from "../workspace/projects/configuration.ts";
import { tomlProblem } from "../workspace/settings/checkers/reading.ts";
import { migrate } from "../workspace/settings/migration.ts";
import type { SettingsFile } from "../workspace/settings/settings.ts";
import type { Table } from "../workspace/settings/values.ts";
import { Workspace } from "../workspace/workspace.ts";
import { type CheckRequest, checkFiles } from "./check-files.ts";
import { ExitStatus, logFault, parseFlags, UsageError } from "./command.ts";
import { absolute, isFolder } from "./find-files.ts";
import { counted, summarize } from "./output.ts";
import { printable } from "./printable.ts";
import { displayPath, requireSoundSettings, targetFlags, workspaceOptions } from "./target-flags.ts";
import { writeAtomically } from "./write-atomically.ts";

const initFlags = {
  python: targetFlags.python,
  from: { type: "string" },
  "write-baseline": { type: "boolean" },
} as const;

export async function runInit(args: string[], assetsDir: string): Promise<ExitStatus> {
  const { values: flags, positionals } = parseFlags(args, initFlags, 1);
  const [given = "."] = positionals;
  if (!isFolder(given)) throw new UsageError(`"${given}" is not a folder.`);
  const options = workspaceOptions(flags, assetsDir);
  const workspace = new Workspace({ ...options, folders: [absolute(given)], isIncremental: false, logFault });
  const { configuration } = workspace.projectOfFolder(absolute(given));
  requireSoundSettings(workspace);

  const sources = sourcesOf(configuration, flags.from);
  const folder = sources.length > 0 ? configuration.settingsFolder : configuration.root;
  const { table, losses } = migrate(sources);
  const path = writeSettings(folder, table);
  const origins = sources.map(({ tool, path }) => `${tool}'s in ${displayPath(path)}`).join(" and ");
  say(`Wrote Taipan's settings to ${displayPath(path)}${origins && `, from ${origins}`}.`);
  for (const { tool, skipped } of sources)
    if (skipped.length > 0) say(`Not taken from ${tool}: ${skipped.join(", ")}.`);
  for (const loss of losses) say(loss);

  const request = { options, paths: [folder], forcesExclude: false, threads: undefined };
  await offerBaseline({ ...request, baselineUse: "apply" }, flags["write-baseline"] === true);
  return ExitStatus.clean;
}

function say(line: string): void {
  process.stdout.write(`${printable(line)}\n`);
}

function sourcesOf({ settingsFiles }: Configuration, wanted: string | undefined): readonly SettingsFile[] {
  const own = settingsFiles.find(({ tool }) => tool === "taipan");
  if (own) throw new UsageError(`${displayPath(own.path)} already has settings for Taipan.`);
  const chosen = settingsFiles.filter(({ tool }) => tool === (wanted ?? tool));
  if (wanted === undefined || chosen.length > 0) return chosen;
  const found = settingsFiles.map(({ tool }) => tool).join(" and ") || "no other checker";
  throw new UsageError(`--from: there are no settings for "${wanted}". This project has settings for ${found}.`);
}

/** Adds to pyproject.toml, whose text stays as it is. A new one would change how pip builds a project with a setup.py. */
function writeSettings(folder: string, table: Table): string {
  const pyproject = join(folder, "pyproject.toml");
  const exists = existsSync(pyproject);
  const path = exists || !existsSync(join(folder, "setup.py")) ? pyproject : join(folder, "taipan.toml");
  try {
    if (exists) writeAtomically(realpathSync(path), withSettings(path, readFileSync(path), table));
    else writeAtomically(path, path === pyproject ? asToolTable(table) : stringify(table));
  } catch (error) {
    if (error instanceof UsageError) throw error;
    throw new UsageError(`Cannot write ${displayPath(path)}: ${describeFailure(error)}.`);
  }
  return path;
}

function asToolTable(table: Table): string {
  const text = stringify({ tool: { taipan: table } }).replace(/^\[tool\]\s*/, "");
  return `${text.startsWith("[tool.taipan]") ? "" : "[tool.taipan]\n\n"}${text.trimEnd()}\n`;
}

/** The line breaks that leave one blank line. */
function gapAfter(text: string): string {
  if (text.trim() === "" || /\n\r?\n$/.test(text)) return "";
  return text.endsWith("\n") ? "\n" : "\n\n";
}

function withSettings(path: string, bytes: Buffer, table: Table): string {
  const refusal = (cause: string): UsageError => new UsageError(`Cannot add to ${displayPath(path)}: ${cause}`);
  if (!isUtf8(bytes) || bytes.includes(0)) throw refusal("it is not saved as UTF-8, which TOML asks for.");
  const before = bytes.toString();
  const after =
    before + (gapAfter(before) + asToolTable(table)).replaceAll("\n", before.includes("\r\n") ? "\r\n" : "\n");
  try {
    parseToml(after.replace(/^\uFEFF/, ""));
  } catch (error) {
    const { line, message } = tomlProblem(path, error);
    throw refusal(`line ${line + 1}: ${message}`);
  }
  return after;
}

async function offerBaseline(request: CheckRequest, isWanted: boolean): Promise<void> {
  if (!isWanted) {
    const { errors, files } = summarize(await checkFiles(request, undefined));
    say(`Checked ${counted(files, "file")}: ${errors > 0 ? counted(errors, "error") : "no errors"}.`);
    if (errors === 0) return;
    if (!agrees("Record them in a baseline, so that only new errors are shown?")) {
      say(
        "`taipan check` shows them. `taipan check --write-baseline` records them, so that only new errors are shown.",
      );
      return;
    }
  }
  await checkFiles({ ...request, baselineUse: "write" }, undefined);
}

/** Only a person at a terminal is asked. */
function agrees(question: string): boolean {
  if (!isatty(0) || !isatty(1)) return false;
  writeSync(1, `${question} [y/N] `);
  const answer = Buffer.alloc(256);
  try {
    return /^y/i.test(answer.toString("utf8", 0, readSync(0, answer)));
  } catch {
    return false;
  }
}
