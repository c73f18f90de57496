import { expect, test } from "vitest";
import { differences } from "../cases/markdown-cases.ts";
import { frameworkCases, sketches } from "../frameworks/pages.ts";

test.each(frameworkCases)("$title", ({ title, files }) => {
  expect(differences({ title, files: { ...sketches, ...files } })).toEqual([]);
});
