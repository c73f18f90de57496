import type { RuleSet } from "../rule.ts";

/** Rules about calls, operators and the values that flow through statements. */
export const valueRules = {
  "assignment-type": {
    severity: "error",
    summary: "A value does not fit what it is assigned to",
    explanation: "The value does not fit the type of the variable, attribute, item or parameter that it is given to.",
    example: `size: int = "large"  # error`,
  },
  "argument-type": {
    severity: "error",
    summary: "An argument does not fit its parameter",
    explanation: "An argument does not fit the type of its parameter.",
    example: `len(5)  # error`,
  },
  "call-arguments": {
    severity: "error",
    summary: "A call has missing, extra or misnamed arguments",
    explanation: "The call has too many or too few arguments, or one with a wrong name.",
    example: `len()  # error`,
  },
  "no-matching-overload": {
    severity: "error",
    summary: "No overload accepts the arguments",
    explanation: "None of the overloads of the function accepts these arguments.",
    example: `range(1, 2, 3, 4)  # error`,
  },
  "not-callable": {
    severity: "error",
    summary: "A value that cannot be called is called",
    explanation: "The value is not a function or a class, and has no `__call__`.",
    example: `size = 3
size()  # error`,
  },
  unhashable: {
    severity: "error",
    summary: "A value without a hash is a key or in a set",
    explanation: "The value's class has no hash, so it cannot be a key of a dict or an element of a set.",
    example: `distances = {[0, 0]: 0}  # error`,
  },
  "invalid-self": {
    severity: "error",
    summary: "A method does not accept the object that it is called on",
    explanation: "The first parameter of the method does not accept the object that it is called on.",
    example: `from typing import Sized

class Counted:
    def is_empty(self: Sized) -> bool: ...

Counted().is_empty()  # error`,
  },
  "abstract-class": {
    severity: "error",
    summary: "An abstract class or method is used as a concrete one",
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
    summary: "super() is misplaced or has wrong arguments",
    explanation: "`super` is called outside a method, or with wrong arguments.",
    example: `super().close()  # error`,
  },
  "invalid-class-test": {
    severity: "error",
    summary: "isinstance or issubclass cannot test for this",
    explanation: "`isinstance` or `issubclass` is given something that it cannot test for at run time.",
    example: `isinstance([], list[int])  # error`,
  },
  "unsupported-operator": {
    severity: "error",
    summary: "An operator does not work for its operands",
    explanation: "Neither operand implements the operator for the other.",
    example: `"page " + 1  # error`,
  },
  "invalid-index": {
    severity: "error",
    summary: "A value cannot be indexed this way",
    explanation: "The value cannot be indexed, or not with this index.",
    example: `pair = (1, 2)
pair[2]  # error`,
  },
  "typed-dict-key": {
    severity: "error",
    summary: "A TypedDict lacks the key, or needs it",
    explanation: "The key is not one that the TypedDict has, or cannot be removed from it.",
    example: `from typing import TypedDict

class Song(TypedDict):
    title: str

def play(song: Song) -> None:
    song["name"]  # error`,
  },
  "not-iterable": {
    severity: "error",
    summary: "A value that cannot be iterated is iterated",
    explanation: "The value has no usable `__iter__`, or `__aiter__` for `async for`.",
    example: `for digit in 123:  # error
    pass`,
  },
  "invalid-unpacking": {
    severity: "error",
    summary: "The values do not match the targets",
    explanation: "The number of values does not match the number of targets, or what follows `**` is not a mapping.",
    example: `x, y = 1, 2, 3  # error`,
  },
  "not-awaitable": {
    severity: "error",
    summary: "A value that cannot be awaited is awaited",
    explanation: "The value has no usable `__await__`.",
    example: `async def wait() -> None:
    await 1  # error`,
  },
  "not-context-manager": {
    severity: "error",
    summary: "A with statement is given no context manager",
    explanation: "The value lacks `__enter__` or `__exit__`, or their `async` forms.",
    example: `with "notes.txt":  # error
    pass`,
  },
  "invalid-exception": {
    severity: "error",
    summary: "What is raised or caught is no exception",
    explanation: "What is raised or caught does not derive from `BaseException`.",
    example: `raise "failed"  # error`,
  },
  "invalid-pattern": {
    severity: "error",
    summary: "A class pattern does not fit its class",
    explanation:
      "A class pattern names something that is not a class, or has more positional patterns than the class takes.",
    example: `match 1:
    case int(a, b):  # error
        pass`,
  },
  "return-type": {
    severity: "error",
    summary: "A returned value does not fit the return type",
    explanation: "The returned value does not fit the declared return type.",
    example: `def size() -> int:
    return "large"  # error`,
  },
  "missing-return": {
    severity: "error",
    summary: "A function can end without returning a value",
    explanation: "The function can reach its end, and so return `None`, which its return type does not allow.",
    example: `def sign(n: int) -> int:  # error
    if n > 0:
        return 1`,
  },
  "yield-type": {
    severity: "error",
    summary: "A yielded value does not fit the generator's type",
    explanation: "The yielded value does not fit the declared type of the generator.",
    example: `from collections.abc import Iterator

def digits() -> Iterator[int]:
    yield "1"  # error`,
  },
  "unused-coroutine": {
    severity: "error",
    summary: "A coroutine is never awaited",
    explanation: "A coroutine is made and dropped, so its body never runs. Add `await`.",
    example: `async def save() -> None: ...

async def close() -> None:
    save()  # error`,
  },
  "possible-failure": {
    severity: "off",
    strict: "error",
    summary: "A use fails for some of an inferred type's possibilities",
    explanation:
      "The code fails for some of the types that were inferred for a value without annotations, and works for others. A setting, ignore comment or baseline entry also covers it by the rule that it would break if the type were declared.",
    example: `def greet(name=None):
    return "Hello " + name  # error`,
  },
  "assert-type": {
    severity: "error",
    summary: "assert_type states another type",
    explanation: "The expression does not have exactly the type that `assert_type` states.",
    example: `from typing import assert_type

assert_type(len(""), str)  # error`,
  },
  "reveal-type": {
    severity: "information",
    summary: "The answer to reveal_type",
    explanation: "The answer to `reveal_type(...)`, which needs no import.",
    example: `reveal_type(len(""))  # error`,
  },
} satisfies RuleSet;
