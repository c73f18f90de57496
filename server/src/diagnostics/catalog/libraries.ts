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
} satisfies RuleSet;
