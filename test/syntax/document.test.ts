import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SyntaxDocument } from "../../server/src/syntax/editing/document.ts";
import { parseFile } from "../../server/src/syntax/parse.ts";
import { quotedExpression } from "../../server/src/syntax/quoted.ts";
import { applyEdit, edits, runs, SAMPLE } from "./support.ts";

const TEXT = `class A:
    def one(self):
        # type: () -> int
        return 1

    def two(self, other: "A"):
        return 2


def three():
    return 3
`;

function open() {
  const document = new SyntaxDocument(TEXT);
  const { module } = document.parsed;
  const [owner, three] = module.body;
  const [one, two] = owner.body;
  return { document, module, owner, one, two, three };
}

describe("an edit inside a body", () => {
  test.each(["return 100", "word.", "foo(a, ", 'd["', "if x", "return 1\n        more = 2", ""])(
    "replaces only that body: %j",
    (code) => {
      const { document, module, owner, one, two, three } = open();
      const { parsed } = document;
      const [oldBody, otherBody] = [one.body, two.body];
      const quoted = quotedExpression(two.parameters[1].annotation);
      const text = TEXT.replace("return 1", code);
      document.update(text);
      expect(document.parsed).not.toBe(parsed);
      expect(document.parsed.module).toBe(module);
      expect(module.body[0]).toBe(owner);
      expect(module.body[1]).toBe(three);
      expect(owner.body[0]).toBe(one);
      expect(one.body).not.toBe(oldBody);
      expect(two.body).toBe(otherBody);
      expect(text.slice(quoted.start - 1, quoted.end + 1)).toBe('"A"');
      expect(document.parsed).toEqual(parseFile(text, "checked"));
    },
  );

  test("keeps the body when only the lines after it change", () => {
    const { document, module, two } = open();
    const { body } = two;
    document.update(TEXT.replace("return 2\n", "return 2\n        # note\n"));
    expect(document.parsed.module).toBe(module);
    expect(two.body).toBe(body);
  });

  test("works at the end of the file", () => {
    const { document, module } = open();
    document.update(`${TEXT}    word.`);
    expect(document.parsed.module).toBe(module);
    expect(document.parsed.problems).toHaveLength(1);
  });
});

describe("any other edit", () => {
  test.each([
    ["one(self)", "one(self, more=1)"],
    ["-> int", "-> str"],
  ])("keeps the statements and methods around it: %s", (before, after) => {
    const { document, module, owner, one, two, three } = open();
    document.update(TEXT.replace(before, after));
    const { body } = document.parsed.module;
    expect(document.parsed.module).not.toBe(module);
    expect(body[0]).not.toBe(owner);
    expect(body[0].body[0]).not.toBe(one);
    expect(body[0].body[1]).toBe(two);
    expect(body[1]).toBe(three);
  });

  test("does not move a method into another class", () => {
    const { document, two } = open();
    document.update(TEXT.replace("class A", "class B"));
    expect(document.parsed.module.body[0].body[1]).not.toBe(two);
  });
});

test.each([
  ["LF", SAMPLE],
  ["CRLF", SAMPLE.replaceAll("\n", "\r\n")],
])("updating equals parsing afresh, with %s", (_, sample) => {
  let keptModules = 0;
  fc.assert(
    fc.property(fc.array(fc.tuple(edits, fc.boolean()), { minLength: 4, maxLength: 10 }), (steps) => {
      const document = new SyntaxDocument(sample);
      const check = (text) => {
        const { module } = document.parsed;
        document.update(text);
        if (document.parsed.module === module) keptModules++;
        const fresh = parseFile(text, "checked");
        if (JSON.stringify(document.parsed) !== JSON.stringify(fresh)) expect(document.parsed).toEqual(fresh);
      };
      for (const [edit, isUndone] of steps) {
        const { text } = document.parsed;
        check(applyEdit(text, edit));
        if (isUndone) check(text);
      }
    }),
    runs(150),
  );
  expect(keptModules).toBeGreaterThan(300);
});
