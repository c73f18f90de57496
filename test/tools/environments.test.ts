/** Taipan finds the environments that the real tools make. */
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, realpathSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { scratchFolder, writeFiles } from "../support/scratch-folder.ts";
import { tool } from "../support/tools.ts";

const COMMAND = fileURLToPath(new URL("../../dist/taipan.cjs", import.meta.url));
const PYTHON = realpathSync(tool("python"));
const project = (name: string, more = "") => `[project]\nname = "${name}"\nversion = "1"\n${more}`;

/** virtualenv would update its wheels in the background, into a folder that is about to go. */
const OFFLINE = { UV_OFFLINE: "1", VIRTUALENV_NO_PERIODIC_UPDATE: "1" };

/** A project's folder, and a user whose home is empty. */
function machine(files: Record<string, string>, variables: Record<string, string> = {}) {
  const [root, home] = [scratchFolder(files), scratchFolder()];
  const env = { HOME: home, PATH: `${dirname(tool("python"))}:/usr/bin:/bin`, ...OFFLINE, ...variables };
  const run = (program: string, args: string[], folder = ".") => {
    const { stdout, stderr, status } = spawnSync(program, args, { cwd: join(root, folder), env, encoding: "utf8" });
    expect(status, stdout + stderr).toBe(0);
    return stdout.trim();
  };
  const taipan = (args: string[], folder?: string) => run(process.execPath, [COMMAND, ...args], folder);
  const found = (path = ".", folder?: string) => /^Environment +(\S+)/m.exec(taipan(["env", path], folder))?.[1];
  return { root, home, run, taipan, found };
}

test("Pipenv's store", () => {
  const { run, found } = machine({}, { PIPENV_IGNORE_VIRTUALENVS: "1" });
  run(tool("pipenv"), ["--python", PYTHON]);
  expect(found()).toBe(run(tool("pipenv"), ["--venv"]));
});

test("a .venv file with a path, which Pipenv follows", () => {
  const { run, found } = machine({ ".venv": "./elsewhere/env\n" });
  run(tool("pipenv"), ["--python", PYTHON]);
  expect(found()).toBe(run(tool("pipenv"), ["--venv"]));
});

test("Hatch's store", () => {
  const { run, found } = machine({
    "pyproject.toml": project("My_App", "[tool.hatch.envs.default]\nskip-install = true"),
  });
  run(tool("hatch"), ["env", "create"]);
  expect(found()).toBe(run(tool("hatch"), ["env", "find"]));
});

test("PDM's choice", () => {
  const { run, found, home } = machine({ "pyproject.toml": project("app") }, { PDM_CHECK_UPDATE: "false" });
  run(tool("uv"), ["venv", "--python", PYTHON, join(home, "chosen")]);
  run(tool("pdm"), ["use", "--first", join(home, "chosen/bin/python")]);
  expect(found()).toBe(join(home, "chosen"));
});

test("uv's environment for a script", () => {
  const { run, found } = machine({ "tools/My script.py": "# /// script\n# dependencies = []\n# ///\n", "main.py": "" });
  run(tool("uv"), ["sync", "--python", PYTHON, "--script", "tools/My script.py"]);
  const interpreter = run(tool("uv"), ["python", "find", "--script", "tools/My script.py"]);
  expect(found("tools/My script.py")).toBe(join(interpreter, "../.."));
  expect(found("main.py")).not.toContain("environments-v2");
});

test("a relative UV_PROJECT_ENVIRONMENT in a workspace", () => {
  const files = {
    "pyproject.toml": project("top", '[tool.uv.workspace]\nmembers = ["member"]'),
    "member/pyproject.toml": project("member"),
  };
  const { run, found, root } = machine(files, { UV_PROJECT_ENVIRONMENT: "build/env" });
  run(tool("uv"), ["sync", "--python", PYTHON], "member");
  expect(found(".", "member")).toBe(join(root, "build/env"));
});

/** The download is the one step that is left out: an installation is linked in, and uv must take it for its own. */
test("a .python-version that names one of uv's Pythons", () => {
  const { run, found, root } = machine({ "main.py": "" });
  const version = run(PYTHON, ["-c", "import platform; print(platform.python_version())"]);
  const [listed] = JSON.parse(
    run(tool("uv"), ["python", "list", "--only-installed", "--output-format", "json", PYTHON]),
  );
  const store = run(tool("uv"), ["python", "dir"]);
  mkdirSync(join(store, listed.key), { recursive: true });
  const prefix = join(PYTHON, "../..");
  for (const name of readdirSync(prefix)) symlinkSync(join(prefix, name), join(store, listed.key, name));
  writeFiles(root, { ".python-version": version.replace(/\.\d+$/, "\n") });
  expect(run(tool("uv"), ["python", "find", "--managed-python"])).toContain(listed.key);
  expect(found()).toBe(join(store, listed.key));
});

test("a notebook's kernel", () => {
  const notebook = (name: string) => JSON.stringify({ cells: [], metadata: { kernelspec: { name } } });
  const { run, found, root } = machine({ "own.ipynb": notebook("analysis"), "usual.ipynb": notebook("python3") });
  run(tool("uv"), ["venv", "--python", PYTHON]);
  run(tool("python"), ["-m", "ipykernel", "install", "--user", "--name", "analysis"]);
  expect(realpathSync(found("own.ipynb") ?? "")).toBe(realpathSync(join(tool("python"), "../..")));
  expect(found("usual.ipynb")).toBe(join(root, ".venv"));
});

const backend = (name: string) => `[build-system]\nrequires = []\nbuild-backend = "${name}"\n`;

test.each([
  [
    "scikit_build_core.build",
    {
      "built/pyproject.toml": `${backend("scikit_build_core.build")}${project("native", '[tool.scikit-build]\nwheel.cmake = false\nwheel.packages = ["code/native"]')}`,
    },
  ],
  [
    "mesonpy",
    {
      "built/pyproject.toml": backend("mesonpy") + project("native"),
      "built/meson.build":
        "project('native')\nimport('python').find_installation().install_sources('code/native/__init__.py', 'code/native/part.py', subdir: 'native')\n",
    },
  ],
])("an editable install by %s", (name, files) => {
  const { run, taipan, root } = machine({
    ...files,
    "built/code/native/__init__.py": "",
    "built/code/native/part.py": "size = 1\n",
    "app/pyproject.toml": "",
    "app/main.py": "from native.part import size\nreveal_type(size)\n",
  });
  const wheel = run(tool("python"), ["-c", `import ${name} as b; print(b.build_editable(".."))`], "built")
    .split("\n")
    .at(-1);
  run(tool("uv"), ["venv", "--python", PYTHON], "app");
  run(tool("uv"), ["pip", "install", "--no-deps", join(root, wheel ?? "")], "app");
  run(join(root, "app/.venv/bin/python"), ["-c", "import native.part"]);
  expect(taipan(["check", "--output-format", "concise"], "app")).toMatch(/Revealed type is "(?:int|Literal\[1\])"/);
});
