import type { RuleSet } from "../rule.ts";

/** Rules about how types are written. */
export const annotationRules = {
  "invalid-type-form": {
    severity: "error",
    summary: "An expression is not a valid type",
    explanation: "The expression is not a valid type.",
    example: `sizes: [int] = []  # error`,
  },
  "invalid-type-arguments": {
    severity: "error",
    summary: "A generic type has wrong arguments",
    explanation: "A generic type has the wrong number of arguments, or one that breaks a bound or constraint.",
    example: `ages: dict[str] = {}  # error`,
  },
  "invalid-qualifier": {
    severity: "error",
    summary: "Final, ClassVar or the like is misused",
    explanation:
      "`Final`, `ClassVar`, `Required` or another qualifier stands where it has no meaning, or has wrong arguments.",
    example: `from typing import Final

LIMIT: Final[int, str] = 1  # error`,
  },
  "unbound-type-variable": {
    severity: "error",
    summary: "A type variable is used outside its scope",
    explanation:
      "The type variable is used where no function or class is generic in it, or where an outer one already is.",
    example: `from typing import TypeVar

T = TypeVar("T")
items: list[T] = []  # error`,
  },
  "invalid-type-variable": {
    severity: "error",
    summary: "A type variable is defined wrongly",
    explanation:
      "A type variable's bound, constraints, default or variance is not valid, or the type parameters are in an order that arguments cannot be matched to.",
    example: `from typing import TypeVar

Number = TypeVar("Number", int)  # error`,
  },
  "invalid-type-alias": {
    severity: "error",
    summary: "A type alias is defined wrongly",
    explanation: "The alias stands for itself, or its type parameters are not written out.",
    example: `from typing import Union

Tree = Union[int, "Tree"]  # error`,
  },
  "invalid-new-type": {
    severity: "error",
    summary: "A NewType has a base that it cannot have",
    explanation:
      "The base of a `NewType` must be one class, with no type variables, that is neither a protocol nor a TypedDict.",
    example: `from typing import NewType, Union

Key = NewType("Key", Union[int, str])  # error`,
  },
  "type-name-mismatch": {
    severity: "error",
    summary: "A type is assigned to another name than its own",
    explanation: "A call that defines a type must be given the name that it is assigned to.",
    example: `from typing import TypeVar

Item = TypeVar("T")  # error`,
  },
  "withdrawn-spelling": {
    severity: "error",
    summary: "A spelling from a draft of PEP 484 is used",
    explanation:
      "The spelling was in a draft of PEP 484 or a prototype of `typing`, and in no release of Python. The message gives today's form.",
    example: `from typing import Undefined  # error`,
  },
  redefinition: {
    severity: "error",
    summary: "A name is declared again, or replaced before use",
    explanation:
      "The name is declared again with another type, or the function or class is replaced before anything uses it.",
    example: `def test_parse() -> None: ...  # error
def test_parse() -> None: ...`,
  },
} satisfies RuleSet;
