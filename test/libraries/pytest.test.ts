import { expect, test } from "vitest";
import { childrenOf } from "../../server/src/evaluator/definitions.ts";
import { availableFixtures, fixtureOfParameter } from "../../server/src/libraries/pytest/fixtures.ts";
import { open, SITE, VENV } from "../workspace/fixture.ts";

const TEST = "/p/tests/test_a.py";
const fixture = (name: string, type: string) => `import pytest\n@pytest.fixture\ndef ${name}() -> ${type}: ...\n`;
const project = () =>
  open({
    ...VENV,
    [`${SITE}/pytest/__init__.py`]: "def fixture(function): return function",
    [`${SITE}/_pytest/monkeypatch.py`]: fixture("monkeypatch", "object"),
    "/p/conftest.py": fixture("port", "int"),
    [TEST]: "def test_a(port, other):\n    reveal_type(port)\n",
  });

test("a parameter follows edits to conftest.py, and a nearer one that comes and goes", () => {
  const { workspace, report } = project();
  const revealed = () => /"(.*)"/.exec(report(TEST).findings[0].message)[1];
  expect(revealed()).toBe("int");
  workspace.setBuffer("/p/conftest.py", fixture("port", "str"));
  expect(revealed()).toBe("str");
  workspace.setBuffer("/p/tests/conftest.py", fixture("port", "bytes"));
  expect(revealed()).toBe("bytes");
  workspace.closeBuffer("/p/tests/conftest.py");
  expect(revealed()).toBe("str");
  workspace.setBuffer("/p/conftest.py", fixture("renamed", "str"));
  expect(revealed()).toBe("Unknown");
});

test("editors get the fixture of a parameter, and those that could be named", () => {
  const {
    project: { program },
    module,
  } = project().workspace.file(TEST);
  const [fn] = childrenOf(program, program.moduleOf(module), "function");
  expect([0, 1].map((i) => fixtureOfParameter(program, fn, i)?.fullName)).toEqual(["conftest.port", undefined]);
  expect([...availableFixtures(program, fn).keys()]).toEqual(["port", "monkeypatch"]);
});

test("installed plugins give fixtures, by definition, import or assignment", () => {
  const { report } = open({
    ...VENV,
    [`${SITE}/pytest/__init__.py`]: "def fixture(function=None, scope=None): return function",
    [`${SITE}/clocks-1.0.dist-info/entry_points.txt`]:
      "[console_scripts]\nclocks = clocks.cli:main\n\n[pytest11]\nclocks = clocks.plugin\ngone = not_installed\n",
    [`${SITE}/clocks/__init__.py`]: "",
    [`${SITE}/clocks/cli.py`]: fixture("unregistered", "int"),
    [`${SITE}/clocks/zones.py`]: fixture("zone", "str"),
    [`${SITE}/clocks/plugin.py`]: `from .zones import zone
${fixture("hour", "int")}${fixture("port", "int")}
def _clock() -> float: ...
clock = pytest.fixture(scope="module")(_clock)
`,
    "/p/conftest.py": fixture("port", "bytes"),
    [TEST]:
      "def test_a(hour, zone, clock, port, unregistered):\n    reveal_type((hour, zone, clock, port, unregistered))\n",
  });
  expect(report(TEST).findings.map(({ message }) => message)).toEqual([
    expect.stringContaining("tuple[int, str, float, bytes, Unknown]"),
  ]);
});
