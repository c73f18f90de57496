/** What installed packages may cost. */
import { expect, test, vi } from "vitest";
import { open } from "../workspace/fixture.ts";

const SITE = "/p/.venv/lib/python3.13/site-packages";
const ENVIRONMENT = { "/p/.venv/pyvenv.cfg": "version = 3.13.0\n" };

function reading(times: number): string {
  return `def f(a):\n${"    print(a)\n".repeat(times)}    return 1\n`;
}

test("the result of a long function is inferred in the project, and not in a library", () => {
  const { findings } = open({
    ...ENVIRONMENT,
    [`${SITE}/short.py`]: reading(120),
    [`${SITE}/long.py`]: reading(121),
    "/p/own.py": reading(121),
    "/p/main.py": "import short, long, own\na: str = short.f(0)\nb: str = long.f(0)\nc: str = own.f(0)\n",
  });
  expect(findings()).toEqual(["2 error assignment-type", "4 error assignment-type"]);
});

test("an edit verifies nothing of a library, and a change to the library shows", () => {
  const chain = Array.from({ length: 100 }, (_, n) => `def f${n}():\n    return f${n + 1}()\n`).join("");
  const library = (result: string) => `${chain}def f100():\n    return ${result}\n`;
  const { workspace, fileSystem, findings } = open({ ...ENVIRONMENT, [`${SITE}/lib.py`]: library("1") });
  const type = (n: number) => workspace.setBuffer("/p/main.py", `import lib\nx: int = lib.f0() + ${n}\n`);
  type(0);
  expect(findings()).toEqual([]);
  const { db } = workspace.projectOf("/p/main.py").program;
  const verify = vi.spyOn(db as never, "verify");
  type(1);
  expect(findings()).toEqual([]);
  expect(verify.mock.calls.length).toBeGreaterThan(0);
  expect(verify.mock.calls.length).toBeLessThan(100);
  fileSystem.write(`${SITE}/lib.py`, library("1.5"));
  workspace.refresh();
  expect(findings()).toEqual(["2 error assignment-type"]);
});
