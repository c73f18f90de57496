import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { nodeFileSystem } from "../../server/src/modules/file-system.ts";
import { watchWorkspace } from "../../server/src/workspace/files/watch.ts";
import { finish } from "../../server/src/workspace/workspace.ts";
import { scratchFolder } from "../support/scratch-folder.ts";
import { BAD, empty, open, SITE, VENV } from "./fixture.ts";

const ERROR = ["1 error syntax-error"];

describe("buffers", () => {
  test("an open buffer stands above the disk until it is closed", () => {
    const { workspace, fileSystem, findings } = open({ "/p/main.py": BAD });
    expect(findings()).toEqual(ERROR);
    workspace.setBuffer("/p/main.py", "x = 1");
    fileSystem.write("/p/main.py", `\n${BAD}`);
    workspace.refresh();
    expect(findings()).toEqual([]);
    workspace.closeBuffer("/p/main.py");
    expect(findings()).toEqual(["2 error syntax-error"]);
  });

  test("a buffer that was never saved can be imported while it is open", () => {
    const { workspace, resolve } = open(empty("/p/main.py"));
    expect(resolve("new.mod")).toBeUndefined();
    workspace.setBuffer("/p/new/mod.py", "");
    expect(resolve("new.mod")).toBe("/p/new/mod.py");
    workspace.closeBuffer("/p/new/mod.py");
    expect(resolve("new.mod")).toBeUndefined();
  });

  test("an untitled buffer belongs to the first folder", () => {
    const { workspace, findings, resolve } = open(empty("/p/a.py"));
    workspace.setBuffer("untitled:Untitled-1", BAD);
    expect(findings("untitled:Untitled-1")).toEqual(ERROR);
    expect(resolve("a", "untitled:Untitled-1")).toBe("/p/a.py");
  });

  test("with no folders, a file finds its own project", () => {
    const { configuration } = open({ ...VENV, ...empty("/q/pkg/__init__.py") }, { folders: [] });
    expect(configuration("/p/deep/a.py")).toMatchObject({ root: "/p", environment: { prefix: "/p/.venv" } });
    expect(configuration("/q/pkg/a.py").root).toBe("/q");
  });

  test("a library's file belongs to the project that imported it", () => {
    const files = {
      "/env/pyvenv.cfg": "version = 3.12.0",
      "/env/lib/python3.12/site-packages/lib.py": "",
      "/q/taipan.toml": 'python = "/env"',
    };
    const { workspace, resolve } = open(files, { folders: ["/p", "/q"] });
    workspace.projectOf("/p/a.py");
    expect(workspace.projectOf(resolve("lib", "/q/a.py"))).toBe(workspace.projectOf("/q/a.py"));
  });

  test("a check that is paused across an edit reports the new text", () => {
    const { workspace } = open({});
    workspace.setBuffer("/p/main.py", "def f() -> None: ...\n");
    const steps = workspace.diagnose("/p/main.py");
    expect(steps.next().done).toBe(false);
    workspace.setBuffer("/p/main.py", BAD);
    expect(finish(steps).text).toBe(BAD);
  });
});

test("syntax that is too new is an error by the target, and never in a stub", () => {
  const files = { "/p/main.py": "type X = int", "/p/main.pyi": "type X = int" };
  expect(open(files, { version: 311 }).findings()).toEqual(ERROR);
  expect(open(files, { version: 312 }).findings()).toEqual([]);
  expect(open(files, { version: 311 }).findings("/p/main.pyi")).toEqual([]);
});

test("a file that was loaded as a dependency keeps its tree, and still gets its syntax errors", () => {
  const { workspace, findings } = open({ "/p/main.py": `${BAD}\n${BAD}  # type: ignore` });
  const { parsed } = workspace.file("/p/main.py");
  expect(findings()).toEqual(ERROR);
  expect(workspace.file("/p/main.py").parsed).toBe(parsed);
});

