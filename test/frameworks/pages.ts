/**
 * The pages are cases as in test/cases. `npm test` checks them against the sketches; `npm run test:frameworks` checks
 * them against the real frameworks, with stubs and without, and runs them to see that the marks are true.
 */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { casesIn } from "../cases/markdown-cases.ts";

const read = (...path: string[]) =>
  casesIn(readFileSync(join(import.meta.dirname, ...path), "utf8").replaceAll("\r\n", "\n"));

export const frameworkCases = readdirSync(join(import.meta.dirname, "pages")).flatMap((page) => read("pages", page));

/** A virtual environment that holds the sketches. */
export const sketches: Record<string, string> = Object.fromEntries([
  [".venv/pyvenv.cfg", "version = 3.13.1\n"],
  ...Object.entries(read("sketches.md")[0].files).map(([name, text]) => [
    `.venv/lib/python3.13/site-packages/${name}`,
    text,
  ]),
]);
