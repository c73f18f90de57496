import { expect, test } from "vitest";
import { FileScope } from "../../server/src/ide/context/site.ts";
import { argumentTypes } from "../../server/src/ide/guesses/callers.ts";
import { typeText } from "../../server/src/ide/reading/describe.ts";
import { open } from "../workspace/fixture.ts";

const LIBRARY = `
def scale(size, factor=1, *, unit=""): ...
class Shape:
    def __init__(self, name): ...
    def draw(self, pen): ...
class Circle(Shape):
    def __init__(self):
        super().__init__(b"circle")
    def draw(self, pen): ...
class Gun:
    def draw(self, pen): ...
`;

function passedTo(header: string, main: string) {
  const { workspace } = open({ "/p/shapes.py": LIBRARY, "/p/main.py": `from shapes import *\n${main}\n` });
  const scope = new FileScope(workspace.file("/p/shapes.py"));
  const fn = scope.siteAt(LIBRARY.indexOf(header)).parent.definition;
  const { types, isComplete } = argumentTypes(scope, fn);
  const texts = [...types].map(([name, all]) => `${name}: ${all.map((type) => typeText(scope.program, type))}`);
  return isComplete ? texts : [...texts, "and more"];
}

test("arguments are found by position and by keyword, in other modules", () => {
  expect(passedTo("scale", "scale(1)\nscale(2.0, unit='m')\n# scale(None)\n'scale(None)'")).toEqual([
    "size: int,float",
    "unit: str",
  ]);
  expect(passedTo("scale", "scale(1, *rest, 'm')")).toEqual(["size: int", "and more"]);
});

test("a constructor is called through its class and through super()", () => {
  expect(passedTo("__init__(self, name)", "Shape('square')")).toEqual(["name: bytes,str"]);
});

test("a method gets the calls of what it overrides, and not those of its namesakes", () => {
  const override = "draw(self, pen): ...\nclass Gun";
  expect(passedTo(override, "Shape('').draw(1)\nGun().draw('')")).toEqual(["pen: int"]);
  expect(passedTo(override, "def show(thing): thing.draw(1)")).toEqual(["and more"]);
});
