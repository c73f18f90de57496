import { expect, test } from "vitest";
import { indentAsTyped } from "../../server/src/ide/structure/indentation.ts";

/** The indentation of the cursor's line after a line break or a colon was typed just before the cursor. */
function indentation(marked: string, unit = "    "): string {
  const [text, offset] = [marked.replace("‸", ""), marked.indexOf("‸")];
  const edit = indentAsTyped(text, offset, text[offset - 1] === ":" ? ":" : "\n", unit);
  return edit?.text ?? /^[ \t]*/.exec(text.slice(0, offset).split("\n").at(-1))[0];
}

test.each([
  ["if a:\n‸", 4],
  ["if a:  # why\r\n‸", 4],
  ["def f(\n    a,\n):\n‸", 4],
  ["def f(a,\n      b):\n      ‸", 4],
  ["def f():\n    if a:\n        return (1,\n                2)\n                ‸", 4],
  ["for a in b:\n    continue\n    ‸", 0],
  ["if a:\n    returned = 1\n    ‸", 4],
  ["x = f(a,\n‸", 6],
  ["x = f(a,\n      b)\n      ‸", 0],
  ["x = [\n‸", 4],
  ["x = [\n    ‸]", 0],
  ["x = [\n  1,\n‸", 2],
  ["x = [\n    f(1,\n      2),\n      ‸", 4],
  ["x = {\n    1:\n    ‸", 4],
  ["x = 1 + \\\n‸", 4],
  ["x = 1 + \\\n  2 + \\\n  ‸", 2],
  ["x = '(:'\n‸", 0],
  ["x = 1  # so:\n‸", 0],
  ['def f():\n    """Args:\n  ‸', 2],
  ['def f():\n    """It\'s (so"""\n‸', 4],
  ["if a:\n    b\n\n‸", 0],
  ["f(\ndef g():\n‸", 4],
  ["if a:\n    b\n    else:‸", 0],
  ["if a:\n    if b:\n        c\n        elif d:‸", 4],
  ["if a:\n    if b:\n        c\nelse:‸", 0],
  ["if a:\n    if b:\n        c\n    else:\n        d\n    else:‸", 0],
  ["try:\n    if a:\n        b\n        except E:‸", 0],
  ["match a:\n    case 1:\n        b\n        case 2:‸", 4],
  ["if a:\n    def f():\n        else:‸", 8],
  ["if a:\n    x = b[c if d\n          else e:‸", 10],
  ["if a:\n    other:‸", 4],
])("%j is indented by %i", (marked, width) => {
  expect(indentation(marked)).toBe(" ".repeat(width));
});

test("tabs stay tabs", () => {
  expect(indentation("class C:\n\tdef f():\n‸", "\t")).toBe("\t\t");
});
