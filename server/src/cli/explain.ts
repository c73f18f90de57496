/** `taipan explain`. */
import { isRuleName, rules } from "../diagnostics/catalog.ts";
import { unknownRuleMessage } from "../workspace/settings/own-settings.ts";
import { ExitStatus, parseFlags, UsageError } from "./command.ts";
import { describeSeverity, sortedRules } from "./rule-reference.ts";

export function runExplain(args: string[]): ExitStatus {
  const [name] = parseFlags(args, {}, 1).positionals;
  process.stdout.write(name === undefined ? listRules() : explainRule(name));
  return ExitStatus.clean;
}

function listRules(): string {
  const width = Math.max(...Object.keys(rules).map((name) => name.length)) + 2;
  const severityWidth = Math.max(...Object.values(rules).map((rule) => describeSeverity(rule).length)) + 2;
  return sortedRules()
    .map(([name, rule]) => `${name.padEnd(width)}${describeSeverity(rule).padEnd(severityWidth)}${rule.summary}\n`)
    .join("");
}

function explainRule(name: string): string {
  if (!isRuleName(name)) throw new UsageError(unknownRuleMessage(name));
  const rule = rules[name];
  const example = rule.example === undefined ? [] : [`Example:\n\n${rule.example.trim().replace(/^(?=.)/gm, "    ")}`];
  return `${[`${name} (${describeSeverity(rule)})`, rule.explanation.trim(), ...example].join("\n\n")}\n`;
}
