import { describe, expect, test } from "vitest";
import { BAD, empty, type Files, open } from "./fixture.ts";

const problems = (files: Files) =>
  open(files)
    .workspace.projectOf("/p/main.py")
    .problems()
    .map(({ path, line, column, message }) => `${path}:${line + 1}:${column + 1}: ${message}`);
const walk = (files: Files, start?: string) => [...open(files).workspace.files(start)].map((path) => path.slice(3));

describe("mistakes", () => {
  test("name the file, the line and the nearest right name", () => {
    const text = [
      "[tool.other]",
      "exlude = 1",
      "[tool.taipan]",
      "exlude = []",
      "python_version = '3.12'",
      "python-version = 3.10",
      "[[tool.taipan.overrides]]",
      "include = ['a']",
      "rules = { syntax-error = 'off' }",
      "[[tool.taipan.overrides]]",
      "include = ['b']",
      "rules = { syntax-error = 'of', unused-ignores = 'off' }",
    ];
    expect(problems({ "/p/pyproject.toml": `\uFEFF${text.join("\r\n")}` })).toEqual([
      '/p/pyproject.toml:4:1: Unknown setting "exlude". Did you mean "exclude"?',
      '/p/pyproject.toml:5:1: Unknown setting "python_version". Did you mean "python-version"?',
      '/p/pyproject.toml:6:1: "python-version" must be in quotes, and from 3.9 to 3.15.',
      '/p/pyproject.toml:12:11: The severity of "syntax-error" must be "error", "warning", "information" or "off".',
      '/p/pyproject.toml:12:32: Unknown rule "unused-ignores". Did you mean "unused-ignore"?',
    ]);
  });

  test.each([
    ["strict = true\nexclude = [\n", /^\/p\/taipan.toml:\d+:\d+: Invalid TOML/],
    ["[tool.taipan]\nstrict = true", /:1:2: In taipan.toml the settings stand at the top/],
    ["[[overrides]]\nstrict = true", /:1:3: An override needs "include" or "modules"/],
    ["\npython = 'gone'", /:2:1: There is no Python environment at "gone"/],
    ["baseline = '~/.profile'", /must be a path that ends in ".jsonl"/],
    ["constructor = 1", /Unknown setting "constructor"/],
  ])("%j", (text, message) => {
    expect(problems({ "/p/taipan.toml": text })).toEqual([expect.stringMatching(message)]);
  });

  test("the rest still applies", () => {
    const { findings } = open({ "/p/taipan.toml": "nonsense = 1\nrules.syntax-error = 'warning'", "/p/main.py": BAD });
    expect(findings()).toEqual(["1 warning syntax-error"]);
  });

  test("a damaged pyproject.toml matters only if it is ours", () => {
    expect(problems({ "/p/pyproject.toml": "[project" })).toEqual([]);
    expect(problems({ "/p/pyproject.toml": "[tool.taipan" })).toHaveLength(1);
  });
});

test("later overrides stand above earlier ones, and rules above the preset", () => {
  const settings = `
    strict = true
    rules = { syntax-error = "warning" }
    [[overrides]]
    include = ["old (copy)", "**/test_*.py"]
    strict = false
    [[overrides]]
    modules = ["gen.*"]
    ignore-errors = true
    [[overrides]]
    include = ["gen/kept.py"]
    ignore-errors = false
    rules = { unused-ignore = "information", syntax-error = "off" }`;
  const paths = ["/p/a.py", "/p/old (copy)/a.py", "/p/x/test_a.py", "/p/gen/a.py", "/p/gen/kept.py"];
  const sources = Object.fromEntries(paths.map((path) => [path, `${BAD}\ny = 1  # type: ignore\n`]));
  expect(paths.map(open({ "/p/taipan.toml": settings, ...sources }).findings)).toEqual([
    ["1 warning syntax-error", "2 error unused-ignore"],
    ["1 warning syntax-error"],
    ["1 warning syntax-error"],
    [],
    ["2 information unused-ignore"],
  ]);
});

test("a nested project inherits settings until it has its own", () => {
  const { configuration } = open({
    "/p/pyproject.toml": "[tool.taipan]\nimplicit-optional = true",
    "/p/a/pyproject.toml": "[tool.mypy]\nstrict = true",
    "/p/b/pyproject.toml": "[tool.taipan]\nstrict = true",
    "/p/b/taipan.toml": "docstring-types = true",
  });
  expect(configuration("/p/a/m.py").settings).toEqual({ implicitOptional: true });
  expect(configuration("/p/b/m.py").settings).toEqual({ docstringTypes: true });
});

