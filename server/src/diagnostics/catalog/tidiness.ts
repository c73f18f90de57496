import type { RuleSet } from "../rule.ts";

/** Rules about code that runs, but is needless, incomplete or reaches where it should not. All are off by default. */
export const tidinessRules = {
  "impossible-comparison": {
    severity: "off",
    strict: "error",
    summary: "A comparison or membership test can never hold",
    explanation: "No value has both types, so `==`, `is`, `in` or the pattern always gives the same answer.",
  },
  "non-exhaustive-match": {
    severity: "off",
    strict: "error",
    summary: "A match leaves some values unhandled",
    explanation: "No `case` matches some values of the subject. Add them, or `case _: pass`.",
  },
  "needless-isinstance": {
    severity: "off",
    strict: "error",
    summary: "A class test always gives the same answer",
    explanation:
      "The declared type already settles what `isinstance` or `issubclass` gives. A test in an `assert`, one that guards a `raise`, and the last of a chain are left alone.",
  },
  "needless-cast": {
    severity: "off",
    strict: "error",
    summary: "A value is cast to the type that it has",
    explanation: "The value already has exactly this type.",
  },
  "unreachable-code": {
    severity: "off",
    summary: "A statement can never run",
    explanation:
      "No path leads to the statement, or the types rule all of them out. Code for another version or platform, and a branch that only raises, are left alone.",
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
      "A name with a leading underscore is used outside its module, or outside the module and the subclasses of its class.",
  },
  "optional-key": {
    severity: "off",
    strict: "error",
    summary: "A key that may be missing is read unguarded",
    explanation:
      "The TypedDict does not require the key, so reading it may raise `KeyError`. Test it with `in`, or use `get`.",
  },
  "missing-override": {
    severity: "off",
    summary: "An overriding method lacks @override",
    explanation: "With `@override`, a method is reported when its base no longer has it.",
  },
  "unused-import": {
    severity: "off",
    strict: "error",
    summary: "An import is never used",
    explanation:
      "Nothing in the file reads the name, and it is not offered to others by `__all__`, by `import name as name`, or by a package's `__init__`.",
  },
  "unused-variable": {
    severity: "off",
    strict: "error",
    summary: "A local variable is never read",
    explanation:
      "The function assigns the variable and never reads it. A name that starts with `_`, and the targets of unpacking, `for` and `with`, are left alone.",
  },
} satisfies RuleSet;
