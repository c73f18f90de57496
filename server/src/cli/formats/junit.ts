/** JUnit's XML, in which each file is a test. It fails if it has an error. */
import type { FileResult } from "../file-result.ts";
import { printable } from "../printable.ts";
import { type Located, locate, place } from "./located.ts";

export function junitReport(results: readonly FileResult[], spell: (path: string) => string): string {
  const cases = results.map((result) => testCase(spell(result.path), locate([result], spell)));
  const failures = results.filter(({ diagnostics }) => diagnostics.some(({ severity }) => severity === "error")).length;
  const counts = `name="taipan" tests="${results.length}" failures="${failures}" errors="0"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${counts}>`,
    `  <testsuite ${counts}>`,
    ...cases,
    "  </testsuite>",
    "</testsuites>",
    "",
  ].join("\n");
}

function testCase(file: string, diagnostics: readonly Located[]): string {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const others = diagnostics.filter(({ severity }) => severity !== "error");
  const [first] = errors;
  const name = escaped(printable(file));
  const lines = [`    <testcase classname="taipan" name="${name}" file="${name}">`];
  if (first) {
    const summary = escaped(first.message.split("\n", 1).join());
    lines.push(`      <failure type="${first.rule}" message="${summary}">${listed(errors)}</failure>`);
  }
  if (others.length > 0) lines.push(`      <system-out>${listed(others)}</system-out>`);
  return [...lines, "    </testcase>"].join("\n");
}

function listed(diagnostics: readonly Located[]): string {
  return escaped(
    diagnostics.map((each) => `${place(each)}: ${each.severity}: ${each.message} [${each.rule}]`).join("\n"),
  );
}

/** XML has no way to spell a lone surrogate, U+FFFE or U+FFFF. */
function escaped(text: string): string {
  return text
    .split("\n")
    .map(printable)
    .join("\n")
    .replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
