import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const COMMAND = fileURLToPath(new URL("../../dist/taipan.cjs", import.meta.url));

/** Runs the built command, on a machine with no Python unless `env` names one. */
export function taipan(cwd: string, args: string[], env: Record<string, string> = {}, command = COMMAND) {
  return spawnSync(process.execPath, [command, ...args], { cwd, encoding: "utf8", env: { HOME: cwd, ...env } });
}
