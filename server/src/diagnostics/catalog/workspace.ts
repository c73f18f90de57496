import type { RuleSet } from "../rule.ts";

/** Rules about reading files, settings and ignore comments. */
export const workspaceRules = {
  "unreadable-file": {
    severity: "error",
    summary: "A file cannot be opened or decoded",
    explanation:
      "The file cannot be opened, or Python could not decode it: it is binary, it is UTF-16, or its bytes do not match its encoding.",
  },
  "invalid-settings": {
    severity: "error",
    summary: "A settings or baseline file has a mistake",
    explanation:
      "A settings or baseline file has a mistake. An editor shows it in that file and goes on with the rest; `taipan check` stops with status 2.",
  },
  "invalid-ignore": {
    severity: "warning",
    summary: "An ignore comment names no rule",
    explanation: "A `# taipan: ignore[...]` comment names a rule that does not exist, so it silences nothing.",
    example: "total = 1  # taipan: ignore[syntax-eror]  # error",
  },
  "unused-ignore": {
    severity: "off",
    strict: "error",
    summary: "An ignore comment silences nothing",
    explanation:
      "An ignore comment silences nothing, and would hide a later mistake on its line. Comments that name another checker's rules are left alone.",
    example: "total = 1  # type: ignore  # error",
  },
} satisfies RuleSet;
