import type { RuleSet } from "../rule.ts";

/** Rules about names, imports and attributes. */
export const nameRules = {
  "undefined-name": {
    severity: "error",
    summary: "A name is not defined",
    explanation: "No enclosing scope, import or built-in defines the name.",
    example: `print(totl)  # error`,
  },
  "unbound-name": {
    severity: "error",
    summary: "A name is read before it is assigned",
    explanation: "The name is read before any assignment to it can have run, or after `del`.",
    example: `def count() -> None:
    print(n)  # error
    n = 1`,
  },
  "possibly-unbound": {
    severity: "warning",
    summary: "A name is not assigned on some path",
    explanation: "Some path reaches this use without assigning the name.",
    example: `def sign(n: int) -> str:
    if n < 0:
        mark = "-"
    return mark  # error`,
  },
  "unresolved-import": {
    severity: "error",
    summary: "A module cannot be found",
    explanation:
      "No module of this name is in the project, the standard library or the environment. `taipan env` shows where Taipan looks.",
    example: `import no_such_module  # error`,
  },
  "unknown-import-name": {
    severity: "error",
    summary: "A module lacks the imported name",
    explanation: "The module exists, but does not define or export the name.",
    example: `from os import no_such_name  # error`,
  },
  "unknown-attribute": {
    severity: "error",
    summary: "A value lacks the attribute",
    explanation: "The value, or a member of its union, has no such attribute.",
    example: `"text".uppercase()  # error`,
  },
  "optional-access": {
    severity: "error",
    summary: "A value that may be None is used as an object",
    explanation: "The value may be `None` where it is used as an object. Test it first.",
    example: `def shout(word: str | None) -> str:
    return word.upper()  # error`,
  },
  "invalid-attribute-access": {
    severity: "error",
    summary: "An attribute is used in a way that it does not allow",
    explanation:
      "The attribute exists, but cannot be used this way: a class variable assigned through an instance, a generic instance variable used through its class, or a name that `__slots__` leaves out.",
    example: `from typing import ClassVar

class Ship:
    count: ClassVar[int] = 0

Ship().count = 1  # error`,
  },
  "read-only": {
    severity: "error",
    summary: "Something final, frozen or read-only is changed",
    explanation:
      "The target cannot be changed: it is `Final`, a field of a frozen dataclass or a named tuple, a `ReadOnly` key, or a property without a setter.",
    example: `from typing import Final

LIMIT: Final = 10
LIMIT = 11  # error`,
  },
  deprecated: {
    severity: "warning",
    summary: "Something deprecated is used",
    explanation: "The class or function is marked `@deprecated`.",
    example: `from typing_extensions import deprecated

@deprecated("use load")
def read() -> None: ...

read()  # error`,
  },
  "forward-reference": {
    severity: "error",
    summary: "An annotation runs before its name exists",
    explanation:
      "Before Python 3.14 an annotation is evaluated where it stands, so in a class it cannot name the class or what is defined later, and nowhere what exists only under `TYPE_CHECKING`. Quote it, or add `from __future__ import annotations`.",
    example: `class Book:
    def sequel(self) -> Book: ...  # error`,
  },
  "invalid-export": {
    severity: "error",
    summary: "__all__ lists a name that the module lacks",
    explanation: "The module has no such name, so `from module import *` fails.",
    example: `__all__ = ["svae"]  # error

def save() -> None: ...`,
  },
  "unimported-submodule": {
    severity: "warning",
    summary: "A submodule is used, but nothing imports it",
    explanation:
      "Importing a package does not import its submodules. The code works only while some other module happens to import this one first.",
    example: `import urllib

urllib.request.urlopen("https://example.org")  # error`,
  },
  "missing-source": {
    severity: "warning",
    summary: "A package has a bundled stub, but is not installed",
    explanation:
      "Taipan knows the package's types from a stub that it carries, but the environment lacks the package, so the import fails. Without an environment, nothing is reported.",
  },
} satisfies RuleSet;
