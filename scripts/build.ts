// Builds dist/: the command, its two bundles with their code caches, the grammar and the bundled typeshed.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { type Bundle, bundle, licenseNotices, root } from "./build/bundle.ts";

const dist = join(root, "dist");
const stamps = join(dist, ".stamps");
const require = createRequire(import.meta.url);

function hashOf(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

/** Runs `step` unless it last succeeded with the same input. */
async function whenChanged(name: string, input: string, step: () => Promise<void>): Promise<void> {
  const stampPath = join(stamps, name);
  const stamp = hashOf(input);
  if (existsSync(stampPath) && readFileSync(stampPath, "utf8") === stamp) return;
  rmSync(stampPath, { force: true });
  await step();
  writeFileSync(stampPath, stamp);
}

/** A bundle in the form that server/launcher/main.ts runs: one function expression. */
function bundleProgram(external: string[]): Promise<Bundle> {
  return bundle("server/src/cli/main.ts", {
    external,
    mainFields: ["module", "main"],
    alias: {
      // Its ES module declares a `require` of its own, which would hide ours.
      "web-tree-sitter": require.resolve("web-tree-sitter"),
      "iconv-lite": "./server/launcher/lazy-encodings.ts",
    },
    supported: { "dynamic-import": false },
    define: {
      "import.meta.url": "__fileUrl",
      "import.meta.dirname": "__dirname",
      "import.meta.filename": "__filename",
    },
    banner: {
      js: `(function (require, __filename, __dirname) { "use strict";
const module = { exports: {} }, __fileUrl = require("node:url").pathToFileURL(__filename).href;`,
    },
    footer: { js: "})" },
  });
}

function copyGrammar(): void {
  for (const file of ["web-tree-sitter/web-tree-sitter.wasm", "tree-sitter-python/tree-sitter-python.wasm"]) {
    copyFileSync(require.resolve(file), join(dist, basename(file)));
  }
}

async function buildTypeshed(): Promise<void> {
  const { code } = await bundle("typeshed-stubs/build.ts", { format: "esm", packages: "external" });
  await whenChanged("typeshed", code + require("basedpyright/package.json").version, async () => {
    const builder = await import("../typeshed-stubs/build.ts");
    await builder.buildTypeshed(join(dist, "typeshed"), dist);
  });
}

async function buildCommand(): Promise<void> {
  const [launcher, encodings, check, server] = await Promise.all([
    bundle("server/launcher/main.ts", { banner: { js: "#!/usr/bin/env node" } }),
    bundle("iconv-lite", {}),
    bundleProgram(["../lsp/server.ts"]),
    bundleProgram([]),
  ]);
  // A cache between runs holds only for the build that wrote it.
  const inputs = [".stamps/typeshed", "tree-sitter-python.wasm"].map((name) =>
    readFileSync(join(dist, name), "latin1"),
  );
  const buildId = hashOf([encodings.code, server.code, ...inputs].join());
  await whenChanged("command", process.version + launcher.code + buildId, async () => {
    writeFileSync(join(dist, "build-id"), buildId);
    writeFileSync(join(dist, "taipan.cjs"), launcher.code, { mode: 0o755 });
    writeFileSync(join(dist, "encodings.cjs"), encodings.code);
    // V8 compares only the length of the source, so an old cache must never meet a new bundle.
    for (const name of readdirSync(dist)) if (name.endsWith(".cache")) rmSync(join(dist, name));
    for (const [name, { code }] of Object.entries({ check, server })) {
      // The launcher reads it byte for byte, which is quicker than decoding it.
      if (/[^\0-\x7f]/.test(code)) throw new Error(`The ${name} bundle has a character that is not ASCII`);
      writeFileSync(join(dist, `taipan-${name}.js`), code);
      const env = { ...process.env, NODE_OPTIONS: undefined, TAIPAN_WRITE_CODE_CACHE: "1" };
      execFileSync(process.execPath, [join(dist, "taipan.cjs"), name], { env });
    }
    const notices = licenseNotices([...server.packages, ...encodings.packages, "node_modules/tree-sitter-python"]);
    writeFileSync(join(dist, "THIRD-PARTY-LICENSES.txt"), notices);
  });
}

mkdirSync(stamps, { recursive: true });
copyGrammar();
await buildTypeshed();
await buildCommand();
