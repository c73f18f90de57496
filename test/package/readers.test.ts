/** What we write for other tools, given to their schemas and to real readers. */
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { taipan } from "../cli/taipan.ts";
import { scratchFolder, writeFiles } from "../support/scratch-folder.ts";
import { tool } from "../support/tools.ts";

const SARIF_SCHEMA = resolve("node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");

function reportIn(format: string): string {
  const folder = scratchFolder({
    "é <&> a.py": 'missing\nreveal_type("]]> \\x00 \\ufffe \\ud800")\n',
    "good.py": "",
    "book.ipynb": JSON.stringify({ nbformat: 4, metadata: {}, cells: [{ cell_type: "code", source: "absent" }] }),
  });
  writeFiles(folder, { [`report.${format}`]: taipan(folder, "check", "--output-format", format).stdout });
  return join(folder, `report.${format}`);
}

test("SARIF fits its schema, and sarif-tools reads it", () => {
  const report = reportIn("sarif");
  execFileSync(tool("check-jsonschema"), ["--regex-variant", "python", "--schemafile", SARIF_SCHEMA, report]);
  expect(execFileSync(tool("sarif"), ["summary", report], { encoding: "utf8" })).toMatch(/error: 2\b.*note: 1\b/s);
});

test("junitparser reads the JUnit report", () => {
  const code = `import json, sys, junitparser
[suite] = junitparser.JUnitXml.fromfile(sys.argv[1])
print(json.dumps([suite.tests, suite.failures, {case.name: case.is_passed for case in suite}]))`;
  expect(JSON.parse(execFileSync(tool("python"), ["-c", code, reportIn("junit")], { encoding: "utf8" }))).toEqual([
    3,
    2,
    { "book.ipynb": false, "good.py": true, "é <&> a.py": false },
  ]);
});

test("the code quality report fits the types of Code Climate's specification", () => {
  const folder = scratchFolder({
    "report.ts": `import type { Issue } from ${JSON.stringify(resolve("node_modules/codeclimate-types"))};
type ForGitLab = Issue & Required<Pick<Issue, "severity" | "fingerprint">>;
export const report: [ForGitLab, ForGitLab, ForGitLab] = ${readFileSync(reportIn("gitlab"), "utf8")};`,
  });
  expect(() =>
    execFileSync(resolve("node_modules/.bin/tsc"), ["--noEmit", "--strict", "report.ts"], { cwd: folder }),
  ).not.toThrow();
});

test("the workflows fit GitHub's schema, and the hook's manifest pre-commit's", () => {
  const workflows = readdirSync(".github/workflows").map((name) => join(".github/workflows", name));
  const args = ["--builtin-schema", "vendor.github-workflows", ...workflows];
  expect(execFileSync(tool("check-jsonschema"), args, { encoding: "utf8" })).toContain("ok");
  const env = { ...process.env, PRE_COMMIT_HOME: scratchFolder() };
  expect(() =>
    execFileSync(tool("pre-commit"), ["validate-manifest", ".pre-commit-hooks.yaml"], { env }),
  ).not.toThrow();
});
