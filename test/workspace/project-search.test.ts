import { expect, test } from "vitest";
import { modulesMentioning } from "../../server/src/evaluator/names/project-search.ts";
import { open, SITE, VENV } from "./fixture.ts";

test("the modules that mention a word follow edits, and files that come and go", () => {
  const { workspace } = open({
    ...VENV,
    [`${SITE}/installed.py`]: "Base",
    "/p/a.py": "\ufeffBase = 1",
    "/p/b.py": "setattr(x, 'Base', 1)",
    "/p/c.py": "Basement = 1",
    "/p/d.py": "\uff22ase = 1",
  });
  const found = () => modulesMentioning(workspace.projectOf("/p/a.py").program, "Base").map(({ name }) => name);
  expect(found()).toEqual(["a", "b", "d"]);
  workspace.setBuffer("/p/b.py", "x = 1");
  expect(found()).toEqual(["a", "d"]);
  workspace.setBuffer("/p/e.py", "class E(Base): ...");
  expect(found()).toEqual(["a", "d", "e"]);
  workspace.closeBuffer("/p/b.py");
  workspace.closeBuffer("/p/e.py");
  expect(found()).toEqual(["a", "b", "d"]);
});
