import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { scratchFolder } from "./support/scratch-folder.ts";

test("the layer check finds imports that point down, cycles and the protocol out of place", () => {
  const folder = scratchFolder({
    "syntax/a.ts": 'import {\n  type B,\n} from "../ide/b.ts";\n',
    "ide/b.ts": 'import { c } from "./c.ts";\nimport type { Range } from "vscode-languageserver";\n',
    "ide/c.ts": 'export { b } from "./b.ts";\n',
    "evaluator/d.ts": 'import { e } from "./e.ts";\n',
    "evaluator/e.ts": 'import { d } from "./d.ts";\n',
  });
  const { status, stderr } = spawnSync(process.execPath, ["--import", "tsx", "scripts/check-layers.ts", folder]);
  expect(status).toBe(1);
  expect(String(stderr).trim().split("\n").sort()).toEqual([
    "ide/b.ts knows the protocol",
    "import cycle: ide/b.ts, ide/c.ts",
    "syntax/a.ts imports ide/b.ts, from a layer below it",
  ]);
});

test("it keeps the evaluator's floors, its surface, the seam and the size of its cycles", () => {
  const ring = Array.from({ length: 76 }, (_, i) => [`evaluator/r${i}.ts`, `import "./r${(i + 1) % 76}.ts";\n`]);
  const folder = scratchFolder({
    ...Object.fromEntries(ring),
    "evaluator/classes/a.ts": 'import "../flow/b.ts";\n',
    "evaluator/flow/b.ts": "",
    "evaluator/surface/c.ts": 'export { b } from "../flow/b.ts";\n',
    "libraries/x/d.ts": 'import "../../evaluator/flow/b.ts";\n',
    "rules/e.ts":
      'import "../evaluator/surface/c.ts";\nimport "../evaluator/flow/b.ts";\nimport "../libraries/x/d.ts";\n',
  });
  const { stderr } = spawnSync(process.execPath, ["--import", "tsx", "scripts/check-layers.ts", folder]);
  expect(String(stderr).trim().split("\n").sort()).toEqual([
    "evaluator/classes/a.ts imports evaluator/flow/b.ts, from the floor that works on code",
    "rules/e.ts imports evaluator/flow/b.ts, past the evaluator's surface",
    "rules/e.ts imports libraries/x/d.ts, past the seam for libraries",
    "the import cycle of evaluator/r0.ts has 76 files, and may have 75",
  ]);
});
