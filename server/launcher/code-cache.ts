/**
 * V8's compiled form of a bundle. It holds for one version of V8 with one set of flags, so a Node that the build has
 * not met makes its own, in the user's cache folder. It is code: it must never come from a project's folder.
 */
import * as fs from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import { cachedDataVersionTag, setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { userCacheFolder } from "../src/modules/user-cache.ts";

const UNUSED_MS = 30 * 24 * 3_600_000;

function builtCacheOf(filename: string): string {
  return `${filename}.${process.versions.v8}-${process.arch}.cache`;
}

function userCacheOf(filename: string): string {
  // V8 compares only the length of the source.
  const build = fs.readFileSync(join(dirname(filename), "build-id"), "latin1").slice(0, 16);
  return join(userCacheFolder(), "code", `${basename(filename)}.${build}-${cachedDataVersionTag()}.cache`);
}

/** Left to itself, V8 compiles a function only when it is first called. */
function compileWhole(source: string, filename: string): Script {
  setFlagsFromString("--no-lazy");
  try {
    return new Script(source, { filename });
  } finally {
    setFlagsFromString("--lazy");
  }
}

export function writeBuiltCache(filename: string): void {
  const script = compileWhole(fs.readFileSync(filename, "latin1"), filename);
  fs.writeFileSync(builtCacheOf(filename), script.createCachedData());
}

export function loadBundle(filename: string, mayWrite: boolean): Script {
  const source = fs.readFileSync(filename, "latin1");
  const fromCache = (path: string): Script | undefined =>
    isAbsolute(path) && fs.existsSync(path)
      ? new Script(source, { filename, cachedData: fs.readFileSync(path) })
      : undefined;
  const built = fromCache(builtCacheOf(filename));
  if (built) return built;
  try {
    const path = userCacheOf(filename);
    const script = fromCache(path) ?? (mayWrite && isAbsolute(path) ? compileInto(path, source, filename) : undefined);
    if (script) return script;
  } catch {
    // Without a folder to write to, each start compiles what it needs.
  }
  return new Script(source, { filename });
}

function compileInto(path: string, source: string, filename: string): Script {
  const folder = dirname(path);
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  fs.accessSync(folder, fs.constants.W_OK);
  for (const old of fs.readdirSync(folder).map((name) => join(folder, name))) {
    if (Date.now() - fs.statSync(old).mtimeMs > UNUSED_MS) fs.rmSync(old);
  }
  const script = compileWhole(source, filename);
  const partial = `${path}.${process.pid}.tmp`;
  // V8 does not look for damage, so the file must be whole before it gets its name.
  fs.writeFileSync(partial, script.createCachedData(), { flag: "wx", flush: true });
  fs.renameSync(partial, path);
  return script;
}
