/** The files that are checked are those that Git does not ignore. */
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { nodeFileSystem } from "../../server/src/modules/file-system.ts";
import { scratchFolder, writeFiles } from "../support/scratch-folder.ts";
import { open } from "../workspace/fixture.ts";

const SOURCES = ["a.py", "a_pb2.py", "b_pb2.py", "local.py", "build/a.py", "build/deep/b.py", "build/deep/c.py"];
const NESTED = ["sub/build/a.py", "sub/build/a_pb2.py", "sub/local.py", "sub/é b.py"];

test.each([
  ["index version 2", [], "2"],
  ["index version 4", [], "4"],
  ["SHA-256", ["--object-format=sha256"], "2"],
])("tracked files, nested patterns and info/exclude, with %s", (_, flags, version) => {
  const root = scratchFolder({
    ...Object.fromEntries([...SOURCES, ...NESTED].map((path) => [path, ""])),
    ".gitignore": "build/\n*_pb2.py\né*\n",
    "sub/.gitignore": "!build/\n",
  });
  const git = (...args: string[]) =>
    execFileSync("git", args, { cwd: root, encoding: "utf8", env: { PATH: process.env.PATH } });
  git("init", "--quiet", ...flags);
  writeFiles(root, { ".git/info/exclude": "/local.py\n" });
  git("add", "--force", "a_pb2.py", "build/deep/b.py", "sub/é b.py");
  git("add", "--force", "--intent-to-add", "build/a.py");
  git("update-index", "--index-version", version);
  const listed = git("ls-files", "-z", "--cached", "--others", "--exclude-standard", "*.py")
    .split("\0")
    .filter(Boolean);
  const { workspace } = open({}, { fileSystem: nodeFileSystem, folders: [root] });
  expect([...workspace.files()].map((path) => path.slice(root.length + 1)).sort()).toEqual(listed.sort());
  expect(listed).toHaveLength(7);
});