test("opening one file reads nothing of the other folders", () => {
  const others = Array.from({ length: 50 }, (_, index) => `/p/other${index}/m.py`);
  const { workspace, fileSystem, findings, resolve } = open({ ...empty(...others, "/p/app/b.py"), "/p/app/a.py": BAD });
  const spies = [vi.spyOn(fileSystem, "list"), vi.spyOn(fileSystem, "read"), vi.spyOn(fileSystem, "status")];
  expect([findings("/p/app/a.py"), resolve("app.b", "/p/app/a.py")]).toEqual([ERROR, "/p/app/b.py"]);
  workspace.refresh();
  expect(spies.flatMap((spy) => spy.mock.calls.flat()).filter((path) => path.includes("other"))).toEqual([]);
});

describe("changes on disk", () => {
  test("a new, an installed and a deleted module, while the others stay the same objects", () => {
    const { workspace, fileSystem, module, resolve } = open({ ...VENV, ...empty("/p/a.py", "/p/gone.py") });
    const [kept, project] = [module("a"), workspace.projectOf("/p/main.py")];
    expect(["b", "lib", "gone"].map((name) => resolve(name))).toEqual([undefined, undefined, "/p/gone.py"]);
    expect(workspace.refresh()).toBe(false);
    fileSystem.write("/p/b.py", "");
    fileSystem.write(`${SITE}/lib/__init__.py`, "");
    fileSystem.delete("/p/gone.py");
    expect(workspace.refresh()).toBe(true);
    expect(["b", "lib", "gone"].map((name) => resolve(name))).toEqual([
      "/p/b.py",
      `${SITE}/lib/__init__.py`,
      undefined,
    ]);
    expect(module("a")).toBe(kept);
    expect(workspace.projectOf("/p/main.py")).toBe(project);
  });

  test("an importer's diagnostics follow its import", () => {
    const { workspace, fileSystem, findings } = open({ "/p/main.py": "from lib import size\ncount: int = size" });
    const after = (content?: string | Uint8Array) => {
      if (content === undefined) fileSystem.delete("/p/lib.py");
      else fileSystem.write("/p/lib.py", content);
      workspace.refresh();
      return findings();
    };
    expect(findings()).toEqual(["1 error unresolved-import"]);
    expect(after("size: str = ''")).toEqual(["2 error assignment-type"]);
    expect(after("")).toEqual(["1 error unknown-import-name"]);
    expect(after(Buffer.from("\uFEFFsize = 1", "utf16le"))).toEqual([]);
    expect(after()).toEqual(["1 error unresolved-import"]);
  });

  test("a file that is saved with the same text keeps its syntax", () => {
    const { workspace, fileSystem, findings } = open({ "/p/main.py": "x = 1" });
    const { parsed } = workspace.file("/p/main.py");
    for (const path of ["/p/main.py", "/p/.main.py.swp", "/p/__pycache__/main.pyc"]) fileSystem.write(path, "x = 1");
    expect(workspace.refresh()).toBe(false);
    expect(workspace.file("/p/main.py").parsed).toBe(parsed);
    fileSystem.write("/p/main.py", BAD);
    workspace.filesChanged(["/p/main.py"]);
    expect(findings()).toEqual(ERROR);
  });

  test("new and changed settings, a new environment and a new .pth file", () => {
    const { workspace, fileSystem, findings, resolve } = open({ "/p/main.py": BAD, "/far/x.py": "" });
    const after = (path: string, text: string) => {
      fileSystem.write(path, text);
      workspace.refresh();
      return [...findings(), resolve("x")];
    };
    expect(findings()).toEqual(ERROR);
    expect(after("/p/taipan.toml", "rules.syntax-error = 'warning'")).toEqual(["1 warning syntax-error", undefined]);
    expect(after("/p/taipan.toml", "rules.syntax-error = 'off'")).toEqual([undefined]);
    expect(after("/p/.venv/pyvenv.cfg", "version = 3.12.0")).toEqual([undefined]);
    expect(after(`${SITE}/x.pth`, "/far")).toEqual(["/far/x.py"]);
  });

  test("a change within the same tick of the file system's clock", () => {
    const { workspace, fileSystem, findings } = open({ "/p/main.py": "x = 1" });
    const status = fileSystem.status.bind(fileSystem);
    vi.spyOn(fileSystem, "status").mockImplementation(
      (path) => status(path) && { ...status(path), stamp: "", changedAt: Date.now() },
    );
    expect(findings()).toEqual([]);
    fileSystem.write("/p/main.py", BAD);
    workspace.refresh();
    expect(findings()).toEqual(ERROR);
  });

  test("are noticed with no events, on a real disk", async () => {
    const folder = scratchFolder({ "main.py": "", "pkg/a.py": "" });
    const { workspace, resolve } = open({}, { fileSystem: nodeFileSystem, folders: [folder] });
    const main = join(folder, "main.py");
    expect([resolve("pkg.a", main), resolve("pkg.b", main)].map(Boolean)).toEqual([true, false]);
    const stop = new AbortController();
    onTestFinished(() => stop.abort());
    const changed = new Promise<void>((done) => watchWorkspace(workspace, done, stop.signal));
    rmSync(join(folder, "pkg"), { recursive: true });
    mkdirSync(join(folder, "pkg"));
    writeFileSync(join(folder, "pkg/b.py"), "");
    await changed;
    expect([resolve("pkg.a", main), resolve("pkg.b", main)].map(Boolean)).toEqual([false, true]);
  });
});

