import type { RuleSet } from "../rule.ts";

/** Rules about calls, operators and the values that flow through statements. */
export const valueRules = {
  "assignment-type": {
    severity: "error",
    explanation: "The value does not fit the type of the variable, attribute, item or parameter that it is given to.",
    example: `size: int = "large"  # error`,
  },
  "argument-type": {
    severity: "error",
    explanation: "An argument does not fit the type of its parameter.",
    example: `len(5)  # error`,
  },
  "call-arguments": {
    severity: "error",
    explanation: "The call has too many or too few arguments, or one with a wrong name.",
    example: `len()  # error`,
  },
  "no-matching-overload": {
    severity: "error",
    explanation: "None of the overloads of the function accepts these arguments.",
    example: `range(1, 2, 3, 4)  # error`,
  },
  "not-callable": {
    severity: "error",
    explanation: "The value is not a function or a class, and has no `__call__`.",
    example: `size = 3
size()  # error`,
  },
  unhashable: {
    severity: "error",
    explanation: "The value's class has no hash, so it cannot be a key of a dict or an element of a set.",
    example: `distances = {[0, 0]: 0}  # error`,
  },
  "invalid-self": {
    severity: "error",
    explanation: "The first parameter of the method does not accept the object that it is called on.",
    example: `from typing import Sized

class Counted:
    def is_empty(self: Sized) -> bool: ...

Counted().is_empty()  # error`,
  },
  "abstract-class": {
    severity: "error",
    explanation:
      "A protocol, or a class with abstract members that it does not implement, is instantiated; or an abstract method with no body is called through `super()`.",
    example: `from abc import ABC, abstractmethod

class Shape(ABC):
    @abstractmethod
    def area(self) -> float: ...

Shape()  # error`,
  },
  "invalid-super": {
    severity: "error",
    explanation: "`super` is called outside a method, or with wrong arguments.",
    example: `super().close()  # error`,
  },
  "invalid-class-test": {
    severity: "error",
    explanation: "`isinstance` or `issubclass` is given something that it cannot test for at run time.",
    example: `isinstance([], list[int])  # error`,
  },
  "unsupported-operator": {
    severity: "error",
    explanation: "Neither operand implements the operator for the other.",
    example: `"page " + 1  # error`,
  },
  "invalid-index": {
    severity: "error",
    explanation: "The value cannot be indexed, or not with this index.",
    example: `pair = (1, 2)
pair[2]  # error`,
  },
  "typed-dict-key": {
    severity: "error",
    explanation: "The key is not one that the TypedDict has, or cannot be removed from it.",
    example: `from typing import TypedDict

class Song(TypedDict):
    title: str

def play(song: Song) -> None:
    song["name"]  # error`,
  },
  "not-iterable": {
    severity: "error",
    explanation: "The value has no usable `__iter__`, or `__aiter__` for `async for`.",
    example: `for digit in 123:  # error
    pass`,
  },
  "invalid-unpacking": {
    severity: "error",
    explanation: "The number of values does not match the number of targets, or what follows `**` is not a mapping.",
    example: `x, y = 1, 2, 3  # error`,
  },
  "not-awaitable": {
    severity: "error",
    explanation: "The value has no usable `__await__`.",
    example: `async def wait() -> None:
    await 1  # error`,
  },
  "not-context-manager": {
    severity: "error",
    explanation: "The value lacks `__enter__` or `__exit__`, or their `async` forms.",
    example: `with "notes.txt":  # error
    pass`,
  },
  "invalid-exception": {
    severity: "error",
    explanation: "What is raised or caught does not derive from `BaseException`.",
    example: `raise "failed"  # error`,
  },
  "invalid-pattern": {
    severity: "error",
    explanation:
      "A class pattern names something that is not a class, or has more positional patterns than the class takes.",
    example: `match 1:
    case int(a, b):  # error
        pass`,
  },
  "return-type": {
    severity: "error",
    explanation: "The returned value does not fit the declared return type.",
    example: `def size() -> int:
    return "large"  # error`,
  },
  "missing-return": {
    severity: "error",
    explanation: "The function can reach its end, and so return `None`, which its return type does not allow.",
    example: `def sign(n: int) -> int:  # error
    if n > 0:
        return 1`,
  },
  "yield-type": {
    severity: "error",
    explanation: "The yielded value does not fit the declared type of the generator.",
    example: `from collections.abc import Iterator

def digits() -> Iterator[int]:
    yield "1"  # error`,
  },
  "unused-coroutine": {
    severity: "error",
    explanation: "A coroutine is made and dropped, so its body never runs. Add `await`.",
    example: `async def save() -> None: ...

async def close() -> None:
    save()  # error`,
  },
  "possible-failure": {
    severity: "off",
    strict: "error",
    explanation:
      "The code fails for some of the types that were inferred for a value without annotations, and works for others. A setting, ignore comment or baseline entry also covers it by the rule that it would break if the type were declared.",
  },
  "assert-type": {
    severity: "error",
    explanation: "The expression does not have exactly the type that `assert_type` states.",
    example: `from typing import assert_type

assert_type(len(""), str)  # error`,
  },
  "reveal-type": {
    severity: "information",
    explanation: "The answer to `reveal_type(...)`, which needs no import.",
    example: `reveal_type(len(""))  # error`,
  },
} satisfies RuleSet;
