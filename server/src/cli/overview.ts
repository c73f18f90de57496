/** What follows a run with many errors: where they are, and what to do next. */
import type { FileResult } from "./file-result.ts";
import { printable } from "./printable.ts";

const MANY_ERRORS = 20;
const MOST_ROWS = 5;

/** Empty for a run with few errors. */
export function overviewOf(results: readonly FileResult[], displayPath: (path: string) => string): string {
  const errors = results.flatMap(({ path, diagnostics }) =>
    diagnostics.filter(({ severity }) => severity === "error").map(({ rule }) => ({ rule, path })),
  );
  if (errors.length < MANY_ERRORS) return "";
  const byRule = tally(errors.map(({ rule }) => rule));
  const byFolder = tally(foldersOf(errors.map(({ path }) => displayPath(path))));
  const imports = byRule.find(([rule]) => rule === "unresolved-import")?.[1] ?? 0;
  const steps =
    imports * 4 >= errors.length
      ? [
          "Many imports were not found. `taipan env` shows the environment that was searched, and --python chooses another.",
        ]
      : [
          `\`taipan explain ${byRule[0]?.[0]}\` explains the commonest rule.`,
          "`taipan check --write-baseline` records these errors, so that only new ones are shown.",
        ];
  return [
    "",
    ...table("By rule", byRule),
    ...table("By folder", byFolder),
    "Next",
    ...steps.map((step) => `  ${step}`),
    "",
  ].join("\n");
}

/** Each path's folder, one step below the folder that they all share. */
function foldersOf(paths: readonly string[]): string[] {
  const folders = paths.map((path) => path.split(/[\\/]/).slice(0, -1));
  const [first = []] = folders;
  const differs = first.findIndex((name, depth) => folders.some((other) => other[depth] !== name));
  const depth = (differs < 0 ? first.length : differs) + 1;
  return folders.map((names) => names.slice(0, depth).join("/") || ".");
}

/** The commonest first. */
function tally(names: readonly string[]): [name: string, count: number][] {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].sort(([a, aCount], [b, bCount]) => bCount - aCount || (a < b ? -1 : 1));
}

function table(heading: string, rows: readonly [string, number][]): string[] {
  const rest = rows.slice(MOST_ROWS);
  const others: [string, number] = [`${rest.length} others`, rest.reduce((sum, [, count]) => sum + count, 0)];
  const shown = rest.length > 1 ? [...rows.slice(0, MOST_ROWS), others] : rows;
  return [heading, ...shown.map(([name, count]) => `${String(count).padStart(7)}  ${printable(name)}`)];
}
