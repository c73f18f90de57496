import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

/** The path of a command of tools.txt. */
export function tool(name: string): string {
  const path = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "taipan-tests/tools/bin", name);
  if (!existsSync(path)) throw new Error(`${name} is not installed: run .ci/install-tools`);
  return path;
}
