import type { RuleSet } from "../rule.ts";

/** Rules about libraries whose types the type system cannot spell. */
export const libraryRules = {
  "invalid-registration": {
    severity: "error",
    summary: "A singledispatch implementation does not fit",
    explanation:
      "An implementation of a `singledispatch` function names no class, names one that the function does not take, or does not accept the class that it is registered for.",
    example: `from functools import singledispatch

@singledispatch
def halve(value: float) -> float:
    return value / 2

@halve.register  # error
def _(value: str) -> float:
    return float(value) / 2`,
  },
  "unknown-field": {
    severity: "error",
    summary: "A string or keyword names a field that does not exist",
    explanation:
      "A library reads a name out of a string or a keyword, and nothing has that name: a field in a Django look-up, a column in SQLAlchemy's `filter_by`, or the field of a pydantic validator. The library would raise an error when the line runs.",
  },
  "invalid-parametrize": {
    severity: "error",
    summary: "A parametrize mark does not fit its test",
    explanation:
      "`pytest.mark.parametrize` names a parameter that the test lacks, has a row of the wrong length, or gives a value that the parameter's annotation rejects.",
  },
} satisfies RuleSet;
