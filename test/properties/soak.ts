/** The long mode of the property tests, on any packages. See docs/testing.md. */
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { checkDamaged } from "./damage.ts";
import { runSession, type Texts } from "./edit-session.ts";
import { readPackage } from "./projects.ts";

const STEPS_PER_SESSION = 50;

const { values, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: {
    steps: { type: "string", default: "1000" },
    damage: { type: "string", default: "100" },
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
  console.log(`${folder}: ${steps} steps, ${values.damage} damaged files`);
}
