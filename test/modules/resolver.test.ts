import { win32 } from "node:path";
import { describe, expect, test } from "vitest";
import { empty, open, SITE, VENV } from "../workspace/fixture.ts";

describe("order", () => {
  test("each place stands above the next", () => {
    const places = [
      "/p/stubs/yaml.pyi",
      "/p/typings/yaml.pyi",
      "/mypy/yaml.pyi",
      "/p/yaml.pyi",
      "/p/yaml.py",
      "/p/src/yaml.py",
      `${SITE}/yaml-stubs/__init__.pyi`,
      `${SITE}/yaml/__init__.py`,
      "/p/.venv/shared/typehints/python3.12/yaml.pyi",
    ];
    const files = { ...VENV, ...empty(...places, `${SITE}/yaml/py.typed`), "/p/taipan.toml": 'stub-paths = ["stubs"]' };
    const { workspace, fileSystem, resolve } = open(files, { machine: { variables: { MYPYPATH: "/mypy" } } });
    for (const place of places) {
      expect(resolve("yaml")).toBe(place);
      fileSystem.delete(place);
      workspace.refresh();
    }
    expect(resolve("yaml")).toBe("typeshed:stubs/PyYAML/yaml/__init__.pyi");
  });

  test("bundled stubs stand above untyped source, which is still their source", () => {
    const { workspace, module } = open({ ...VENV, ...empty(`${SITE}/yaml/__init__.py`, `${SITE}/yaml/extra.py`) });
    expect(module("yaml")?.origin).toBe("bundled-stub");
    expect(workspace.projectOf("/p/main.py").resolver.sourceOf(module("yaml"))?.path).toBe(`${SITE}/yaml/__init__.py`);
    expect(module("yaml.extra")).toMatchObject({ name: "yaml.extra", origin: "installed", isTyped: false });
  });

  test("the project shadows the standard library for itself only", () => {
    const { resolve } = open({
      ...VENV,
      ...empty("/p/random.py", "/p/typing.py", `${SITE}/lib.py`, `${SITE}/enum.py`),
    });
    expect(resolve("random")).toBe("/p/random.py");
    expect(resolve("random", `${SITE}/lib.py`)).toBe("typeshed:stdlib/random.pyi");
    expect(resolve("random", "typeshed:stdlib/secrets.pyi")).toBe("typeshed:stdlib/random.pyi");
    expect(resolve("typing")).toBe("typeshed:stdlib/typing.pyi");
    expect(resolve("enum")).toBe("typeshed:stdlib/enum.pyi");
  });

  test("the standard library follows the target version, so a backport is found", () => {
    const files = { ...VENV, ...empty(`${SITE}/tomllib.py`, `${SITE}/typing_extensions.py`) };
    expect(open(files, { version: 310 }).resolve("tomllib")).toBe(`${SITE}/tomllib.py`);
    expect(open(files, { version: 311 }).module("tomllib")?.origin).toBe("stdlib");
    expect(open(files).module("typing_extensions")?.origin).toBe("stdlib");
    expect(open({}, { version: 310 }).resolve("asyncio.taskgroups")).toBeUndefined();
  });

  test("PYTHONPATH stands above site-packages", () => {
    const machine = { variables: { PYTHONPATH: "/one:/two" } };
    expect(open({ ...VENV, ...empty("/two/a.py", `${SITE}/a.py`) }, { machine }).resolve("a")).toBe("/two/a.py");
  });
});

