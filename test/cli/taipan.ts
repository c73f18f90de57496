import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const COMMAND = fileURLToPath(new URL("../../dist/taipan.cjs", import.meta.url));

/** Runs the built command on a machine with no Python. */
export function taipan(cwd: string, ...args: string[]) {
  return spawnSync(process.execPath, [COMMAND, ...args], { cwd, encoding: "utf8", env: { HOME: cwd } });
}
