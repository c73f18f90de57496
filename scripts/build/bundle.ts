import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";

export const root = fileURLToPath(new URL("../..", import.meta.url));

export interface Bundle {
  readonly code: string;
  /** The folders of the packages that are in it. */
  readonly packages: readonly string[];
}

export async function bundle(entry: string, options: esbuild.BuildOptions): Promise<Bundle> {
  const result = await esbuild.build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    logLevel: "warning",
    ...options,
    write: false,
    metafile: true,
  });
  const inputs = Object.keys(result.metafile.inputs);
  const packages = inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []);
  return { code: result.outputFiles.map(({ text }) => text).join(""), packages };
}

export function licenseNotices(packages: readonly string[]): string {
  const notices = [...new Set(packages)].sort().map((relativeFolder) => {
    const folder = join(root, relativeFolder);
    const { name, version }: { name: string; version: string } = JSON.parse(
      readFileSync(join(folder, "package.json"), "utf8"),
    );
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    if (!file) throw new Error(`${name} is bundled, but has no licence file to ship with it`);
    return `${name} ${version}\n\n${readFileSync(join(folder, file), "utf8").trim()}\n`;
  });
  return notices.join(`\n${"-".repeat(80)}\n\n`);
}
