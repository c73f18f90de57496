import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

function installed(command: string, folder: string, installer: string): string {
  const path = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "taipan-tests", folder, "bin", command);
  if (!existsSync(path)) throw new Error(`${command} is not installed: run ${installer}`);
  return path;
}

/** The path of a command of tools.txt. */
export function tool(name: string): string {
  return installed(name, "tools", ".ci/install-tools");
}

export function currentNeovim(): string {
  return installed("nvim", "neovim", ".ci/install-editors");
}
