/** SARIF 2.1.0, which GitHub's code scanning and many other tools read. */
import type { Log, Region, ReportingDescriptor } from "sarif";
import packageFile from "../../../../package.json" with { type: "json" };
import { isRuleName, rules } from "../../diagnostics/catalog.ts";
import { fingerprintsOf } from "./fingerprints.ts";
import { type Located, messageWithCell } from "./located.ts";

const LEVELS = { error: "error", warning: "warning", information: "note" } as const;

export function sarifLog(diagnostics: readonly Located[]): Log {
  const ids = [...new Set(diagnostics.map(({ rule }) => rule))].sort();
  const fingerprints = fingerprintsOf(diagnostics);
  const results = diagnostics.map((diagnostic, i) => {
    const uri = diagnostic.file.split("/").map(encodeURIComponent).join("/");
    return {
      ruleId: diagnostic.rule,
      ruleIndex: ids.indexOf(diagnostic.rule),
      level: LEVELS[diagnostic.severity],
      message: { text: withoutLinks(messageWithCell(diagnostic)) },
      locations: [{ physicalLocation: { artifactLocation: { uri }, region: regionOf(diagnostic) } }],
      partialFingerprints: { "taipan/v1": fingerprints[i] ?? "" },
    };
  });
  const driver = { name: "Taipan", version: packageFile.version, rules: ids.map(describeRule) };
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver }, columnKind: "utf16CodeUnits", results }],
  };
}

/** Even a plain message makes a link of `[text](target)`. */
function withoutLinks(message: string): string {
  return message.includes("](") ? message.replace(/[\\[\]]/g, "\\$&") : message;
}

function regionOf({ cell, range: { start, end } }: Located): Region {
  if (cell !== undefined) return { startLine: 1 };
  return {
    startLine: start.line + 1,
    startColumn: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
}

function describeRule(id: string): ReportingDescriptor {
  const text = isRuleName(id) ? rules[id].explanation : id;
  return { id, fullDescription: { text, markdown: text }, help: { text, markdown: text } };
}
