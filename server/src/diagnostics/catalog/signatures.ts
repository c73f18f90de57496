import type { RuleSet } from "../rule.ts";

/** Rules about how functions are declared. */
export const signatureRules = {
  "invalid-signature": {
    severity: "error",
    summary: "A function's parameters or return type are invalid",
    explanation:
      "The parameters and the return type do not go together: half of `P.args` and `P.kwargs`, a `self` that the class is not, or an `__init__` that returns something.",
    example: `class Point:
    def __init__(self) -> "Point": ...  # error`,
  },
  "invalid-type-guard": {
    severity: "error",
    summary: "A TypeGuard or TypeIs function cannot narrow",
    explanation:
      "A `TypeGuard` or `TypeIs` function needs a parameter to narrow, and `TypeIs` must narrow it to a subtype.",
    example: `from typing_extensions import TypeIs

def is_text(value: int) -> TypeIs[str]: ...  # error`,
  },
  "ambiguous-self-type": {
    severity: "warning",
    summary: "The self of __init__ uses a variable of the class",
    explanation:
      "The annotation of `self` in `__init__` uses a type variable of the class, which the call is still solving. Checkers disagree on what that means.",
    example: `from typing import Generic, TypeVar

T = TypeVar("T")

class Batch(Generic[T]):
    def __init__(self: "Batch[list[T]]", item: T) -> None: ...  # error`,
  },
  "unsolvable-type-variable": {
    severity: "off",
    strict: "error",
    summary: "A function returns a type variable that no parameter mentions",
    explanation:
      "No argument says what the type variable is, so the result takes whatever type its caller expects, unchecked.",
    example: `def load[T](path: str) -> T: ...  # error`,
  },
  "invalid-overload": {
    severity: "error",
    summary: "Overloads are incomplete or marked wrongly",
    explanation:
      "A function needs at least two overloads and, outside stubs, protocols and abstract methods, an implementation. All must be the same kind of method, and `@final` and `@override` go on the implementation.",
    example: `from typing import overload

@overload
def parse(text: str) -> int: ...  # error
def parse(text): ...`,
  },
  "inconsistent-overload": {
    severity: "error",
    summary: "An implementation does not cover its overloads",
    explanation:
      "The implementation must accept the arguments of every overload, and its return type must cover theirs.",
    example: `from typing import overload

@overload
def parse(text: str) -> int: ...
@overload
def parse(text: bytes) -> int: ...
def parse(text: str) -> int: ...  # error`,
  },
  "overlapping-overload": {
    severity: "error",
    summary: "An overload is hidden by, or conflicts with, another",
    explanation:
      "An overload is never chosen, because an earlier one takes all its calls; or two take the same call and disagree on its result.",
    example: `from typing import overload

@overload
def parse(text: object) -> int: ...
@overload
def parse(text: str) -> int: ...  # error
def parse(text): ...`,
  },
} satisfies RuleSet;