describe("packages", () => {
  test("only a partial stub package falls through to the source", () => {
    const files = { ...VENV, ...empty(`${SITE}/a-stubs/__init__.pyi`, `${SITE}/a/__init__.py`, `${SITE}/a/b.py`) };
    expect(open(files).module("a")).toMatchObject({ name: "a", form: "stub", isPackage: true });
    expect(open(files).resolve("a.b")).toBeUndefined();
    const partial = open({ ...files, [`${SITE}/a-stubs/py.typed`]: "partial\r\n" });
    expect(partial.resolve("a.b")).toBe(`${SITE}/a/b.py`);
    expect(partial.resolve(".b", `${SITE}/a-stubs/__init__.pyi`)).toBe(`${SITE}/a/b.py`);
  });

  test("a namespace package spans its folders, and the bundled stubs", () => {
    const files = empty("/p/google/mine.py", `${SITE}/google/cloud/db/__init__.py`, `${SITE}/google/cloud/db/py.typed`);
    const { module, resolve } = open({ ...VENV, ...files });
    expect(module("google")?.form).toBe("namespace");
    expect(resolve("google.mine")).toBe("/p/google/mine.py");
    expect(module("google.cloud.db")).toMatchObject({ name: "google.cloud.db", isTyped: true });
    expect(module("google.protobuf.message")?.origin).toBe("bundled-stub");
    expect(open({}).module("google.protobuf.message")?.origin).toBe("bundled-stub");
  });

  test("a pkgutil-style namespace package continues in other folders", () => {
    const init = { "/p/ns/__init__.py": '__path__ = __import__("pkgutil").extend_path(__path__, __name__)' };
    expect(open({ ...VENV, ...init, ...empty(`${SITE}/ns/b.py`) }).resolve("ns.b")).toBe(`${SITE}/ns/b.py`);
  });

  test("a data folder hides no package, and a project's package hides its installed copy", () => {
    const files = empty(
      "/p/db/dump.sql",
      `${SITE}/db/__init__.py`,
      "/p/a/__init__.py",
      `${SITE}/a/__init__.py`,
      `${SITE}/a/old.py`,
    );
    const { resolve } = open({ ...VENV, ...files });
    expect(resolve("db")).toBe(`${SITE}/db/__init__.py`);
    expect(resolve("a.old")).toBeUndefined();
  });

  test("a project's namespace package is found though a library or a bundled stub has its name", () => {
    const { resolve } = open({
      ...VENV,
      ...empty("/p/tests/util.py", `${SITE}/tests/__init__.py`, "/p/docker/mine.py"),
    });
    expect(resolve("tests.util")).toBe("/p/tests/util.py");
    expect(resolve("docker.mine")).toBe("/p/docker/mine.py");
  });

  test("compiled modules", () => {
    const files = empty(
      `${SITE}/fast.cpython-312-x86_64-linux-gnu.so`,
      `${SITE}/win.pyd`,
      `${SITE}/t.abi3.so`,
      `${SITE}/t.pyi`,
      "/p/cy.pyx",
    );
    const { module } = open({ ...VENV, ...files });
    expect(
      ["fast", "win", "cy", "fast.inner", "t"].map((name) => `${module(name)?.name} ${module(name)?.form}`),
    ).toEqual(["fast compiled", "win compiled", "cy compiled", "fast.inner compiled", "t stub"]);
  });

  test("relative imports", () => {
    const { resolve, module } = open(empty("/p/a/__init__.py", "/p/a/b.py", "/p/a/c/d.py", "/p/a/c/e.py"));
    expect(resolve(".e", "/p/a/c/d.py")).toBe("/p/a/c/e.py");
    expect(resolve("..", "/p/a/c/d.py")).toBe("/p/a/__init__.py");
    expect(module("..b", "/p/a/c/d.py")).toBe(module("a.b"));
    expect(resolve(".c.d", "/p/a/__init__.py")).toBe("/p/a/c/d.py");
    expect(resolve("........x", "/p/a/b.py")).toBeUndefined();
    expect(resolve(".path", "typeshed:stdlib/os/__init__.pyi")).toBe("typeshed:stdlib/os/path.pyi");
  });

  test("names are matched in their own case", () => {
    expect(open(empty("/p/Util.py")).resolve("util")).toBeUndefined();
  });
});

