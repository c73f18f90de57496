/** GitLab's code quality report, a subset of Code Climate's format. */
import type { Issue } from "codeclimate-types";
import { fingerprintsOf } from "./fingerprints.ts";
import { type Located, messageWithCell } from "./located.ts";

const SEVERITIES = { error: "major", warning: "minor", information: "info" } as const;

export function codeQualityReport(diagnostics: readonly Located[]): Issue[] {
  const fingerprints = fingerprintsOf(diagnostics);
  return diagnostics.map((diagnostic, i) => {
    const { file, cell, range, severity, rule } = diagnostic;
    const lines = cell === undefined ? { begin: range.start.line + 1, end: range.end.line + 1 } : { begin: 1, end: 1 };
    return {
      type: "issue",
      check_name: rule,
      description: messageWithCell(diagnostic).split("\n", 1).join(),
      categories: ["Bug Risk"],
      severity: SEVERITIES[severity],
      fingerprint: fingerprints[i],
      location: { path: file, lines },
    };
  });
}
