import type { RuleSet } from "../rule.ts";

/** Rules about code that runs, but is needless, incomplete or reaches where it should not. All are off by default. */
export const tidinessRules = {
  "impossible-comparison": {
    severity: "off",
    strict: "error",
    summary: "A comparison or membership test can never hold",
    explanation: "No value has both types, so `==`, `is`, `in` or the pattern always gives the same answer.",
    example: `def is_first(page: int) -> bool:
    return page == "1"  # error`,
  },
  "non-exhaustive-match": {
    severity: "off",
    strict: "error",
    summary: "A match leaves some values unhandled",
    explanation: "No `case` matches some values of the subject. Add them, or `case _: pass`.",
    example: `def show(value: int | str) -> None:
    match value:  # error
        case int():
            pass`,
  },
  "needless-isinstance": {
    severity: "off",
    strict: "error",
    summary: "A test of class, or for None, always gives the same answer",
    explanation:
      "The declared type already settles what `isinstance`, `issubclass` or a comparison with `None` gives. A test in an `assert` is left alone.",
    example: `def is_number(value: int) -> bool:
    return isinstance(value, int)  # error`,
  },
  "needless-cast": {
    severity: "off",
    strict: "error",
    summary: "A value is cast to the type that it has",
    explanation: "The value already has exactly this type.",
    example: `from typing import cast

size = cast(int, len(""))  # error`,
  },
  "unreachable-code": {
    severity: "off",
    summary: "A statement can never run",
    explanation:
      "No path leads to the statement, or the types rule all of them out. Code for another version or platform, and a branch that only raises, are left alone.",
    example: `def size() -> int:
    return 1
    print("done")  # error`,
  },
  "implicit-reexport": {
    severity: "off",
    strict: "error",
    summary: "A name is imported from a module that only imports it",
    explanation:
      "The module imports the name for its own use. It offers it to others by `__all__`, by `import name as name`, or by `import *`.",
  },
  "private-use": {
    severity: "off",
    strict: "error",
    summary: "A private name is used from outside",
    explanation:
      "A name with a leading underscore is used outside its module, or outside its class and the subclasses of that. What a stub or `__all__` lists is left alone.",
    example: `class Account:
    _balance = 0

print(Account()._balance)  # error`,
  },
  "optional-key": {
    severity: "off",
    strict: "error",
    summary: "A key that may be missing is read unguarded",
    explanation:
      "The TypedDict does not require the key, so reading it may raise `KeyError`. Test it with `in`, or use `get`.",
    example: `from typing import NotRequired, TypedDict

class Song(TypedDict):
    year: NotRequired[int]

def age(song: Song) -> int:
    return 2000 - song["year"]  # error`,
  },
  "missing-override": {
    severity: "off",
    summary: "An overriding method lacks @override",
    explanation: "With `@override`, a method is reported when its base no longer has it.",
    example: `class Shape:
    def area(self) -> float: ...

class Circle(Shape):
    def area(self) -> float: ...  # error`,
  },
  "unused-import": {
    severity: "off",
    strict: "error",
    summary: "An import is never used",
    explanation:
      "Nothing in the file reads the name, and it is not offered to others by `__all__`, by `import name as name`, or by a package's `__init__`.",
    example: `import os  # error`,
  },
  "unused-variable": {
    severity: "off",
    strict: "error",
    summary: "A local variable is never read",
    explanation:
      "The function assigns the variable and never reads it. A name that starts with `_`, and the targets of unpacking, `for` and `with`, are left alone.",
    example: `def area(side: int) -> int:
    result = side * side  # error
    return side`,
  },
} satisfies RuleSet;
