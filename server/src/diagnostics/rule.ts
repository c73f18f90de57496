export type Severity = "error" | "warning" | "information";

export interface Rule {
  readonly severity: Severity | "off";
  /** The severity under the `strict` preset, when that differs. */
  readonly strict?: Severity;
  /** Plain text for one line of a list, with no full stop. */
  readonly summary: string;
  /** Markdown: what the rule finds, and why that is a mistake. */
  readonly explanation: string;
  /** A program that breaks the rule on the lines marked `# error`, and nowhere else. The tests run it. */
  readonly example?: string;
}

export type RuleSet = Readonly<Record<string, Rule>>;
