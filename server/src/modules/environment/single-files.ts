/** The environments that belong to one file: uv's for a script, and a notebook's kernel. */
import { segmentsBelow } from "../paths.ts";
import { type EnvironmentContext, pathList } from "./machine.ts";
import { userFolder } from "./user-folders.ts";

/** uv names it after a hash of the script's path. */
export function uvScriptEnvironment(context: EnvironmentContext, script: string): string | undefined {
  const { disk, machine } = context;
  const cache =
    machine.variables.UV_CACHE_DIR ||
    userFolder(context, "cache", { name: "uv", windows: ["LOCALAPPDATA", "uv/cache"], isXdgOnMac: true });
  const store = disk.normalize(cache, "environments-v2");
  const hashes = [script, disk.realPath(script)].map((path) => pathHash(segmentsBelow(disk.paths, "", path)));
  const name = [...disk.list(store).keys()].find((each) => hashes.some((hash) => each.endsWith(hash)));
  return name === undefined ? undefined : disk.child(store, name);
}

/** Rust hashes a path as its names, and then a number made of their lengths. */
function pathHash(names: readonly string[]): string {
  const parts = names.map((name) => Buffer.from(name));
  const lengths = parts.reduce((sum, { length }) => {
    const next = BigInt.asUintN(64, sum + BigInt(length));
    return BigInt.asUintN(64, (next >> 2n) | (next << 62n));
  }, 0n);
  return littleEndian(seaHash(Buffer.concat([...parts, littleEndian(lengths)]))).toString("hex");
}

function littleEndian(word: bigint): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(word);
  return bytes;
}

function seaHash(bytes: Buffer): bigint {
  const scramble = (word: bigint): bigint => BigInt.asUintN(64, word * 0x6eed0e9da4d94a4fn);
  const diffuse = (word: bigint): bigint => {
    const once = scramble(word);
    return scramble(once ^ ((once >> 32n) >> (once >> 60n)));
  };
  const lanes = [0x16f11fe89b0d677cn, 0xb480a793d8e6c86cn, 0x6fe2e5aaf078ebc9n, 0x14f994a4c5259381n];
  const padded = Buffer.concat([bytes, Buffer.alloc(8)]);
  for (let at = 0; at < bytes.length; at += 8)
    lanes.push(diffuse((lanes.shift() as bigint) ^ padded.readBigUInt64LE(at)));
  return diffuse(lanes.reduce((all, lane) => all ^ lane, BigInt(bytes.length)));
}

/** The interpreter of an installed kernel. `python3` stands for whichever environment Jupyter is started in. */
export function kernelInterpreter(context: EnvironmentContext, kernel: string): string | undefined {
  const { disk, machine } = context;
  if (kernel === "python3" || !/^\w[\w.-]*$/.test(kernel)) return undefined;
  const { variables, platform, home } = machine;
  const user =
    platform === "darwin"
      ? disk.normalize(home, "Library/Jupyter")
      : userFolder(context, "data", { name: "jupyter", windows: ["APPDATA", "jupyter"] });
  const system =
    platform === "win32" ? [`${variables.PROGRAMDATA}/jupyter`] : ["/usr/local/share/jupyter", "/usr/share/jupyter"];
  for (const folder of [...pathList(context, home, "JUPYTER_PATH"), variables.JUPYTER_DATA_DIR || user, ...system]) {
    const text = disk.text(disk.normalize(folder, "kernels", kernel.toLowerCase(), "kernel.json"));
    if (text === undefined) continue;
    try {
      const command: unknown = JSON.parse(text).argv[0];
      return typeof command === "string" && disk.paths.isAbsolute(command) ? command : undefined;
    } catch {
      return undefined;
    }
  }
  return undefined;
}
