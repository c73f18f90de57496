import { expect, test } from "vitest";
import { report } from "../../server/src/evaluator/context.ts";
import { codeEvaluator } from "../../server/src/evaluator/expressions/code.ts";
import { known } from "../../server/src/evaluator/known-types.ts";
import type { Library } from "../../server/src/evaluator/library.ts";
import { Program } from "../../server/src/evaluator/program.ts";
import { checkFile } from "../../server/src/rules/check-file.ts";
import { open, SITE, VENV } from "../workspace/fixture.ts";

const toy: Library = {
  packages: ["toy"],
  callResult: ({ program }, { callee }, result) =>
    callee.kind === "function" ? { ...result, type: known(program, "bytes") } : undefined,
  madeMember: (program, _, name) => (name === "made" ? known(program, "float") : undefined),
  memberRead: (program, _, name) => (name === "read" ? { type: known(program, "complex") } : undefined),
  memberWrite: (program, _, { name }) => (name === "size" ? known(program, "str") : undefined),
  checkBody(ctx) {
    if (ctx.owner.kind === "class") report(ctx, "invalid-base", { start: 0, end: 0 }, `saw ${ctx.owner.name}`);
  },
};

function messages(text: string, library: Library): string[] {
  const files = { ...VENV, [`${SITE}/toy.pyi`]: "class Base: ...\ndef make(): ...", "/p/main.py": text };
  const { project, module } = open(files).workspace.file("/p/main.py");
  const program = new Program({ ...project.program.host, libraries: [library] }, codeEvaluator);
  return [...checkFile(program, module)].flatMap(({ diagnostics }) => diagnostics.map(({ message }) => message));
}

test("a library's hooks reach the classes that derive from its own", () => {
  const text = `import toy
class Thing(toy.Base):
    size: int
reveal_type((toy.make(), Thing().made, Thing().read))
Thing().size = "large"
`;
  expect(messages(text, toy)).toEqual(['Revealed type is "tuple[bytes, float, complex]"', "saw Thing"]);
});

test("code that does not use a library runs none of its hooks", () => {
  const hooks = new Proxy(toy, {
    get: (_, key) => (key === "packages" || key === "claims" ? toy[key] : expect.unreachable(String(key))),
  });
  const text =
    "class Thing:\n    size: int\n    def grow(self, by): return self.size + by\nThing().size = Thing().grow(1)\nThing().made";
  expect(messages(text, hooks)).toEqual(['"Thing" has no attribute "made"']);
});
