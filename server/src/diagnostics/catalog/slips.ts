import type { RuleSet } from "../rule.ts";

/** Rules about code whose types fit, but that does not do what it says. */
export const slipRules = {
  "invalid-format": {
    severity: "error",
    summary: "A format string does not fit its values",
    explanation:
      "A format is malformed, has too many or too few values, or asks of a value what its type cannot do. This covers `%`, `str.format`, `format`, f-strings and the messages of `logging`.",
  },
  "bytes-in-text": {
    severity: "warning",
    summary: "Bytes are formatted into text",
    explanation: "Bytes come out of a format as `b'...'`. Decode them, or write `!r` or `%r` if that is meant.",
  },
  "constant-condition": {
    severity: "warning",
    summary: "A function, coroutine or tuple is tested for truth",
    explanation:
      "The condition is always true: a function that is not called, a coroutine that is not awaited, a generator expression, or a tuple with items.",
  },
  "unused-comparison": {
    severity: "warning",
    summary: "A comparison or another plain value stands alone",
    explanation:
      "The statement works out a value and drops it. An assignment, `assert`, `raise` or a call was probably meant. Where an exception is expected, as in `try` and `with`, nothing is reported.",
  },
  "none-result": {
    severity: "warning",
    summary: "The result of a function that returns None is used",
    explanation: "The function is declared to return only `None`, so there is nothing to store or pass on.",
  },
  "unreachable-except": {
    severity: "warning",
    summary: "An earlier handler catches all that this one would",
    explanation: "An earlier `except` names the same class or one of its bases, so this handler never runs.",
  },
  "invalid-escape": {
    severity: "warning",
    summary: "A backslash in a string starts no escape",
    explanation:
      "Python keeps the backslash, warns of it, and will refuse it in a later version. Double it, or use a raw string.",
  },
} satisfies RuleSet;
