// Fails when an import breaks the layers that docs/architecture.md describes.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";

type Graph = ReadonlyMap<string, readonly string[]>;

const LAYERS = "syntax binder modules queries types diagnostics evaluator libraries rules workspace ide lsp cli".split(
  " ",
);
const LARGEST_CYCLE = 75;
const CODE_FLOOR = /^evaluator\/(?:expressions|flow|provenance|surface)\//;
const sourceDir = process.argv[2] ?? "server/src";

function layerOf(file: string): string {
  return file.split("/")[0] ?? "";
}

/** What a file imports: paths from the source folder, and package names. */
function importsOf(file: string): string[] {
  const text = readFileSync(join(sourceDir, file), "utf8");
  const specifiers = [...text.matchAll(/(?:^(?:import|export|\})[^"\n=]*?(?:from )?|\bimport\()"([^"\n]+)"[;)]/gm)];
  return specifiers.map(([, name = ""]) => (name.startsWith(".") ? posix.join(posix.dirname(file), name) : name));
}

/** Why `file` may not import another file of the source. */
function objectionTo(file: string, imported: string): string | undefined {
  const [from, to] = [layerOf(file), layerOf(imported)];
  if (LAYERS.indexOf(to) > LAYERS.indexOf(from)) return "from a layer below it";
  if (from === "evaluator")
    return !CODE_FLOOR.test(file) && CODE_FLOOR.test(imported) ? "from the floor that works on code" : undefined;
  if (from === "libraries") return undefined;
  if (to === "evaluator" && !imported.startsWith("evaluator/surface/")) return "past the evaluator's surface";
  // `taipan annotate` writes out the types of docstrings, which are no one library's.
  const isOpen = imported === "libraries/index.ts" || imported.startsWith("libraries/docstrings/");
  return to === "libraries" && !isOpen ? "past the seam for libraries" : undefined;
}

function* misplacedImports(graph: Graph): Generator<string> {
  for (const [file, imports] of graph) {
    const layer = layerOf(file);
    if (file.includes("/") && !LAYERS.includes(layer)) yield `${file} is in no known layer`;
    for (const imported of imports) {
      const objection = graph.has(imported) && objectionTo(file, imported);
      if (objection) yield `${file} imports ${imported}, ${objection}`;
      if (imported.startsWith("vscode-languageserver") && layer !== "lsp") yield `${file} knows the protocol`;
      if (imported === "web-tree-sitter" && layer !== "syntax") yield `${file} knows tree-sitter`;
    }
  }
}

function reachableFrom(graph: Graph, file: string): Set<string> {
  const reached = new Set(graph.get(file));
  for (const next of reached) for (const imported of graph.get(next) ?? []) reached.add(imported);
  return reached;
}

/** Imports of types count too. */
function* cycles(graph: Graph): Generator<string> {
  const reach = new Map([...graph.keys()].map((file) => [file, reachableFrom(graph, file)]));
  for (const [file, reached] of reach) {
    const cycle = [...reached].filter((other) => reach.get(other)?.has(file)).sort();
    if (cycle[0] !== file) continue;
    if (layerOf(file) !== "evaluator") yield `import cycle: ${cycle.join(", ")}`;
    else if (cycle.length > LARGEST_CYCLE)
      yield `the import cycle of ${file} has ${cycle.length} files, and may have ${LARGEST_CYCLE}`;
  }
}

const files = readdirSync(sourceDir, { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.replaceAll("\\", "/"));
const graph = new Map(files.map((file) => [file, importsOf(file)]));
const faults = [...misplacedImports(graph), ...cycles(graph)];
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
