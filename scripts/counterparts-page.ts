// The text of docs/counterparts.md: what each rule of another checker is in Taipan.
import { type Checker, REASONS } from "../server/src/workspace/settings/checkers/checker.ts";
import { CHECKERS } from "../server/src/workspace/settings/checkers/index.ts";
import { ruleOf } from "../server/src/workspace/settings/levels.ts";

const checkers = Object.values(CHECKERS);

type Counterpart = Checker["counterparts"][string];

/** One row for each heading, with the rules of each checker that it stands for. */
function table(title: string, rows: readonly (readonly [string, (counterpart: Counterpart) => boolean])[]): string {
  const namesIn = ({ counterparts }: Checker, fits: (counterpart: Counterpart) => boolean): string =>
    Object.entries(counterparts)
      .flatMap(([name, counterpart]) => (fits(counterpart) ? `\`${name}\`` : []))
      .join(", ");
  const cells = [
    [title, ...checkers.map(({ name }) => name)],
    [title, ...checkers].map(() => "---"),
    ...rows.map(([heading, fits]) => [heading, ...checkers.map((checker) => namesIn(checker, fits))]),
  ];
  return cells.map((row) => `| ${row.join(" | ")} |`).join("\n");
}

function rulesOf(counterpart: Counterpart): string[] {
  return typeof counterpart === "string" ? [] : counterpart.map(ruleOf);
}

export function counterpartsPage(): string {
  const ours = new Set(checkers.flatMap(({ counterparts }) => Object.values(counterparts).flatMap(rulesOf)));
  const parts = [
    "# The rules of other checkers",
    "<!-- Made from server/src/workspace/settings/checkers by scripts/generate-docs.ts. -->",
    "Taipan goes by these tables when it reads [another checker's settings](other-checkers.md).",
    "## Without a counterpart",
    table(
      "Why",
      Object.entries(REASONS).map(([key, reason]) => [reason, (counterpart) => counterpart === key]),
    ),
    "## With one",
    table(
      "Taipan",
      [...ours].sort().map((rule) => [`[${rule}](rules.md#${rule})`, (each) => rulesOf(each).includes(rule)]),
    ),
  ];
  return `${parts.join("\n\n")}\n`;
}
