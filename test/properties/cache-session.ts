/** Edits a project on disk at random, and compares each run from the cache with one that has none. */
import { mkdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Texts } from "./edit-session.ts";
import { Random } from "./random.ts";
import { TEXT_EDITS } from "./text-edits.ts";

/** Gives the output of `taipan check` with these arguments. */
export type Check = (args: string[]) => string | Promise<string>;

const SETTINGS = ["", "strict = true\n", 'python-version = "3.10"\n', "implicit-optional = true\n"];

class CacheSession {
  readonly log: string[] = [];
  private readonly texts = new Map<string, string>();
  private readonly undos: (() => void)[] = [];

  constructor(
    private readonly folder: string,
    project: Texts,
    private readonly random: Random,
  ) {
    for (const [path, text] of Object.entries(project)) this.save(join(folder, path.slice("/p".length)), text);
    writeFileSync(join(folder, "taipan.toml"), "");
  }

  change(): void {
    const { random } = this;
    const path = this.somePath();
    const text = this.texts.get(path);
    if (this.undos.length > 0 && random.oneIn(3)) {
      this.log.push("undo");
      this.undos.pop()();
    } else if (random.oneIn(15)) {
      this.log.push("settings");
      writeFileSync(join(this.folder, "taipan.toml"), random.pick(SETTINGS));
    } else if (random.oneIn(8)) {
      const stem = path.replace(/\.pyi?$/, "");
      const other = random.pick([`${stem}.pyi`, `${stem}/__init__.py`, `${stem}2.py`]);
      const otherText = this.texts.get(other);
      const moves = random.oneIn(2);
      this.log.push(`${moves ? "move" : "copy"} ${path} to ${other}`);
      this.save(other, text);
      if (moves) this.save(path, undefined);
      this.undos.push(() => {
        this.save(other, otherText);
        this.save(path, text);
      });
    } else {
      const name = random.pick(Object.keys(TEXT_EDITS));
      this.log.push(`${name} in ${path}`);
      this.save(path, TEXT_EDITS[name](random, text));
      this.undos.push(() => this.save(path, text));
    }
  }

  somePath(): string {
    return this.random.pick([...this.texts.keys()]);
  }

  /** An edit leaves the time of modification as it was, as a coarse clock or a restoring tool does. */
  private save(path: string, text: string | undefined): void {
    if (text === undefined) {
      this.texts.delete(path);
      rmSync(path, { force: true });
      return;
    }
    const before = statSync(path, { throwIfNoEntry: false });
    this.texts.set(path, text);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    if (before) utimesSync(path, before.atime, before.mtime);
  }
}

/** Gives a description of the first step that goes wrong. */
export async function runCacheSession(folder: string, project: Texts, seed: number, steps: number, check: Check) {
  const random = new Random(seed);
  const session = new CacheSession(folder, project, random);
  const format = ["--output-format", "json", "--threads", "1"];
  await check([folder, ...format]);
  for (let step = 1; step <= steps; step++) {
    do session.change();
    while (random.oneIn(3));
    // A run on one file leaves the others' results in doubt.
    const args = [random.oneIn(4) ? session.somePath() : folder, ...format];
    const [cached, fresh] = [await check(args), await check([...args, "--no-cache"])];
    if (cached === fresh) continue;
    const [cachedLines, freshLines] = [cached, fresh].map((output) =>
      JSON.parse(output).diagnostics.map((diagnostic) => JSON.stringify(diagnostic)),
    );
    return [
      `Seed ${seed}, step ${step}, checking ${args[0]} with "${readFileSync(join(folder, "taipan.toml"), "utf8")}"`,
      ...session.log.slice(-5),
      ...cachedLines.filter((line) => !freshLines.includes(line)).map((line) => `only cached: ${line}`),
      ...freshLines.filter((line) => !cachedLines.includes(line)).map((line) => `only fresh: ${line}`),
    ].join("\n");
  }
  return undefined;
}
