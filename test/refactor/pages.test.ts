/**
 * Runs the Markdown pages of this folder. A heading ends in ` -- ` and the start of an action's title.
 *
 *   «a + b»  or  ‸            the selection or the cursor, in one of the files
 *   ```py after/main.py       what a file becomes; the others must stay as they are
 *   ```text refused           a line for each mark in turn: a part of the reason, or `not offered`
 */
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { casesIn, check } from "../cases/markdown-cases.ts";
import { open } from "../workspace/fixture.ts";
import { actionsAt, resultOf } from "./actions.ts";

const FORMS: Record<string, (text: string) => string> = {
  plain: (text) => text,
  "CRLF, tabs and a byte-order mark": (text) =>
    text.replace(/^(?: {4})+/gm, (spaces) => "\t".repeat(spaces.length / 4)).replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
};

const unmarked = (text: string): string => text.replace(/[«»‸]/g, "");
const mapValues = (files, map) => Object.fromEntries(Object.entries(files).map(([name, text]) => [name, map(text)]));

/** For each mark: the files that change, a reason, or "not offered". */
function outcomes(files: Record<string, string>, title: string, form: string) {
  const mark = form.includes("mark") ? "\ufeff" : "";
  const texts = Object.entries(files).map(([name, text]) => [`/p/${name}`, FORMS[form](text)]);
  const onDisk = Object.fromEntries(
    texts.map(([path, text]) => [path, (path.endsWith(".py") ? mark : "") + unmarked(text)]),
  );
  const { workspace } = open(onDisk, files["taipan.toml"] ? {} : { version: 313 });
  return texts.flatMap(([path, text]) =>
    [...text.matchAll(/«([^»]*)»|‸/g)].map(({ index, 1: selected = "" }) => {
      workspace.setBuffer(path, unmarked(text));
      const start = unmarked(text.slice(0, index)).length;
      const actions = actionsAt(workspace, path, { start, end: start + selected.length });
      const action = actions.find((each) => each.title.startsWith(title));
      const result = action ? resultOf(workspace, action) : "not offered";
      return typeof result === "string"
        ? result
        : Object.fromEntries([...result].map(([path, text]) => [path.slice(3), text]));
    }),
  );
}

const folder = new URL(".", import.meta.url);

describe.each(readdirSync(folder).filter((name) => name.endsWith(".md")))("%s", (page) => {
  const cases = casesIn(readFileSync(new URL(page, folder), "utf8").replaceAll("\r\n", "\n"));
  test.each(cases)("$title", ({ title: heading, files: { refused, ...blocks } }) => {
    const title = heading.split(" -- ")[1];
    const files = Object.fromEntries(Object.entries(blocks).filter(([name]) => !name.startsWith("after/")));
    const after = Object.fromEntries(
      Object.entries(blocks).flatMap(([name, text]) => (name in files ? [] : [[name.slice(6), text]])),
    );
    if (refused) {
      const reasons = refused.trim().split("\n");
      expect(outcomes(files, title, "plain")).toEqual(reasons.map((reason) => expect.stringContaining(reason)));
      return;
    }
    for (const [form, convert] of Object.entries(FORMS)) {
      // With no indented line to go by, new lines get spaces.
      const hasBlock = Object.keys(after).every((name) => /^ /m.test(files[name] ?? " ") && files[name] !== "");
      if (form === "plain" || hasBlock) expect(outcomes(files, title, form), form).toEqual([mapValues(after, convert)]);
    }
    const before = mapValues(files, unmarked);
    const known = check(before).map(({ message }) => message);
    expect(check({ ...before, ...after }).filter(({ message }) => !known.includes(message))).toEqual([]);
  });
});
