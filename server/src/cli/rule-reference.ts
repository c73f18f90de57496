/** The catalog of rules, as people read it. */
import { rules } from "../diagnostics/catalog.ts";
import type { Rule } from "../diagnostics/rule.ts";

export function sortedRules(): [string, Rule][] {
  return Object.entries(rules).sort(([a], [b]) => (a < b ? -1 : 1));
}

export function describeSeverity({ severity, strict }: Rule): string {
  return strict === undefined || strict === severity ? severity : `${severity}; ${strict} under strict`;
}

/** The text of docs/rules.md. */
export function rulesPage(): string {
  const rows = sortedRules().map(
    ([name, rule]) =>
      `| [${name}](#${name}) | ${rule.summary.replaceAll("_", "\\_")} | ${rule.severity} | ${rule.strict ?? rule.severity} |`,
  );
  const sections = sortedRules().flatMap(([name, { explanation, example }]) => [
    `## ${name}`,
    explanation.trim(),
    ...(example === undefined ? [] : [`\`\`\`python\n${example.trim()}\n\`\`\``]),
  ]);
  const introduction = [
    "# Rules",
    "<!-- Made from server/src/diagnostics/catalog by scripts/generate-docs.ts. -->",
    "`taipan explain RULE` prints the same text. [Settings](settings.md) change a rule's severity, and\n`# taipan: ignore[RULE]` silences it on one line. In the examples, `# error` marks the lines that are reported.\nA project with `strict` or a baseline can [take up new rules](baseline.md#new-rules) step by step.",
    ["| Rule | Finds | Default | Strict |", "| --- | --- | --- | --- |", ...rows].join("\n"),
  ];
  return `${[...introduction, ...sections].join("\n\n")}\n`;
}