describe("a project's layout", () => {
  test.each([
    ["/p/src/app/core.py", "app.core"],
    ["/p/backend/api/views.py", "api.views"],
    ["/p/backend/api/__init__.py", "api"],
    ["/p/backend/api/plugins/x.py", "api.plugins.x"],
    ["/p/tools/run.py", "tools.run"],
    ["/p/my-tools/run.py", "run"],
    ["/elsewhere/lone.py", "lone"],
    ["untitled:Untitled-1", "__main__"],
  ])("%s is the module %s", (path, name) => {
    const { workspace } = open(empty("/p/src/app/__init__.py", "/p/backend/api/__init__.py"));
    expect(workspace.file(path).module).toMatchObject({ name, origin: "project" });
  });

  test("a script imports its neighbours, even above the standard library", () => {
    const { resolve } = open(empty("/p/tools/run.py", "/p/tools/helper.py", "/p/tools/calendar.py"));
    expect(resolve("helper", "/p/tools/run.py")).toBe("/p/tools/helper.py");
    expect(resolve("calendar", "/p/tools/run.py")).toBe("/p/tools/calendar.py");
    expect(resolve("helper")).toBeUndefined();
  });

  test("a member of a package is not a script", () => {
    const { module } = open({
      "/p/utils/logging.py": "import logging\n",
      "/p/utils/db.py": "from utils.types import Row\n",
      ...empty("/p/utils/types.py", "/p/utils/net.py", "/p/pkg/__init__.py", "/p/pkg/io.py", "/p/pkg/sub/json.py"),
    });
    expect(module("logging", "/p/utils/logging.py")?.origin).toBe("stdlib");
    expect(module("logging", "/p/utils/net.py")?.origin).toBe("stdlib");
    expect(module("types", "/p/utils/db.py")?.origin).toBe("stdlib");
    expect(module("io", "/p/pkg/a.py")?.origin).toBe("stdlib");
    expect(module("json", "/p/pkg/sub/a.py")?.origin).toBe("stdlib");
  });

  test("a package is imported from the folder that holds it, also when checked from inside", () => {
    const files = empty("/p/backend/api/__init__.py", "/p/backend/api/io.py", "/p/backend/tests/test_a.py");
    expect(open(files).resolve("api.io", "/p/backend/tests/test_a.py")).toBe("/p/backend/api/io.py");
    const inside = open(files, { folders: ["/p/backend/api"] });
    expect(inside.resolve("api.io", "/p/backend/api/x.py")).toBe("/p/backend/api/io.py");
    expect(inside.module("io", "/p/backend/api/x.py")?.origin).toBe("stdlib");
  });

  test("site-packages stays installed when a package is checked from inside it", () => {
    const files = { ...VENV, ...empty(`${SITE}/lib/__init__.py`, `${SITE}/enum.py`, `${SITE}/yaml/__init__.py`) };
    const { module } = open(files, { folders: [`${SITE}/lib`], python: "/p/.venv" });
    const origins = ["lib", "enum", "yaml"].map((name) => module(name, `${SITE}/lib/a.py`)?.origin);
    expect(origins).toEqual(["installed", "stdlib", "bundled-stub"]);
  });

  test("packaging metadata names source folders", () => {
    const pyproject =
      '[tool.setuptools.packages.find]\nwhere = ["lib"]\n[tool.pytest.ini_options]\npythonpath = "helpers"';
    const { resolve } = open({ "/p/pyproject.toml": pyproject, ...empty("/p/lib/a.py", "/p/helpers/b.py") });
    expect([resolve("a"), resolve("b")]).toEqual(["/p/lib/a.py", "/p/helpers/b.py"]);
  });

  test("a nested project imports from the one around it", () => {
    const files = empty("/p/pyproject.toml", "/p/src/lib/__init__.py", "/p/examples/demo/pyproject.toml");
    expect(open(files).resolve("lib", "/p/examples/demo/app.py")).toBe("/p/src/lib/__init__.py");
  });
});

describe("editable installs", () => {
  test(".pth folders", () => {
    const pth = "# comment\r\n/work/lib\r\n../../../extra\r\nimport os; os.system('x')\r\n";
    const { module } = open({ ...VENV, [`${SITE}/a.pth`]: pth, ...empty("/work/lib/a.py", "/p/.venv/extra/b.py") });
    expect(module("a")).toMatchObject({ path: "/work/lib/a.py", origin: "installed" });
    expect(module("b")?.path).toBe("/p/.venv/extra/b.py");
  });

  test("finder modules", () => {
    const { module, resolve } = open({
      ...VENV,
      [`${SITE}/__editable__.x.pth`]: "import __editable___x_finder; __editable___x_finder.install()",
      [`${SITE}/__editable___x_finder.py`]:
        "MAPPING: dict[str, str] = {'x': '/w/other', 'ns.one': \"/w/it's\"}\nNAMESPACES = {}\n",
      [`${SITE}/_y.pth`]: "import _editable_impl_y",
      [`${SITE}/_editable_impl_y.py`]: "F.install()\nF.map_module('y', '/w/y/__init__.py')",
      ...empty("/w/other/__init__.py", "/w/other/py.typed", "/w/other/sub.py", "/w/it's.py", "/w/y/__init__.py"),
    });
    expect(module("x.sub")).toMatchObject({ name: "x.sub", path: "/w/other/sub.py", isTyped: true });
    expect(resolve("ns.one")).toBe("/w/it's.py");
    expect(resolve("y")).toBe("/w/y/__init__.py");
  });
});

