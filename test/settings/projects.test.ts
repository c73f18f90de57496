import { stringify } from "smol-toml";
import { describe, expect, test } from "vitest";
import { migrate } from "../../server/src/workspace/settings/migration.ts";
import { type Files, open } from "../workspace/fixture.ts";
import { projects } from "./projects.ts";

function check(files: Files) {
  const inFolder = Object.fromEntries(Object.entries(files).map(([path, text]) => [`/p/${path}`, text]));
  const { workspace, findings, configuration } = open(inFolder, { machine: { variables: { SOURCES: "lib" } } });
  const errors = [...workspace.files()].flatMap((path) =>
    findings(path).flatMap((finding) =>
      finding.includes(" error ") ? `${path.slice(3)}:${parseInt(finding, 10)}` : [],
    ),
  );
  expect(workspace.settingsProblems()).toEqual([]);
  return { errors: [...new Set(errors)].sort(), settingsFiles: configuration().settingsFiles };
}

describe.each(projects)("$checker: $name", ({ files, errors, isMigratable }) => {
  test("Taipan reports what that checker does, and the same after `taipan init`", () => {
    const found = check(files);
    expect(found.errors).toEqual(errors);
    if (!isMigratable) return;
    const settings = stringify(migrate(found.settingsFiles).table);
    expect(check({ ...files, "taipan.toml": settings }).errors, settings).toEqual(errors);
  });
});
