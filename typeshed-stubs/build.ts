/** Bundles typeshed. The pin is the exact version of basedpyright in package.json, whose stubs have docstrings. */
import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, sep } from "node:path";
import { DATA_FILE, type IndexEntry, indexFile, type StubIndex } from "../server/src/modules/typeshed-format.ts";
import { initializeParser, parseFile } from "../server/src/syntax/parse.ts";
import { encodeStub } from "../server/src/syntax/stubs/encoder.ts";

export async function buildTypeshed(outDir: string, assetsDir: string): Promise<void> {
  await initializeParser(assetsDir);
  const packageDir = dirname(createRequire(import.meta.url).resolve("basedpyright/package.json"));
  const root = join(packageDir, "dist", "typeshed-fallback");
  const chunks: Uint8Array[] = [];
  const hash = createHash("sha256");
  let offset = 0;

  /** `depth` is the number of folders above the top-level packages. */
  const addStubs = (
    folder: string,
    depth: number,
    encode: (path: string, text: string) => Uint8Array,
  ): StubIndex["modules"] => {
    const modules = new Map<string, IndexEntry>();
    for (const path of stubPaths(root, folder)) {
      const name = path
        .replace(/(?:\/__init__)?\.pyi$/, "")
        .split("/")
        .slice(depth)
        .join(".");
      if (modules.has(name)) continue;
      const bytes = readFileSync(join(root, path));
      const text = bytes.toString("utf8");
      const tree = encode(path, text);
      modules.set(name, [path, offset, bytes.length, text.length, tree.length]);
      chunks.push(bytes, tree);
      hash.update(bytes);
      offset += bytes.length + tree.length;
    }
    return Object.fromEntries(modules);
  };
  const stdlib = addStubs("stdlib", 1, encodeTree);
  const thirdParty = addStubs("stubs", 2, () => new Uint8Array());

  const stamp = hash.digest("hex").slice(0, 12);
  const versions = parseVersions(readFileSync(join(root, "stdlib", "VERSIONS"), "utf8"));
  const json = (index: StubIndex): string => JSON.stringify(index);
  mkdirSync(outDir, { recursive: true });
  writeFileSync(join(outDir, DATA_FILE), Buffer.concat(chunks));
  writeFileSync(join(outDir, indexFile("stdlib")), json({ stamp, modules: stdlib, versions }));
  writeFileSync(join(outDir, indexFile("third-party")), json({ stamp, modules: thirdParty, versions: {} }));
  copyFileSync(join(root, "LICENSE"), join(outDir, "LICENSE"));
}

function stubPaths(root: string, folder: string): string[] {
  return readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".pyi") && !path.includes("@"))
    .map((path) => `${folder}/${path.split(sep).join("/")}`)
    .sort();
}

function encodeTree(path: string, text: string): Uint8Array {
  const { module, problems } = parseFile(text, "checked");
  const error = problems.find((problem) => problem.rule === "syntax-error" && !problem.validSince);
  if (error) throw new Error(`${path} does not parse at offset ${error.start}: ${error.message}`);
  return encodeStub(module);
}

function parseVersions(text: string): StubIndex["versions"] {
  const versions: Record<string, [number, number?]> = {};
  for (const [, name = "", since, until] of text.matchAll(/^([\w.]+): 3\.(\d+)-(?:3\.(\d+))?/gm)) {
    versions[name] = until ? [300 + Number(since), 300 + Number(until)] : [300 + Number(since)];
  }
  return versions;
}
