import { execFileSync } from "node:child_process";

/** Tests take their assets from dist/, and some run the built command. The build skips what is up to date. */
export function setup(): void {
  execFileSync(process.execPath, ["--import", "tsx", "scripts/build.ts"], { stdio: "inherit" });
}
