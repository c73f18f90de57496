/** Where tools keep a user's files on each system. */
import type { EnvironmentContext } from "./machine.ts";

const PLACES = {
  data: { variable: "XDG_DATA_HOME", usual: ".local/share", mac: "Library/Application Support" },
  cache: { variable: "XDG_CACHE_HOME", usual: ".cache", mac: "Library/Caches" },
  config: { variable: "XDG_CONFIG_HOME", usual: ".config", mac: "Library/Application Support" },
} as const;

export interface ToolFolders {
  readonly name: string;
  /** The variable that holds the folder above it on Windows, and the path from there. */
  readonly windows: readonly ["APPDATA" | "LOCALAPPDATA", string];
  /** Whether it keeps to the XDG folders on macOS too. */
  readonly isXdgOnMac?: boolean;
}

export function userFolder(
  { disk, machine }: EnvironmentContext,
  kind: keyof typeof PLACES,
  tool: ToolFolders,
): string {
  const { variables, home, platform } = machine;
  const { variable, usual, mac } = PLACES[kind];
  if (platform === "win32") return disk.normalize(variables[tool.windows[0]] ?? home, tool.windows[1]);
  if (platform === "darwin" && !tool.isXdgOnMac) return disk.normalize(home, mac, tool.name);
  return disk.normalize(home, variables[variable] || usual, tool.name);
}
