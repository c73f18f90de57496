/** Python programs that grow in one direction. Each is correct but for its one `undefined_name`, which comes last. */

export type Files = Record<string, string>;

export interface Growth {
  /** A size at which the check takes long enough to be measured. */
  readonly size: number;
  make(size: number): string | Files;
}

export function times(count: number, text: (index: number) => string, separator = "\n"): string {
  return Array.from({ length: count }, (_, index) => text(index)).join(separator);
}

function enumOf(size: number): string {
  return `from enum import Enum\nclass E(Enum):\n${times(size, (i) => `    M${i} = ${i}`)}\n`;
}

function classes(size: number): string {
  return `${times(size, (i) => `class C${i}:\n    value = ${i}`)}\n`;
}

function elifChain(size: number, type: string, test: (index: number) => string): string {
  const branches = times(size, (i) => `    ${i === 0 ? "if" : "elif"} ${test(i)}:\n        y = x`);
  return `def f(x: ${type}):\n${branches}\n    else:\n        y = x\n    return x, y`;
}

function matchChain(size: number, type: string, pattern: (index: number) => string): string {
  const cases = times(size, (i) => `        case ${pattern(i)}:\n            y = x`);
  return `def f(x: ${type}):\n    y = x\n    match x:\n${cases}\n    return x, y`;
}

function inFunction(size: number, lines: (index: number) => string): string {
  return `def f(x: int, s: str | None, a: list[int]):\n${times(size, lines).replace(/^/gm, "    ")}\n    return x\nf(1, "", [])`;
}

function nest(size: number, before: string, core: string, after: string): string {
  return before.repeat(size) + core + after.repeat(size);
}

function modules(size: number, text: (index: number) => string, main: string): Files {
  const others = Array.from({ length: size }, (_, i) => [`m${i}.py`, text(i)]);
  return { ...Object.fromEntries(others), "main.py": main };
}

const FUNCTION = (i: number): string => `def f${i}(x: int, s: str) -> str:\n    return s.upper() * (x + ${i})`;

