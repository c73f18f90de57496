/** The long mode of the property tests, on any packages. See docs/testing.md. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { runCheck } from "../../server/src/cli/check.ts";
import { assetsDir } from "../workspace/fixture.ts";
import { runCacheSession } from "./cache-session.ts";
import { checkDamaged } from "./damage.ts";
import { runSession, type Texts } from "./edit-session.ts";
import { readPackage } from "./projects.ts";

const STEPS_PER_SESSION = 50;

const { values, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: {
    steps: { type: "string", default: "1000" },
    damage: { type: "string", default: "100" },
    cached: { type: "string", default: "50" },
    seed: { type: "string", default: "1" },
  },
});

function saveCopy(texts: Texts): string {
  const copy = mkdtempSync(join(tmpdir(), "taipan-soak-"));
  for (const [path, text] of Object.entries(texts)) {
    mkdirSync(dirname(join(copy, path)), { recursive: true });
    writeFileSync(join(copy, path), text);
  }
  return copy;
}

function fail(title: string, texts: Texts, failure: string): void {
  process.exitCode = 1;
  console.log(`${title}. The files are in ${saveCopy(texts)}\n${failure.slice(0, 1500)}`);
}

/** In this process, which is quicker than a new one for each run. */
async function check(args: string[]): Promise<string> {
  const { write } = process.stdout;
  let output = "";
  process.stdout.write = (text) => {
    output += text;
    return true;
  };
  await runCheck(args, assetsDir).finally(() => Object.assign(process.stdout, { write }));
  return output;
}

for (const folder of folders) {
  const project = readPackage(resolve(folder));
  let steps = 0;
  for (let seed = Number(values.seed); steps < Number(values.steps); seed++) {
    const { session, done, failure } = runSession(project, seed, STEPS_PER_SESSION);
    steps += done;
    if (failure) fail(`${folder}, seed ${seed}, step ${done}: ${session.log.at(-1)}`, session.texts, failure);
  }
  for (const { path, text, failure } of checkDamaged(project, Number(values.seed), Number(values.damage))) {
    fail(`A damaged copy of ${path}`, { ...project, [path]: text }, failure);
  }
  for (let left = Number(values.cached), seed = Number(values.seed); left > 0; left -= STEPS_PER_SESSION) {
    const copy = saveCopy({});
    const failure = await runCacheSession(copy, project, seed++, Math.min(left, STEPS_PER_SESSION), check);
    if (failure) console.log(`The files are in ${copy}\n${failure.slice(0, 3000)}`);
    if (failure) process.exitCode = 1;
    else rmSync(copy, { recursive: true });
  }
  console.log(`${folder}: ${steps} steps, ${values.cached} runs from the cache, ${values.damage} damaged files`);
}
