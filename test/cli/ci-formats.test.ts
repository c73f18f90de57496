/** test/package/readers.test.ts gives the same formats to real readers. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder, writeFiles } from "../support/scratch-folder.ts";
import { taipan } from "./taipan.ts";

function inSubfolder(text: string, format: string) {
  const root = scratchFolder({ ".git/HEAD": "", "app/a b.py": text, "app/good.py": "" });
  return taipan(join(root, "app"), "check", "--output-format", format);
}

test.each([
  ["github", "file=app/a b.py,"],
  ["sarif", '"uri": "app/a%20b.py"'],
  ["gitlab", '"path": "app/a b.py"'],
  ["junit", 'file="app/a b.py"'],
])("%s gives paths from the top of the repository", (format, path) => {
  expect(inSubfolder("missing\n", format)).toMatchObject({ status: 1, stdout: expect.stringContaining(path) });
});

test("fingerprints differ between twins, and outlive a move", () => {
  const folder = scratchFolder({ "a.py": "missing\nmissing\n" });
  const prints = () =>
    JSON.parse(taipan(folder, "check", "--output-format", "gitlab").stdout).map((each) => each.fingerprint);
  const before = prints();
  expect(new Set(before).size).toBe(2);
  writeFiles(folder, { "a.py": "\n\nmissing\nmissing\n" });
  expect(prints()).toEqual(before);
});

const DEPRECATED = (reason: string) =>
  `from typing_extensions import deprecated\n@deprecated(${reason})\ndef old(): ...\nold()\n`;

test("a user's text makes no link in SARIF, and no element in JUnit", () => {
  const text = DEPRECATED('"[see](http://example.invalid) <b> \\x1b"');
  expect(JSON.parse(inSubfolder(text, "sarif").stdout).runs[0].results[0].message.text).toContain("\\[see\\](");
  expect(inSubfolder(text, "junit").stdout).toContain("&#60;b&#62; \\x1b");
});

test("concise keeps a deprecation message that starts with a line break", () => {
  expect(inSubfolder(DEPRECATED('"""\n  Use new.\n"""'), "concise").stdout).toContain("is deprecated: Use new. [");
});

test("--force-exclude skips named files that the settings leave out", () => {
  const folder = scratchFolder({ "taipan.toml": 'exclude = ["gen"]', "gen/a.py": "missing", "b.py": "" });
  expect(taipan(folder, "check", "gen/a.py", "b.py").status).toBe(1);
  expect(taipan(folder, "check", "--force-exclude", "gen/a.py", "b.py").stdout).toBe("Checked 1 file: no errors.\n");
  expect(taipan(folder, "check", "--force-exclude", "gen/a.py")).toMatchObject({ status: 0, stderr: "" });
});
