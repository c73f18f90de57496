/** The output formats of `taipan check`. */

import picocolors from "picocolors";
import type { Severity } from "../diagnostics/rule.ts";
import { excerpt } from "./excerpt.ts";
import type { FileResult } from "./file-result.ts";
import { asAnnotation } from "./formats/github.ts";
import { codeQualityReport } from "./formats/gitlab.ts";
import { junitReport } from "./formats/junit.ts";
import { fromRepositoryRoot, type Located, locate, place } from "./formats/located.ts";
import { sarifLog } from "./formats/sarif.ts";
import { printable, printableJson } from "./printable.ts";

export const OUTPUT_FORMATS = ["text", "concise", "json", "github", "sarif", "gitlab", "junit"] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

export interface OutputStyle {
  readonly format: OutputFormat;
  readonly hasColour: boolean;
  displayPath(path: string): string;
}

export interface Summary {
  readonly files: number;
  readonly errors: number;
  readonly warnings: number;
}

type Colours = ReturnType<typeof picocolors.createColors>;

const COLOUR_OF = { error: "red", warning: "yellow", information: "blue" } as const;

export function wantsColour(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== "0" : stream.isTTY === true && TERM !== "dumb";
}

export function summarize(results: readonly FileResult[]): Summary {
  const count = (severity: Severity): number =>
    results.flatMap((result) => result.diagnostics).filter((diagnostic) => diagnostic.severity === severity).length;
  return { files: results.length, errors: count("error"), warnings: count("warning") };
}

export function formatResults(results: readonly FileResult[], style: OutputStyle): string {
  const colours = picocolors.createColors(style.hasColour && style.format !== "github");
  const withSummary = (lines: readonly string[]): string => `${[...lines, summaryLine(results, colours)].join("\n")}\n`;
  switch (style.format) {
    case "text":
      return withSummary(locate(results, style.displayPath).map((each) => asText(each, colours)));
    case "concise":
      return withSummary(locate(results, style.displayPath).map((each) => headline(each, colours)));
    case "json": {
      const diagnostics = locate(results, style.displayPath).map(({ file, cell, range, severity, rule, message }) => {
        return { file, cell, range, severity, rule, message };
      });
      return asJson({ diagnostics, summary: summarize(results) });
    }
    case "github":
      return withSummary(locate(results, fromRepositoryRoot()).map(asAnnotation));
    case "sarif":
      return asJson(sarifLog(locate(results, fromRepositoryRoot())));
    case "gitlab":
      return asJson(codeQualityReport(locate(results, fromRepositoryRoot())));
    case "junit":
      return junitReport(results, fromRepositoryRoot());
  }
}

export function asJson(value: object): string {
  return `${printableJson(JSON.stringify(value, undefined, 2))}\n`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function summaryLine(results: readonly FileResult[], colours: Colours): string {
  const { files, errors, warnings } = summarize(results);
  const baselined = results.reduce((sum, result) => sum + result.baselined, 0);
  const found = [
    errors > 0 ? colours.red(counted(errors, "error")) : colours.green(baselined > 0 ? "no new errors" : "no errors"),
    ...(warnings > 0 ? [colours.yellow(counted(warnings, "warning"))] : []),
  ];
  return `Checked ${counted(files, "file")}: ${found.join(", ")}${baselined > 0 ? ` (${baselined} in the baseline)` : ""}.`;
}

function headline(diagnostic: Located, colours: Colours): string {
  const { severity, rule, message } = diagnostic;
  const label = colours.bold(colours[COLOUR_OF[severity]](severity));
  const [first = ""] = message.split("\n");
  return `${colours.bold(place(diagnostic))}: ${label}: ${printable(first)} ${colours.dim(`[${rule}]`)}`;
}

function asText(diagnostic: Located, colours: Colours): string {
  const { range, sourceLine, severity, message } = diagnostic;
  const lines = [headline(diagnostic, colours)];
  for (const detail of message.split("\n").slice(1)) lines.push(`  ${printable(detail)}`);
  if (sourceLine.trim() !== "") {
    const end = range.end.line === range.start.line ? range.end.character : sourceLine.length;
    const { code, indent, width } = excerpt(sourceLine, range.start.character, end);
    const number = String(range.start.line + 1).padStart(4);
    const underline = colours[COLOUR_OF[severity]]("^".repeat(width));
    lines.push(`${colours.dim(`${number} |`)} ${code}`);
    lines.push(`${colours.dim(`${" ".repeat(number.length)} |`)} ${" ".repeat(indent)}${underline}`);
  }
  return `${lines.join("\n")}\n`;
}
