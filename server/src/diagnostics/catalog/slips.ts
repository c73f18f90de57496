import type { RuleSet } from "../rule.ts";

/** Rules about code whose types fit, but that does not do what it says. */
export const slipRules = {
  "invalid-format": {
    severity: "error",
    summary: "A format string does not fit its values",
    explanation:
      "A format is malformed, has too many or too few values, or asks of a value what its type cannot do. This covers `%`, `str.format`, `format`, f-strings and the messages of `logging`.",
    example: `print("%s is %d" % ("Ada",))  # error
print(f"{None:.2f}")  # error`,
  },
  "incomplete-format": {
    severity: "warning",
    summary: "A format drops a value, or a placeholder stays unfilled",
    explanation:
      "`str.format` is given an argument that no field uses, or a logged message has a placeholder and no values. Neither raises, but the text is not what was meant.",
    example: `print("{}".format("Ada", 36))  # error`,
  },
  "bytes-in-text": {
    severity: "warning",
    summary: "Bytes are formatted into text",
    explanation: "Bytes come out of a format as `b'...'`. Decode them, or write `!r` or `%r` if that is meant.",
    example: `def header(token: bytes) -> str:
    return f"Bearer {token}"  # error`,
  },
  "constant-condition": {
    severity: "warning",
    summary: "A function, coroutine or tuple is tested for truth",
    explanation:
      'The condition is always true: a function that is not called, a coroutine that is not awaited, a generator, a tuple with items, or the string in `x == "a" or "b"`. Also `is` with a literal, and `except A or B`.',
    example: `def is_ready() -> bool: ...

if is_ready:  # error
    pass
assert (is_ready(), "not ready")  # error`,
  },
  "unused-comparison": {
    severity: "warning",
    summary: "A comparison or another plain value stands alone",
    explanation:
      "The statement is a comparison, a sum of built-in values, a function that is not called, a generator that is not iterated, or an exception that is not raised. Where an exception is expected, as in `try` or under `pytest.raises`, nothing is reported.",
    example: `def reset(count: int) -> int:
    count == 0  # error
    return count`,
  },
  "none-result": {
    severity: "warning",
    summary: "The result of a function that returns None is used",
    explanation:
      "The function is declared to return `None`, or has no annotation and returns no value, so there is nothing to store, test or pass on.",
    example: `def ordered(names: list[str]) -> None:
    result = names.sort()  # error`,
  },
  "unreachable-except": {
    severity: "warning",
    summary: "An earlier handler catches all that this one would",
    explanation: "An earlier `except` names the same class or one of its bases, so this handler never runs.",
    example: `try:
    int("x")
except Exception:
    pass
except ValueError:  # error
    pass`,
  },
  "invalid-escape": {
    severity: "warning",
    summary: "A backslash in a string starts no escape",
    explanation:
      "Python keeps the backslash, warns of it, and will refuse it in a later version. Double it, or use a raw string.",
    example: String.raw`spaces = "\s+"  # error`,
  },
} satisfies RuleSet;
