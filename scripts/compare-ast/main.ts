import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { LineIndex } from "../../server/src/syntax/line-index.ts";
import { initializeParser, parseFile } from "../../server/src/syntax/parse.ts";
import { type Outline, statements } from "./outline.ts";

const USAGE = `usage: npm run compare-ast -- [--python PYTHON] [--damage COPIES [--seed N]] PATH...

Compares Taipan's syntax trees and syntax errors with those of CPython 3.13 or newer.
--damage compares damaged copies of statements from each file instead.`;

interface Verdict {
  readonly name: string;
  readonly text: string;
  readonly tree?: Outline;
  readonly error?: { readonly line: number | null; readonly message: string };
}

const { values: options, positionals: paths } = parseArgs({
  allowPositionals: true,
  options: {
    python: { type: "string", default: "python3" },
    damage: { type: "string", default: "0" },
    seed: { type: "string", default: "1" },
  },
});
const totals = { valid: 0, invalid: 0, sameLine: 0, oneProblem: 0, differences: 0 };

/** The innermost pair that differs. We do not decode `\N{...}`, so a string that holds one matches any. */
function firstDifference(ours: Outline | undefined, theirs: Outline | undefined): string | undefined {
  if (ours === theirs || (typeof ours === "string" && ours.includes("\ufffd"))) return undefined;
  const describe = (): string =>
    `ours ${JSON.stringify(ours)?.slice(0, 200)}, CPython's ${JSON.stringify(theirs)?.slice(0, 200)}`;
  if (!Array.isArray(ours) || !Array.isArray(theirs) || ours.length !== theirs.length) return describe();
  for (const [index, item] of ours.entries()) {
    const difference = firstDifference(item, theirs[index]);
    if (difference) return Array.isArray(item) ? difference : describe();
  }
  return undefined;
}

function compare({ text, tree, error }: Verdict, version: number): string | undefined {
  const parsed = parseFile(text, "checked");
  const errors = parsed.problems.filter(
    ({ rule, validSince }) => (rule === "syntax-error" || rule === "limit-exceeded") && (validSince ?? 999) > version,
  );
  const lineOf = (offset: number): number => new LineIndex(text).lineAt(offset) + 1;
  if (error) {
    totals.invalid++;
    if (errors.some(({ start }) => lineOf(start) === error.line)) totals.sameLine++;
    if (errors.length === 1) totals.oneProblem++;
    // The binder finds these.
    const isMissed =
      errors.length === 0 && !/^(?:no binding for nonlocal|nonlocal (?:binding|declaration))/.test(error.message);
    return isMissed ? `missed on line ${error.line}: ${error.message}` : undefined;
  }
  totals.valid++;
  if (errors[0]) return `false error on line ${lineOf(errors[0].start)}: ${errors[0].message}`;
  return (
    firstDifference(statements(parsed.module.body), tree) ??
    firstDifference(statements(parseFile(text, "dependency").module.body), tree)
  );
}

async function main(): Promise<number> {
  if (paths.length === 0) {
    console.error(USAGE);
    return 2;
  }
  // This runs from dist/.
  await initializeParser(fileURLToPath(new URL("../../dist", import.meta.url)));
  const script = fileURLToPath(new URL("outline.py", import.meta.url));
  const python = spawn(options.python, ["-I", script, options.damage, options.seed, ...paths], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const closed = once(python, "close");
  let version = 0;
  for await (const line of createInterface({ input: python.stdout })) {
    const record: Verdict | number = JSON.parse(line);
    if (typeof record === "number") {
      version = record;
      if (version < 313) python.kill();
      continue;
    }
    const difference = version < 313 ? undefined : compare(record, version);
    if (!difference) continue;
    totals.differences++;
    console.log(`${record.name}: ${difference}${options.damage === "0" ? "" : `\n${record.text}`}`);
  }
  const [status] = await closed;
  if (status !== 0 || version < 313) {
    console.error(`${options.python} failed, or is older than 3.13\n${USAGE}`);
    return 2;
  }
  console.log(`${totals.valid} valid and ${totals.invalid} invalid by CPython; ${totals.differences} differences`);
  console.log(
    `Of the invalid, ${totals.sameLine} get an error on CPython's line, and ${totals.oneProblem} just one error`,
  );
  return totals.differences > 0 ? 1 : 0;
}

process.exitCode = await main();
