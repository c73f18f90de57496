import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { Typeshed } from "../../server/src/modules/typeshed.ts";
import { docstringIn, docstringOf } from "../../server/src/syntax/docstrings/docstring.ts";
import { parseFile } from "../../server/src/syntax/parse.ts";
import { assetsDir } from "./support.ts";

const cacheDir = mkdtempSync(join(tmpdir(), "taipan-typeshed-"));
const typeshed = new Typeshed(assetsDir, cacheDir);
afterAll(() => rmSync(cacheDir, { recursive: true, force: true }));

test("modules are found by name", () => {
  expect(typeshed.find("stdlib", "os")).toMatchObject({ key: "typeshed:stdlib/os/__init__.pyi", isPackage: true });
  expect(typeshed.find("third-party", "yaml.loader")).toMatchObject({ distribution: "PyYAML", isPackage: false });
  expect(typeshed.find("stdlib", "constructor")).toBeUndefined();
  expect(typeshed.children("stdlib", "os")).toEqual(["path"]);
  expect(typeshed.children("third-party", "")).toContain("google");
});

test("VERSIONS decides what a target has", () => {
  expect([310, 311].map((version) => typeshed.isAvailable("tomllib", version))).toEqual([false, true]);
  expect([311, 312].map((version) => typeshed.isAvailable("distutils.core", version))).toEqual([true, false]);
});

test("a stub opens as a file, and is known again by that path", () => {
  const stub = typeshed.find("third-party", "yaml");
  const path = typeshed.fileOf(stub.key);
  expect(readFileSync(path, "utf8")).toBe(typeshed.load(stub.key).text);
  expect(typeshed.stubAt(path)).toEqual(stub);
  expect(typeshed.stubAt(join(cacheDir, "stdlib", "os.pyi"))).toBeUndefined();
});

/** What a stored tree and a parsed one have in common. */
function essence(node): string {
  return JSON.stringify(node, (_, value) => {
    if (typeof value === "bigint") return `${value}n`;
    if (value?.kind === "FunctionDef")
      return { ...value, body: [value.body.start, value.body.end, docstringOf(value)] };
    if (value?.kind !== "ClassDef" && value?.kind !== "Module") return value;
    const { kind, start, end, name, decorators, typeParameters, args, body } = value;
    return [
      kind,
      start,
      end,
      name,
      decorators,
      typeParameters,
      args,
      docstringOf(value),
      body.slice(docstringIn(body) ? 1 : 0),
    ];
  });
}

test("each stored tree of the standard library equals a parse of its text", () => {
  const below = (parent: string): string[] =>
    typeshed.children("stdlib", parent).flatMap((child) => {
      const name = parent ? `${parent}.${child}` : child;
      return [name, ...below(name)];
    });
  const stubs = below("").flatMap((name) => typeshed.find("stdlib", name) ?? []);
  expect(stubs.length).toBeGreaterThan(700);
  const differing = stubs.filter(({ key }) => {
    const stored = typeshed.load(key);
    return essence(stored.module) !== essence(parseFile(stored.text, "checked").module);
  });
  expect(differing).toEqual([]);
});
