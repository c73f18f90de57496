import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { finish } from "../../server/src/workspace/workspace.ts";
import { open } from "../workspace/fixture.ts";
import { sampleProject } from "./projects.ts";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

const MEGABYTE = 1_000_000;

/** Each has names and literals that no earlier one had. */
function version(n: number): string {
  return `class C${n}:\n    def f(self, s: str):\n        return s.a${n}, "${n}", ${n}\nC${n}().f("")\n`;
}

test("after 5,000 edits the heap and the WASM memory are level", () => {
  const { workspace, findings } = open({});
  const samples = [];
  for (let edit = 1; edit <= 5000; edit++) {
    workspace.setBuffer("/p/main.py", version(edit));
    finish(workspace.renew());
    expect(findings()).toEqual(["3 error unknown-attribute"]);
    if (edit % 250 !== 0) continue;
    collectGarbage();
    samples.push(process.memoryUsage());
  }
  const peak = (some, field: string) => Math.max(...some.map((sample) => sample[field]));
  const growth = (field: string) => peak(samples.slice(-4), field) - peak(samples.slice(2, 6), field);
  expect(growth("heapUsed")).toBeLessThan(10 * MEGABYTE);
  // The WASM memory counts as external.
  expect(growth("external")).toBeLessThan(MEGABYTE);
}, 300_000);

test("nothing that all analyses share keeps one alive that was shed", async () => {
  const mayBeUnset =
    "def f(a, b: int):\n    if a:\n        x = None\n    if b:\n        x = b\n    if b > 1:\n        y = x\n    return [y]\n";
  const files = { ...sampleProject("shop"), ...sampleProject("tangle"), "/p/main.py": mayBeUnset };
  const { workspace, report } = open(files, { isIncremental: false });
  for (const path of Object.keys(files)) report(path);
  const builtins = () => {
    const { program, resolver } = workspace.projectOf("/p/main.py");
    return program.moduleOf(resolver.standardModule("builtins"));
  };
  const reference = new WeakRef(builtins());
  workspace.shed();
  // The optimiser may hold on to objects for a moment.
  await expect.poll(() => [collectGarbage(), reference.deref() === undefined][1], { timeout: 20_000 }).toBe(true);
});
