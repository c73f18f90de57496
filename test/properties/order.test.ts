/** Real packages get the same diagnostics in any order. TAIPAN_PACKAGES names other folders than Python's own. */
import { spawnSync } from "node:child_process";
import { cpSync, readdirSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkOne } from "../../server/src/cli/file-result.ts";
import { Workspace } from "../../server/src/workspace/workspace.ts";
import { scratchFolder } from "../support/scratch-folder.ts";
import { assetsDir } from "../workspace/fixture.ts";
import { Random } from "./random.ts";

function packages(): string[] {
  if (process.env.TAIPAN_PACKAGES) return process.env.TAIPAN_PACKAGES.split(delimiter);
  const own = join(import.meta.dirname, "projects/tangle");
  const code = "import sysconfig; print(sysconfig.get_path('stdlib'))";
  const library = spawnSync("python3", ["-c", code], { encoding: "utf8" }).stdout?.trim();
  return library ? [own, join(library, "email"), join(library, "logging")] : [own];
}

/** The strict preset asks for the type of every variable, so it shows more than errors would. */
function stage(source: string) {
  const root = scratchFolder({ "taipan.toml": 'strict = true\npython-version = "3.13"\n' });
  cpSync(source, join(root, basename(source)), { recursive: true });
  const names = readdirSync(root, { recursive: true, encoding: "utf8" });
  return { root, files: names.filter((name) => name.endsWith(".py")).map((name) => join(root, name)) };
}

function checkInOrder(root: string, files: readonly string[]) {
  const logFault = (error: unknown) => expect.unreachable(String(error));
  const workspace = new Workspace({ assetsDir, isIncremental: false, folders: [root], logFault });
  return Object.fromEntries(files.map((file) => [file, checkOne(workspace, file, "ignore").diagnostics]));
}

describe.each(packages().map((source) => [basename(source), source]))("%s", { timeout: 600_000 }, (_, source) => {
  test("shuffled, and file by file", () => {
    const { root, files } = stage(source);
    const whole = checkInOrder(root, files);
    expect(Object.values(whole).flat()).not.toEqual([]);
    const random = new Random(12);
    for (let round = 0; round < 2; round++) expect(checkInOrder(root, random.shuffled(files))).toEqual(whole);
    for (const file of random.shuffled(files).slice(0, 6))
      expect(checkInOrder(root, [file])[file]).toEqual(whole[file]);
  });

  test("with one thread and with several", () => {
    const { root } = stage(source);
    const [one, several] = ["1", "3"].map((threads) => {
      const args = [join(assetsDir, "taipan.cjs"), "check", "--output-format", "json", "--threads", threads];
      const { status, stdout } = spawnSync(process.execPath, args, { cwd: root, encoding: "utf8", maxBuffer: 2 ** 30 });
      expect(status).toBe(1);
      return JSON.parse(stdout);
    });
    expect(several).toEqual(one);
  });
});