describe("a missing import", () => {
  const explain = (files: Record<string, string>, name: string, version = 312) => {
    const { resolver } = open(files, { version }).workspace.projectOf("/p/main.py");
    return resolver.explainMissing(resolver.moduleAt("/p/main.py"), 0, name).reason;
  };

  test("names the environment, or says that there is none", () => {
    expect(explain(VENV, "nothing")).toMatch(/environment at \/p\/\.venv.*Install it there/s);
    expect(explain({}, "nothing")).toContain("no Python environment was found");
  });

  test("names the version, the package or the nearest name", () => {
    expect(explain({}, "tomllib", 310)).toContain("joined the standard library in Python 3.11");
    expect(explain({}, "cgi", 313)).toContain("left the standard library after Python 3.12");
    expect(explain({}, "colections")).toContain('Did you mean "collections"?');
    expect(explain({}, "logging.handler")).toBe('Package "logging" has no module "handler". Did you mean "handlers"?');
  });

  test("can be allowed", () => {
    const { module } = open({ "/p/taipan.toml": 'ignore-missing-imports = ["vendor.*"]' });
    expect(module("vendor.a.b")?.form).toBe("compiled");
    expect(module("vendors")).toBeUndefined();
  });
});

test("listing modules", () => {
  const files = empty(
    "/p/mine.py",
    "/p/my-script.py",
    `${SITE}/lib/__init__.py`,
    `${SITE}/lib/a.py`,
    `${SITE}/lib-1.0.dist-info/RECORD`,
  );
  const { workspace, module } = open({ ...VENV, ...files });
  const { project, module: main } = workspace.file("/p/main.py");
  const top = project.resolver.listModules(main, undefined);
  expect(top).toEqual(expect.arrayContaining(["mine", "lib", "os"]));
  expect(top.filter((name) => /\W/.test(name) || name === "yaml")).toEqual([]);
  expect(project.resolver.listModules(main, module("lib"))).toEqual(["a"]);
  expect(project.resolver.listModules(main, module("os"))).toEqual(["path"]);
});

test("Windows paths", () => {
  const site = "C:\\My Work\\.venv\\Lib\\site-packages";
  const { workspace, module, resolve } = open(
    {
      "C:\\My Work\\.venv\\pyvenv.cfg": "home = C:\\Python311\r\nversion = 3.11.4\r\n",
      "C:\\My Work\\pyproject.toml": "[tool.taipan]\r\nexclude = ['app\\gen']\r\n",
      [`${site}\\e.pth`]: "import __editable___e_finder",
      [`${site}\\__editable___e_finder.py`]: "MAPPING = {'e': 'D:\\\\src\\\\e'}",
      ...empty("C:\\My Work\\app\\__init__.py", "C:\\My Work\\app\\a.py", "C:\\My Work\\app\\gen\\b.py"),
      ...empty(`${site}\\lib.py`, "D:\\src\\e\\__init__.py", "C:\\Python311\\Lib\\os.py"),
    },
    { paths: win32, folders: ["C:\\My Work"], machine: { platform: "win32", home: "C:\\Users\\u" } },
  );
  const from = "C:/My Work/app/a.py";
  expect(module(".gen.b", from)).toMatchObject({ name: "app.gen.b", path: "c:\\My Work\\app\\gen\\b.py" });
  expect(module("lib", from)?.origin).toBe("installed");
  expect(resolve("e", from)).toBe("d:\\src\\e\\__init__.py");
  expect(workspace.projectOf(from).resolver.sourceOf(module("os", from))?.path).toBe("c:\\Python311\\Lib\\os.py");
  expect([...workspace.files()]).toEqual(["c:\\My Work\\app\\__init__.py", "c:\\My Work\\app\\a.py"]);
});
