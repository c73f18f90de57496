import type { RuleSet } from "../rule.ts";

/** Rules that ask for more types than Python does. The `strict` preset turns them on. */
export const strictRules = {
  "missing-parameter-type": {
    severity: "off",
    strict: "error",
    summary: "A parameter has no annotation",
    explanation:
      "The parameter has no annotation, so its arguments are not checked. `self`, `cls` and the implementation of overloads need none.",
    example: `def double(number) -> int: ...  # error`,
  },
  "missing-return-type": {
    severity: "off",
    strict: "error",
    summary: "A function has no return annotation",
    explanation:
      "The function has no return annotation. An `__init__` with an annotated parameter and the implementation of overloads need none.",
    example: `def double(number: int): ...  # error`,
  },
  "missing-type-arguments": {
    severity: "off",
    strict: "error",
    summary: "A generic type has no type arguments",
    explanation:
      "A generic class or alias is used without type arguments, and has no defaults for them, so they are Unknown.",
    example: `names: list = []  # error`,
  },
  "unknown-type": {
    severity: "off",
    strict: "error",
    summary: "The type of a variable or parameter is Unknown",
    explanation:
      "The type of the variable or parameter could not be worked out, so nothing done with it is checked. Annotate it, with `Any` if need be.",
    example: `def first(items: list) -> None:  # taipan: ignore[missing-type-arguments]
    item = items[0]  # error`,
  },
  "return-any": {
    severity: "off",
    strict: "error",
    summary: "Any is returned where a type is declared",
    explanation: "The function declares a return type, but what it returns is `Any`, so the promise is not checked.",
    example: `import json

def load(text: str) -> list[int]:
    return json.loads(text)  # error`,
  },
  "untyped-call": {
    severity: "off",
    strict: "error",
    summary: "Annotated code calls an unannotated function",
    explanation: "The function has no annotations, so its arguments are not checked.",
    example: `def double(number): ...

def run() -> None:
    double(1)  # error`,
  },
  "untyped-decorator": {
    severity: "off",
    strict: "error",
    summary: "An annotated function has an unannotated decorator",
    explanation:
      "The decorator has no annotations, or is `Any`, so nothing promises what becomes of the annotated function under it.",
    example: `def traced(function):
    return function

@traced  # error
def area(side: int) -> int: ...`,
  },
  "any-base": {
    severity: "off",
    strict: "error",
    summary: "A class derives from Any",
    explanation: "The base is `Any` or Unknown, so the class may have any attribute and its overrides are not checked.",
    example: `from typing import Any

Base: Any = object

class Shape(Base): ...  # error`,
  },
  "explicit-any": {
    severity: "off",
    summary: "An annotation spells Any",
    explanation:
      "`Any` switches checking off for all that is done with the value. `object` or a protocol often does instead.",
    example: `from typing import Any

def show(value: Any) -> None: ...  # error`,
  },
} satisfies RuleSet;
