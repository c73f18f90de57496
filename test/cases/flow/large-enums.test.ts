import { expect, test } from "vitest";
import { differences } from "../markdown-cases.ts";

const NAMES = Array.from({ length: 300 }, (_, i) => `M${i}`);
const lines = (names: string[], line: (name: string) => string) => names.map(line).join("\n");

function check(body: string) {
  const members = lines(NAMES, (name) => `    ${name} = "${name}"`);
  const program = `from enum import Enum\nclass E(Enum):\n${members}\ndef f(x: E | None, flag: bool):\n${body}\n`;
  return differences({ title: "", files: { "main.py": program } });
}

test("a chain of tests over a large enum leaves just the members that it does not name", () => {
  const chain = lines(NAMES.slice(2), (name) => `    if x is E.${name}: return`);
  expect(check(`${chain}\n    reveal_type(x)  # revealed: Literal[E.M0, E.M1] | None`)).toEqual([]);
});

test("a case with a guard rules out no member of a large enum", () => {
  const cases = lines(NAMES.slice(1), (name) => `        case E.${name}: pass`);
  const last = "        case rest: reveal_type(rest)  # revealed: Literal[E.M0] | None";
  expect(check(`    match x:\n        case E.M0 if flag: pass\n${cases}\n${last}`)).toEqual([]);
});
