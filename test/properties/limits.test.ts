/** Untimed: scripts/scale.ts measures the same inputs. */
import { expect, test } from "vitest";
import { EXTREMES } from "../../scripts/scale/extremes.ts";
import { filesOf, GROWTHS, times } from "../../scripts/scale/programs.ts";
import { type Files, open } from "../workspace/fixture.ts";

function check(files: Files) {
  const placed = Object.fromEntries(Object.entries(files).map(([name, content]) => [`/p/${name}`, content]));
  return open(placed, { version: 313, isIncremental: false }).report().findings;
}

test.each(Object.entries(EXTREMES))("%s gets its diagnostics", (_, { make, rules }) => {
  expect([...new Set(check({ "main.py": make() }).map(({ rule }) => rule))]).toEqual(rules);
});

test.each(Object.entries(GROWTHS))("a long program (%s) is checked to its end, without a false error", (_, growth) => {
  const findings = check(filesOf(growth, Math.min(growth.size, 120)));
  expect(findings.map(({ message }) => message)).toEqual(['"undefined_name" is not defined']);
});

function revealed(text: string): string[] {
  return check({ "main.py": text }).map(({ message }) => message.replace(/^Revealed type is "(.*)"$/, "$1"));
}

test("a type comes through any number of assignments", () => {
  expect(revealed(`def f(x: int):\n${times(6000, () => "    x = -x")}\n    return x\nreveal_type(f(1))`)).toEqual([
    "int",
  ]);
});

test("a type comes through any number of unannotated functions, after an edit too", () => {
  const text = (value: string) =>
    `${times(2000, (i) => `def f${i}(): return f${i + 1}()`)}\ndef f2000(): return ${value}\nreveal_type(f0())`;
  const { workspace, report } = open({});
  for (const [value, type] of [
    ["1.5", "float"],
    ["2.5", "float"],
    ["1j", "complex"],
  ]) {
    workspace.setBuffer("/p/main.py", text(value));
    expect(report().findings.map(({ message }) => message)).toEqual([`Revealed type is "${type}"`]);
  }
});

test("many tests on the attributes of a union do not multiply", () => {
  const classes = "class A:\n    kind: int | None\nclass B:\n    kind: str | None\n";
  const tests = (i: number) =>
    `    if a.kind is not None and isinstance(a, A): print(a.kind)\n    if c and a.kind == ${i}: return`;
  expect(revealed(`${classes}def f(a: A | B, c: bool):\n${times(60, tests)}\n    reveal_type(a)`)).toEqual(["A | B"]);
});

test("a long chain of tests on an enum knows what is left", () => {
  const members = times(300, (i) => `    M${i} = ${i}`);
  const tests = times(299, (i) => `    elif x is E.M${i}: pass`);
  const text = `import enum\nclass E(enum.Enum):\n${members}\ndef f(x: E | None):\n    if x is None: pass\n${tests}`;
  expect(revealed(`${text}\n    else: reveal_type(x)\n    reveal_type(x)`)).toEqual(["Literal[E.M299]", "E | None"]);
});

test("a cycle of any length gives the same types wherever it is entered, after an edit too", () => {
  const size = 900;
  const ring = (value: string) =>
    times(size, (i) => `def f${i}(x): return f${(i + 1) % size}(x) if x else ${i === 450 ? value : "None"}`);
  for (const order of [
    [0, 449, 451],
    [451, 0, 449],
    [449, 451, 0],
  ]) {
    const { workspace, report } = open({
      "/p/main.py": `import ring\n${order.map((i) => `reveal_type(ring.f${i}(1))`).join("\n")}`,
    });
    for (const [value, type] of [
      ["1.5", "float"],
      ["1j", "complex"],
    ]) {
      workspace.setBuffer("/p/ring.py", ring(value));
      const shown = report().findings.map(({ message }) => message.split('"')[1].split(" | ").sort());
      expect(shown).toEqual(order.map(() => ["None", type]));
    }
  }
});
