import { describe, expect, test } from "vitest";
import { open } from "../workspace/fixture.ts";
import { checkDamaged } from "./damage.ts";
import { sampleProject } from "./projects.ts";
import { ask } from "./questions.ts";

function recurse(): number {
  return recurse() + 1;
}

function throwError(): never {
  throw new Error("planted fault");
}

function diagnosticsOf(workspace, paths: string[]): string[] {
  return paths.flatMap((path) => ask(workspace, { about: "diagnostics", path, offset: 0 }));
}

describe.each([
  ["an exception", throwError, /planted fault\n\s+at /],
  ["a stack overflow", recurse, /Maximum call stack size exceeded\n\s+at /],
])("%s in one function", (_, fail, trace) => {
  const text = `def before(): return 1 + ""
def faulty():
    def inner(): return 2 + ""
    return 3 + ""
def after(): return 4 + ""
`;

  test("gives one diagnostic and a trace, leaves the rest checked, and is not kept", () => {
    const faults = [];
    const { workspace, findings } = open({ "/p/main.py": text }, { logFault: (error) => faults.push(error) });
    const { db } = workspace.projectOf("/p/main.py").program;
    db.onCompute = ({ name, key }) => name === "check" && key.name === "faulty" && fail();
    const rulesByLine = () => findings().map((finding) => finding.replace(/error (?!internal).*/, "operator"));
    expect(rulesByLine()).toEqual(["1 operator", "2 error internal-error", "3 operator", "5 operator"]);
    expect(faults.map(({ stack }) => stack)).toEqual([expect.stringMatching(trace)]);

    db.onCompute = undefined;
    expect(rulesByLine()).toEqual(["1 operator", "3 operator", "4 operator", "5 operator"]);
  });
});

describe.each(["shop", "tangle"])("in %s", (name) => {
  const project = sampleProject(name);
  const paths = Object.keys(project);
  const expected = diagnosticsOf(open(project).workspace, paths);

  test("faults in any queries leave the caches sound", () => {
    for (const period of [7, 31, 113]) {
      const { workspace } = open(project, { logFault() {} });
      const { db } = workspace.projectOf(paths[0]).program;
      let computed = 0;
      db.onCompute = () => ++computed % period === 0 && throwError();
      for (let round = 0; round < 10; round++) diagnosticsOf(workspace, paths);
      expect(computed).toBeGreaterThan(10 * period);
      db.onCompute = undefined;
      expect(diagnosticsOf(workspace, paths)).toEqual(expected);
    }
  });

  test("a stack that overflows anywhere leaves the caches sound", () => {
    const faults = [];
    const { workspace } = open(project, { logFault: faults.push.bind(faults) });
    diagnosticsOf(workspace, paths);
    workspace.projectOf(paths[0]).release();
    // The test runner reads an import as undefined when the stack is full, so the analysis is made before that.
    expect(workspace.projectOf(paths[0]).program.db.size).toBe(0);
    // Fills the stack, and checks on the way back, each time with a little more room.
    let room = 0;
    const descend = (): void => {
      try {
        descend();
      } catch {}
      if (++room < 1000 && room % 5 === 0) diagnosticsOf(workspace, paths);
    };
    descend();
    expect(faults.length).toBeGreaterThan(10);
    expect(diagnosticsOf(workspace, paths)).toEqual(expected);
  });

  test("cut and damaged files are checked without a fault", () => {
    expect(checkDamaged(project, 1, 60).map(({ failure }) => failure)).toEqual([]);
  });
});

test("a field of a base class that a call makes has a hover", () => {
  const text = 'from typing import NamedTuple\nclass P(NamedTuple("P", [("x", int)])): ...\nP(1).x';
  const question = { about: "hover", path: "/p/main.py", offset: text.length - 1 } as const;
  expect(ask(open({ "/p/main.py": text }).workspace, question)).toEqual([expect.stringContaining("x: int")]);
});
