import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { editing } from "../protocol/editor.ts";
import { scratchFolder } from "../support/scratch-folder.ts";
import { committedCopy, environmentWith, expectMainJob, program } from "./support.ts";

function packTarball(): string {
  const destination = scratchFolder();
  execFileSync("npm", ["pack", "--silent", "--pack-destination", destination]);
  return join(destination, readdirSync(destination)[0]);
}

const gitUrl = () => `git+${pathToFileURL(committedCopy())}`;

test.each([
  ["the tarball", packTarball, false],
  ["a git URL", gitUrl, false],
  ["a git URL, globally", gitUrl, true],
])("installed from %s, it checks and serves", async (_source, makeSource, isGlobal) => {
  const cwd = scratchFolder({ "package.json": "{}", "app/main.py": program });
  const prefix = scratchFolder();
  const options = { cwd, env: { ...environmentWith("node", "npm"), npm_config_prefix: prefix } };
  const flags = ["--no-audit", "--no-fund", "--prefer-offline", ...(isGlobal ? ["--global"] : [])];
  execFileSync("npm", ["install", ...flags, makeSource()], options);
  const command = isGlobal ? join(prefix, "bin/taipan") : join(cwd, "node_modules/.bin/taipan");
  expectMainJob([command], options);

  const editor = await editing(program, {}, { command: realpathSync(command) });
  expect(await editor.problems("main.py")).toHaveLength(1);

  const dist = dirname(realpathSync(command));
  const notices = readFileSync(join(dist, "THIRD-PARTY-LICENSES.txt"), "utf8");
  for (const name of ["web-tree-sitter", "tree-sitter-python", "vscode-languageserver"])
    expect(notices).toContain(name);
  expect(readFileSync(join(dist, "typeshed/LICENSE"), "utf8")).toContain("Apache");
});

test("the extension holds the server, typeshed and the licences", () => {
  const vsix = join(scratchFolder(), "taipan.vsix");
  execFileSync(process.execPath, ["--import", "tsx", "scripts/build-extension.ts", vsix]);
  // A zip file lists its names as plain text.
  const archive = readFileSync(vsix, "latin1");
  const expected = [
    "server/taipan.cjs",
    "server/typeshed/LICENSE",
    "server/THIRD-PARTY-LICENSES.txt",
    "THIRD-PARTY-LICENSES.txt",
  ];
  expect(expected.filter((name) => !archive.includes(`extension/dist/${name}`))).toEqual([]);
});
