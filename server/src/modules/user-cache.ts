import { homedir } from "node:os";
import { join } from "node:path";

/** Taipan's folder for what belongs to no project. */
export function userCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (process.platform === "win32" && LOCALAPPDATA) return join(LOCALAPPDATA, "taipan");
  return join(XDG_CACHE_HOME || join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache"), "taipan");
}
