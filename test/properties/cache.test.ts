import { expect, test } from "vitest";
import { taipan } from "../support/command.ts";
import { scratchFolder } from "../support/scratch-folder.ts";
import { runCacheSession } from "./cache-session.ts";
import { sampleProject } from "./projects.ts";

test.each(["shop", "tangle"])(
  "after random edits to %s, each new process prints from the cache what it would without",
  async (name) => {
    const folder = scratchFolder();
    const check = (args: string[]) => taipan(folder, ["check", ...args]).stdout;
    expect(await runCacheSession(folder, sampleProject(name), 1, 10, check)).toBeUndefined();
  },
  300_000,
);