export const GROWTHS: Record<string, Growth> = {
  files: {
    size: 200,
    make: (n) => modules(n, (i) => `import m${i >> 1}\n${times(5, FUNCTION)}\nm${i >> 1}.f1(1, "")`, "import m0"),
  },
  functions: { size: 1000, make: (n) => times(n, FUNCTION) },
  classes: { size: 1000, make: (n) => `${classes(n)}${times(n, (i) => `C${i}().value`)}` },
  inheritance: {
    size: 300,
    make: (n) => {
      const body = (i: number): string =>
        `    value = ${i}\n    def m${i}(self) -> int:\n        return self.value + self.shared()\n    def shared(self) -> int:\n        return super().shared()`;
      const subclass = (i: number): string => `class C${i + 1}(C${i}):\n${body(i)}\ntake(C${i + 1}())`;
      return `class C0:\n    def shared(self) -> int: ...\ndef take(root: C0): ...\n${times(n, subclass)}`;
    },
  },
  methods: {
    size: 500,
    make: (n) => `class C:\n${times(n, (i) => `    def m${i}(self):\n        self.a${i} = self.b = ${i}`)}`,
  },
  "module-variables": { size: 1000, make: (n) => `v0 = 0\n${times(n, (i) => `v${i + 1} = abs(v${i})`)}` },
  "module-conditions": { size: 500, make: (n) => times(n, (i) => `if input():\n    v${i} = ${i}\n    print(v${i})`) },
  assignments: { size: 1000, make: (n) => inFunction(n, (i) => `x = x + len(a) * ${i}`) },
  "local-variables": { size: 500, make: (n) => inFunction(n, (i) => `v${i} = ${i}\nif s:\n    v${i} = len(s)`) },
  conditions: { size: 500, make: (n) => inFunction(n, (i) => `if s is not None and a:\n    x = len(s) + ${i}`) },
  "early-returns": { size: 500, make: (n) => inFunction(n, (i) => `if x == ${i}:\n    return "${i}"`) },
  "call-statements": { size: 1000, make: (n) => inFunction(n, (i) => `a.append(${i})`) },
  loops: { size: 300, make: (n) => inFunction(n, () => "for item in a:\n    x += item") },
  "loop-body": {
    size: 300,
    make: (n) => inFunction(1, () => `while a:\n${times(n, () => "    if s:\n        x += 1")}`),
  },
  "try-blocks": { size: 300, make: (n) => inFunction(n, () => "try:\n    x = a[x]\nexcept IndexError:\n    a.pop()") },
  "try-body": {
    size: 500,
    make: (n) => inFunction(1, () => `try:\n${times(n, (i) => `    x = a.pop(${i})`)}\nfinally:\n    print(x)`),
  },
  list: { size: 10_000, make: (n) => `x = [${times(n, String, ", ")}]` },
  tuple: { size: 10_000, make: (n) => `x = (${times(n, (i) => `"${i}"`, ", ")})\nfor y in x: y.upper()` },
  dict: { size: 10_000, make: (n) => `x = {${times(n, (i) => `"k${i}": ${i}`, ",\n")}}` },
  "declared-dict": {
    size: 3000,
    make: (n) => `x: dict[str, tuple[int, list[str]]] = {${times(n, (i) => `"k${i}": (${i}, ["${i}"])`, ",\n")}}`,
  },
  records: { size: 2000, make: (n) => `x = [${times(n, (i) => `{"id": ${i}, "at": (${i}, "${i}")}`, ",\n")}]` },
  "list-of-classes": { size: 500, make: (n) => `${classes(n)}x = [${times(n, (i) => `C${i}`, ", ")}]\nx[0]().value` },
  arguments: {
    size: 2000,
    make: (n) => `print(max(${times(n, String, ", ")}), dict(${times(n, (i) => `k${i}=${i}`, ", ")}))`,
  },
  "literal-type": {
    size: 1000,
    make: (n) =>
      `from typing import Literal\ndef f(x: Literal[${times(n, String, ", ")}]): return x + 1\n${times(n, (i) => `f(${i})`)}`,
  },
  enum: { size: 1000, make: (n) => `${enumOf(n)}${times(n, (i) => `E.M${i}.value`)}` },
  "elif-on-int": { size: 500, make: (n) => elifChain(n, "int", (i) => `x == ${i}`) },
  "elif-on-str": { size: 500, make: (n) => elifChain(n, "str | None", (i) => `x in ("a${i}", "b${i}")`) },
  "elif-on-enum": { size: 500, make: (n) => enumOf(n) + elifChain(n, "E", (i) => `x is E.M${i}`) },
  "elif-isinstance": { size: 500, make: (n) => classes(n) + elifChain(n, "object", (i) => `isinstance(x, C${i})`) },
  "match-on-int": { size: 500, make: (n) => matchChain(n, "int", String) },
  "match-on-enum": { size: 500, make: (n) => enumOf(n) + matchChain(n, "E", (i) => `E.M${i}`) },
  "match-on-classes": { size: 500, make: (n) => classes(n) + matchChain(n, "object", (i) => `C${i}()`) },
  "or-chain": { size: 90, make: (n) => inFunction(1, () => `print(${times(n, (i) => `x == ${i}`, " or ")})`) },
  sum: { size: 90, make: (n) => inFunction(20, () => `a = ${times(n, (i) => `[${i}]`, " + ")}`) },
  "method-chain": { size: 45, make: (n) => inFunction(50, () => `str(s)${".strip()".repeat(n)}`) },
  "nested-calls": { size: 15, make: (n) => inFunction(20, () => `x = ${nest(n, "max(1, ", "x", ")")}`) },
  "nested-generic-calls": { size: 9, make: (n) => inFunction(20, () => `a = ${nest(n, "list(sorted(", "a", "))")}`) },
  "nested-lambdas": { size: 15, make: (n) => inFunction(2, () => nest(n, "map(lambda v: ", "v", ", a)")) },
  "nested-keys": { size: 3, make: (n) => inFunction(5, () => nest(n, "max(a, key=lambda v: ", "v", ")")) },
  "nested-displays": { size: 9, make: (n) => inFunction(50, () => `print(${nest(n, '[{"k": ', "x", "}]")})`) },
  "nested-comprehensions": { size: 15, make: (n) => inFunction(20, () => `a = ${nest(n, "[v for v in ", "a", "]")}`) },
  "nested-loops": {
    size: 2,
    make: (n) => inFunction(20, () => times(n, (i) => `${" ".repeat(i)}for v in a:\n${" ".repeat(i)} x = x + v`)),
  },
  "unannotated-chain": {
    size: 1000,
    make: (n) => `${times(n, (i) => `def f${i}():\n    return f${i + 1}()`)}\ndef f${n}():\n    return 1`,
  },
  "unannotated-cycle": {
    size: 300,
    make: (n) => times(n, (i) => `def f${i}(x):\n    return f${(i + 1) % n}(x) if x else 1`),
  },
  "import-chain": {
    size: 200,
    make: (n) =>
      modules(n, (i) => (i + 1 < n ? `from m${i + 1} import C` : "class C: ..."), "from m0 import C\nx: C = C()"),
  },
};

export const LAST_LINE = "undefined_name";

export function filesOf(growth: Growth, size: number): Files {
  const made = growth.make(size);
  const files = typeof made === "string" ? { "main.py": made } : made;
  return { ...files, "main.py": `${files["main.py"]}\n${LAST_LINE}\n` };
}