test("a file or folder that cannot be read gets one diagnostic", () => {
  const { workspace, fileSystem, report } = open(empty("/p/main.py", "/p/locked/a.py"));
  const list = fileSystem.list.bind(fileSystem);
  const deny = () => {
    throw Object.assign(new Error(), { code: "EACCES" });
  };
  vi.spyOn(fileSystem, "read").mockImplementation(deny);
  vi.spyOn(fileSystem, "list").mockImplementation((folder) => (folder === "/p/locked" ? deny() : list(folder)));
  expect([...workspace.files()].flatMap((path) => report(path).findings.map(({ message }) => message))).toEqual([
    "This folder cannot be read: permission denied.",
    "This file cannot be read: permission denied.",
  ]);
});

describe.skipIf(process.platform === "win32")("symbolic links", () => {
  test("loops end, and no file is checked twice", () => {
    const folder = scratchFolder({ "p/z/a.py": "", "outside/b.py": "" });
    const links = {
      "p/a": "z",
      "p/z/up": "..",
      "p/top": "..",
      "p/self.py": "self.py",
      "p/out": "../outside",
      "outside/again": ".",
    };
    for (const [path, target] of Object.entries(links)) symlinkSync(target, join(folder, path));
    const { workspace } = open({}, { fileSystem: nodeFileSystem, folders: [join(folder, "p")] });
    expect([...workspace.files()]).toEqual([join(folder, "p/out/b.py"), join(folder, "p/z/a.py")]);
  });

  test("a project opened through a link keeps one spelling for its editable install", () => {
    const folder = scratchFolder({
      "real/.venv/pyvenv.cfg": "version = 3.12.0",
      "real/libs/a.py": "",
      "real/.venv/lib/python3.12/site-packages/e.pth": "",
    });
    writeFileSync(join(folder, "real/.venv/lib/python3.12/site-packages/e.pth"), join(folder, "real/libs"));
    symlinkSync("real", join(folder, "link"));
    const { module } = open({}, { fileSystem: nodeFileSystem, folders: [join(folder, "link")] });
    expect(module("a", join(folder, "link/main.py"))).toMatchObject({
      path: join(folder, "link/libs/a.py"),
      origin: "project",
    });
  });
});
