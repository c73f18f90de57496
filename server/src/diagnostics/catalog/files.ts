import type { RuleSet } from "../rule.ts";

/** Rules about a file's text, and about Taipan's own limits. */
export const fileRules = {
  "syntax-error": {
    severity: "error",
    summary: "The text is not valid Python",
    explanation: "The text is not valid Python for the target version.",
    example: "total = 0777  # error",
  },
  "invalid-type-comment": {
    severity: "error",
    summary: "A type comment is malformed",
    explanation: "A `# type:` comment does not parse, or does not match what it describes.",
    example: "def area(width, height):  # type: (int) -> int  # error\n    return width * height",
  },
  "misplaced-type-comment": {
    severity: "warning",
    summary: "A signature comment stands below the docstring",
    explanation: "A signature comment below the docstring is not applied. Move it above the docstring.",
    example: 'def double(n):\n    """Twice n."""\n    # type: (int) -> int  # error\n    return 2 * n',
  },
  "limit-exceeded": {
    severity: "error",
    summary: "The code is too large or too deep to check",
    explanation: "The file is larger, or the code more deeply nested, than Taipan checks.",
  },
  "internal-error": {
    severity: "error",
    summary: "Taipan failed on a definition",
    explanation: "Taipan failed on this definition. The rest of the file is still checked.",
  },
} satisfies RuleSet;
