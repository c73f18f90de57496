// Measures Taipan beside other checkers, in one run on one machine. docs/performance.md explains each figure.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { type Checker, PEERS, TAIPAN } from "./bench/checkers.ts";
import { timeChecks } from "./bench/command.ts";
import { timeEditing, timeFirstCompletion, timeImporter } from "./bench/editor.ts";
import { combine, type Figures, geometricMean, median } from "./bench/statistics.ts";

const PACKAGES = ["click", "flask", "werkzeug", "jinja2", "packaging", "urllib3", "pydantic", "_pytest"];
const PEER_NAMES = PEERS.map((peer) => peer.name).join(",");
const USAGE = `Usage: npm run bench -- [OPTIONS] [check|editor] [PACKAGE...]
Options: --python INTERPRETER, --runs N, --file PACKAGE/FILE, --peers ${PEER_NAMES}
The packages must be installed for the interpreter. The editor figures also need numpy.`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    python: { type: "string", default: "python3" },
    runs: { type: "string", default: "3" },
    file: { type: "string", default: "click/core.py" },
    peers: { type: "string", default: PEER_NAMES },
    help: { type: "boolean" },
  },
});
const runs = Number(values.runs);
const peerNames = values.peers.split(",");
const peers = PEERS.filter((peer) => peerNames.includes(peer.name));
if (values.help || !(runs >= 1) || peers.length !== peerNames.length) {
  console.log(USAGE);
  process.exit(values.help ? 0 : 2);
}

function askPython(code: string): string {
  return execFileSync(values.python, ["-c", code], { encoding: "utf8" }).trim();
}

const python = askPython("import sys; print(sys.executable)");
const scratch = realpathSync(mkdtempSync(join(tmpdir(), "taipan-bench-")));

/** A folder that holds a copy of the package, less its tests, and nothing else. */
function stage(name: string): string {
  const find = `import importlib.util as u; s = u.find_spec(${JSON.stringify(name)}); print(s.submodule_search_locations[0] if s else "")`;
  const source = askPython(find);
  if (!source) throw new Error(`${name} is not installed for ${python}`);
  const root = join(scratch, name);
  const filter = (path: string): boolean => !["__pycache__", "tests"].includes(basename(path));
  cpSync(source, join(root, name), { recursive: true, filter });
  return root;
}

/** For each peer, its figures divided by Taipan's. */
type Ratios = ReadonlyMap<Checker, Figures>;

/** Runs the checkers in turn, and compares the medians. */
async function compare(
  others: readonly Checker[],
  measure: (checker: Checker) => Figures | Promise<Figures>,
): Promise<Ratios> {
  const results = new Map([TAIPAN, ...others].map((checker): [Checker, Figures[]] => [checker, []]));
  for (let run = 0; run < runs; run++) {
    for (const [checker, rows] of results) rows.push(await measure(checker));
  }
  const medians = (checker: Checker): Figures => combine(results.get(checker) ?? [], median);
  const quotient = ([peer = Number.NaN, ours = Number.NaN]: readonly number[]): number => peer / ours;
  return new Map(others.map((peer) => [peer, combine([medians(peer), medians(TAIPAN)], quotient)]));
}

function print(title: string, ratios: Ratios): void {
  const table: Record<string, Record<string, number>> = {};
  for (const [peer, figures] of ratios) {
    for (const [name, ratio] of Object.entries(figures)) {
      table[name] = { ...table[name], [peer.name]: Number(ratio.toPrecision(2)) };
    }
  }
  console.log(`${title}, as peer / Taipan`);
  console.table(table);
}

async function benchCheck(packages: readonly string[]): Promise<void> {
  const all: Ratios[] = [];
  for (const name of packages) {
    const root = stage(name);
    const ratios = await compare(peers, (checker) => timeChecks(checker, root, python));
    print(name, ratios);
    all.push(ratios);
  }
  const meanOf = (peer: Checker): Figures =>
    combine(
      all.map((ratios) => ratios.get(peer) ?? {}),
      geometricMean,
    );
  if (all.length > 1) print("Geometric mean", new Map(peers.map((peer) => [peer, meanOf(peer)])));
}

async function benchEditor(): Promise<void> {
  const root = stage(values.file.split("/")[0] ?? "");
  const place = { root, file: join(root, values.file), python };
  const measure = async (checker: Checker): Promise<Figures> => ({
    ...(await timeEditing(checker, place)),
    ...(await timeImporter(checker, place)),
    ...(await timeFirstCompletion(checker, place)),
  });
  const servers = peers.filter((peer) => peer.server);
  if (servers.length > 0) print(`Editing ${values.file}`, await compare(servers, measure));
}

const [part, ...packages] = ["check", "editor"].includes(positionals[0] ?? "") ? positionals : ["all", ...positionals];
try {
  if (part !== "editor") await benchCheck(packages.length > 0 ? packages : PACKAGES);
  if (part !== "check") await benchEditor();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
