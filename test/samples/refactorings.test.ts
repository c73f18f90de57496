/**
 * Applies each refactoring at random places of real packages, one change on top of another. After each, the changed
 * files must have no new diagnostic; after each refactoring, neither must the others, and the package's tests must pass.
 *
 * TAIPAN_SEED and TAIPAN_PLACES choose other and more places. With TAIPAN_KEEP, the result stays in that folder.
 */
import { spawnSync } from "node:child_process";
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join, relative } from "node:path";
import { createPatch } from "diff";
import { expect, test } from "vitest";
import { finish, Workspace } from "../../server/src/workspace/workspace.ts";
import { Random } from "../properties/random.ts";
import { actionsAt, resultOf } from "../refactor/actions.ts";
import { scratchFolder } from "../support/scratch-folder.ts";
import { assetsDir } from "../workspace/fixture.ts";
import { REFACTORINGS } from "./places.ts";

const samples = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "taipan-tests/samples-1");
const seed = Number(process.env.TAIPAN_SEED ?? 1);
const placesEach = Number(process.env.TAIPAN_PLACES ?? 40);

const PACKAGES = [
  // That test lists the modules that load with click, which is what a move is asked to change.
  { name: "click-8.1.8", source: "src/click", pytest: ["tests", "--ignore=tests/test_imports.py"] },
  { name: "h11-0.16.0", source: "h11", pytest: ["h11", "--ignore=h11/tests/test_against_stdlib_http.py"] },
  { name: "sqlparse-0.5.3", source: "sqlparse", pytest: ["tests"] },
  { name: "toolz-1.0.0", source: "toolz", pytest: ["toolz", "--doctest-modules"] },
];

/** A new function's type that is not known or cannot be written is left to the user, and so is one that only gives None. */
function isLeftToUser({ rule, message }): boolean {
  return (
    /^(?:missing-(?:parameter|return)-type|untyped-call|none-result)$/.test(rule) && /"_extracted|_anew"/.test(message)
  );
}

/** A planted name changes the types around it, so it is enough that it is now defined and fits its call. */
function concernsPlantedName(fault: string): boolean {
  if (/^unknown-attribute: "\w+_anew" has|but returns "\w+_anew"/.test(fault)) return false;
  return /_anew|Probe|^(?:syntax|undefined|invalid)/.test(fault);
}

function failuresOfTests(root: string, args: string[]): string[] {
  const env = {
    PATH: process.env.PATH,
    PYTHONPATH: ["src", "."].join(delimiter),
    PYTHONDONTWRITEBYTECODE: "1",
    LANG: "C.UTF-8",
  };
  const command = ["-m", "pytest", "-q", "--tb=no", "-p", "no:cacheprovider", ...args];
  const { stdout, stderr, status } = spawnSync(join(samples, "venv/bin/python"), command, {
    cwd: root,
    env,
    encoding: "utf8",
  });
  return status === 0 ? [] : [`${stdout}${stderr}`.slice(-2000)];
}

test.each(PACKAGES)("$name", { timeout: 3_000_000 }, ({ name, source, pytest }) => {
  const root = join(process.env.TAIPAN_KEEP ?? scratchFolder(), name);
  rmSync(root, { recursive: true, force: true });
  cpSync(join(samples, name), root, { recursive: true });
  expect(failuresOfTests(root, pytest)).toEqual([]);
  const logFault = (error: unknown) => {
    throw error;
  };
  const workspace = new Workspace({
    assetsDir,
    isIncremental: true,
    folders: [root],
    python: join(samples, "venv"),
    version: 311,
    logFault,
  });
  const write = (texts: Iterable<[string, string]>) => {
    for (const [path, text] of texts) writeFileSync(path, text);
    workspace.filesChanged([...texts].map(([path]) => path));
  };
  /** Code moves and messages name it, so findings are compared by their rules. */
  const findingsIn = (paths: Iterable<string>) =>
    [...paths].flatMap((path) => finish(workspace.diagnose(path)).findings).filter((each) => !isLeftToUser(each));
  const added = (before, after): string[] => {
    const count = (findings, rule: string) => findings.filter((each) => each.rule === rule).length;
    const isNew = ({ rule, message }) =>
      count(after, rule) > count(before, rule) && !before.some((each) => each.message === message);
    const more = after.filter(({ rule }) => count(after, rule) > count(before, rule));
    return (more.some(isNew) ? more.filter(isNew) : more).map(({ rule, message }) => `${rule}: ${message}`);
  };

  const random = new Random(seed);
  const tally = {};
  for (const { name: refactoring, provider, places, isUndone } of REFACTORINGS) {
    const files = [...workspace.files(join(root, source))].filter((path) => !/\/tests?\//.test(relative(root, path)));
    const atStart = findingsIn(workspace.files());
    const counts = { applied: 0, refused: 0 };
    tally[refactoring] = counts;
    for (let tries = 0; tries < 5 * placesEach && counts.applied + counts.refused < placesEach; tries++) {
      const path = random.pick(files);
      const { parsed } = workspace.file(path);
      const place = random.pick(places(parsed, random));
      if (!place) continue;
      const original = new Map([[path, parsed.text]]);
      const known = findingsIn([path]);
      workspace.setBuffer(path, place.text ?? parsed.text);
      const action = random.pick(actionsAt(workspace, path, place, [provider]));
      const result = action && resultOf(workspace, action);
      workspace.closeBuffer(path);
      if (typeof result === "string") counts.refused++;
      if (process.env.TAIPAN_KEEP && typeof result === "string") console.log(`${refactoring}: ${result}`);
      if (!result || typeof result === "string") continue;

      counts.applied++;
      const changed = new Map([[path, place.text ?? parsed.text], ...result]);
      const others = [...changed.keys()].filter((each) => each !== path && each !== action.newFile);
      for (const each of others) original.set(each, workspace.textOf(each));
      const before = [...known, ...findingsIn(others)];
      write(changed);
      const faults = added(before, findingsIn(changed.keys()));
      const patch =
        faults.length > 0 &&
        [...changed].map(([each, text]) => createPatch(each, original.get(each) ?? "", text)).join("");
      expect.soft(isUndone ? faults.filter(concernsPlantedName) : faults, `${action.title}\n${patch}`).toEqual([]);
      if (isUndone || faults.length > 0) write(action.newFile ? [...original, [action.newFile, ""]] : original);
    }
    expect.soft(added(atStart, findingsIn(workspace.files())), refactoring).toEqual([]);
    if (!isUndone && counts.applied > 0) expect(failuresOfTests(root, pytest), refactoring).toEqual([]);
  }
  console.log(name, tally);
  const idle = Object.keys(tally).filter((refactoring) => tally[refactoring].applied === 0);
  // Without annotations, no subject of a `match` has a list of cases.
  expect(idle.filter((refactoring) => refactoring !== "match cases" || name.startsWith("click"))).toEqual([]);
});
