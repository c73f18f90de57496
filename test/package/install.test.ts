import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, realpathSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { editing } from "../protocol/editor.ts";
import { scratchFolder } from "../support/scratch-folder.ts";

const program = "import os\nsize: int = os.getcwd()\n";

/** An environment with no compiler and no Python. */
function bareEnvironment(): NodeJS.ProcessEnv {
  const bin = scratchFolder();
  for (const tool of ["node", "npm", "git", "sh", "sed", "basename", "uname"]) {
    const candidates = process.env.PATH.split(delimiter).map((folder) => join(folder, tool));
    symlinkSync(candidates.find(existsSync), join(bin, tool));
  }
  return { ...process.env, PATH: bin };
}

/** A repository with the checkout's files as they are now. */
function committedCopy(): string {
  const cwd = scratchFolder();
  const listed = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  for (const file of String(listed).split("\0").filter(existsSync)) cpSync(file, join(cwd, file));
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  for (const args of [
    ["init", "-q"],
    ["add", "."],
    ["commit", "-qm", "Copy"],
  ]) {
    execFileSync("git", [...identity, ...args], { cwd });
  }
  return cwd;
}

function packTarball(): string {
  const destination = scratchFolder();
  execFileSync("npm", ["pack", "--silent", "--pack-destination", destination]);
  return join(destination, readdirSync(destination)[0]);
}

test.each([
  ["the tarball", packTarball],
  ["a git URL", () => `git+${pathToFileURL(committedCopy())}`],
])("installed from %s, it checks and serves", async (_source, makeSource) => {
  const options = { cwd: scratchFolder({ "package.json": "{}", "app/main.py": program }), env: bareEnvironment() };
  execFileSync("npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", makeSource()], options);
  const command = join(options.cwd, "node_modules/.bin/taipan");

  const { status, stdout } = spawnSync(command, ["check", "app", "--output-format", "json"], options);
  expect(status).toBe(1);
  expect(JSON.parse(String(stdout)).summary).toMatchObject({ files: 1, errors: 1 });

  const editor = await editing(program, {}, { command: realpathSync(command) });
  expect(await editor.problems("main.py")).toHaveLength(1);

  const dist = join(options.cwd, "node_modules/taipan-lsp/dist");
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