describe("which files are checked", () => {
  test("not hidden folders, environments or what .gitignore lists", () => {
    const files = {
      "/p/.gitignore": "\uFEFFbuild/\r\n*_pb2.py\r\n",
      "/p/sub/.gitignore": "!kept_pb2.py\n/local.py",
      ...empty(
        "/p/a.py",
        "/p/a.pyi",
        "/p/n.ipynb",
        "/p/a.txt",
        "/p/a_pb2.py",
        "/p/build/b.py",
        "/p/.tox/b.py",
        "/p/local.py",
      ),
      ...empty(
        "/p/any/pyvenv.cfg",
        "/p/any/b.py",
        "/p/node_modules/b.py",
        "/p/sub/kept_pb2.py",
        "/p/sub/local.py",
        "/p/sub/b_pb2.py",
      ),
    };
    expect(walk(files)).toEqual(["a.py", "a.pyi", "local.py", "n.ipynb", "sub/kept_pb2.py"]);
    expect(walk(files, "/p/sub")).toEqual(["sub/kept_pb2.py"]);
    expect(walk(files, "/p/build")).toEqual(["build/b.py"]);
    expect(walk({ ...files, "/p/taipan.toml": "respect-gitignore = false" })).toContain("build/b.py");
  });

  test("include and exclude, which a folder that is named escapes", () => {
    const files = {
      "/p/taipan.toml": 'include = ["./src/", "tools/*.py", ".ci"]\nexclude = ["src/gen", "**/*_old.py"]',
      ...empty(
        "/p/top.py",
        "/p/src/a.py",
        "/p/src/a_old.py",
        "/p/src/gen/b.py",
        "/p/tools/c.py",
        "/p/tools/deep/d.py",
        "/p/docs/e.py",
        "/p/.ci/f.py",
      ),
    };
    expect(walk(files)).toEqual([".ci/f.py", "src/a.py", "tools/c.py"]);
    expect(walk(files, "/p/docs")).toEqual(["docs/e.py"]);
    expect(walk(files, "/p/src/gen")).toEqual(["src/gen/b.py"]);
  });
});

describe("other checkers' settings", () => {
  test("pyrightconfig.json", () => {
    const config = `\uFEFF{ // ours
      "include": ["src"], "exclude": ["**/gen"], "ignore": ["src/old"], "strict": ["src/new"], "extraPaths": ["lib"],
      "pythonVersion": "3.8", "pythonPlatform": "Windows", "venvPath": "envs", "venv": "a", "verboseOutput": true,
      "reportUnnecessaryTypeIgnoreComment": "warning", }`;
    const { configuration, workspace } = open({ "/p/pyrightconfig.json": config });
    expect(configuration().settings).toEqual({
      include: ["src"],
      inferContainers: false,
      exclude: ["**/gen"],
      extraPaths: ["lib"],
      pythonVersion: 309,
      pythonPlatform: "win32",
      python: "envs/a",
      respectGitignore: false,
    });
    expect(configuration().settingsFiles[0]?.skipped).toEqual(["verboseOutput"]);
    expect(workspace.settingsProblems()).toEqual([]);
    expect(problems({ "/p/pyrightconfig.json": '{\n "a": 1\n "b": 2 }' })).toEqual([
      "/p/pyrightconfig.json:3:2: Invalid JSON: comma expected.",
    ]);
  });

  const ini = `[mypy]
python_version = 3.10
plugins = a.b
mypy_path = $MYPY_CONFIG_FILE_DIR/lib:more
exclude = (?x)(
    ^gen/   # generated
    | _old\\.py$
  )
[mypy-legacy.kept]
ignore_errors = False
[mypy-legacy.*]
ignore_errors = True
[mypy-vendor.*, other]
ignore_missing_imports: yes
`;
  const toml = `[tool.mypy]
python_version = "3.10"
plugins = ["a.b"]
mypy_path = ["lib", "more"]
exclude = ['^gen/', '_old\\.py$']
[[tool.mypy.overrides]]
module = "legacy.kept"
ignore_errors = false
[[tool.mypy.overrides]]
module = "legacy.*"
ignore_errors = true
[[tool.mypy.overrides]]
module = ["vendor.*", "other"]
ignore_missing_imports = true
`;
  test.each([
    ["mypy.ini", ini],
    [".mypy.ini", ini],
    ["setup.cfg", `[metadata]\nname = x\n${ini}`.replaceAll("\n", "\r\n")],
    ["pyproject.toml", toml],
  ])("%s", (name, text) => {
    const { configuration, workspace, findings, module, resolve } = open({
      [`/p/${name}`]: text,
      "/p/legacy/a.py": BAD,
      "/p/legacy/kept.py": BAD,
      ...empty("/p/gen/a.py", "/p/a_old.py", "/p/more/m.py"),
    });
    expect(configuration().target.version).toBe(310);
    expect(configuration().settingsFiles[0]?.skipped).toEqual(["plugins"]);
    expect([...workspace.files()]).toEqual(["/p/legacy/a.py", "/p/legacy/kept.py", "/p/more/m.py"]);
    expect([findings("/p/legacy/a.py"), findings("/p/legacy/kept.py")]).toEqual([[], ["1 error syntax-error"]]);
    expect([module("vendor.x")?.form, resolve("other.x"), resolve("m")]).toEqual([
      "compiled",
      undefined,
      "/p/more/m.py",
    ]);
  });
});
