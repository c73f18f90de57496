import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch-folder.ts";

const SCRIPT = fileURLToPath(new URL("../../scripts/conformance.ts", import.meta.url));

function score(files: Record<string, string>) {
  return spawnSync(process.execPath, ["--import", "tsx", SCRIPT, scratchFolder(files)], { encoding: "utf8" });
}

test("a checkout passes when its errors are where the marks allow", () => {
  const { status, stdout } = score({
    "conformance/tests/_helper.py": "unscored\n",
    "conformance/tests/marks.py": [
      "a  # E: undefined",
      "1  # E?",
      "b  # E[one]",
      "2  # E[one]",
      "c  # E[many+]",
      "d  # E[many+]",
      "# e  # E",
      "reveal_type(1)",
    ].join("\r\n"),
  });
  expect(stdout).toBe("1 of 1 files pass\n");
  expect(status).toBe(0);
});

test("each kind of disagreement fails its file", () => {
  const { status, stdout } = score({
    "bad.py": "1  # E\na\nb  # E[one]\nc  # E[one]\n2  # E[many+]\n",
    "good.pyi": "x: int\n",
  });
  expect(stdout.trimEnd().split("\n")).toEqual([
    "bad.py:1: expected an error",
    'bad.py:2: unexpected error: "a" is not defined [undefined-name]',
    "bad.py:3: expected exactly one error on the lines of [one], but got 2",
    "bad.py:5: expected at least one error on the lines of [many+], but got 0",
    "1 of 2 files pass",
  ]);
  expect(status).toBe(1);
});

test("a folder without tests is bad usage", () => {
  const { status, stderr } = score({ "README.md": "" });
  expect(stderr).toContain("holds no Python files");
  expect(status).toBe(2);
});
